"""What GDAL drops or misreads without a word is read rightly, or warned of."""

import json
import math
import zipfile

from hosts import run_tool
from osgeo import gdal, ogr
from samples import make_dxf
from tool_test import ToolTest, convert, id_lists, make_layer, moved, shapes, square, write


def ring(x, y=47, side=0.01):
    return [(x, y), (x + side, y), (x + side, y + side), (x, y + side), (x, y)]


A, B, C = ring(8), ring(8.03), ring(8.06)
AREA = {"type": "Polygon", "coordinates": [A]}
CIRCLE = {"type": "Point", "coordinates": [8.1, 47],
          "extent": {"subType": "Circle", "radius": 2500}}
OVERLAY = ("<GroundOverlay><LatLonBox><north>48</north><south>46</south><east>9</east>"
           "<west>7</west></LatLonBox></GroundOverlay>")


def geojson(*geometries, properties=None, path="in.json", **members):
    features = [{"type": "Feature", "properties": properties or {}, "geometry": geometry}
                for geometry in geometries]
    return write(path, json.dumps({"type": "FeatureCollection", **members, "features": features}))


def crs_member(name):
    return {"type": "name", "properties": {"name": name}}


def rings(*corners):
    return "".join("<LinearRing><coordinates>%s</coordinates></LinearRing>"
                   % " ".join(f"{x},{y}" for x, y in each) for each in corners)


def tag(names, *content):
    for name in reversed(names.split()):
        content = [f"<{name}>", *content, f"</{name}>"]
    return "".join(content)


def zone(corners):
    return tag("Placemark Polygon outerBoundaryIs", rings(corners))


def kml(*content):
    return write("in.kml", tag("kml Document", *content))


def link(target):
    return tag("NetworkLink Link href", target)


def gml(*features):
    members = "".join(tag("z:featureMember z:zone", each) for each in features)
    return write("in.gml", '<z:FeatureCollection xmlns:z="urn:z" xmlns:xlink="urn:x" '
                 f'xmlns:gml="http://www.opengis.net/gml/3.2">{members}</z:FeatureCollection>')


def gml_point(code):
    return tag("z:at", f'<gml:Point srsName="EPSG:{code}"><gml:pos>1 2</gml:pos></gml:Point>')


def gml_curve(code, segment):
    return tag("z:edge", f'<gml:Curve srsName="urn:ogc:def:crs:EPSG::{code}">',
               tag("gml:segments", segment), "</gml:Curve>")


def gml_circle(code, unit):
    return gml_curve(code, tag("gml:CircleByCenterPoint", tag("gml:pos", "47 8"),
                               f'<gml:radius uom="{unit}">2</gml:radius>'))


class MarkTest(ToolTest):
    def assert_warned(self, words, source, **parameters):
        self.covers_of(source, **parameters)
        self.assertRegex(self.outcome.warnings, words)

    def assert_quiet(self, source, **parameters):
        self.covers_of(source, **parameters)
        self.assertEqual(self.outcome.warnings, "")


class DroneZones(MarkTest):
    def assert_round(self, cover, x, y, radius):
        local = f"+proj=aeqd +lon_0={x} +lat_0={y} +datum=WGS84"
        edge = cover.Boundary()
        edge.Segmentize(radius / 1e7)
        edge = ogr.CreateGeometryFromWkt(moved(edge.ExportToWkt(), "EPSG:4326", local))
        reaches = [math.hypot(*point[:2]) for point in edge.GetPoints()]
        self.assertTrue(radius <= min(reaches) and max(reaches) < 1.003 * radius,
                        (min(reaches), max(reaches)))

    def test_circles_after_ed_318(self):
        far = {**CIRCLE, "coordinates": [20, 78], "extent": {"radius": 100000}}
        collection = {"type": "GeometryCollection", "geometries": [far]}
        self.assert_quiet(geojson(AREA, CIRCLE, collection))
        self.assertEqual(id_lists("out.gpkg"), [[0], [1], [2]])
        self.assert_round(shapes("out.gpkg")[1], 8.1, 47, 2500)
        self.assert_round(shapes("out.gpkg")[2], 20, 78, 100000)
        self.assert_refused("INPUT", "in.json", "in.json")

    def test_volumes_after_ed_269(self):
        circle = {"type": "Circle", "center": [9, 47], "radius": 1000}
        zones = [{"identifier": name, "geometry": [
            {"uomDimensions": unit, "horizontalProjection": shape} for shape in volumes]}
            for name, unit, volumes in (("a", "M", [AREA, circle]),
                                        ("b", "FT", [{**circle, "center": [10, 47]}]))]
        source = write("in.json", "\ufeff" + json.dumps({"title": "zones", "features": zones}))
        self.assert_warned("1 circle of INPUT in feet", source, ID_FIELD="identifier")
        self.assertEqual(id_lists("out.gpkg"), [["a"], ["a"], ["b"]])
        self.assert_round(shapes("out.gpkg")[1], 9, 47, 1000)
        self.assert_round(shapes("out.gpkg")[2], 10, 47, 304.8)

    def test_a_circle_that_cannot_be_drawn_is_refused(self):
        for change in {"coordinates": [8, 89.99]}, {"extent": {"radius": "wide"}}:
            self.assert_refused("circle that cannot be drawn", geojson({**CIRCLE, **change}))


class Json(MarkTest):
    def test_a_crs_that_gdal_ignores(self):
        other = {**AREA, "crs": crs_member("EPSG:4230")}
        self.assert_warned("EPSG:4230.*SOURCE_CRS", geojson(other))
        self.assert_quiet("in.json", SOURCE_CRS="EPSG:4230")
        self.assert_warned("EPSG:3857.*SOURCE_CRS", geojson(AREA, crs="EPSG:3857"))
        self.assert_quiet(geojson(other, crs=crs_member("urn:ogc:def:crs:EPSG::4230")))
        self.assert_quiet(geojson({**AREA, "crs": crs_member("urn:ogc:def:crs:OGC:1.3:CRS84")}))

    def test_parts_that_gdal_drops(self):
        for coordinates in [A, B], [[A], B], [[A], [[*B[:2], (8, None), B[0]]]]:
            source = geojson({"coordinates": coordinates, "type": "MultiPolygon"})
            outcome = run_tool("cover", INPUT=source, OUTPUT="out.gpkg")  # A newer GDAL refuses it.
            self.assertIn("1 geometry (MultiPolygon) whose coordinates", outcome.log)
        self.assert_warned("with a radius",
                           geojson({"type": "Point", "coordinates": [8, 47], "radius": 5}, AREA))
        self.assert_warned("only some", geojson(AREA, exceededTransferLimit=True))
        self.assert_warned("true curves", write("in.json", json.dumps({
            "geometryType": "esriGeometryPolygon", "fields": [], "features": [
                {"attributes": {}, "geometry": {kind: [A]}} for kind in ("rings", "curveRings")]})))

    def test_properties_are_no_marks(self):
        self.assert_quiet(geojson(AREA, properties={
            "crs": "EPSG:3857", "radius": 5, "geometry": CIRCLE, "extent": {"radius": 1},
            "type": "Polygon", "coordinates": [1, 2], "note": '\\"extent":{"radius":1}\\'}))

    def test_a_mark_is_found_wherever_a_block_of_the_file_ends(self):
        start = len(json.dumps({"type": "FeatureCollection", "note": ""}))
        for shift in 10, 25:
            self.assert_warned("only some", geojson(AREA, note="x" * (2**20 - start - shift),
                                                    exceededTransferLimit=True))


class Kml(MarkTest):
    def test_overlays_are_left_out(self):
        self.assert_warned("1 ground overlay", kml(zone(A), OVERLAY, zone(C)))
        self.assertEqual(len(shapes("out.gpkg")), 2)
        self.covers_of(kml(tag("Folder", OVERLAY), tag("Folder", zone(A))))
        self.assertLess(shapes("out.gpkg")[0].Area(), 0.001)

    def test_a_file_in_an_archive_is_scanned(self):
        with zipfile.ZipFile("in.zip", "w") as archive:
            archive.write(kml(zone(A), OVERLAY, zone(C)))
            archive.writestr("readme.txt", "zones")
        self.assert_warned("1 ground overlay", "in.zip")
        self.assertEqual(len(shapes("out.gpkg")), 2)

    def test_links(self):
        write("more.kml", tag("kml", zone(B)))
        self.assert_warned("NetworkLink.*more.kml", kml(zone(A), link("more.kml")))
        self.assertEqual(len(shapes("out.gpkg")), 1)
        for name, own in ("index.kmz", ""), ("linked.kmz", zone(A)):
            with zipfile.ZipFile(name, "w") as archive:
                archive.writestr("doc.kml", tag("kml Document", own, link("files/more.kml")))
                archive.writestr("files/more.kml", tag("kml Document", zone(B)))
        self.assert_quiet("index.kmz")
        self.assert_warned("1 placemark that GDAL leaves out.*NetworkLink", "linked.kmz")

    def test_rings_and_geometries_of_which_gdal_keeps_the_last(self):
        outer = tag("outerBoundaryIs", rings(ring(7, 46, 2)))
        for words, content in (
                ("1 further outer ring", tag("Polygon", outer, outer)),
                ("1 further outer ring", tag("Polygon outerBoundaryIs", rings(A, B))),
                ("2 further holes", tag("Polygon", outer, tag("innerBoundaryIs", rings(A, B, C)))),
                ("1 further geometry", tag("Polygon", outer) + tag("Point coordinates", "8,47")),
                ("1 3D model", "<Model/>")):
            self.assert_warned(words, kml(tag("Placemark", content)))
        self.assert_refused("1 3D model in a MultiGeometry",
                            kml(tag("Placemark MultiGeometry", "<Model/>")))
        holes = [tag("innerBoundaryIs", rings(each)) for each in (A, B)]
        self.assert_quiet(kml(tag("Placemark", tag("description", f"<![CDATA[{OVERLAY}]]>"),
                                  tag("Polygon", outer, *holes)), f"<!-- {link('a')} -->", zone(C)))

    def test_a_bare_ring_is_a_closed_line(self):
        self.assert_quiet(kml(tag("Placemark", rings(A)),
                              tag("Placemark MultiGeometry", rings(B, C))))
        self.assertEqual(id_lists("out.gpkg"), [[1], [2], [2]])


class Gml(MarkTest):
    def test_a_radius_in_another_unit(self):
        self.assert_warned("a radius in km", gml(gml_circle(25832, "km")))
        self.assert_warned("a radius in m,", gml(gml_circle(2263, "m")))
        self.assert_warned("a radius in NM", gml(gml_circle(4326, "NM")))
        self.assert_quiet(gml(gml_circle(25832, "m")))
        self.covers_of(gml(gml_circle(25832, "urn:ogc:def:uom:EPSG::9001")))
        self.assertNotIn("a radius in", self.outcome.warnings)

    def test_other_losses(self):
        self.assert_warned("several CRSs", gml(gml_point(25832), gml_point(25833)))
        self.assert_warned("1 further geometry", gml(gml_circle(25832, "m") + gml_point(25832)))
        self.assert_warned("1 geodesic line", gml(gml_curve(
            4326, tag("gml:GeodesicString gml:posList", "60 0 60 60"))))
        self.assert_warned("1 part given by xlink", gml(tag(
            "z:at gml:MultiPoint", '<gml:pointMember xlink:href="#p"/>',
            tag("gml:pointMember gml:Point gml:pos", "1 2"))))
        self.assert_warned("1 circle", write("in.xml", (
            '<feed xmlns="http://www.w3.org/2005/Atom" xmlns:georss="http://www.georss.org/georss">'
            + tag("entry", tag("georss:point", "1 2"), tag("georss:radius", "500")) + "</feed>")))

    def test_what_gdal_writes_has_no_marks(self):
        pair = "MULTIPOLYGON (((0 0,9 0,0 9,0 0)),((20 0,29 0,20 9,20 0)))"
        source = make_layer("in.gpkg", [pair, square(50, 0)])
        for suffix, driver in (("gml", "GML"), ("kml", "KML"), ("kmz", "LIBKML"), ("dxf", "DXF"),
                               ("geojson", "GeoJSON"), ("geojsonl", "GeoJSONSeq")):
            self.assert_quiet(convert(source, f"in.{suffix}", "-f", driver))


class Dxf(MarkTest):
    LINE = ("LWPOLYLINE", 90, 2, 70, 0, 10, 0, 20, 0, 10, 9, 20, 0)

    def test_entities_that_gdal_skips(self):
        source = make_dxf("in.dxf", self.LINE, ("MPOLYGON",), ("IMAGE",), block=[("REGION",)])
        self.assert_warned("2 entities that GDAL skips: MPOLYGON, REGION", source)
        self.assert_warned("1 polygon mesh",
                           make_dxf("in.dxf", self.LINE, ("POLYLINE", 70, 16), ("SEQEND",)))

    def test_widths(self):
        self.assert_quiet(make_dxf("in.dxf", (*self.LINE, 43, 0.0)))
        self.assert_warned("width of up to 12.5",
                           make_dxf("in.dxf", (*self.LINE, 43, 12.5), (*self.LINE, 43, 4)))


class GeoParquet(MarkTest):
    def test_spherical_edges(self):
        if not gdal.GetDriverByName("Parquet"):
            self.skipTest("this GDAL has no Parquet")
        source = make_layer("in.gpkg", [square(0, 60)], "EPSG:4326")
        self.assert_quiet(convert(source, "planar.parquet"))
        self.assert_warned("edges are spherical",
                           convert(source, "in.parquet", "-lco", "EDGES=SPHERICAL"))
