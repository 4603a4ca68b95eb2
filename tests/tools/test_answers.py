"""Answers from an exact implementation on CGAL. Set CONVEX_COVER_DATA to the folders, separated by
colons, that hold the OpenStreetMap extracts; a test whose file is absent is skipped."""

import math

from osgeo import ogr
from tool_test import ISLANDS, ToolTest, make_layer, open_layer, rows, shapes, square, write


def corners_of(polygon):
    return polygon.GetGeometryRef(0).GetPoints()[:-1]


class RealData(ToolTest):
    def expect(self, source, covers, segments, most_features, corners, **options):
        figures = self.cover(source, "a.gpkg", OUTPUT_LINES="b.gpkg", **options).figures
        self.assertEqual(
            (figures["COVER_COUNT"], len(shapes("b.gpkg")),
             max(rows("a.gpkg", "n_sources") + rows("b.gpkg", "n_sources"))[0],
             sum(len(corners_of(polygon)) for polygon in shapes("a.gpkg")) + 2 * segments),
            (covers, segments, most_features, corners))
        if not options:
            outcome = self.run_tool("check", source, COVERS="a.gpkg", COVER_LINES="b.gpkg")
            self.assertIs(outcome.figures["VALID"], True)

    def test_solomon_islands(self):
        self.expect(ISLANDS, 41, 0, 4, 283)

    def test_countries(self):
        source = f"{self.find('world_map.gpkg')}|layername=countries"
        dataset, layer = open_layer(source)
        if layer.GetFeatureCount() != 240:
            self.skipTest("the answers are for the map that QGIS 3.22 ships")
        self.expect(source, 511, 0, 166, 3545)
        self.expect(source, 2, 0, 239, 61, KEEP_PARTS_TOGETHER=True)

    def test_buildings(self):
        source = self.find("buildings.gpkg")
        self.expect(source, 10732, 5, 2697, 67453)
        self.expect(source, 8572, 5, 3802, 56149, GAP=2)
        self.expect(source, 5079, 4, 4078, 34902, GAP=5)

    def test_barriers(self):
        self.expect(self.find("barriers.gpkg"), 287, 106, 12, 1119)

    def test_land(self):
        self.expect(self.find("land.gpkg"), 1925, 0, 29134, 13877)


class InputsThatBreakOtherTools(ToolTest):
    def only_cover(self, wkt):
        self.cover(write("in.csv", f'id,WKT\n1,"{wkt}"\n'))
        polygon, = shapes("out.gpkg")
        return polygon

    def test_tiny_values_and_zeros_on_an_edge(self):
        for tiny in ("1.38777878e-17", "0"):
            points = [f"{x} {y}" for y in (-0.1, 0.1) for x in (-0.2, tiny, 0.2, "-" + tiny)]
            for order in (points, points[::-1], points[1::2] + points[::2]):
                self.assertEqual(corners_of(self.only_cover(f"LINESTRING ({','.join(order)})")),
                                 [(-0.2, -0.1), (0.2, -0.1), (0.2, 0.1), (-0.2, 0.1)])

    def test_a_line_that_turns_back(self):
        self.covers_of(make_layer("in.gpkg", ["LINESTRING (12 45, 10 45, 11 45)"]))
        self.assertEqual(shapes("out.b.gpkg")[0].GetPoints(), [(10, 45), (12, 45)])

    def test_arcs_are_held_whole(self):
        half = math.asin(0.5 / 1.3)
        for wkt, x, y, radius, start, end in (
                ("CIRCULARSTRING (0 0, 0.5 0.1, 1 0)", 0.5, -1.2, 1.3, -half, half),
                ("CIRCULARSTRING (5 0, 0 5, -5 0)", 0, 0, 5, -math.pi / 2, math.pi / 2),
                ("CURVEPOLYGON (CIRCULARSTRING (0 0, 4 0, 0 0))", 2, 0, 2, 0, 2 * math.pi)):
            polygon = self.only_cover(wkt)
            for step in range(1, 500):
                angle = start + (end - start) * step / 500
                point = ogr.Geometry(ogr.wkbPoint)
                point.AddPoint_2D(x + radius * math.sin(angle), y + radius * math.cos(angle))
                self.assertTrue(polygon.Intersects(point), (wkt, step))

    def test_a_point_of_nans_is_empty(self):
        source = make_layer("in.gpkg", ["POINT (0 1)", "POINT (1 2)", "POINT EMPTY"])
        self.assertEqual(self.covers_of(source), [[1], [2]])
        self.assertIn("Skipped 1 feature", self.outcome.warnings)

    def test_a_layer_with_nothing_to_cover(self):
        for name, wkts in (("none.gpkg", []), ("null.gpkg", [None, "POLYGON EMPTY"])):
            self.cover(make_layer(name, wkts))
            dataset, layer = open_layer("out.gpkg")
            self.assertEqual((layer.GetFeatureCount(), [field.name for field in layer.schema]),
                             (0, ["cover_id", "source_ids", "n_sources", "area", "perimeter"]))

    def test_a_polygon_across_the_antimeridian(self):
        ring = "POLYGON ((-155.6 83,-158.5 83.4,170.7 83.3,169.2 82.9,-155.6 83))"
        warnings = self.cover(make_layer("in.gpkg", [ring], "EPSG:4326")).warnings
        self.assertRegex(warnings, "antimeridian.*CRS")

    def test_repeated_fids_lose_nothing(self):
        source = make_layer("in.shp", [square(0, 0), square(50, 0)], fid=[1, 1])
        self.cover(source, ID_FIELD="fid", LINKS="links.gpkg", LABELLED="labelled.gpkg")
        self.assertEqual(rows("labelled.gpkg", "cover_id", "fid"), [(1, 1), (2, 1)])
        self.assertEqual(rows("links.gpkg", "cover_id", "source_id"), [(1, 1), (2, 1)])
