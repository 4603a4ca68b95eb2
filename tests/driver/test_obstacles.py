"""The driver takes the flags for reading, and passes on what is said of lost obstacles."""

import json

from command_test import CommandTest
from samples import make_dxf, make_kml
from tool_test import id_lists, shapes, write


class Obstacles(CommandTest):
    def warnings_of(self, source, layer, *options):
        return self.call("ogr2ogr", "-overwrite", f"{layer}.gpkg", f"CONVEXCOVER:{source}", layer,
                         *(word for option in options for word in ("-oo", option))).stderr

    def test_all_layers(self):
        source = make_kml("in.kml", A=[(8, 47)], B=[(9, 47)])
        self.assertIn("turn on ALL_LAYERS", self.warnings_of(source, "covers"))
        self.assertEqual(self.warnings_of(source, "covers", "ALL_LAYERS=YES"), "")
        self.assertEqual(id_lists("covers.gpkg"), [["A:1"], ["B:1"]])
        self.warnings_of(source, "covers", "ALL_LAYERS=YES", "BBOX=8.8,46,10,48")
        self.assertEqual(id_lists("covers.gpkg"), [["B:1"]])

    def test_closed_lines_and_skipped_entities(self):
        shed = ("LWPOLYLINE", 90, 3, 70, 1, 10, 0, 20, 0, 10, 20, 20, 0, 10, 0, 20, 20)
        run = make_dxf("in.dxf", shed, ("MPOLYGON",)), "pieces", "TOOL=decompose", "TOLERANCE=0"
        self.assertIn("turn on FILL_CLOSED_LINES", self.warnings_of(*run, "MARGIN=1"))
        # The box lies within the shed, and meets none of its walls.
        self.assertIn("GDAL skips: MPOLYGON",
                      self.warnings_of(*run, "FILL_CLOSED_LINES=YES", "BBOX=2,2,3,3"))
        self.assertEqual([piece.Area() for piece in shapes("pieces.gpkg")], [200])

    def test_a_drone_zone(self):
        point = {"type": "Point", "coordinates": [8, 47], "extent": {"radius": 2500}}
        source = write("in.json", json.dumps({"type": "Feature", "geometry": point}))
        self.assertEqual(self.warnings_of(source, "covers", "UNITS=meters", "GAP=1"), "")
        self.assertAlmostEqual(shapes("covers.gpkg")[0].Area() / 2500**2, 3.145, delta=0.005)
