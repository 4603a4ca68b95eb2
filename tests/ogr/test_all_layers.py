"""ALL_LAYERS reads every layer that has geometry."""

from osgeo import ogr
from samples import make_kml
from tool_test import ToolTest, convert, crs_of, make_layer, moved, rows, shapes, square, write


def add_layer(name, wkts, system="EPSG:32633", /, **columns):
    part = make_layer(f"{name}.gpkg", wkts, system, **columns)
    mode = [] if name == "a" else ["-update"]
    return convert(part, "in.gpkg", *mode)


class AllLayers(ToolTest):
    def test_the_folders_of_kml(self):
        source = make_kml("in.kml", A=[(8, 47)], B=[(9, 47), (10, 47)], C=[], D=[(8.1, 47.1)])
        self.assertEqual(self.covers_of(source), [[1]])
        self.assertIn("ALL_LAYERS", self.outcome.warnings)
        for name in source, source + "|layername=B":
            self.assertEqual(self.covers_of(name, ALL_LAYERS=True),
                             [["A:1", "D:1"], ["B:1"], ["B:2"]])
            self.assertEqual(self.outcome.warnings, "")
        grouped = self.covers_of(source, ALL_LAYERS=True, GROUP_FIELDS="source_layer")
        self.assertEqual(len(grouped), 4)

    def test_fields_are_united(self):
        add_layer("a", [square(0, 0)], name=["shed"], size=[1])
        add_layer("b", [square(20, 0)], NAME=[7], size=[2.5])
        source = add_layer("c", [square(40, 0)], size=[3], kind=["wall"])
        self.assertEqual(self.covers_of(source, ALL_LAYERS=True, ID_FIELD="name", LABELLED="l.gpkg",
                                        MARGIN_FIELD="size"), [["a:shed"], ["b:7"], ["c:#1"]])
        self.assertEqual([cover.GetEnvelope()[0] for cover in shapes("out.gpkg")], [-1, 17.5, 37])
        self.assertEqual(rows("l.gpkg", "name", "kind", "source_layer", "source_id"),
                         [("shed", None, "a", "a:shed"), ("7", None, "b", "b:7"),
                          (None, "wall", "c", "c:#1")])

    def test_layers_are_moved_to_the_first_crs_along_their_edges(self):
        add_layer("a", [square(100000, 6000000)])
        add_layer("b", [square(14, 60, 2), "POINT (17 55)"], "EPSG:4326")
        source = add_layer("c", [square(200000, 6000000)], None)
        self.assertEqual(self.covers_of(source, ALL_LAYERS=True),
                         [["a:1"], ["c:1"], ["b:1"], ["b:2"]])
        self.assertIn("“c” of INPUT has no CRS", self.outcome.warnings)
        self.assertEqual(crs_of("out.gpkg").GetAuthorityCode(None), "32633")
        for x in 14.3, 15, 15.77:
            on_edge = ogr.CreateGeometryFromWkt(moved(f"POINT ({x} 60)", "EPSG:4326", "EPSG:32633"))
            self.assertLess(shapes("out.gpkg")[2].Distance(on_edge), 0.005)

    def test_a_fault_names_its_layer(self):
        add_layer("a", [square(0, 0)])
        source = add_layer("b", ["LINESTRING (20 0, 30 0)"])
        self.assert_refused("Feature 1 in layer “b” of INPUT", source, tool="decompose",
                            TOLERANCE=0, ALL_LAYERS=True)
        self.cover(source + "|layername=a", "covers.gpkg")
        self.run_tool("check", source, COVERS="covers.gpkg", ALL_LAYERS=True)
        self.assertEqual(rows("out.gpkg", "fault", "feature_id"), [("uncovered", "b:1")])

    def test_no_layer_that_is_read_may_be_replaced(self):
        add_layer("a", [square(0, 0)])
        source = add_layer("b", [square(20, 0)])
        self.assert_refused("INPUT", source, source + "|layername=b", ALL_LAYERS=True)

    def test_sheets_and_tracks(self):
        convert(write("a.csv", "lon,lat\n8,47\n"), "in.xlsx")
        convert(write("b.csv", "name,longitude,latitude\np,9,47\n"), "in.xlsx", "-update")
        self.assertEqual(self.covers_of("in.xlsx", ALL_LAYERS=True), [["a:2"], ["b:2"]])
        write("in.gpx", '<gpx version="1.1"><wpt lat="1" lon="9"/><trk><trkseg><trkpt lat="1" '
              'lon="2"/><trkpt lat="2" lon="2"/></trkseg></trk></gpx>')
        self.assertEqual(self.covers_of("in.gpx", ALL_LAYERS=True), [["tracks:0"], ["waypoints:0"]])
