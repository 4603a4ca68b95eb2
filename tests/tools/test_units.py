"""Distances on the ground."""

import math
import re
import unittest

from hosts import HOST
from osgeo import osr
from tool_test import (ToolTest, crs, crs_of, make_layer, moved, needs_gdal_3_4, rows, shapes,
                       square)

# The first two are 70 m apart.
SHEDS = [square(500000 + east, 6650000, 20) for east in (0, 90, 5000)]


def sheds_in(system):
    return make_layer("sheds.gpkg", [moved(shed, "EPSG:32633", system) for shed in SHEDS], system)


def on_the_ground(longitude, latitude, *offsets):
    """Points in degrees, at these offsets in metres from a place."""
    local = f"+proj=aeqd +lon_0={longitude} +lat_0={latitude} +datum=WGS84"
    return [moved(f"POINT ({x} {y})", local, "EPSG:4326") for x, y in offsets]


class Metres(ToolTest):
    def assert_sheds(self, system, works_in, **parameters):
        found = self.covers_of(sheds_in(system), GAP=100, UNITS="meters", **parameters)
        self.assertEqual(found, [[1, 2], [3]])
        there = osr.CoordinateTransformation(crs_of("out.gpkg"), crs("EPSG:32633"))
        cover = shapes("out.gpkg")[0]
        cover.Transform(there)
        self.assertEqual(round(cover.GetEnvelope()[0]), 500000)
        self.assertEqual(crs_of("out.gpkg").GetName(), crs(works_in).GetName())
        for (area,), expected in zip(rows("out.gpkg", "area"), (2200, 400)):
            self.assertAlmostEqual(area * crs(works_in).GetLinearUnits()**2 / expected, 1, 2)
        self.assertEqual(self.outcome.warnings, "")
        self.assertIn("GAP is 100 metres on the ground", self.outcome.log)
        self.assertRegex(self.outcome.log, r"whose scale is off by at most 0\.\d\d%")

    def test_degrees_move_to_their_zone(self):
        self.assert_sheds("EPSG:4326", "EPSG:32633")
        self.assertIn("EPSG:32633", self.outcome.log)

    def test_the_log_says_how_to_view_a_result_across_the_antimeridian(self):
        for longitude, margin, is_across in ((180, 1, True), (179.9, 20000, True), (179, 1, False)):
            source = make_layer(f"{longitude}.gpkg", on_the_ground(longitude, -17, (-900, 0),
                                                                   (900, 0)), "EPSG:4326")
            log = self.cover(source, MARGIN=margin, UNITS="meters").log
            self.assertEqual("band round the world" in log and "EPSG:3832" in log, is_across)

    def test_one_of_a_unit_is_singular(self):
        for system, units, words in (("EPSG:32633", "meters", "1 metre on the ground"),
                                     ("EPSG:32633", "crs", "1 metre, the unit of"),
                                     ("EPSG:2263", "crs", "1 US survey foot, the unit of")):
            source = make_layer(f"{units}{system[5:]}.gpkg", [square(500000, 200000)], system)
            self.assertIn(f"GAP is {words}", self.cover(source, GAP=1, UNITS=units).log)

    @unittest.skipIf(HOST != "command", "only the command takes a distance as text")
    def test_a_distance_with_its_unit(self):
        self.assertIn("GAP is 9260 metres on",
                      self.cover(sheds_in("EPSG:4326"), GAP="5 NM", UNITS="meters").log)
        self.assert_refused("GAP is 2km, but the CRS is in degrees", "sheds.gpkg", GAP="2km")
        self.assertIn("GAP is 10 feet", self.cover("sheds.gpkg", GAP="3.048m", CRS="EPSG:2222").log)
        self.assert_refused("not “2 sm”", "sheds.gpkg", GAP="2 sm")

    def test_web_mercator_moves_to_its_zone(self):
        self.assert_sheds("EPSG:3857", "EPSG:32633")

    def test_a_true_crs_stays(self):
        self.assert_sheds("EPSG:3035", "EPSG:3035")

    @needs_gdal_3_4("writes the test's input as if it were in metres")
    def test_a_true_crs_in_feet_stays(self):
        feet = "+proj=utm +zone=33 +datum=WGS84 +units=us-ft"
        self.assert_sheds(feet, feet)

    def test_a_given_crs_stays(self):
        self.assert_sheds("EPSG:4326", "EPSG:3006", CRS="EPSG:3006")
        self.assert_refused("Leave CRS empty", "sheds.gpkg", CRS="EPSG:3857", UNITS="meters")
        self.assert_refused("Leave CRS empty", "sheds.gpkg", CRS="EPSG:4326", UNITS="meters")

    def test_anywhere_on_earth(self):
        for place in ((180, -17), (-179.999, 65), (0, 90), (77, -90), (30, 85), (0, 0), (-72, -45)):
            with self.subTest(place):
                points = on_the_ground(*place, (-490, 0), (490, 0), (490, 1020))
                source = make_layer(f"at {place}.gpkg", points, "EPSG:4326")
                self.assertEqual(self.covers_of(source, GAP=1000, UNITS="meters"), [[1, 2], [3]])
                self.assertNotIn("antimeridian", self.outcome.warnings)

    def test_wide_data_gets_a_projection_then_a_warning_then_a_refusal(self):
        def disc(kilometres):
            turns = [i * math.pi / 4 for i in range(8)]
            rim = [(1e3 * kilometres * math.cos(t), 1e3 * kilometres * math.sin(t)) for t in turns]
            return make_layer(f"{kilometres}.gpkg", on_the_ground(100, 40, (0, 0), *rim),
                              "EPSG:4326")

        self.assertEqual(self.cover(disc(1500), MARGIN=1, UNITS="meters").warnings, "")
        self.assertIsNone(crs_of("out.gpkg").GetAuthorityCode(None))
        warning = self.cover(disc(3500), MARGIN=1, UNITS="meters").warnings
        self.assertTrue(1 < float(re.search(r"off by up to ([\d.]+)%", warning)[1]) < 10)
        self.assert_refused("run on each region", disc(8000), MARGIN=1, UNITS="meters")

    def test_a_layer_with_no_crs_has_no_metres(self):
        self.assert_refused("SOURCE_CRS", make_layer("in.shp", SHEDS, None), UNITS="meters")

    def test_separators(self):
        for distance, count in ((69, 0), (71, 1)):
            self.run_tool("separators", sheds_in("EPSG:4326"), MAX_DISTANCE=distance,
                          UNITS="meters")
            self.assertEqual([round(gap) for gap, in rows("out.gpkg", "gap")], [70] * count)


class UnitsOfTheCrs(ToolTest):
    def test_a_false_scale_or_degrees_get_a_warning(self):
        self.assertEqual(self.covers_of(sheds_in("EPSG:3857"), GAP=100), [[1], [2], [3]])
        self.assertIn("set UNITS to meters", self.outcome.warnings)
        self.assertEqual(self.covers_of(sheds_in("EPSG:4326"), GAP=100), [[1, 2, 3]])
        self.assertIn("set UNITS to meters", self.outcome.warnings)
        self.assertIn("GAP is 100 degrees", self.outcome.log)

    def test_a_true_scale_or_no_distance_gets_none(self):
        self.assertEqual(self.cover(sheds_in("EPSG:3857")).warnings, "")
        outcome = self.cover(sheds_in("EPSG:32633"), MARGIN=2.5)
        self.assertEqual(outcome.warnings, "")
        self.assertIn("MARGIN is 2.5 metres", outcome.log)

    def test_a_shape_across_the_antimeridian_gets_a_warning(self):
        points = make_layer("a.gpkg", ["MULTIPOINT (179 -18,-179 -18,-179 -16,179 -16)",
                                       square(-60, -17.3, 0.2)], "EPSG:4326")
        self.assertIn("antimeridian", self.cover(points, KEEP_PARTS_TOGETHER=True).warnings)
        self.assertNotIn("antimeridian", self.cover(points).warnings)
        ring = make_layer("b.gpkg", ["POLYGON ((179 -18,-179 -18,-179 -16,179 -18))"], "EPSG:4326")
        self.assertIn("antimeridian", self.cover(ring, CRS="EPSG:3857").warnings)
        self.assertNotIn("antimeridian", self.cover(ring, CRS="EPSG:3460").warnings)
