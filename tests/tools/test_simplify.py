"""Fewer corners, half-planes and the fence, judged on the numbers as they are written."""

import json
import math
import os
import random
from fractions import Fraction
from itertools import combinations
from pathlib import Path

from osgeo import ogr, osr
from scipy.optimize import linprog
from tool_test import (
    ISLANDS, THREE, ToolTest, convert, crs, crs_of, id_lists, make_layer, moved, rows, shapes,
    square,
)


def ring(x, y, radius, count):
    turns = [2 * math.pi * i / count for i in range(count)]
    return [(x + radius * math.cos(turn), y + radius * math.sin(turn)) for turn in turns]


def polygon(corners):
    return "POLYGON ((%s))" % ",".join(f"{x!r} {y!r}" for x, y in [*corners, corners[0]])


def crowd():
    """Round polygons that nearly touch, a segment and a point, where coordinates are coarse."""
    discs = [polygon(ring(5e5 + 20 * column + 10 * (row % 2), 6e6 + 17.4 * row, 9.9,
                          7 + row + 2 * column)) for row in range(3) for column in range(3)]
    return discs + ["LINESTRING (499900 6000000, 499910 6000030)", "POINT (499800.1 6000000.7)"]


def hemmed_in():
    """An octagon with a point just outside the middle of each edge."""
    corners = ring(0, 0, 10, 8)
    return [polygon(corners)] + [f"POINT ({0.5001 * (a[0] + b[0])} {0.5001 * (a[1] + b[1])})"
                                 for a, b in edges(corners)]


def corners_of(shape):
    if shape.GetGeometryName() != "POLYGON":
        return shape.GetPoints()
    return shape.GetGeometryRef(0).GetPoints()[:-1]


def corners_in(source):
    return [corners_of(shape) for shape in shapes(source)]


def edges(corners):
    return list(zip(corners, corners[1:] + corners[:1]))


def side(a, b, p):
    """Exact. Positive if p is left of the line from a to b."""
    ax, ay, bx, by, px, py = map(Fraction, (*a, *b, *p))
    return (bx - ax) * (py - ay) - (by - ay) * (px - ax)


def holds(corners, points):
    if len(corners) < 3:
        return set(points) <= set(corners)
    return all(side(a, b, p) >= 0 for a, b in edges(corners) for p in points)


def are_apart(first, second):
    """Whether one lies wholly beyond an edge of the other."""
    return any(all(side(a, b, p) < 0 for p in other)
               for one, other in ((first, second), (second, first)) for a, b in edges(one))


class SimplifyTest(ToolTest):
    def simplify(self, source, output="out.gpkg", **parameters):
        return self.run_tool("simplify", source, output, **parameters)

    def assert_simplify_refuses(self, words, source, output="out.gpkg", **parameters):
        self.assert_refused(words, source, output, tool="simplify", **parameters)


class Corners(SimplifyTest):
    def assert_guarantees(self, source):
        """For an input whose IDs are its feature IDs."""
        before, after = corners_in(source), corners_in("out.gpkg")
        self.assertCountEqual(sum(id_lists("out.gpkg"), []), range(1, len(before) + 1))
        for corners, members in zip(after, id_lists("out.gpkg")):
            self.assertTrue(holds(corners, corners), "is not convex")
            self.assertTrue(all(holds(corners, before[member - 1]) for member in members))
        self.assertTrue(all(are_apart(*pair) for pair in combinations(after, 2)))
        self.assertEqual(rows("out.gpkg", "n_corners"), [(len(corners),) for corners in after])

    def test_the_fields_and_the_log(self):
        chamfered = "POLYGON ((0 0, 10 0, 10 8, 8 10, 0 10, 0 0))"
        source = make_layer("in.gpkg", [square(20, 0), chamfered], cover_id=[3, 7],
                            source_ids=['["c"]', '["a","b"]'])
        outcome = self.simplify(source, MAX_CORNERS=4)
        self.assertEqual(rows("out.gpkg", "cover_id", "n_sources", "area", "perimeter", "n_corners",
                              "added_area", "over_cap"),
                         [(7, 2, 100, 40, 4, 2, False), (3, 1, 100, 40, 4, 0, False)])
        self.assertEqual(id_lists("out.gpkg"), [["a", "b"], ["c"]])
        self.assertIn("2 covers with 9 corners to 2 with 8", outcome.log)
        self.assertIn("square metres went from 198.000 to 200.000 (+1.01%)", outcome.log)
        self.assertEqual(outcome.warnings, "")
        self.assertEqual([outcome.figures[f"{name}_COUNT"]
                          for name in ("COVER", "CORNER", "OVER_CAP")], [2, 8, 0])

    def test_the_limits_hold_in_a_crowd(self):
        source = make_layer("in.gpkg", crowd())
        for cap, budget, most in ((3, None, None), (6, None, None), (None, 30, None), (5, 17, 2)):
            with self.subTest(cap=cap, budget=budget, most=most):
                limits = {"MAX_CORNERS": cap, "MAX_TOTAL_CORNERS": budget, "MAX_COVERS": most}
                self.simplify(source, IF_BLOCKED="merge",
                              **{name: most for name, most in limits.items() if most})
                self.assert_guarantees(source)
                counts = [len(corners) for corners in corners_in("out.gpkg")]
                self.assertLessEqual(max(counts), cap or budget)
                self.assertLessEqual(sum(counts), budget or math.inf)
                self.assertLessEqual(len(counts), most or math.inf)

    def test_a_number_of_covers_takes_the_merges_of_least_area(self):
        """The first two are the nearest, but their hull would be the largest."""
        source = make_layer("in.gpkg", [square(0, 0, 50), square(51, 0, 2), square(200, 0),
                                        square(215, 0)])
        outcome = self.simplify(source, MAX_COVERS=3)
        self.assertEqual(id_lists("out.gpkg"), [[1], [2], [3, 4]])
        self.assertEqual(outcome.warnings, "")
        self.assert_simplify_refuses("MAX_COVERS", source, MAX_COVERS=0)

    def test_a_collapse_is_reported(self):
        packed = [polygon(ring(20.2 * i + 10.1 * (j % 2), 17.5 * j, 10, 20))
                  for i in range(5) for j in range(5)]
        source = make_layer("in.gpkg", packed)
        self.assertRegex(self.simplify(source, MAX_COVERS=5).warnings,
                         "collapse.* 25 of the 25 covers.* 1 of the 5 covers.* raise MAX_COVERS")
        self.assertEqual(self.simplify(source, MAX_COVERS=1).warnings, "")
        self.assertEqual(self.simplify(source, MAX_TOTAL_CORNERS=300).warnings, "")

    def test_a_blocked_cover_is_kept_or_merged(self):
        source = make_layer("in.gpkg", hemmed_in())
        outcome = self.simplify(source, MAX_CORNERS=4)
        self.assertEqual(rows("out.gpkg", "n_corners", "over_cap"), [(8, True)] + 8 * [(1, False)])
        self.assertRegex(outcome.warnings, r"1 cover has more than 4 .* IF_BLOCKED to merge")
        self.assertEqual(outcome.figures["OVER_CAP_COUNT"], 1)

        outcome = self.simplify(source, MAX_CORNERS=4, IF_BLOCKED="merge")
        self.assertEqual(rows("out.gpkg", "n_corners", "over_cap")[0], (4, False))
        self.assertEqual(outcome.warnings, "")

    def test_merged_covers_unite_their_sources(self):
        source = make_layer("in.gpkg", [square(0, 0), square(11, 0), square(90, 0)],
                            source_ids=["[5,9]", "[2,9]", "[4]"], name=["x", "y", "z"])
        self.simplify(source, MAX_TOTAL_CORNERS=8)
        self.assertEqual(id_lists("out.gpkg"), [[2, 5, 9], [4]])
        self.assertEqual(rows("out.gpkg", "cover_id", "n_sources", "added_area"),
                         [(1, 3, 10), (2, 1, 0)])
        self.simplify(source, MAX_TOTAL_CORNERS=8, ID_FIELD="name")
        self.assertEqual(id_lists("out.gpkg"), [["x", "y"], ["z"]])

    def test_a_gap_in_metres_is_kept(self):
        discs = [polygon(ring(5e5 + east, 6e6, 100, 12)) for east in (0, 220, 480)]
        source = make_layer("in.gpkg", [moved(disc, "EPSG:32633", "EPSG:4326") for disc in discs],
                            "EPSG:4326")
        self.simplify(source, MAX_CORNERS=4, GAP=59, UNITS="meters")
        self.assertTrue(crs_of("out.gpkg").IsSame(crs("EPSG:32633")))
        self.assertEqual(id_lists("out.gpkg"), [[1, 2], [3]])
        self.assertEqual(rows("out.gpkg", "n_corners"), [(4,), (4,)])
        self.assertGreater(ogr.Geometry.Distance(*shapes("out.gpkg")), 59)

    def test_the_order_of_the_input_does_not_matter(self):
        named = list(enumerate(crowd()))
        results = []
        for seed in range(3):
            random.Random(seed).shuffle(named)
            source = make_layer(f"{seed}.gpkg", [wkt for _, wkt in named],
                                name=[name for name, _ in named])
            self.simplify(source, MAX_CORNERS=5, MAX_TOTAL_CORNERS=33, ID_FIELD="name")
            results.append((corners_in("out.gpkg"),
                            rows("out.gpkg", "cover_id", "source_ids", "added_area")))
        self.assertEqual(results, 3 * results[:1])

    def test_an_empty_layer(self):
        self.simplify(make_layer("in.gpkg", []), MAX_CORNERS=3, HALF_PLANES="planes.gpkg",
                      FENCE="fence.plan")
        self.assertEqual(rows("out.gpkg", "over_cap") + rows("planes.gpkg", "c"), [])
        self.assertEqual(json.loads(Path("fence.plan").read_text())["geoFence"]["polygons"], [])

    def test_a_format_that_reorders_rows_gets_every_field(self):
        source = make_layer("in.gpkg", [square(20, 0), square(0, 0)], cover_id=[3, 7])
        self.simplify(source, "out.fgb", MAX_CORNERS=4)
        self.assertCountEqual(rows("out.fgb", "cover_id", "n_corners"), [(3, 4), (7, 4)])

    def test_limits_that_cannot_be_met(self):
        source = make_layer("in.gpkg", [polygon(ring(0, 0, 1.7e308, 8))], None)
        for limit in ("MAX_CORNERS", "MAX_TOTAL_CORNERS"):
            self.assert_simplify_refuses(limit, source, **{limit: 2})
        self.assert_simplify_refuses("Raise MAX_CORNERS or MAX_TOTAL_CORNERS", source,
                                     MAX_TOTAL_CORNERS=3)

    def test_a_list_that_is_damaged(self):
        for number, text in enumerate(("[1,2", "[1,]", "[1 2]", "[01]", "[1]]")):
            source = make_layer(f"{number}.gpkg", [square(0, 0)], source_ids=[text])
            self.assert_simplify_refuses("set ID_FIELD to another field", source)

    def test_buildings_grow_little(self):
        self.cover(self.find("buildings.gpkg"), "covers.gpkg")
        for cap, growth, blocked in ((8, 0.002, 2), (6, 0.007, 2), (4, 0.045, 20)):
            self.simplify("covers.gpkg", MAX_CORNERS=cap)
            area, added, over = map(sum, zip(*rows("out.gpkg", "area", "added_area", "over_cap")))
            self.assertLessEqual(added / (area - added), growth)
            self.assertLessEqual(over, blocked)

    def test_buildings_meet_a_small_budget_without_a_collapse(self):
        self.cover(self.find("buildings.gpkg"), "covers.gpkg")
        for budget, most in ((1000, 18e6), (256, 27e6)):
            outcome = self.simplify("covers.gpkg", MAX_TOTAL_CORNERS=budget)
            self.assertLessEqual(sum(area for area, in rows("out.gpkg", "area")), most)
            self.assertEqual((outcome.figures["CORNER_COUNT"], outcome.warnings), (budget, ""))


class AnyLayer(SimplifyTest):
    def test_one_run_makes_the_groups_and_labels_their_features(self):
        dented = "POLYGON ((70 0,79 0,72 2,70 9,70 0))"
        source = make_layer("in.gpkg", [square(500, 0), *THREE, dented], name=list("abcde"))
        outcome = self.simplify(source, MAX_COVERS=3, ID_FIELD="name", LINKS="links.gpkg",
                                LABELLED="labelled.gpkg")
        self.assertIn("the 5 shapes were first covered by 4 covers", outcome.log)
        self.assertEqual(id_lists("out.gpkg"), [["b", "c"], ["d", "e"], ["a"]])
        groups = [("a", 3), ("b", 1), ("c", 1), ("d", 2), ("e", 2)]
        self.assertEqual(rows("labelled.gpkg", "name", "cover_id"), groups)
        self.assertCountEqual(rows("links.gpkg", "source_id", "cover_id"), groups)

    def test_it_gives_what_two_runs_give(self):
        source = make_layer("in.gpkg", crowd(), radius=[0.01 * i for i in range(11)])
        margins = {"MARGIN": 0.02, "MARGIN_FIELD": "radius", "SEGMENTS": 2}
        self.cover(source, "covers.gpkg", **margins)
        self.simplify("covers.gpkg", "twice.gpkg", MAX_TOTAL_CORNERS=14)
        self.simplify(source, MAX_TOTAL_CORNERS=14, **margins)
        self.assertEqual(corners_in("out.gpkg"), corners_in("twice.gpkg"))
        fields = "source_ids", "added_area"
        self.assertEqual(rows("out.gpkg", *fields), rows("twice.gpkg", *fields))

    def test_labels_and_links_have_the_numbers_that_are_kept(self):
        source = make_layer("in.gpkg", [square(20, 0), square(0, 0)], cover_id=[3, 7])
        self.simplify(source, MAX_CORNERS=3, LINKS="links.gpkg", LABELLED="labelled.gpkg")
        self.assertEqual(rows("labelled.gpkg", "cover_id"), [(3,), (7,)])
        self.assertCountEqual(rows("links.gpkg", "cover_id", "source_id"), [(3, 3), (7, 7)])

    def test_parts_may_be_kept_together(self):
        source = make_layer("in.gpkg", ["MULTIPOINT (0 0, 90 0)", "POINT (0 5)", "POINT (90 50)"])
        self.simplify(source, MAX_COVERS=2, MARGIN=1, KEEP_PARTS_TOGETHER=True)
        self.assertEqual(id_lists("out.gpkg"), [[1], [2, 3]])

    def test_pieces_are_covered_first_and_keep_their_sources(self):
        self.run_tool("decompose", make_layer("in.gpkg", THREE), "pieces.gpkg", TOLERANCE=0)
        self.assertRegex(self.simplify("pieces.gpkg", MAX_CORNERS=5).log,
                         "(?s)INPUT holds pieces.*cover_id is numbered afresh")
        self.assertEqual(id_lists("out.gpkg"), [[1, 2], [3]])

    def test_feet_give_what_metres_give(self):
        results = []
        for unit, size in (("m", 1), ("ft", 0.3048)):
            source = convert(ISLANDS, f"{unit}.gpkg", "-t_srs",
                             f"+proj=utm +zone=57 +south +datum=WGS84 +units={unit}")
            self.simplify(source, MAX_TOTAL_CORNERS=32)
            results.append((id_lists("out.gpkg"),
                            round(sum(area for area, in rows("out.gpkg", "area")) * size**2)))
        self.assertEqual(*results)


class HalfPlanes(SimplifyTest):
    def covers_with_planes(self, path="planes.gpkg"):
        """The corners of each cover of the crowd, with its rows of a, b and c."""
        self.outcome = self.simplify(make_layer(f"for {path}.gpkg", crowd()), MAX_CORNERS=6,
                                     HALF_PLANES=path)
        table = [[float(value) for value in row] for row in rows(path, "cover_id", "a", "b", "c")]
        return [(corners, [row[1:] for row in table if row[0] == cover])
                for (cover,), corners in zip(rows("out.gpkg", "cover_id"), corners_in("out.gpkg"))]

    def test_they_hold_exactly_as_written(self):
        for path in ("planes.gpkg", "planes.csv", "planes.geojson"):
            for corners, planes in self.covers_with_planes(path):
                self.assertEqual(len(planes), len(corners) if len(corners) > 2 else 4)
                for plane in planes:
                    self.assertAlmostEqual(math.hypot(*plane[:2]), 1, 15)
                    a, b, c = map(Fraction, plane)
                    slack = min(c - a * Fraction(x) - b * Fraction(y) for x, y in corners)
                    self.assertTrue(0 <= slack < 1e-8, (path, float(slack)))
            self.assertNotIn(path, self.outcome.warnings)

    def test_a_format_that_rounds_them_is_warned_of(self):
        self.covers_with_planes("planes.dbf")
        self.assertEqual(self.outcome.warnings, "")
        self.covers_with_planes("planes.xlsx")
        self.assertRegex(self.outcome.warnings, "“a”.* do not read back from planes.xlsx")

    def test_a_linear_program_recovers_the_extremes(self):
        covers = self.covers_with_planes()
        self.assertEqual(len(covers), len(crowd()))
        east, north = 5e5, 6e6  # HiGHS takes a tiny a or b for 0, which tells far from the origin.
        for corners, planes in covers:
            for u, v in ((1, 0), (0, 1), (-1, 0), (0, -1), (0.6, -0.8)):
                least = linprog((u, v), A_ub=[(a, b) for a, b, _ in planes], bounds=(None, None),
                                b_ub=[c - a * east - b * north for a, b, c in planes],
                                method="highs")
                self.assertTrue(least.success, least.message)
                extreme = min(u * (x - east) + v * (y - north) for x, y in corners)
                self.assertAlmostEqual(least.fun, extreme, 7)


class Fence(SimplifyTest):
    def fence_of(self, source, **parameters):
        """Each zone counter-clockwise, in the whole steps that QGroundControl sends."""
        self.outcome = self.simplify(source, FENCE="fence.plan", **parameters)
        self.plan = json.loads(Path("fence.plan").read_text())
        zones = []
        for zone in self.plan["geoFence"]["polygons"]:
            self.assertEqual((zone["version"], zone["inclusion"]), (1, False))
            steps = [(longitude * 1e7, latitude * 1e7) for latitude, longitude in zone["polygon"]]
            zones.append([(int(x), int(y)) for x, y in reversed(steps)])
            self.assertEqual(zones[-1], [(round(x), round(y)) for x, y in reversed(steps)])
            self.assertGreaterEqual(len(steps), 3)
        return zones

    def assert_zones_hold_their_covers(self, zones):
        """Along the edges too, which bend on their way to degrees."""
        to_degrees = osr.CoordinateTransformation(crs_of("out.gpkg"), crs("EPSG:4326"))
        covers = corners_in("out.gpkg")
        self.assertEqual(len(zones), len(covers))
        for zone, corners in zip(zones, covers):
            along = [(a[0] + (b[0] - a[0]) * i / 7, a[1] + (b[1] - a[1]) * i / 7)
                     for a, b in edges(corners) for i in range(7)]
            self.assertTrue(holds(zone, [(Fraction(x) * 10**7, Fraction(y) * 10**7)
                                         for x, y, _ in to_degrees.TransformPoints(along)]))

    def waypoints_of(self, source, **parameters):
        """The same, as pymavlink loads them and MAVProxy sends them."""
        self.outcome = self.simplify(source, FENCE="fence.waypoints", **parameters)
        os.environ["MAVLINK20"] = "1"  # It is read on import.
        from pymavlink import mavutil, mavwp
        loader = mavwp.MissionItemProtocol_Fence()
        loader.load("fence.waypoints")
        items, zones = list(loader.wpoints), []
        while items:
            count = int(items[0].param1)
            zone, items = items[:count], items[count:]
            self.assertEqual(
                [(item.command, item.frame, item.param1) for item in zone],
                count * [(mavutil.mavlink.MAV_CMD_NAV_FENCE_POLYGON_VERTEX_EXCLUSION,
                          mavutil.mavlink.MAV_FRAME_GLOBAL, count)])
            zones.append([(int(item.y * 1e7), int(item.x * 1e7)) for item in reversed(zone)])
        return zones

    def test_islands_in_10_zones_and_70_points(self):
        self.cover(ISLANDS, "covers.gpkg", MARGIN=500, UNITS="meters")
        limits = {"MAX_COVERS": 10, "MAX_TOTAL_CORNERS": 70, "GAP": 1000, "UNITS": "meters"}
        zones = self.waypoints_of("covers.gpkg", **limits)
        self.assertEqual(zones, self.fence_of("covers.gpkg", **limits))
        self.assertEqual((len(zones), sum(map(len, zones))), (10, 70))
        self.assertIn("\n1\t", Path("fence.waypoints").read_text()[:14], "row 0 is the home")
        self.assertEqual(self.outcome.warnings, "")
        self.assert_zones_hold_their_covers(zones)
        self.assertTrue(all(are_apart(*pair) for pair in combinations(zones, 2)))
        islands = [part for feature in shapes(ISLANDS)
                   for part in (feature if feature.GetGeometryCount() > 1 else [feature])]
        for island in islands:
            coast = [(x * 1e7, y * 1e7) for x, y in corners_of(island)]
            self.assertTrue(any(holds(zone, coast) for zone in zones))

    def test_a_suffix_that_promises_another_format(self):
        source = make_layer("in.gpkg", [square(5e5, 6e6)])
        for name in ("fence.kml", "fence.FEN"):
            self.assert_simplify_refuses("FENCE cannot be a ." + name[-3:].lower(), source,
                                         FENCE=name)
        self.simplify(source, FENCE="fence.json")
        self.assertEqual(json.loads(Path("fence.json").read_text())["fileType"], "Plan")

    def test_it_has_what_the_loader_requires(self):
        zone, = self.fence_of(make_layer("in.gpkg", [square(8, 47, 0.01)], "EPSG:4326"))
        plan, mission = self.plan, self.plan["mission"]
        self.assertEqual((plan["fileType"], plan["version"]), ("Plan", 1))
        self.assertIsInstance(plan["groundStation"], str)
        self.assertEqual([plan[part]["version"] for part in ("mission", "geoFence", "rallyPoints")],
                         [2, 2, 2])
        self.assertEqual([mission["items"], plan["geoFence"]["circles"],
                          plan["rallyPoints"]["points"]], [[], [], []])
        self.assertEqual((mission["firmwareType"], mission["vehicleType"]), (0, 0))
        latitude, longitude, _ = mission["plannedHomePosition"]
        self.assertLess(math.dist((longitude, latitude), (8, 47)), 0.02)
        self.assertFalse(holds(zone, [(longitude * 1e7, latitude * 1e7)]))

    def test_rounding_cuts_nothing(self):
        """Covers about one step wide, in each quarter of the globe."""
        tiny = [polygon(ring(x * (3 + i / 97), y * (5 + i / 89), 1e-7 * (1 + i) / 3, 3 + i % 5))
                for x in (-1, 1) for y in (-1, 1) for i in range(12)]
        zones = self.fence_of(make_layer("in.gpkg", tiny, "EPSG:4326"), MAX_CORNERS=5)
        self.assert_zones_hold_their_covers(zones)
        self.assertEqual(max(map(len, zones)), 5)

    def test_long_edges_are_held_where_they_bend(self):
        zones = self.fence_of(make_layer("in.gpkg", [square(3e5, 7.5e6, 4e5)]))
        self.assertEqual(list(map(len, zones)), [4])
        self.assert_zones_hold_their_covers(zones)

    def test_segments_and_points_become_polygons_within_the_budget(self):
        source = make_layer("in.gpkg", crowd()[-2:] + ["POINT (499700 6000000)"])
        for budget, count in ((12, 3), (8, 2), (3, 1)):
            zones = self.fence_of(source, MAX_TOTAL_CORNERS=budget)
            self.assertEqual(len(zones), count)
            self.assertLessEqual(sum(map(len, zones)), budget)
            self.assert_zones_hold_their_covers(zones)

    def test_zones_that_meet_are_reported(self):
        self.fence_of(make_layer("in.gpkg", [square(5e5, 6e6), square(500010.001, 6e6)]))
        self.assertRegex(self.outcome.warnings, r"1 pair of polygons meets .* raise GAP")

    def test_covers_that_have_no_fence(self):
        self.assert_simplify_refuses("Give it a CRS with SOURCE_CRS",
                                     make_layer("bare.gpkg", [square(0, 0)], None),
                                     FENCE="fence.plan")
        astride = make_layer("astride.gpkg", [square(8e5, 0, 1e5)], "EPSG:32660")
        self.assert_simplify_refuses("Cover 1 reaches past the antimeridian", astride,
                                     FENCE="fence.plan")
