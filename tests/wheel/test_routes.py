"""Routes from Python, one at a time and from a Router."""

import contextlib
import io
import math
import random

import convexcover
import geopandas
import numpy
import pandas
from convexcover import Error, Router
from package_test import ISLANDS, PackageTest
from shapely import Point, box

WALL = box(3, -4, 5, 4)
SEED = 20261225


class Routes(PackageTest):
    def test_the_ends_are_pairs_or_points(self):
        for start, end in ((0, 0), Point(8, 0)), (numpy.zeros(2), [8.0, 0]), ("0,0", "8,0"):
            self.assertEqual(convexcover.route([WALL], start=start, end=end)["length"][0], 12)
        for start in (1, 2, 3), Point(), WALL:
            self.assertRaisesRegex(Error, "^start must be a pair", convexcover.route, WALL,
                                   start=start, end=(8, 0))

    def test_places_are_named_by_their_labels(self):
        days = pandas.to_datetime(["2020-01-01", "2020-01-02"])
        starts = geopandas.GeoSeries([Point(0, 0), Point(9, 0)], days)
        table = convexcover.distances(WALL, from_=starts, to=[(8, 0)])
        self.assertEqual(table[["from_id", "to_id", "length"]].values.tolist(),
                         [[days[0], 0, 12], [days[1], 0, 1]])

    def test_matching_ids(self):
        starts = geopandas.GeoSeries([Point(0, 0), Point(9, 0)], [7, 8])
        ends = geopandas.GeoDataFrame({"key": ["8", "7"]}, geometry=[Point(9, 2), Point(8, 0)])
        pandas.DataFrame({"key": [8, 7], "x": [9, 8], "y": [2, 0]}).to_csv("ends.csv", index=False)
        for to in ends, "ends.csv":
            table = convexcover.distances(WALL, from_=starts, to=to, to_id_field="key",
                                          pairs="matching")
            self.assertEqual((list(table.from_id), list(table["length"])), ([7, 8], [12, 2]))
            self.assertEqual(list(map(str, table.to_id)), ["7", "8"])

    def test_a_router_builds_one_mesh_and_gives_the_same_routes(self):
        print("seed", SEED)
        chance = random.Random(SEED)
        islands = geopandas.read_file(ISLANDS)
        options = dict(margin=500, units="meters")
        with Router(islands, **options) as sea, contextlib.redirect_stderr(io.StringIO()) as log:
            for _ in range(4):
                start, end = ((chance.uniform(157, 161), y) for y in (-6, -11.5))
                alone = convexcover.route(islands, start=start, end=end, **options)
                pandas.testing.assert_frame_equal(sea.route(start, end, progress=True), alone)
            self.assertRaisesRegex(Error, "^A route needs two ends", sea.route, start)
            table = sea.distances([start], to=[end], progress=True)
        self.assertEqual(table["length"][0], alone["length"][0])
        self.assertEqual(log.getvalue().count("margin is 500"), 1)
        self.assertEqual(["Finding the free" in call for call in log.getvalue().split("Found")[:5]],
                         [True, False, False, False, False])

    def test_a_router_reaches_far_places_and_keeps_its_obstacles(self):
        obstacles = geopandas.GeoDataFrame(geometry=[WALL])
        router = Router(obstacles)
        obstacles.loc[0, "geometry"] = Point(50, 50)
        self.assertEqual(router.route((0, 0), (8, 0))["length"][0], 12)
        self.assertAlmostEqual(router.route((0, 0), (1e6, 0))["length"][0],
                               7 + math.hypot(1e6 - 5, 4))
        router.close()
        self.assertEqual(router.route((0, 0), (8, 0))["length"][0], 12)

    def test_a_router_with_a_boundary_or_a_file(self):
        geopandas.GeoSeries([WALL], crs=32633).to_file("wall.gpkg")
        site = geopandas.GeoSeries([box(-1, -1, 9, 9)], crs=32633)
        with Router("wall.gpkg", boundary=site) as router:
            for _ in range(2):
                self.assertEqual(router.route((0, 0), (8, 0)).total_bounds[3], 4)
