"""The check accepts what cover wrote with the same settings, and says what differs otherwise."""

from tool_test import ISLANDS, ToolTest, convert, crs_of, make_layer, rows, square

# Two squares that overlap, a triangle 3 from them, a far square, a segment and a point.
SHAPES = [square(0, 0), square(5, 5), "POLYGON ((18 5,28 5,18 15,18 5))", square(100, 0),
          "LINESTRING (200 0,210 0)", "POINT (300 0)"]
AREAS = SHAPES[:4]


class CheckTest(ToolTest):
    def check(self, source, covers="out.gpkg", **parameters):
        """The kinds of fault. Sets self.outcome."""
        self.outcome = self.run_tool("check", source, "faults.gpkg", COVERS=covers, **parameters)
        kinds = [kind for kind, in rows("faults.gpkg", "fault")]
        self.assertIs(self.outcome.figures["VALID"], not kinds)
        return kinds

    def assert_accepted(self, source, **settings):
        self.covers_of(source, **settings)
        self.assertEqual(self.check(source, COVER_LINES="out.b.gpkg", COVER_POINTS="out.c.gpkg",
                                    **settings), [], settings)
        self.assertNotIn("Likely cause", self.outcome.log)
        self.assertNotIn("transformed", self.outcome.log)


class SameSettings(CheckTest):
    def test_each_option_and_all_together(self):
        source = make_layer("in.gpkg", SHAPES, kind=["a", "b", "a", None, "", "b"])
        options = [{"GAP": 3}, {"MARGIN": 1.5, "SEGMENTS": 2}, {"GROUP_FIELDS": "kind"},
                   {"CRS": "EPSG:32634"}, {"SHAPE": "box"}]
        for settings in [*options, {k: v for each in options for k, v in each.items()}]:
            self.assert_accepted(source, **settings)

    def test_metres_in_a_zone_and_in_a_projection_of_their_own(self):
        self.assert_accepted(ISLANDS, GAP=2000, MARGIN=3000, UNITS="meters")
        self.assertTrue(crs_of("faults.gpkg").IsSame(crs_of("out.gpkg")))
        wide = make_layer("wide.gpkg", [square(x, 40, 1) for x in (0, 1.2, 30)], "EPSG:4326")
        self.assert_accepted(wide, GAP=30000, MARGIN=1000, UNITS="meters")
        self.assertIsNone(crs_of("out.gpkg").GetAuthorityCode(None))

    def test_group_fields_that_were_renamed_or_rounded(self):
        source = make_layer("in.gpkg", AREAS, area=[1, 2, 1, 1], building_type=["x", "x", "", "y"],
                            building_height=[0.1 + 0.2, 1 / 3, 1e-3, 7.0])
        for covers in ("covers.gpkg", "covers.shp"):
            for field in ("area", "building_type", "building_height"):
                self.cover(source, covers, GROUP_FIELDS=field)
                self.assertEqual(self.check(source, covers, GROUP_FIELDS=field), [], field)


class OtherSettings(CheckTest):
    def test_the_log_counts_each_kind_and_names_the_cause(self):
        source = make_layer("in.gpkg", AREAS, kind=["a", "b", "a", "a"])
        for made, checked, counts, cause in (
                ({}, {"GAP": 3}, "1 too_close", "a smaller GAP"),
                ({"GAP": 3}, {}, "1 too_large", "a larger GAP or MARGIN"),
                ({"MARGIN": 1}, {}, "3 too_large", "a larger GAP or MARGIN"),
                ({}, {"MARGIN": 1}, "4 uncovered", "a smaller MARGIN"),
                ({"GROUP_FIELDS": "kind"}, {}, "1 covers_meet", "GROUP_FIELDS, perhaps to kind"),
                ({"SHAPE": "box"}, {}, "2 too_large", "Set SHAPE to box"),
                ({}, {"SHAPE": "box"}, "2 not_box", "Set SHAPE to hull"),
                ({"CRS": "EPSG:3035", "MARGIN": 1}, {}, "3 too_large", "the same CRS")):
            with self.subTest(made=made, checked=checked):
                self.cover(source, **made)
                self.check(source, **checked)
                self.assertIn(f": {counts}.", self.outcome.log)
                self.assertIn(cause, self.outcome.warnings)

    def test_segment_and_point_covers_that_were_not_given(self):
        source = make_layer("in.gpkg", SHAPES)
        self.covers_of(source)
        self.assertEqual(self.check(source), ["uncovered"] * 2)
        self.assertEqual(self.outcome.warnings.count("Likely cause"), 2)
        self.assertIn("give them as COVER_LINES", self.outcome.warnings)
        self.check(source, COVER_LINES="out.b.gpkg")
        self.assertEqual(self.outcome.warnings.count("Likely cause"), 1)
        self.assertIn("give them as COVER_POINTS", self.outcome.warnings)

    def test_plain_hulls_and_moved_covers(self):
        source = make_layer("in.gpkg", AREAS)
        self.assertEqual(self.check(source, source), ["covers_meet"])
        self.assertIn("not merged", self.outcome.warnings)
        self.check(source, make_layer("moved.gpkg", [square(101, 0)]))
        self.assertIn("Found 5 faults in 1 cover: 4 uncovered, 1 too_large.", self.outcome.log)
        self.assertIn("were moved", self.outcome.warnings)

    def test_a_cover_in_the_wrong_group(self):
        source = make_layer("in.gpkg", AREAS[2:], kind=["a", "b"])
        covers = make_layer("covers.gpkg", AREAS[2:], kind=["a", "c"])
        self.assertEqual(self.check(source, covers, GROUP_FIELDS="kind"),
                         ["uncovered", "too_large"])

    def test_covers_without_the_group_field_are_refused(self):
        source = make_layer("in.gpkg", AREAS, kind=["a", "b", "a", "a"])
        self.cover(source, GROUP_FIELDS="kind")
        convert("out.gpkg", "bare.gpkg", "-select", "cover_id")
        self.assert_refused("has no field “kind”", source, "faults.gpkg", tool="check",
                            COVERS="bare.gpkg", GROUP_FIELDS="kind")
