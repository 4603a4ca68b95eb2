"""When a run chooses the CRS, the result holds the input as it was drawn."""

import math
import re

from osgeo import ogr, osr
from seeded import many_runs, seeded_random
from tool_test import ToolTest, crs, crs_of, make_layer, moved, rows, shapes, square, write

BELT = ["POLYGON ((10 50,14 50,14 51,10 51,10 50))", "POINT (12 50.001)"]
NO_DATUM = "+proj=tmerc +lon_0=9 +x_0=3500000 +ellps=bessel"


def stated_error(log):
    return float(re.search(r"whose scale is off by at most ([\d.]+)%", log)[1]) / 100


def moving(source, target):
    transformation = osr.CoordinateTransformation(source, target)
    return lambda points: [point[:2] for point in transformation.TransformPoints(points)]


def along(corners, steps):
    return [(ax + (bx - ax) * i / steps, ay + (by - ay) * i / steps)
            for (ax, ay), (bx, by) in zip(corners, corners[1:]) for i in range(steps + 1)]


def distance(point, shape):
    return ogr.CreateGeometryFromWkt("POINT (%r %r)" % point).Distance(shape)


class Edges(ToolTest):
    def test_a_long_edge_is_followed_and_check_agrees(self):
        source = make_layer("belt.gpkg", BELT, "EPSG:4326")
        options = dict(GAP=500, UNITS="metres")
        self.assertEqual(self.covers_of(source, **options), [[1, 2]])
        self.assertEqual(self.outcome.warnings, "")
        self.run_tool("check", source, "faults.gpkg", COVERS="out.gpkg", **options)
        self.assertEqual(rows("faults.gpkg", "fault"), [])

        self.assertEqual(self.covers_of(source, CRS="EPSG:32633", **options), [[1], [2]])
        self.assertRegex(self.outcome.warnings, r"feature 1 bends by 19\d\d m")
        self.run_tool("check", source, "faults.gpkg", COVERS="out.gpkg", **options)
        self.assertIn(("uncovered", 1), rows("faults.gpkg", "fault", "feature_id"))

    def test_short_edges_get_no_new_corners(self):
        self.cover(make_layer("shed.gpkg", [square(15.5, 50, 0.003)], "EPSG:4326"), UNITS="meters")
        (cover,) = shapes("out.gpkg")
        self.assertEqual(cover.GetGeometryRef(0).GetPointCount(), 5)

    @many_runs
    def test_edges_across_the_antimeridian_and_round_a_pole(self):
        for ring, inside in (("179 -18,-179 -18,-179 -16,179 -16,179 -18", "180 -17.9999"),
                             ("-180 88,180 88,180 90,-180 90,-180 88", "37 88.00001")):
            source = make_layer(f"{inside}.gpkg", [f"POLYGON (({ring}))", f"POINT ({inside})"],
                                "EPSG:4326")
            self.assertEqual(self.covers_of(source, UNITS="meters"), [[1, 2]])
            self.assertLess(shapes("out.gpkg")[0].GetArea(), 1.6e11)

    def test_pieces_hold_a_polygon_with_a_hole(self):
        shell = [(10, 50), (11, 50), (11, 50.5), (10, 50.5), (10, 50)]
        hole = [(10.2, 50.1), (10.8, 50.1), (10.8, 50.4), (10.2, 50.4), (10.2, 50.1)]
        wkt = "POLYGON (%s)" % ",".join("(%s)" % ",".join("%r %r" % corner for corner in ring)
                                        for ring in (shell, hole))
        self.run_tool("decompose", make_layer("in.gpkg", [wkt], "EPSG:4326"), TOLERANCE=0,
                      UNITS="meters")
        pieces, move = shapes("out.gpkg"), moving(crs("EPSG:4326"), crs_of("out.gpkg"))
        for point in move(along(shell, 37) + along(hole, 37)):
            self.assertLess(min(distance(point, piece) for piece in pieces), 1e-6)
        self.assertGreater(min(distance(move([(10.5, 50.25)])[0], piece) for piece in pieces), 1e4)


class Datums(ToolTest):
    def test_neighbours_are_not_torn_apart(self):
        east, north = 1 / (111320 * math.cos(math.radians(38))), 1 / 111200
        corners = (0, 0), (4, 0), (4, 4), (0, 4), (0, 0)
        sheds = ["POLYGON ((%s))" % ",".join(f"{-6.19 + (west + x) * east} {38 + y * north}"
                                             for x, y in corners) for west in (-5.5, 1.5)]
        source = make_layer("ed50.gpkg", sheds, "EPSG:4230")
        self.assertEqual(self.covers_of(source, GAP=4, UNITS="meters"), [[1, 2]])
        self.assertAlmostEqual(rows("out.gpkg", "area")[0][0], 44, delta=0.2)
        self.assertEqual(crs_of("out.gpkg").GetAuthorityCode(None), "23029")

    def test_a_shift_that_is_a_guess_is_named(self):
        source = make_layer("in.gpkg", [square(3500000, 5500000, 50)], NO_DATUM)
        self.assert_refused("Bessel", source, tool="simplify", MAX_CORNERS=4, FENCE="fence.plan")
        self.assertRegex(self.cover(source, CRS="EPSG:32632").warnings, "datum .*Bessel")
        self.assertRegex(self.cover(source, "out.kml").warnings, "datum .*Bessel")
        self.assertEqual(self.cover(source, CRS="EPSG:32632", SOURCE_CRS="EPSG:31467").warnings, "")

    @many_runs
    def test_a_modern_datum_needs_no_shift(self):
        source = make_layer("in.gpkg", [square(116, 39, 0.001)], "EPSG:4490")
        self.run_tool("simplify", source, MAX_CORNERS=4, FENCE="fence.plan")
        self.assert_refused("GRS", source, tool="simplify", MAX_CORNERS=4, FENCE="fence.plan",
                            SOURCE_CRS="+proj=longlat +ellps=GRS80")

    def test_metres_that_are_called_degrees(self):
        write("utm.geojson", '{"type": "Point", "coordinates": [500000, 5200000]}')
        self.assertIn("SOURCE_CRS", self.cover("utm.geojson").warnings)


class Margins(ToolTest):
    @many_runs
    def test_the_scale_is_judged_as_far_as_they_reach(self):
        source = make_layer("in.gpkg", [moved("POINT (20 30)", "EPSG:4326", "EPSG:6933")],
                            "EPSG:6933", reach=[2e6])
        for margin in (dict(MARGIN=2e6), dict(MARGIN_FIELD="reach")):
            error = stated_error(self.cover(source, UNITS="meters", **margin).log)
            self.assertTrue(0.01 < error < 0.02, error)

    # Each with a place where it is used, unless it serves anywhere.
    SYSTEMS = [("EPSG:4326", None), ("EPSG:3857", None), ("EPSG:6933", None), ("ESRI:54009", None),
               ("EPSG:4230", (-6.19, 38)), ("EPSG:4267", (-100, 49)), ("EPSG:4277", (-2, 53)),
               ("EPSG:4807", (2, 46)), ("EPSG:4301", (138, 36)), ("EPSG:3035", (-20, 66)),
               ("EPSG:2263", (-74, 41)), ("EPSG:27700", (15, 55)), ("EPSG:3031", (40, -65)),
               ("+proj=longlat +ellps=bessel", None),
               ("+proj=merc +ellps=intl +towgs84=-87,-98,-121", None)]

    @many_runs
    def test_anywhere_in_any_crs_and_at_any_size(self):
        random = seeded_random()
        for number, (name, place) in enumerate(self.SYSTEMS):
            system = crs(name)
            globe = crs(f"+proj=longlat +a={system.GetSemiMajor()} +b={system.GetSemiMinor()}")
            longitude, latitude = place or (random.uniform(-150, 150), random.uniform(-70, 70))
            local = crs(f"+proj=aeqd +lon_0={longitude} +lat_0={latitude} +datum=WGS84")
            size = 10 ** random.uniform(1, 5.7)
            margin = 10 ** random.uniform(0, 6) * random.randint(0, 1)
            turns = sorted(random.uniform(0, math.tau) for _ in range(random.randint(3, 6)))
            ring = moving(local, system)([(size * math.cos(t), size * math.sin(t)) for t in turns])
            is_line = random.random() < 0.3
            ring += [] if is_line else ring[:1]
            wkt = ("LINESTRING (%s)" if is_line else "POLYGON ((%s))") % ",".join(
                "%r %r" % corner for corner in ring)
            with self.subTest(crs=name, margin=margin, wkt=wkt):
                log = self.cover(make_layer(f"{number}.gpkg", [wkt], name), MARGIN=margin,
                                 SEGMENTS=20, UNITS="meters").log
                (cover,), chosen = shapes("out.gpkg"), crs_of("out.gpkg")
                drawn = moving(system, chosen)(along(ring, 37))
                outside = max(distance(point, cover) for point in drawn)
                self.assertLess(outside * chosen.GetLinearUnits(), 0.006)
                if margin > 0:
                    self.assert_margin(cover, drawn, chosen, globe, margin, stated_error(log))

    def assert_margin(self, cover, drawn, chosen, globe, margin, error):
        """Measures from the drawn points that lie furthest out, on a map centred on each."""
        degrees = moving(chosen, globe)
        border = degrees(along(cover.GetGeometryRef(0).GetPoints(), 4))
        for pick in (min, max):
            longitude, latitude = degrees([pick(drawn)])[0]
            centred = crs(f"+proj=aeqd +lon_0={longitude} +lat_0={latitude} "
                          f"+a={globe.GetSemiMajor()} +b={globe.GetSemiMinor()}")
            line = ogr.Geometry(ogr.wkbLineString)
            for point in moving(globe, centred)(border):
                line.AddPoint_2D(*point)
            found = distance((0.0, 0.0), line)
            self.assertGreater(found, margin / (1 + error) * 0.9999 - 0.01)
            self.assertLess(found, margin / (1 - error) * 1.002 + 0.2)
