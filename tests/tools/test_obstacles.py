"""What the user sees as an obstacle is covered, inside too, or the log says what was left out."""

import json
import os
import struct

from osgeo import ogr
from samples import make_dxf
from seeded import many_runs, seeded_random
from tool_test import ToolTest, convert, make_layer, shapes, square, write


def box(x, y, width, height=None):
    top = y + (height or width)
    return [(x, y), (x + width, y), (x + width, top), (x, top), (x, y)]


def listed(ring):
    return "(%s)" % ",".join(" ".join(map(str, vertex)) for vertex in ring)


def polygon(*rings):
    return "(%s)" % ",".join(map(listed, rings))


def at(height, ring):
    return [(*vertex, height) for vertex in ring]


def walls(*rings):
    return [[(*p, 0), (*q, 0), (*q, 9), (*p, 9), (*p, 0)]
            for ring in rings for p, q in zip(ring, ring[1:])]


def prism(*rings):
    """Its floor, roof and walls. The shell runs counter-clockwise, and the holes clockwise."""
    return [*(at(0, ring[::-1]) for ring in rings), *(at(9, ring) for ring in rings),
            *walls(*rings)]


def make_solids(path, shape_type, solids):
    """A Shapefile with the rings just as given, which GDAL's writer would reorder."""
    records, index = b"", b""
    for number, rings in enumerate(solids, 1):
        xs, ys, zs = zip(*sum(rings, []))
        starts = [sum(map(len, rings[:i])) for i in range(len(rings))]
        body = struct.pack(f"<i4d{len(rings) + 2}i", shape_type, min(xs), min(ys), max(xs), max(ys),
                           len(rings), len(xs), *starts)
        body += struct.pack("<i", 5) * len(rings) * (shape_type == MULTIPATCH)
        body += struct.pack(f"<{3 * len(xs) + 2}d", *sum(zip(xs, ys), ()), 0, 9, *zs)
        index += struct.pack(">2i", 50 + len(records) // 2, len(body) // 2)
        records += struct.pack(">2i", number, len(body) // 2) + body
    for name, body in (path, records), (path[:-1] + "x", index):
        write(name, struct.pack(">7i", 9994, *[0] * 5, 50 + len(body) // 2)
              + struct.pack("<2i8d", 1000, shape_type, *[0] * 8) + body)
    return path


POLYGON_Z, MULTIPATCH = 15, 31
SHED, YARD = box(0, 0, 20), box(5, 5, 10)[::-1]


class Obstacles(ToolTest):
    def pieces(self, source, **parameters):
        if isinstance(source, list):
            source = make_layer(f"in{len(list(self.folder.iterdir()))}.gpkg", source)
        self.outcome = self.run_tool("decompose", source, **{"TOLERANCE": 0, **parameters})
        return shapes("out.gpkg")

    def area(self, source, **parameters):
        return sum(piece.Area() for piece in self.pieces(source, **parameters))

    def test_a_drawing_of_closed_lines_is_filled_on_request(self):
        corners = [word for x, y in SHED[:-1] for word in (10, x, 20, y)]
        source = make_dxf("in.dxf", ("LWPOLYLINE", 90, 4, 70, 1, *corners),
                          ("CIRCLE", 10, 50, 20, 10, 40, 10))
        self.assertLess(self.area(source, MARGIN=0.5, TOLERANCE=0.1), 200)
        self.assertRegex(self.outcome.warnings, "2 closed lines.*FILL_CLOSED_LINES")
        self.assertAlmostEqual(self.area(source, FILL_CLOSED_LINES=True), 714.2, delta=0.1)
        self.assertEqual(self.outcome.warnings, "")
        self.assert_refused("FILL_CLOSED_LINES", source, tool="decompose", TOLERANCE=0)

    def test_a_closed_curve_is_filled_to_its_arc(self):
        area = self.area(["CIRCULARSTRING (0 0, 20 0, 0 0)"], FILL_CLOSED_LINES=True)
        self.assertTrue(314.16 < area < 317, area)

    def test_a_line_that_comes_back_the_same_way_is_not_closed(self):
        self.pieces(["LINESTRING (0 0, 9 0, 9 9, 9 0, 0 0)"], MARGIN=1)
        self.assertEqual(self.outcome.warnings, "")

    def test_lines_or_walls_that_join_in_a_loop_are_warned_of(self):
        lines = ["LINESTRING " + listed(edge) for edge in zip(SHED, SHED[1:])]
        self.pieces(lines[:3], MARGIN=1)
        self.assertEqual(self.outcome.warnings, "")
        for source in (lines, ["MULTIPOLYGON Z (%s)" % ",".join(map(polygon, walls(SHED)))],
                       ["LINESTRING " + listed(SHED[:-1] + [(0, 0.001)])]):
            self.pieces(source, MARGIN=1)
            self.assertRegex(self.outcome.warnings, "in 1 loop.*Polygonize")

    def test_a_closed_line_to_keep_clear_keeps_its_inside_clear(self):
        basin = make_layer("basin.gpkg", ["LINESTRING " + listed(box(2, 2, 16))])
        ring = ["POLYGON " + polygon(SHED, box(2, 2, 16))]
        self.pieces(ring, TOLERANCE=100, KEEP_CLEAR=basin)
        self.assertIn("KEEP_CLEAR has 1 closed line", self.outcome.warnings)
        self.assertEqual(self.area(ring, TOLERANCE=100, KEEP_CLEAR=basin, FILL_CLOSED_LINES=True),
                         400 - 256)

    def test_a_solid_gives_its_footprint(self):
        ridge = [(10, 20, 12), (10, 0, 12)]
        gabled = [at(0, SHED[::-1]), *walls(SHED), [(0, 0, 9), *ridge[::-1], (0, 20, 9), (0, 0, 9)],
                  [(20, 0, 9), (20, 20, 9), *ridge, (20, 0, 9)]]
        small = YARD[::-1]
        funnel = [at(0, YARD), at(9, SHED),
                  *([(*small[i], 0), (*small[i + 1], 0), (*SHED[i + 1], 9), (*SHED[i], 9),
                     (*small[i], 0)] for i in range(4))]
        solids = [(prism(SHED), 400), (prism(SHED, YARD), 300), (gabled, 400), (funnel, 400),
                  (prism(SHED) + prism(box(10, 10, 20)), 700), (prism(SHED) + prism(small), 400)]
        apart = [[[(x + 100 * i, y, z) for x, y, z in ring] for ring in rings]
                 for i, (rings, _) in enumerate(solids)]
        for source in (make_solids("z.shp", POLYGON_Z, apart),
                       make_solids("patch.shp", MULTIPATCH, apart),
                       ["POLYGON Z " + polygon(*rings) for rings in apart]):
            areas = [0] * len(solids)
            for piece in self.pieces(source):
                areas[int(piece.GetEnvelope()[0] // 100)] += piece.Area()
            self.assertEqual(areas, [area for _, area in solids], source)
            self.assertEqual(self.outcome.warnings, "")

    def test_a_polygon_on_a_slope_keeps_its_hole(self):
        rings = [[(x, y, x + y) for x, y in ring] for ring in (SHED, YARD)]
        self.assertEqual(self.area(["POLYGON Z " + polygon(*rings)]), 300)

    def test_a_wall_that_stands_apart_is_kept(self):
        faces = prism(SHED) + walls([(20, 0), (60, 0)])
        pieces = self.pieces(["MULTIPOLYGON Z (%s)" % ",".join(map(polygon, faces))], MARGIN=1)
        self.assertGreaterEqual(max(piece.GetEnvelope()[1] for piece in pieces), 61)

    def test_a_ring_that_goes_round_twice_is_filled_or_warned_of(self):
        for rings, area in (([SHED + SHED[1:]], 400), ([SHED + SHED[-2::-1]], 400),
                            ([SHED + SHED[1:], YARD], 300), ([SHED, YARD, YARD], 400)):
            self.assertEqual(self.area(["POLYGON " + polygon(*rings)]), area, rings)
        self.pieces(["POLYGON " + polygon(SHED[:-1] + box(1, 1, 18)[:-1] + SHED[:1])])
        self.assertIn("Rings go twice round some area in 1 feature", self.outcome.warnings)

    def test_missing_covers_are_warned_of(self):
        source = make_layer("in.gpkg", [square(0, 0), "LINESTRING (20 0, 30 0)", square(50, 0)])
        self.cover(source, "some.gpkg")
        self.cover(source, "all.gpkg", MARGIN=1)
        convert("all.gpkg", "two.gpkg", "-where", "cover_id <> 2")
        for covers, words in (("some.gpkg", "Covers may be missing.*skips 1 ID"),
                              ("all.gpkg", "^$"),
                              ("two.gpkg", "1 cover is missing.*gaps in cover_id")):
            self.pieces(covers)
            self.assertRegex(self.outcome.warnings, words)
            fenced = self.run_tool("simplify", covers, MAX_CORNERS=4, FENCE="fence.plan")
            self.assertRegex(fenced.warnings, words)


class OneSceneInManyWays(ToolTest):
    """Each way takes the polygons, and gives a file and the parameters to read it with."""

    def ways(self, scene, random):
        def table(name, wkts, **parameters):
            return write(f"{name}.csv", "WKT,n\n" + "".join(f'"{w}",1\n' for w in wkts)), parameters

        def polygons(name, change, kind="POLYGON "):
            return table(name, [kind + polygon(*change(rings)) for rings in scene])

        def turned(ring):
            start = random.randrange(len(ring) - 1)
            return (ring[start:-1] + ring[:start + 1])[::random.choice((1, -1))]

        def faces(rings):
            return ",".join([polygon(*(at(z, ring) for ring in rings)) for z in (0, 9)]
                            + [polygon(wall) for wall in walls(*rings)])

        def placemark(rings):
            return "<Placemark><Polygon>%s</Polygon></Placemark>" % "".join(
                "<{0}BoundaryIs><LinearRing><coordinates>{1}</coordinates></LinearRing>"
                "</{0}BoundaryIs>".format("inner" if i else "outer",
                                          " ".join(f"{x},{y}" for x, y in ring))
                for i, ring in enumerate(rings))

        def in_units(number, rings):
            unit, size = random.choice([("m", 1), ("km", 1000), ("ft", 0.3048)][:1 + 2 * number])
            scaled = [[(x / size, y / size) for x, y in ring] for ring in rings]
            layer = make_layer(f"part{number}.gpkg", ["POLYGON " + polygon(*scaled)],
                               f"+proj=tmerc +datum=WGS84 +units={unit}")
            convert(layer, "units.gpkg", *["-update"] * min(number, 1))
            os.remove(layer)

        yield polygons("plain", lambda rings: rings)
        yield polygons("turned", lambda rings: map(turned, rings))
        yield polygons("laps", lambda rings: [ring + ring[1:] for ring in rings])
        yield polygons("twice", lambda rings: map(turned, rings * 2))
        yield polygons("solid", lambda rings: random.sample(prism(*rings), len(prism(*rings))),
                       "POLYGON Z ")
        yield polygons("flattened", lambda rings: [[v[:2] for v in r] for r in prism(*rings)])
        yield table("surface", [f"POLYHEDRALSURFACE Z ({faces(rings)})" for rings in scene])
        yield table("lines", ["POLYGON " + polygon(*rings) if rings[1:] else
                              "LINESTRING " + listed(turned(rings[0])) for rings in scene],
                    FILL_CLOSED_LINES=True)
        yield polygons("spelt", lambda rings: [[(f"{x}.0", f"{y}0e-1") for x, y in ring]
                                               for ring in rings], "polygon")
        yield table("curved", ["CURVEPOLYGON " + polygon(*rings) for rings in scene])
        for suffix in "gml", "dxf":
            yield convert("plain.csv", f"in.{suffix}", "-f", suffix.upper(), "-select", ""), {}
        for number, rings in enumerate(scene):
            in_units(number, rings)
        yield "units.gpkg", {"ALL_LAYERS": True}
        for name, kind in ("z.shp", POLYGON_Z), ("patch.shp", MULTIPATCH):
            yield make_solids(name, kind, [prism(*rings) for rings in scene]), {}
        yield write("folders.kml", "<kml><Document>%s</Document></kml>" % "".join(
            f"<Folder>{placemark(rings)}</Folder>" for rings in scene)), {"ALL_LAYERS": True}
        yield write("in.geojsonl", "\n".join(json.dumps({
            "type": "Feature", "properties": {}, "geometry": {
                "type": "MultiPolygon", "coordinates": [rings, rings]}}) for rings in scene)), {}

    @many_runs
    def test_all_give_the_same_area(self):
        random = seeded_random()
        for _ in range(2):
            scene = []
            for _ in range(5):
                x, y, side = random.randrange(40), random.randrange(40), random.randrange(6, 20)
                notch = [(x + side // 2, y + side - 1)] * random.randrange(2)
                shell = box(x, y, side)
                scene.append([shell[:3] + notch + shell[3:],
                              *[box(x + 1, y + 1, side - 4)[::-1]] * random.randrange(2)])
            expected = ogr.Geometry(ogr.wkbPolygon)
            for rings in scene:
                expected = expected.Union(ogr.CreateGeometryFromWkt("POLYGON " + polygon(*rings)))
            for source, parameters in self.ways(scene, random):
                outcome = self.run_tool("decompose", source, TOLERANCE=0, **parameters)
                pieces = shapes("out.gpkg")
                for area in (sum(piece.Area() for piece in pieces),
                             sum(piece.Intersection(expected).Area() for piece in pieces)):
                    self.assertAlmostEqual(area, expected.Area(), 6, f"{source}: {outcome.log}")
                self.assertEqual(outcome.warnings, "", source)
