"""The check that polygons hold the input, for any polygons."""

from osgeo import ogr
from tool_test import ISLANDS, ROOT, THREE, ToolTest, make_layer, rows, square

TOWN = ROOT / "resources/town.geojson"


class Holds(ToolTest):
    def faults(self, source, polygons, **settings):
        self.outcome = self.run_tool("check", source, "faults.gpkg", COVERS=polygons, CLAIM="holds",
                                     **settings)
        found = rows("faults.gpkg", "fault", "layer", "feature_id", "met_id")
        self.assertEqual(self.outcome.figures["VALID"], not found)
        return found

    def kinds(self, *layers, **settings):
        return {row[0] for row in self.faults(*layers, **settings)}

    def test_each_fault_names_its_features(self):
        source = make_layer("in.gpkg", [square(1, 1, 8), square(21, 1, 8), square(90, 0)])
        polygons = make_layer("polygons.gpkg", [
            square(0, 0), square(20, 0, 12), square(5, 5, 2), square(11, 0, 1),
            "POLYGON ((3 -5,5 -3,5 -5,3 -3,3 -5))"])
        self.assertEqual(self.faults(source, polygons, MARGIN=1, GAP=1, MAX_TOTAL_CORNERS=19), [
            ("uncovered", "INPUT", 3, None), ("overlap", "COVERS", 1, 3),
            ("too_close", "COVERS", 1, 4), ("self_crossing", "COVERS", 5, None),
            ("over_budget", "COVERS", 5, None)])
        self.assertIn("5 faults in 5 polygons with 20 corners", self.outcome.log)

    def test_pieces_keep_their_promises_and_no_stricter_ones(self):
        settings = {"MARGIN": 2, "TOLERANCE": 1, "MAX_CORNERS": 8, "UNITS": "meters"}
        self.run_tool("decompose", TOWN, **settings)
        self.assertEqual(self.faults(TOWN, "out.gpkg", **settings), [])
        for stricter, kind in (({"MARGIN": 2.1}, "uncovered"), ({"TOLERANCE": 0.5}, "too_far"),
                               ({"MAX_CORNERS": 7}, "over_cap"), ({"GAP": 0.1}, "too_close")):
            self.assertEqual(self.kinds(TOWN, "out.gpkg", **{**settings, **stricter}), {kind})

    def test_outlines_and_simplified_covers_keep_theirs(self):
        settings = {"MARGIN": 500, "GAP": 1000, "MAX_TOTAL_CORNERS": 70, "UNITS": "meters"}
        for tool in "outline", "simplify":
            self.run_tool(tool, ISLANDS, **settings)
            self.assertEqual(self.faults(ISLANDS, "out.gpkg", **settings), [], tool)

    def test_a_fence_holds_what_lies_outside_its_inclusion_zone(self):
        source = make_layer("in.gpkg", [*THREE, square(95, 40)])
        field = make_layer("field.gpkg", [square(-100, -100, 200)])
        self.run_tool("fence", source, BOUNDARY=field, MARGIN=2, MAX_TOTAL_CORNERS=20)
        self.assertEqual(self.faults(source, "out.gpkg", MARGIN=2, MAX_TOTAL_CORNERS=20), [])
        self.assertEqual(self.kinds(source, "out.gpkg", MARGIN=20), {"uncovered"})

    def test_a_buffer_cuts_into_the_margin(self):
        buffer = ogr.CreateGeometryFromWkt(square(0, 0)).Buffer(5, 8).ExportToWkt()
        layers = make_layer("in.gpkg", [square(0, 0)]), make_layer("buffer.gpkg", [buffer])
        self.assertEqual(self.kinds(*layers, MARGIN=5), {"uncovered"})
        self.assertIn("by a buffer", self.outcome.warnings)
        self.assertEqual(self.kinds(*layers, MARGIN=4.9, TOLERANCE=0.2), set())

    def test_a_closed_line_may_be_filled(self):
        shed = make_layer("in.gpkg", ["LINESTRING (0 0,9 0,9 9,0 0)"])
        self.run_tool("decompose", shed, TOLERANCE=0, MARGIN=0.1)
        self.assertEqual(self.kinds(shed, "out.gpkg"), set())
        self.assertEqual(self.kinds(shed, "out.gpkg", FILL_CLOSED_LINES=True), {"uncovered"})

    def test_what_cannot_be_checked_is_refused(self):
        source = make_layer("in.gpkg", THREE)
        arcs = make_layer("arcs.gpkg", ["CURVEPOLYGON (CIRCULARSTRING (0 0, 4 0, 0 0))"])
        for words, settings in (("set CLAIM to holds", {"TOLERANCE": 1}),
                                ("set CLAIM to least", {"CLAIM": "holds", "SHAPE": "box"}),
                                ("has arcs", {"CLAIM": "holds", "COVERS": arcs})):
            self.assert_refused(words, source, tool="check", **{"COVERS": source, **settings})
