"""Every feature of a file is read as it is meant, or the run fails."""

import gzip
import math
import os
import sqlite3
import zipfile
from contextlib import closing
from pathlib import Path
from unittest import mock

from osgeo import ogr
from samples import make_dxf, make_kml
from seeded import many_runs
from tool_test import (THREE, ToolTest, convert, make_geojson, make_layer, row_of_squares, rows,
                       shapes, snapshot, square, write)

WKT = ("-lco", "GEOMETRY=AS_WKT", "-lco", "GEOMETRY_NAME=WKT")


class GeoPackages(ToolTest):
    def test_rows_stored_in_unusual_ways_read_as_gdal_reads_them(self):
        def blob(wkt, order=ogr.wkbNDR, envelope=b"", flags=1):
            return (b"GP\0" + bytes([flags]) + (32633).to_bytes(4, "little") + envelope
                    + ogr.CreateGeometryFromWkt(wkt).ExportToIsoWkb(order))

        swapped_member = (blob("MULTIPOLYGON EMPTY")[:-4] + (1).to_bytes(4, "little")
                          + ogr.CreateGeometryFromWkt(square(90, 0)).ExportToIsoWkb(ogr.wkbXDR))
        stored = [(blob(square(0, 0)), 1, "a", "2020-02-29T01:02:03.004Z"),
                  (blob(square(20, 0), ogr.wkbXDR), 2, "b", None),
                  (blob(square(40, 0), envelope=bytes(48), flags=5), "7 up", "c", None),
                  (blob(square(60, 0)), 2.5, b"bytes", "2020-02-29 01:02:03"),
                  (swapped_member, None, 5, "2020-02-29T01:02:03Z"),
                  (blob("POLYGON EMPTY", flags=17), 2**40, "", None),
                  (None, -1, None, None)]
        make_layer("in.gpkg", [], "EPSG:32633", ["SPATIAL_INDEX=NO"], n=[0], t=[""])
        with closing(sqlite3.connect("in.gpkg")) as database, database:
            database.execute('ALTER TABLE "in" ADD m DATETIME')
            database.executemany('INSERT INTO "in" (geom, n, t, m) VALUES (?, ?, ?, ?)', stored)
        found = []
        for source in ("in.gpkg", "in.gpkg|subset=fid > 0"):  # GDAL itself applies a filter.
            self.cover(source, LABELLED="l.gpkg", CRS="EPSG:32634")
            found.append((rows("l.gpkg", "n", "t", "m", "cover_id"),
                          [shape and shape.ExportToWkb() for shape in shapes("l.gpkg")]))
        self.assertEqual(found[0], found[1])
        self.assertEqual([row[-1] for row in found[0][0]], [1, 2, 3, 4, 5, None, None])

    def test_ids_that_count_up_for_a_while(self):
        for ids in ([5, 6, 7], [5, 6, 9], [5, 6, None], [2**63 - 2, 2**63 - 1, -2**63]):
            source = make_layer(f"in{ids[2]}.gpkg", row_of_squares(3, 2), id=ids)
            self.assertEqual(self.covers_of(source, ID_FIELD="id"), [[each] for each in ids])


class Formats(ToolTest):
    def test_all_give_the_same_covers_and_leave_no_file_behind(self):
        source = make_layer("all.gpkg", THREE, "EPSG:4326", name=["é", "ü", "ß"])
        self.cover(source)
        expected = [shape.ExportToWkb() for shape in shapes("out.gpkg")]
        inputs = [convert(source, f"in.{suffix}", "-nlt", "POLYGON")
                  for suffix in ("fgb", "geojson", "geojsonl", "gml", "kml", "sqlite", "shp")]
        inputs += [convert(source, "in.csv", *WKT), convert(source, "in.shp.zip"),
                   write("in.geojson.gz", gzip.compress(Path("in.geojson").read_bytes()))]
        os.remove("in.xsd")
        for name, members in (("a.zip", "shp shx dbf prj"), ("b.zip", "csv"), ("c.zip", "fgb")):
            with zipfile.ZipFile(name, "w") as archive:
                for suffix in members.split():
                    archive.write(f"in.{suffix}", f"data/in.{suffix}")
            inputs.append(name)
        self.covers_of(source)
        files = set(snapshot())
        for path in [*inputs, "/vsizip/a.zip/data/in.shp"]:
            with self.subTest(path):
                self.assertEqual(self.covers_of(path, ID_FIELD="name"), [["é", "ü"], ["ß"]])
                self.assertEqual([shape.ExportToWkb() for shape in shapes("out.gpkg")], expected)
                self.assertEqual(set(snapshot()), files)

    def test_a_file_that_ends_early_is_an_error(self):
        source = make_layer("all.gpkg", row_of_squares(2000, 0.01), "EPSG:4326")
        for suffix in ("gpkg", "shp", "fgb", "geojson", "gml", "csv"):
            path = convert(source, f"cut.{suffix}", "-nlt", "POLYGON", *WKT * (suffix == "csv"))
            content = Path(path).read_bytes()
            end = len(content) * 3 // 4
            write(path, content[:content.index(b"((", end) + 5 if suffix == "csv" else end + 3])
            with self.subTest(suffix):
                self.assert_refused("Could not", path)

    def test_a_sequence_cut_anywhere_inside_a_record(self):
        source = make_layer("in.gpkg", THREE, "EPSG:4326", name=["a}", 'b"', "c"])
        for options in ((), ("-lco", "RS=YES")):
            content = Path(convert(source, f"{len(options)}.geojsonl", *options)).read_bytes()
            start = content.rindex(b'{ "type": "Feature"')
            for end in (start + 1, *range(start + 12, len(content) - 2, 31), len(content) - 2):
                self.assert_refused("Could not read all of", write("cut.geojsonl", content[:end]))


class Layers(ToolTest):
    def test_the_first_that_has_features_is_read(self):
        track = "".join(f'<trkpt lat="{y}" lon="{x}"/>' for x, y in ((15, 60), (16, 60), (15, 61)))
        write("walk.gpx", '<?xml version="1.0"?><gpx version="1.1" creator="" xmlns="http://www.'
              f'topografix.com/GPX/1/1"><trk><trkseg>{track}</trkseg></trk></gpx>')
        self.assertEqual(self.covers_of("walk.gpx"), [[0]])

    def test_the_warning_names_the_layer_and_the_others(self):
        make_kml("folders.kml", north=[(15, 60)], south=[(15, 59), (17, 59)])
        self.assertEqual(len(self.covers_of("folders.kml")), 1)
        self.assertIn("only “north” is read. The others: south.", self.outcome.warnings)
        self.assertEqual(len(self.covers_of("folders.kml|layername=south")), 2)
        self.assertEqual(self.outcome.warnings, "")
        self.assert_refused("Choose one of: north, south", "folders.kml|layername=east")

    @many_runs
    def test_a_layer_of_openstreetmap_after_many_points(self):
        corners = "".join(f'<node id="{i + 1}" lat="47.00{i // 2}" lon="8.00{i % 2}"/>'
                          for i in range(3))
        trees = "".join(f'<node id="{i}" lat="47.5" lon="8.5"><tag k="name" v="t"/></node>'
                        for i in range(4, 120004))
        write("town.osm", f'<?xml version="1.0"?><osm version="0.6">{corners}{trees}<way id="1">'
              '<nd ref="1"/><nd ref="2"/><nd ref="3"/><nd ref="1"/><tag k="building" v="yes"/>'
              "</way></osm>")
        self.assertEqual(self.covers_of("town.osm|layername=multipolygons"), [[1]])

    @many_runs
    def test_several_geometry_columns(self):
        dataset = ogr.GetDriverByName("SQLite").CreateDataSource("lots.sqlite")
        layer = dataset.CreateLayer("lots", geom_type=ogr.wkbNone)
        layer.CreateGeomField(ogr.GeomFieldDefn("centre", ogr.wkbPoint))
        layer.CreateGeomField(ogr.GeomFieldDefn("border", ogr.wkbPolygon))
        feature = ogr.Feature(layer.GetLayerDefn())
        for column, wkt in enumerate(["POINT (2 2)", square(0, 0)]):
            feature.SetGeomField(column, ogr.CreateGeometryFromWkt(wkt))
        layer.CreateFeature(feature)
        del dataset
        write("lots.csv", f'geom,geometry\nPOINT (2 2),"{square(0, 0)}"\n')
        for source, second in (("lots.sqlite", "border"), ("lots.csv", "geometry")):
            self.assertRegex(self.cover(source).warnings, f"others: {second}.*GEOMETRY_FIELD")
            self.assertEqual(shapes("out.gpkg"), [])
            self.assertEqual(self.cover(source, GEOMETRY_FIELD=second).warnings, "")
            self.assertEqual(rows("out.gpkg", "area"), [(100,)])
            self.assert_refused(second, source, GEOMETRY_FIELD="outline")

    def test_geojson_under_the_name_of_a_table(self):
        self.assertEqual(self.covers_of(make_geojson("geojson.txt", {})), [[0]])

    def test_a_warning_at_opening_reaches_the_log(self):
        source = make_geojson("a.geojson", {}) + "|option:NO_SUCH=1"
        self.assertRegex(self.cover(source).warnings, "GDAL warns of INPUT.*NO_SUCH")


class Fields(ToolTest):
    def test_names_that_differ_only_in_case(self):
        make_geojson("case.geojson", {"type": "a", "TYPE": "x"}, {"type": "a", "TYPE": "y"})
        self.assertEqual(self.covers_of("case.geojson", GROUP_FIELDS="TYPE"), [[0], [1]])
        self.assertEqual(self.covers_of("case.geojson", GROUP_FIELDS="type"), [[0, 1]])
        self.cover("case.geojson", LABELLED="l.gpkg")
        self.assertEqual(rows("l.gpkg", 0, 1), [("a", "x"), ("a", "y")])

    def test_names_that_gdal_gives_a_meaning(self):
        for name in ("OGR_GEOMETRY", "ogr_style", "OGR_GEOM_WKT"):
            source = make_layer(f"{name}.gpkg", THREE, **{name: ["a", "b", "c"]})
            self.assertEqual(self.covers_of(source), [[1, 2], [3]])
            self.assertEqual(self.covers_of(source, ID_FIELD=name), [["a", "b"], ["c"]])

    def test_text_in_an_encoding_that_the_file_does_not_name(self):
        make_layer("ru.shp", THREE[:2], "EPSG:32636", ["ENCODING=CP1251"], landuse=["лес", "луг"])
        os.remove("ru.cpg")
        self.assertEqual(self.covers_of("ru.shp", GROUP_FIELDS="landuse"), [[0], [1]])
        self.assertIn("ENCODING", self.outcome.warnings)
        self.assertEqual(self.covers_of("ru.shp", ID_FIELD="landuse", ENCODING="CP1251"),
                         [["лес", "луг"]])
        self.assertEqual(self.outcome.warnings, "")
        self.assert_refused("is not known", "ru.shp", ENCODING="no such")
        self.assert_refused("true encoding", "ru.shp", ID_FIELD="landuse", ENCODING="UTF-8")

    def test_the_encoding_that_a_shapefile_names(self):
        for encoding, words in (("CP1255", ["שלום", "שלוש"]), ("CP1251", ["лес", "луг"])):
            source = make_layer(f"{encoding}.shp", THREE[:2], "EPSG:32636",
                                [f"ENCODING={encoding}"], name=words)
            for setting in ({}, {"SHAPE_ENCODING": ""}):  # As QGIS leaves it.
                with mock.patch.dict(os.environ, setting):
                    self.assertEqual(self.covers_of(source, ID_FIELD="name"), [words])
            self.assertEqual(self.covers_of(f"{source}|subset=name = '{words[1]}'"), [[1]])

    def test_numbers_with_more_digits_than_a_double(self):
        convert(write("n.csv", f"WKT,n\nPOINT (1 2),{2**63 + 1}\n"), "n.shp", "-sql",
                "SELECT CAST(n AS numeric(22, 0)) AS n FROM n")
        self.assertIn("“n” of INPUT has numbers of over 15 digits",
                      self.cover("n.shp", ID_FIELD="n").warnings)


class Drawings(ToolTest):
    def assert_holds(self, entity, points):
        self.cover(make_dxf("arc.dxf", entity))
        (cover,) = shapes("out.gpkg")
        corners = cover.GetGeometryRef(0).GetPoints()
        for (ax, ay), (bx, by) in zip(corners, corners[1:]):
            least = min((bx - ax) * (y - ay) - (by - ay) * (x - ax) for x, y in points)
            self.assertGreater(least, -1e-9, entity)
        return cover.GetArea()

    def test_a_square_that_cuts_into_a_circle(self):
        corners = (10, -5, 20, 99.97, 10, 5, 20, 99.97, 10, 5, 20, 110, 10, -5, 20, 110)
        make_dxf("tank.dxf", ("CIRCLE", 10, 0, 20, 0, 40, 100),
                 ("LWPOLYLINE", 90, 4, 70, 1, *corners))
        self.assertEqual(self.covers_of("tank.dxf"), [[0, 1]])

    def test_every_kind_of_arc_is_held_whole(self):
        def arc(first, last, a=100, b=100):
            turns = (math.radians(first + (last - first) * i / 997) for i in range(998))
            return [(a * math.cos(t), b * math.sin(t)) for t in turns]

        area = self.assert_holds(("CIRCLE", 10, 0, 20, 0, 40, 100), arc(0, 360))
        self.assertLess(area, 1.001 * math.pi * 100**2)
        self.assert_holds(("ARC", 10, 0, 20, 0, 40, 100, 50, 10, 51, 133), arc(10, 133))
        self.assert_holds(("ELLIPSE", 10, 0, 20, 0, 11, 100, 21, 0, 40, 0.5, 41, 0, 42, math.tau),
                          arc(0, 360, b=50))
        self.assert_holds(("LWPOLYLINE", 90, 2, 70, 0, 10, 100, 20, 0, 42, 1, 10, -100, 20, 0),
                          arc(0, 180))

    @many_runs
    def test_blocks_are_whole_and_their_arcs_are_held(self):
        lines = [("LINE", 10, i, 20, 0, 11, i + 0.5, 21, 1) for i in range(12000)]
        self.cover(make_dxf("big.dxf", ("INSERT", 2, "B", 10, 0, 20, 0), block=lines), GAP=1)
        self.assertEqual(shapes("out.gpkg")[0].GetEnvelope(), (0, 11999.5, 0, 1))
        self.cover(make_dxf("round.dxf", ("INSERT", 2, "B", 10, 0, 20, 0, 41, 100, 42, 100),
                            block=[("CIRCLE", 10, 0, 20, 0, 40, 1)]))
        self.assertTrue(31416 < rows("out.gpkg", "area")[0][0] < 31430)

    def test_paper_space_is_left_out(self):
        triangles = [("LWPOLYLINE", 90, 3, 70, 1, 10, x, 20, 10, 10, x + 9, 20, 10, 10, x, 20, 20)
                     for x in (10, 50)]
        frame = ("LWPOLYLINE", 67, 1, 90, 3, 70, 1, 10, 0, 20, 0, 10, 297, 20, 0, 10, 0, 20, 210)
        self.assertEqual(self.covers_of(make_dxf("sheet.dxf", frame, *triangles)), [[1], [2]])
        self.assertIn("Left out 1 entity of INPUT in paper space", self.outcome.warnings)

    def test_a_circle_in_mapinfo_gets_a_warning(self):
        write("c.mid", "1\n")
        write("c.mif", 'Version 300\nCharset "Neutral"\nColumns 1\n  n Integer\nData\n\n'
              "Ellipse -100 -100 100 100\n")
        self.assertIn("seems to be a circle", self.cover("c.mif").warnings)
