"""The tools route and distances: what they read, write and say. The core's tests judge the routes
themselves."""

import math
import re

from hosts import HOST
from osgeo import ogr, osr
from tool_test import ISLANDS, ToolTest, crs, crs_of, make_layer, moved, rows, shapes, square, write

FIELDS = "from_id", "to_id", "length", "straight_length", "from_snap", "to_snap"
BLOCK = "POLYGON ((3 -4, 9 -4, 9 8, 3 8, 3 -4))"  # From 0 0 to 12 0 is 5 + 6 + 5 round it.
YARD = "POLYGON ((0 0, 30 0, 30 10, 0 10, 0 0), (3 4, 7 4, 7 6, 3 6, 3 4))"
LAKE = "POLYGON ((0 0, 8 0, 8 8, 4 2, 0 8, 0 0))"


def points(path, *places, system="EPSG:32633", **columns):
    return make_layer(path, [place and "POINT (%r %r)" % place for place in places], system,
                      **columns)


def geodesic(a, b):
    """By PROJ, between two longitudes and latitudes."""
    centred = crs("+proj=aeqd +datum=WGS84 +lon_0=%r +lat_0=%r" % a)
    return math.hypot(*osr.CoordinateTransformation(crs("EPSG:4326"), centred).TransformPoint(*b))


class RouteTest(ToolTest):
    def find_routes(self, obstacles, tool="route", output="out.gpkg", **parameters):
        if isinstance(obstacles, list):
            obstacles = make_layer(f"in{len(list(self.folder.iterdir()))}.gpkg", obstacles)
        self.outcome = self.run_tool(tool, obstacles, output, **parameters)
        return rows(output, *FIELDS) if output.endswith(".gpkg") else None

    def lengths(self, obstacles, **parameters):
        return [row[:3] for row in self.find_routes(obstacles, "distances", **parameters)]

    def length(self, obstacles, start, end, **parameters):
        (row,) = self.find_routes(obstacles, START=start, END=end, **parameters)
        return row[2]


class Routes(RouteTest):
    def test_two_points_give_a_line_round_the_obstacle(self):
        self.assertEqual(self.find_routes([BLOCK], START="0,0", END="12,0"), [(1, 1, 16, 12, 0, 0)])
        self.assertEqual(shapes("out.gpkg")[0].GetPoints(), [(0, 0), (3, -4), (9, -4), (12, 0)])
        self.assertEqual(crs_of("out.gpkg").GetAuthorityCode(None), "32633")
        self.assertIn("Found a route of 16 metres.", self.outcome.log)
        self.assertEqual(self.outcome.warnings, "")

    def test_a_line_is_a_wall_and_margins_add_up(self):
        wall = make_layer("wall.gpkg", ["LINESTRING (3 -4, 3 9)"], room=[0.5])
        self.assertAlmostEqual(self.length(wall, "0,0", "6,0"), 10)
        self.length(wall, "0,0", "6,0", MARGIN=1, MARGIN_FIELD="room")
        self.assertTrue(1.5 <= shapes("out.gpkg")[0].Distance(shapes(wall)[0]) < 1.52)

    def test_pieces_work_as_obstacles(self):
        self.run_tool("decompose", make_layer("in.gpkg", [YARD]), "pieces.gpkg", TOLERANCE=0)
        self.assertIsNone(self.length("pieces.gpkg", "5,5", "5,-5"))
        self.assertEqual(shapes("out.gpkg"), [None])
        self.assertIn("close every way. The first is from START to END", self.outcome.warnings)
        self.assertEqual(self.outcome.figures, {"ROUTE_COUNT": 0, "NO_ROUTE_COUNT": 1})

    def test_a_boundary_may_stand_alone(self):
        lake = make_layer("lake.gpkg", [LAKE])
        self.assertEqual(self.length(None, "1,6", "7,6", BOUNDARY=lake, MARGIN=1), 10)
        self.assertIn("MARGIN has no effect", self.outcome.warnings)
        self.assertIsNone(self.length([square(3, -1, 3)], "1,6", "7,6", BOUNDARY=lake))
        tiles = make_layer("tiles.gpkg", [square(0, 0), square(10, 0)])
        self.assertEqual(self.length(None, "1,1", "19,1", BOUNDARY=tiles), 18)

    def test_a_curved_boundary_is_never_left(self):
        pond = make_layer("pond.gpkg", ["CURVEPOLYGON (CIRCULARSTRING (-9 0, 9 0, -9 0), "
                                        "CIRCULARSTRING (-2 0, 2 0, -2 0))"])
        for end in ("-20,1", "-20,3", "-20,-7"):
            self.length(None, "20,0.5", end, BOUNDARY=pond)
            (line,) = shapes("out.gpkg")
            self.assertTrue(8.9 < max(math.hypot(*p) for p in line.GetPoints()) <= 9)
            self.assertGreaterEqual(line.Distance(ogr.CreateGeometryFromWkt("POINT (0 0)")), 2)

    def test_a_boundary_that_bends_on_the_map_is_never_left(self):
        belt = make_layer("belt.gpkg", ["POLYGON ((14 50,15 50,15 50.01,14 50.01,14 50))"],
                          "EPSG:4326")
        self.length(None, "14.001,49.9", "14.999,50.1", BOUNDARY=belt, UNITS="meters")
        (line,) = shapes("out.gpkg")
        line.Segmentize(20)
        line.TransformTo(crs("EPSG:4326"))
        south, north = line.GetEnvelope()[2:]
        self.assertTrue(50 <= south < 50.00001 and 50.00999 < north <= 50.01, (south, north))

    def test_a_format_in_degrees_keeps_the_route_out(self):
        island = make_layer("island.gpkg", [square(500000, 6000000, 50000)])
        self.find_routes(island, output="out.geojsonl", START="499000,6049000",
                         END="551000,6049000")
        (line,) = shapes("out.geojsonl")
        line.Segmentize(1e-4)
        line.AssignSpatialReference(crs("EPSG:4326"))
        line.TransformTo(crs("EPSG:32633"))
        self.assertTrue(0 < line.Distance(shapes(island)[0]) < 0.03)

    def test_a_format_that_rounds_keeps_the_route_out(self):
        block = make_layer("block.gpkg", [square(1e6 + 1 / 3, 1e6 + 1 / 3)])
        self.find_routes(block, output="out.gml", START="999999,1000010", END="1000012,1000010")
        self.assertTrue(0 < shapes("out.gml")[0].Distance(shapes(block)[0]) < 1e-7)
        self.find_routes(block, output="out.tab", START="999999,1000010", END="1000012,1000010")
        self.assertTrue(0 < shapes("out.tab")[0].Distance(shapes(block)[0]) < 0.1)


class Places(RouteTest):
    def test_all_the_nearest_and_the_matching(self):
        homes = points("homes.gpkg", (0, 0), None, (12, 0), zone=[7, 7, 8])
        shops = write("shops.csv", "zone,x,y\n7,12,0\n9,-13,0\n")
        block = make_layer("block.gpkg", [BLOCK])
        self.assertEqual(self.lengths(block, FROM=homes),
                         [(1, 1, 0), (1, 3, 16), (3, 1, 16), (3, 3, 0)])
        self.assertIn("Skipped 1 feature of FROM", self.outcome.warnings)
        self.assertEqual(self.lengths(block, FROM=homes, PAIRS="nearest"), [(1, 3, 16), (3, 1, 16)])
        both = dict(FROM=homes, TO=shops, FROM_ID_FIELD="zone", TO_ID_FIELD="zone")
        found = self.lengths(block, PAIRS="nearest", **both)
        self.assertEqual([(a, int(b), length) for a, b, length in found], [(7, 9, 13), (8, 7, 0)])
        self.assertEqual([row[::2] for row in self.lengths(block, PAIRS="matching", **both)],
                         [(7, 16)])
        self.assertRegex(self.outcome.warnings, 'have no match.*: ID 8 of FROM, ID "?9"? of TO')

    def test_a_point_goes_with_a_layer_in_another_crs(self):
        place = moved("POINT (12 0)", "EPSG:32633", "EPSG:4326")
        far = make_layer("far.gpkg", [place], "EPSG:4326")
        self.assertAlmostEqual(self.find_routes([BLOCK], START="0,0", TO=far)[0][2], 16, 4)
        self.assertAlmostEqual(self.find_routes([BLOCK], FROM=far, END="0,0")[0][2], 16, 4)

    def test_longer_routes_are_left_out(self):
        places = points("places.gpkg", (0, 0), (12, 0))
        self.assertEqual(len(self.lengths([BLOCK], FROM=places, MAX_LENGTH=16)), 4)
        self.assertEqual(self.lengths([BLOCK], FROM=places, MAX_LENGTH=15), [(1, 1, 0), (2, 2, 0)])
        self.assertIn("2 pairs have no route within MAX_LENGTH", self.outcome.log)

    def test_a_door_moves_to_the_street_and_not_to_the_yard(self):
        ends = dict(START="5,3", END="5,-5")
        self.assertEqual(self.find_routes([YARD], **ends), [(1, 1, 5, 5, 3, 0)])
        self.assertIn("Moved 1 place into free space. The longest move is 3 metres, for START",
                      self.outcome.warnings)
        self.assertEqual(self.find_routes([YARD], MAX_SNAP=2, **ends), [(1, 1, None, 9, 1, 0)])
        self.assertEqual(self.find_routes([YARD], MAX_SNAP=0, **ends), [(1, 1, None, 8, None, 0)])
        self.assertIn("within MAX_SNAP, and so no route: START", self.outcome.warnings)

    def test_the_nearest_of_none_has_no_end(self):
        places = points("places.gpkg", (5, 5), (5, -5), (5, -6))
        self.assertEqual(self.find_routes([YARD], FROM=places, PAIRS="nearest")[0],
                         (1, None, None, None, 0, None))

    def test_a_table_larger_than_the_memory_that_is_kept_for_it(self):
        places = points("places.gpkg", *((i, 20) for i in range(170)))
        self.assertEqual(self.lengths([BLOCK], FROM=places),
                         [(i, k, abs(i - k)) for i in range(1, 171) for k in range(1, 171)])

    def test_refusals(self):
        block, places = make_layer("block.gpkg", [BLOCK]), points("places.gpkg", (0, 0))
        line, empty = make_layer("line.gpkg", ["LINESTRING (0 0, 1 1)"]), make_layer("no.gpkg", [])
        for words, parameters in (
                ("A route needs two ends", dict(START="0,0")),
                ("START stands in place of FROM", dict(START="0,0", FROM=places)),
                ("END has no ID to match", dict(FROM=places, END="0,0", PAIRS="matching")),
                ("is not a single point", dict(FROM=block)),
                ("which has no inside", dict(FROM=places, BOUNDARY=line)),
                ("BOUNDARY holds no polygon", dict(FROM=places, BOUNDARY=empty)),
                ("Some places lie so far", dict(START="0,0", END="5e6,0", UNITS="meters"))):
            self.assert_refused(words, block, tool="route", **parameters)
        if HOST == "command":
            self.assert_refused("a condition or a box applies to", None, tool="route", FROM=places,
                                BOUNDARY=block, WHERE="1")


class Metres(RouteTest):
    def test_lengths_are_those_on_the_ellipsoid(self):
        ports = write("ports.csv", "name,lon,lat\nHoniara,159.96,-9.44\nLata,165.8,-10.72\n")
        found = self.find_routes(ISLANDS, FROM=ports, FROM_ID_FIELD="name", UNITS="meters")
        line = shapes("out.gpkg")[1]
        line.TransformTo(crs("EPSG:4326"))
        corners = [corner[:2] for corner in line.GetPoints()]
        start, end, length, straight, move, _ = found[1]
        self.assertEqual((start, end), ("Honiara", "Lata"))
        self.assertGreater(len(corners), 2)
        self.assertAlmostEqual(length, sum(map(geodesic, corners, corners[1:])), delta=0.02)
        self.assertAlmostEqual(straight, geodesic(corners[0], corners[-1]), delta=0.02)
        self.assertAlmostEqual(move, geodesic(corners[0], (159.96, -9.44)), delta=1e-3)
        bound = float(re.search(r"up to ([\d.]+)% longer than the shortest", self.outcome.log)[1])
        self.assertTrue(0.1 < bound < 2, bound)

    def test_lengths_that_are_not_those_on_the_ground_get_a_warning(self):
        north = make_layer("north.gpkg", [square(0, 8e6)], "EPSG:3857")
        for obstacles, start in ((north, "-5,8e6"), (ISLANDS, "159,-11")):
            self.length(obstacles, start, start)
            self.assertIn("set UNITS to meters", self.outcome.warnings)

    def test_the_limit_is_on_the_ground_whatever_the_map(self):
        rock = make_layer("rock.gpkg", [square(0, 0)], "EPSG:2263")
        ends = dict(START="0,20", END="1000,20", UNITS="meters")
        length = self.length(rock, "0,20", "1000,20", UNITS="meters")
        self.assertAlmostEqual(length, 304.8, delta=0.1)
        self.assertEqual(len(self.find_routes(rock, MAX_LENGTH=length + 1e-6, **ends)), 1)
        self.assertEqual(len(self.find_routes(rock, MAX_LENGTH=length - 1e-6, **ends)), 0)
