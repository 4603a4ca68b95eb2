"""The tools outline and fence: what they read, write and say. The core's tests judge the search."""

import json
import math
import os
import re
from pathlib import Path

from osgeo import ogr
from tool_test import (ISLANDS, ToolTest, crs, crs_of, id_lists, make_layer, moved, rows, shapes,
                       square)

BAY = "POLYGON ((0 0, 30 0, 30 30, 20 30, 20 10, 10 10, 10 30, 0 30, 0 0))"
COURT = "POLYGON ((0 0, 30 0, 30 30, 0 30, 0 0), (5 5, 5 25, 25 25, 25 5, 5 5))"


def corners(polygon):
    return [point[:2] for ring in polygon for point in ring.GetPoints()[:-1]]


def in_degrees(geometry, system, step):
    """With its edges followed."""
    dense = geometry.Clone()
    dense.Segmentize(step)
    dense.AssignSpatialReference(crs(system))
    dense.TransformTo(crs("EPSG:4326"))
    return dense


class OutlineTest(ToolTest):
    def assert_sound(self, outlines, held):
        every = ogr.Geometry(ogr.wkbMultiPolygon)
        for i, outline in enumerate(outlines):
            self.assertTrue(outline.IsValid())
            self.assertFalse(any(outline.Intersects(other) for other in outlines[:i]))
            every.AddGeometry(outline)
        self.assertTrue(held and all(every.Contains(shape) for shape in held))


class Outline(OutlineTest):
    def outlines(self, source, output="out.gpkg", **parameters):
        self.outcome = self.run_tool("outline", source, output, **parameters)
        return shapes(output)

    def test_fields_links_and_counts(self):
        source = make_layer("in.gpkg", [square(0, 0), square(11, 0), square(90, 0)],
                            name=["a", "b", "c"])
        self.outlines(source, MAX_TOTAL_CORNERS=8, ID_FIELD="name", LINKS="links.gpkg")
        self.assertEqual(rows("out.gpkg", "outline_id", "n_sources", "n_corners", "area",
                              "added_area"), [(1, 2, 4, 210, 10), (2, 1, 4, 100, 0)])
        self.assertEqual(id_lists("out.gpkg"), [["a", "b"], ["c"]])
        self.assertEqual(rows("links.gpkg", "outline_id", "source_id"),
                         [(1, "a"), (1, "b"), (2, "c")])
        self.assertEqual(self.outcome.figures, {"OUTLINE_COUNT": 2, "CORNER_COUNT": 8})
        self.assertIn("added 10 m² (3.33%)", self.outcome.log)

    def test_lines_points_and_nothing(self):
        source = make_layer("in.gpkg", ["POINT (3 9)", "LINESTRING (0 0, 9 0, 9 9)", None])
        self.assert_sound(self.outlines(source, MAX_TOTAL_CORNERS=5), shapes(source)[:2])
        self.assertEqual(self.outlines(make_layer("none.gpkg", []), "none.kml", TOLERANCE=1), [])

    def test_holes_gap_and_count(self):
        source = make_layer("in.gpkg", [COURT, square(33, 0), square(90, 0)])
        for limits, rings in (({"ALLOW_HOLES": True, "TOLERANCE": 0}, [2, 1, 1]),
                              ({"GAP": 4}, [1, 1]), ({"MAX_OUTLINES": 1}, [1])):
            outlines = self.outlines(source, **limits)
            self.assertEqual([each.GetGeometryCount() for each in outlines], rings)
            self.assert_sound(outlines, shapes(source))

    def test_the_guarantees_hold_in_degrees_and_after_rounding(self):
        # The long edges bend by hundreds of metres on their way to degrees.
        source = make_layer("in.gpkg", [square(3e5, 6e6, 2e5), square(6e5, 6.1e6, 300)])
        held = [in_degrees(shape, "EPSG:32633", 10) for shape in shapes(source)]
        for output, options in (("a.kml", {}), ("b.kml", {"DECIMALS": 2}),
                                ("c.geojson", {"OUTPUT_CRS": "EPSG:4326", "DECIMALS": 4})):
            outlines = self.outlines(source, output, MAX_TOTAL_CORNERS=12, **options)
            self.assert_sound(outlines, held)
            self.assertLessEqual(sum(len(corners(each)) for each in outlines), 12)
            self.assertNotIn("no longer be exact", self.outcome.log)
            digits = options.get("DECIMALS", 9)
            self.assertTrue(all(round(value, digits) == value
                                for each in outlines for point in corners(each) for value in point))
        self.assertAlmostEqual(sum(area for area, in rows(output, "area")) / 4e10, 1, delta=0.02)

    def test_points_and_lines_near_the_origin_reach_degrees(self):
        source = make_layer("in.gpkg", ["POINT (1 1)", "POINT (5 5)", "LINESTRING (0 9, 3 9)"])
        outlines = self.outlines(source, "a.kml", MAX_TOTAL_CORNERS=12)
        self.assertEqual(len(outlines), 3)
        self.assert_sound(outlines, [in_degrees(each, "EPSG:32633", 1) for each in shapes(source)])

    def test_a_margin_is_kept_from_thin_shapes_whose_edges_bend(self):
        # In metres the edge along the parallel bends by 8 cm, to the south.
        edge = ogr.CreateGeometryFromWkt("LINESTRING (15 60, 15.028 60)")
        edge.Segmentize(1e-4)
        edge.AssignSpatialReference(crs("EPSG:4326"))
        edge.TransformTo(crs("EPSG:32633"))
        slivers = ["POLYGON ((15.028 60, 15 60, %s, 15.028 60))" % ", ".join(
            f"{15 + i / 1000} {side}" for i in range(29)) for side in (60.0000002, 59.9999998)]
        flat = "POLYGON ((15 60, 15.028 60, 15 60))"
        for shape in "LINESTRING (15 60, 15.028 60)", flat, *slivers:
            source = make_layer("in.gpkg", [shape], "EPSG:4326")
            outline, = self.outlines(source, MARGIN=5, TOLERANCE=0, CRS="EPSG:32633")
            self.assertTrue(outline.Contains(edge))
            self.assertGreater(outline.Boundary().Distance(edge), 4.995, shape)

    def test_formats_that_round_still_hold_the_shapes(self):
        source = make_layer("in.gpkg", [square(3e5 + 30 * i / 7, 6e6 + i / 3, 3) for i in range(9)])
        for output in "a.tab", "b.gml", "c.geojson":
            self.assert_sound(self.outlines(source, output, MAX_TOTAL_CORNERS=20), shapes(source))

    def test_a_parcel_gains_no_corners_on_its_way_to_degrees(self):
        source = make_layer("in.gpkg", [square(3e5, 6e6, 1000)])
        self.assertEqual(len(corners(self.outlines(source, "a.kml", MAX_TOTAL_CORNERS=500)[0])), 4)

    def test_degrees_come_back_whole_from_a_run_in_metres(self):
        outlines = self.outlines(ISLANDS, "order.kml", TOLERANCE=4000, UNITS="meters")
        self.assert_sound(outlines, shapes(ISLANDS))

    def test_each_conflict_gives_a_value_that_works(self):
        bay, court = make_layer("bay.gpkg", [BAY]), make_layer("court.gpkg", [COURT])
        pair = make_layer("pair.gpkg", [square(0, 0), square(13, 0)])
        road = make_layer("road.gpkg", ["LINESTRING (11.5 -50, 11.5 50)"])
        self.assert_refused("Give a limit", bay, tool="outline")
        for source, limits, name in (
                (bay, {"MAX_TOTAL_CORNERS": 4, "TOLERANCE": 1}, "MAX_TOTAL_CORNERS"),
                (bay, {"DECIMALS": 0, "TOLERANCE": 0.1}, "TOLERANCE"),
                (court, {"TOLERANCE": 1}, "TOLERANCE"),
                (pair, {"MAX_OUTLINES": 1, "KEEP_CLEAR": road}, "MAX_OUTLINES"),
                (pair, {"GAP": 5, "KEEP_CLEAR": road}, "GAP")):
            log = self.assert_refused(" to ", source, tool="outline", **limits).log
            value = json.loads(re.search(r" to ([\d.]+) or (more|less)", log)[1])
            self.assert_sound(self.outlines(source, **{**limits, name: value}), shapes(source))


def in_field(wkt):
    """From metres at a place in UTM zone 33."""
    return re.sub(r"(-?[\d.]+) (-?[\d.]+)",
                  lambda m: f"{float(m[1]) + 4e5} {float(m[2]) + 6e6}", wkt)


class Fence(OutlineTest):
    def setUp(self):
        super().setUp()
        self.obstacles = self.layer("obstacles", square(100, 120, 60), square(100, 220, 60),
                                    "LINESTRING (300 -20, 330 150)", "POINT (320 320)")
        self.field = self.layer("field", square(0, 0, 400))
        self.options = {"BOUNDARY": self.field, "MARGIN": 5, "AUTOPILOT": "ardupilot"}

    def layer(self, name, *wkts):
        return make_layer(f"{name}.gpkg", list(map(in_field, wkts)))

    def fence(self, **parameters):
        self.outcome = self.run_tool("fence", self.obstacles, **{**self.options, **parameters})
        return shapes("out.gpkg")

    def test_both_files_hold_the_zones_and_the_guarantees(self):
        road = self.layer("road", "LINESTRING (30 200, 370 200)")
        options = {"KEEP_CLEAR": road, "MAX_TOTAL_CORNERS": 20, "HOME": "400020,6000020"}
        inclusion, *exclusions = zones = self.fence(FENCE="f.plan", **options)
        self.assertEqual(rows("out.gpkg", "inclusion"), [(1,)] + [(0,)] * len(exclusions))
        flyable = inclusion
        for zone in exclusions:
            self.assertTrue(inclusion.Contains(zone))
            flyable = flyable.Difference(zone)
        (field,), (way,), obstacles = ([in_degrees(each.Buffer(by) if by else each, "EPSG:32633", 1)
                                        for each in shapes(layer)]
                                       for layer, by in ((self.field, 0), (road, 0),
                                                         (self.obstacles, 5)))
        self.assertTrue(field.Contains(inclusion) and flyable.Contains(way))
        self.assertFalse(any(flyable.Intersects(each) for each in obstacles))
        self.assertRegex(self.outcome.log, r"with 20 points. It loses [\d.]+ m² .* 0\.0\d% of")

        steps = [(i == 0, [(round(x * 1e7), round(y * 1e7)) for x, y in reversed(corners(zone))])
                 for i, zone in enumerate(zones)]
        plan = json.loads(Path("f.plan").read_text())
        self.assertEqual([(zone["inclusion"], [(int(x * 1e7), int(y * 1e7))
                                               for y, x in zone["polygon"]])
                          for zone in plan["geoFence"]["polygons"]], steps)
        home = ogr.CreateGeometryFromWkt(moved("POINT (400020 6000020)", "EPSG:32633", "EPSG:4326"))
        position = plan["mission"]["plannedHomePosition"]
        for written, true in zip(position, (home.GetY(), home.GetX())):
            self.assertAlmostEqual(written, true, delta=1e-7)

        self.fence(FENCE="f.waypoints", **options)
        os.environ["MAVLINK20"] = "1"  # It is read on import.
        from pymavlink import mavutil, mavwp
        loader = mavwp.MissionItemProtocol_Fence()
        loader.load("f.waypoints")
        commands = (mavutil.mavlink.MAV_CMD_NAV_FENCE_POLYGON_VERTEX_EXCLUSION,
                    mavutil.mavlink.MAV_CMD_NAV_FENCE_POLYGON_VERTEX_INCLUSION)
        self.assertEqual([(item.command, item.param1, (int(item.y * 1e7), int(item.x * 1e7)))
                          for item in loader.wpoints],
                         [(commands[inside], len(ring), point)
                          for inside, ring in steps for point in ring])

    def test_with_no_file_the_zones_keep_their_crs_and_the_log_gives_a_home(self):
        inclusion, *exclusions = self.fence()
        self.assertTrue(crs_of("out.gpkg").IsSame(crs("EPSG:32633")))
        self.assertEqual(id_lists("out.gpkg")[0], [3], "the wire is a notch")
        x, y = re.search(r"flyable point ([\d.e+]+),([\d.e+]+)", self.outcome.log).groups()
        home = ogr.CreateGeometryFromWkt(f"POINT ({x} {y})")
        self.assertTrue(inclusion.Contains(home))
        self.assertGreater(min(zone.Distance(home) for zone in exclusions), 20)

    def test_autopilots_set_and_enforce_their_limits(self):
        for autopilot, points in ("px4", 64), ("ardupilot", 70):
            self.fence(AUTOPILOT=autopilot)
            self.assertEqual(self.outcome.figures["CORNER_COUNT"], points)
        self.assert_refused("PX4 takes 64", self.obstacles, tool="fence", AUTOPILOT="px4",
                            MAX_TOTAL_CORNERS=65)
        zones = self.fence(MAX_TOTAL_CORNERS=1000, SEGMENTS=80)
        self.assertEqual(max(len(corners(zone)) for zone in zones), 255)

    def test_the_inclusion_zone_keeps_inside_arcs(self):
        field = self.layer("disc", "CURVEPOLYGON (CIRCULARSTRING (-800 0, 1200 0, -800 0))")
        inclusion = self.fence(BOUNDARY=field)[0]
        radii = [math.hypot(x - 400200, y - 6e6) for x, y in corners(inclusion)]
        self.assertTrue(990 < max(radii) <= 1000, max(radii))

    def test_the_inclusion_zone_keeps_inside_edges_that_bend(self):
        # In metres the northern edge, which is the only long one, bends 8 cm into the field.
        teeth = ", ".join(f"{15 + i / 1000} {59.999 - i % 2 / 2000}" for i in range(29))
        field = make_layer("teeth.gpkg", [f"POLYGON ((15 60, {teeth}, 15.028 60, 15 60))"],
                           "EPSG:4326")
        self.obstacles = make_layer("mast.gpkg", ["POINT (15.01 59.9995)"], "EPSG:4326")
        inclusion = self.fence(BOUNDARY=field, UNITS="meters", FENCE="f.plan",
                               MAX_TOTAL_CORNERS=200)[0]
        self.assertTrue(shapes(field)[0].Contains(inclusion))

    def test_a_wire_that_parts_the_field(self):
        self.obstacles = self.layer("wire", "LINESTRING (300 -20, 300 420)")
        self.assertEqual(self.fence()[0].GetEnvelope()[0], 4e5)
        self.assertIn("24.36% of the free area", self.outcome.warnings)
        self.assertEqual(self.fence(HOME="400350,6000200")[0].GetEnvelope()[1], 400400)
        for words, options in (("is not flyable", {"HOME": "400302,6000200"}),
                               ("is not flyable", {"HOME": "400500,6000200"}),
                               ("Nothing in", {"MARGIN": 400}),
                               ("cut off part", {"KEEP_CLEAR": self.layer(
                                   "road", "LINESTRING (30 200, 370 200)")})):
            self.assert_refused(words, self.obstacles, tool="fence", **{**self.options, **options})
