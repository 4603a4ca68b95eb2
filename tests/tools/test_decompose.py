"""The tool decompose: what it reads, writes and says. The core's tests judge its geometry."""

import math
from fractions import Fraction

from osgeo import ogr
from tool_test import ISLANDS, ToolTest, id_lists, make_layer, moved, rows, shapes, square

# A bay 10 wide and 20 deep, open to the north.
BAY = "POLYGON ((0 0, 30 0, 30 30, 20 30, 20 10, 10 10, 10 30, 0 30, 0 0))"


def united(geometries):
    union = ogr.Geometry(ogr.wkbPolygon)
    for geometry in geometries:
        union = union.Union(geometry)
    return union


def point(x, y):
    return ogr.CreateGeometryFromWkt(f"POINT ({x!r} {y!r})")


class Decompose(ToolTest):
    def pieces(self, source, **parameters):
        if isinstance(source, list):
            source = make_layer(f"in{len(list(self.folder.iterdir()))}.gpkg", source)
        self.outcome = self.run_tool("decompose", source, **parameters)
        return shapes("out.gpkg")

    def area(self, source, **parameters):
        return sum(piece.Area() for piece in self.pieces(source, **parameters))

    def test_the_tolerance_runs_from_a_partition_to_the_cover(self):
        source = make_layer("in.gpkg", [BAY])
        for tolerance, count, area in ((0, 3, 700), (4.9, 3, 700), (5.1, 1, 900)):
            pieces = self.pieces(source, TOLERANCE=tolerance)
            self.assertEqual((len(pieces), sum(piece.Area() for piece in pieces)), (count, area))

    def test_a_large_tolerance_gives_the_covers_with_their_ids(self):
        options = {"MARGIN": 3000, "UNITS": "meters"}
        self.cover(ISLANDS, "covers.gpkg", **options)
        pieces = self.pieces(ISLANDS, TOLERANCE=1e6, **options)
        self.assertEqual([piece.ExportToWkb() for piece in pieces],
                         [cover.ExportToWkb() for cover in shapes("covers.gpkg")])
        fields = "cover_id", "source_ids", "n_sources", "area", "perimeter"
        self.assertEqual(rows("out.gpkg", *fields), rows("covers.gpkg", *fields))

    def test_fields_links_and_half_planes(self):
        source = make_layer("in.gpkg", [square(0, 0), square(10, 0), square(0, 10), square(50, 0)],
                            name=["a", "b", "c", "d"])
        pieces = self.pieces(source, TOLERANCE=0, ID_FIELD="name", LINKS="links.gpkg",
                             HALF_PLANES="planes.gpkg")
        self.assertEqual(rows("out.gpkg", "piece_id", "cover_id"), [(1, 1), (2, 1), (3, 2)])
        lists = [[name for name, shape in zip("abcd", shapes(source))
                  if piece.Intersection(shape).Area() > 0] for piece in pieces]
        self.assertEqual(id_lists("out.gpkg"), lists)
        self.assertEqual(rows("links.gpkg", "piece_id", "source_id"),
                         [(i + 1, name) for i, names in enumerate(lists) for name in names])
        planes = rows("planes.gpkg", "piece_id", "a", "b", "c")
        corners = [piece.GetGeometryRef(0).GetPoints()[1:] for piece in pieces]
        self.assertEqual(len(planes), sum(map(len, corners)))
        for piece_id, a, b, c in planes:
            for x, y in corners[piece_id - 1]:
                self.assertLessEqual(Fraction(a) * Fraction(x) + Fraction(b) * Fraction(y), c)

    def test_holes_overlaps_and_invalid_rings(self):
        courtyard = "POLYGON ((0 0, 9 0, 9 9, 0 9, 0 0), (3 3, 6 3, 6 6, 3 6, 3 3))"
        self.assertEqual(self.area([courtyard], TOLERANCE=0), 72)
        self.assertEqual(self.area([courtyard], TOLERANCE=2), 81)
        self.assertEqual(self.area(["POLYGON ((0 0, 4 4, 4 0, 0 4, 0 0))"], TOLERANCE=0), 8)
        parts = "MULTIPOLYGON (((0 0, 2 0, 2 2, 0 2, 0 0)), ((1 1, 3 1, 3 3, 1 3, 1 1)))"
        self.assertEqual(self.area([parts], TOLERANCE=0), 7)
        self.assertEqual({count for count, in rows("out.gpkg", "n_sources")}, {1})

    def test_an_arc_is_held_on_either_side(self):
        ring = "CURVEPOLYGON (CIRCULARSTRING (-9 0, 9 0, -9 0), CIRCULARSTRING (5 0, -5 0, 5 0))"
        union = united(self.pieces([ring], TOLERANCE=0))
        for turn in range(500):
            for radius in 5, 9:
                self.assertTrue(union.Intersects(
                    point(radius * math.cos(turn), radius * math.sin(turn))))
        self.assertLess(union.Area(), 1.02 * math.pi * (81 - 25))
        self.assertEqual(union.GetGeometryCount(), 2, "one hole")

    def test_keep_clear_works_alone_and_in_another_crs(self):
        source = make_layer("in.gpkg", [BAY])
        port = make_layer("port.gpkg", [moved("POINT (15 12)", "EPSG:32633", "EPSG:4326")],
                          "EPSG:4326")
        self.assertFalse(united(self.pieces(source, KEEP_CLEAR=port)).Intersects(point(15, 12)))
        self.assertIn("No piece reaches", self.outcome.log)

    def test_the_log_counts_what_the_shapes_themselves_reach(self):
        clear = make_layer("clear.gpkg",
                           ["POINT (5 5)", "POINT (40 5)", "LINESTRING (15 0, 15 50)"])
        self.assertEqual(self.area([BAY], KEEP_CLEAR=clear), 700)
        self.assertIn("reach 2 features", self.outcome.log)
        self.assertIn("1, 3", self.outcome.log)

    def test_the_cap_is_met_by_cutting(self):
        whole = self.area(["POINT (0 0)"], TOLERANCE=0, MARGIN=5)
        pieces = self.pieces(["POINT (0 0)"], TOLERANCE=0, MARGIN=5, MAX_CORNERS=4)
        self.assertLessEqual(max(each.GetGeometryRef(0).GetPointCount() for each in pieces), 5)
        self.assertAlmostEqual(sum(piece.Area() for piece in pieces), whole)

    def test_the_cap_is_met_by_new_corners_within_the_tolerance(self):
        disc = ogr.CreateGeometryFromWkt("POINT (0 0)").Buffer(1000, 90)
        piece, = self.pieces([disc.ExportToWkt()], TOLERANCE=100, MAX_CORNERS=8)
        self.assertEqual(piece.GetGeometryRef(0).GetPointCount(), 9)
        self.assertTrue(piece.Contains(disc.Buffer(-1e-6)) and disc.Buffer(100).Contains(piece))

    def test_a_margin_that_is_drawn_past_the_tolerance_gets_a_warning(self):
        source = make_layer("in.gpkg", [square(0, 0)])
        self.pieces(source, MARGIN=10, TOLERANCE=1, SEGMENTS=1)
        self.assertRegex(self.outcome.log, r"up to 4\.16 past it, which is more than .* to 2\.")
        piece, = self.pieces(source, MARGIN=10, TOLERANCE=1, SEGMENTS=2)
        self.assertNotIn("past it", self.outcome.log)
        for corner in piece.GetGeometryRef(0).GetPoints():
            self.assertLessEqual(shapes(source)[0].Distance(point(*corner[:2])), 11)

    def test_a_large_margin_takes_nothing_from_the_tolerance_of_others(self):
        source = make_layer("in.gpkg", [BAY, "POINT (-100 15)"], radius=[0, 101])
        self.assertEqual(
            len(self.pieces(source, TOLERANCE=6, MARGIN_FIELD="radius", SEGMENTS=1)), 2)

    def test_a_street_of_twice_the_tolerance_ends(self):
        def side(radius):
            return [f"{radius * math.cos(i / 300)} {radius * math.sin(i / 300)}"
                    for i in range(301)]
        street = ",".join(side(103) + side(97)[::-1] + side(103)[:1])
        block = f"{square(-200, -200, 400)[:-1]}, ({street}))"
        self.assertEqual(len(self.pieces([block], TOLERANCE=3.01)), 1)
        self.assertGreater(len(self.pieces([block], TOLERANCE=2.99)), 1)
        self.assertGreater(self.area([block], TOLERANCE=3), 400 * 400 - 601)

    def test_the_tip_of_a_polygon_with_no_area_takes_no_port(self):
        port = make_layer("port.gpkg", ["POINT (20 5)"])
        self.assertEqual(
            self.area([square(0, 0), "POLYGON ((5 5, 20 5, 5 5, 5 5))"], KEEP_CLEAR=port), 100)

    def test_each_feature_may_have_its_own_margin(self):
        source = make_layer("in.gpkg", ["POINT (0 0)", "LINESTRING (50 0, 60 0)"], own=[0.0, 2.0])
        pieces = self.pieces(source, TOLERANCE=0, MARGIN=1, MARGIN_FIELD="own")
        self.assertEqual([piece.GetEnvelope() for piece in pieces],
                         [(-1, 1, -1, 1), (47, 63, -3, 3)])
        self.assert_refused("is a line or a point", source, tool="decompose", TOLERANCE=0,
                            MARGIN_FIELD="own")

    def test_a_polygon_with_no_area_is_skipped_with_a_warning(self):
        source = make_layer("in.gpkg", ["POLYGON ((-9 0, -5 0, -7 0, -9 0))", square(0, 0)])
        self.pieces(source, TOLERANCE=1)
        self.assertEqual(rows("out.gpkg", "cover_id", "source_ids"), [(1, "[2]")])
        self.assertIn("Skipped 1 polygon with no area", self.outcome.log)
        self.assertEqual(len(self.pieces(source, TOLERANCE=1, MARGIN=1)), 2)

    def test_an_empty_layer_gives_an_empty_one(self):
        self.assertEqual(self.pieces([None], TOLERANCE=1), [])

    def test_a_limit_must_be_given(self):
        self.assert_refused("or both", make_layer("in.gpkg", [BAY]), tool="decompose")
