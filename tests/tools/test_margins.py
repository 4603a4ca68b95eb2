"""A margin for each feature, in cover and check."""

from osgeo import ogr
from tool_test import ToolTest, id_lists, make_geojson, make_layer, rows, shapes, square, write

MASTS = ["POINT (0 0)", "POINT (100 0)", "MULTIPOINT ((200 0),(300 0))"]


def half_widths(source="out.gpkg"):
    return [(box[1] - box[0]) / 2 for box in (shape.GetEnvelope() for shape in shapes(source))]


class MarginField(ToolTest):
    def test_each_part_gets_the_margin_plus_its_features_own(self):
        source = make_layer("in.gpkg", MASTS, height=[10.0, 0.0, 2.5])
        self.cover(source, MARGIN_FIELD="height", MARGIN=1)
        self.assertEqual(half_widths(), [11, 1, 3.5, 3.5])
        self.assertGreaterEqual(
            shapes("out.gpkg")[0].Boundary().Distance(ogr.CreateGeometryFromWkt(MASTS[0])), 11)

    def test_it_works_beside_ids_groups_and_labels(self):
        source = make_layer("in.gpkg", MASTS, name=["a", "b", "c"], kind=[1, 1, 2],
                            height=[90, 10, 1])
        self.cover(source, MARGIN_FIELD="height", ID_FIELD="name", GROUP_FIELDS="kind",
                   LABELLED="labelled.gpkg", KEEP_PARTS_TOGETHER=True)
        self.assertEqual(id_lists("out.gpkg"), [["a", "b"], ["c"]])
        self.assertEqual(rows("labelled.gpkg", "height", "cover_id"), [(90, 1), (10, 1), (1, 2)])

    def test_it_is_in_the_units_of_the_margin(self):
        source = make_layer("in.gpkg", ["POINT (1000000 200000)"], "EPSG:2263", height=[1200])
        self.cover(source, MARGIN_FIELD="height", UNITS="meters")
        self.assertAlmostEqual(half_widths()[0], 3937, places=6)

    def test_text_that_is_one_number_counts(self):
        self.cover(make_layer("in.gpkg", MASTS, height=[" 4", "1,5", "1e1"]), MARGIN_FIELD="height")
        self.assertEqual(half_widths(), [4, 1.5, 10, 10])

    def test_a_value_that_is_no_distance_names_its_feature(self):
        cases = [(1.0, None), (1, -1), (1.0, float("inf")), ("1", ""), ("1", "tall"),
                 ("1", "5 ms"), ("1", "1,234"), ("1", "nan")]
        for i, values in enumerate(cases):
            source = make_layer(f"in{i}.gpkg", MASTS[:2], height=values)
            self.assert_refused("Feature 2 of INPUT has", source, MARGIN_FIELD="height")
        self.assert_refused("Feature 2 of INPUT has", source, tool="check", COVERS=source,
                            MARGIN_FIELD="height")
        self.assert_refused("as its margin", make_geojson("in.geojson", {"height": True}),
                            MARGIN_FIELD="height")
        self.assert_refused("has no value as its margin",
                            write("in.csv", "x,y,height\n0,0,1\n9,9,\n"), MARGIN_FIELD="height")
        self.assert_refused("has no field “tall”", source, MARGIN_FIELD="tall")

    def test_a_feature_with_no_geometry_needs_none(self):
        source = make_layer("in.gpkg", [MASTS[0], None, MASTS[1]], height=[1, None, 2])
        self.cover(source, MARGIN_FIELD="height")
        self.assertEqual(half_widths(), [1, 2])

    def test_the_check_holds_each_feature_to_its_own(self):
        source = make_layer("in.gpkg", [square(0, 0), square(50, 0)], kind=[1, 2], low=[1, 2],
                            high=[1, 3])
        self.cover(source, MARGIN_FIELD="low", GROUP_FIELDS="kind")
        for field, faults in ("low", []), ("high", [("uncovered", 2)]):
            outcome = self.run_tool("check", source, "faults.gpkg", COVERS="out.gpkg",
                                    MARGIN_FIELD=field, GROUP_FIELDS="kind")
            self.assertEqual(rows("faults.gpkg", "fault", "feature_id"), faults)
        self.assertIn("made with smaller margins", outcome.warnings)
