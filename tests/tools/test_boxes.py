"""Covers that are upright boxes."""

from tool_test import ToolTest, make_layer, rows, shapes, square

# The boxes of the first two meet, and their box reaches the third. The fourth is 5 from that.
SLANTS = ["LINESTRING (0 0,10 10)", "LINESTRING (9 0,20 2)", "POINT (19 9)", square(23, 14, 2)]


def boxes(source):
    """West, east, south and north of each, once each is seen to fill its box."""
    found = []
    for shape in shapes(source):
        west, east, south, north = shape.GetEnvelope()
        assert shape.GetArea() == (east - west) * (north - south), shape.ExportToWkt()
        found.append((west, east, south, north))
    return found


class Boxes(ToolTest):
    def test_boxes_merge_until_none_meet(self):
        source = make_layer("in.gpkg", SLANTS)
        self.assertEqual(len(self.covers_of(source)), 4)
        self.assertEqual(self.covers_of(source, SHAPE="box", MERGES="merges.gpkg"),
                         [[1, 2, 3], [4]])
        self.assertEqual(boxes("out.gpkg"), [(0, 20, 0, 10), (23, 25, 14, 16)])
        self.assertEqual(rows("merges.gpkg", "step"), [(1,), (2,)])

    def test_the_gap_is_the_true_distance(self):
        source = make_layer("in.gpkg", SLANTS)
        self.assertEqual(self.covers_of(source, SHAPE="box", GAP=4.999), [[1, 2, 3], [4]])
        self.assertEqual(self.covers_of(source, SHAPE="box", GAP=5), [[1, 2, 3, 4]])

    def test_margin_and_groups(self):
        source = make_layer("in.gpkg", SLANTS, kind=["a", "b", "b", "b"])
        self.cover(source, SHAPE="box", MARGIN=1, GROUP_FIELDS="kind")
        self.assertEqual(boxes("out.gpkg"),
                         [(-1, 11, -1, 11), (8, 21, -1, 3), (18, 20, 8, 10), (22, 26, 13, 17)])

    def test_a_box_with_no_area_is_a_segment_or_a_point(self):
        source = make_layer("in.gpkg", ["LINESTRING (0 0,0 5)", "POINT (0 5)", "POINT (9 9)"])
        self.assertEqual(self.covers_of(source, SHAPE="box"), [[1, 2], [3]])
        self.assertEqual(boxes("out.b.gpkg"), [(0, 0, 0, 5)])

    def test_buildings(self):
        source = self.find("buildings.gpkg")
        self.assertEqual(self.cover(source, SHAPE="box").figures["COVER_COUNT"], 11)
