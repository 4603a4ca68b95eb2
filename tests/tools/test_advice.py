"""What the log says of results that look like faults."""

from tool_test import THREE, ToolTest, make_layer, row_of_squares


class Advice(ToolTest):
    def test_points_need_a_gap_or_a_margin(self):
        source = make_layer("in.gpkg", ["POINT (0 0)", "POINT (5 5)"])
        self.assertRegex(self.cover(source).warnings, r"gap \(GAP\).*margin \(MARGIN\)")
        self.assertEqual(self.cover(source, MARGIN=1).warnings, "")

    def test_a_cover_that_takes_much_of_the_input_is_explained(self):
        self.assertRegex(self.cover(make_layer("a.gpkg", row_of_squares(200, 1))).log,
                         "One cover holds 200 of the 200 shapes.*Merges.*Convex pieces")
        self.assertNotIn("One cover", self.cover(make_layer("b.gpkg", THREE)).log)
