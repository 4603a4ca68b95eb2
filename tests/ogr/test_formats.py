"""What is written reads back the same, or the log says how it differs."""

import json
import sqlite3
from contextlib import closing
from pathlib import Path

from osgeo import ogr
from osgeo_utils.samples import validate_gpkg
from tool_test import (THREE, ToolTest, convert, crs_of, id_lists, make_geojson, make_layer,
                       needs_gdal_3_4, open_layer, row_of_squares, rows, shapes, square)


class GeoPackages(ToolTest):
    def test_are_valid_and_have_a_sound_index(self):
        for count in (1, 51, 52, 3000, 0):
            source = make_layer(f"in{count}.gpkg", row_of_squares(count, 2.5))
            self.cover(source, LINKS="l.gpkg")
            validate_gpkg.check("out.gpkg", extra_checks=True)
            validate_gpkg.check("l.gpkg", extra_checks=True)
            with closing(sqlite3.connect("out.gpkg")) as database:
                def ask(statement):
                    return database.execute(statement).fetchone()
                self.assertEqual(ask("SELECT rtreecheck('rtree_out_geom')"), ("ok",))
                self.assertEqual(ask("SELECT count(*) FROM rtree_out_geom"), (count,))
                self.assertEqual(ask("SELECT feature_count FROM gpkg_ogr_contents"), (count,))
                if count > 0:
                    self.assertEqual(
                        ask(f"SELECT id FROM rtree_out_geom WHERE maxx > {2.5 * (count - 1)}"),
                        (count,))
                    self.assertEqual(ask("SELECT min_x, min_y, max_x, max_y FROM gpkg_contents"),
                                     (0, 0, 2.5 * count - 1.5, 1))

    def test_the_index_follows_later_edits(self):
        self.cover(make_layer("in.gpkg", row_of_squares(200, 2)))
        convert(make_layer("more.gpkg", [square(0, 50)]), "out.gpkg", "-append", "-unsetFid",
                "-nln", "out")
        dataset, layer = open_layer("out.gpkg")
        self.assertEqual(layer.GetFeatureCount(), 201)
        layer.SetSpatialFilterRect(0, 49, 2, 52)
        self.assertEqual([feature.GetFID() for feature in layer], [201])


class FlatGeobuf(ToolTest):
    def test_rows_keep_their_values_in_the_order_of_the_index(self):
        def content(path):
            return sorted(zip(rows(path, "cover_id", "source_ids"),
                              (shape.ExportToWkb() for shape in shapes(path))))

        source = make_layer("in.gpkg", [*(square(i * 37 % 400, i * 91 % 370) for i in range(300)),
                                        "POINT (-9 -9)", "POINT (-9 500)"])
        for suffix in ("gpkg", "fgb"):
            self.cover(source, f"o.{suffix}", OUTPUT_POINTS=f"p.{suffix}")
        self.assertEqual(content("o.fgb"), content("o.gpkg"))
        self.assertEqual(content("p.fgb"), content("p.gpkg"))


class Systems(ToolTest):
    @needs_gdal_3_4("reads no CRS back from GML")
    def test_every_format_that_can_keeps_the_crs(self):
        source = make_layer("in.gpkg", THREE)
        for suffix in ("gpkg", "sqlite", "shp", "fgb", "geojson", "gml"):
            self.assertEqual(self.cover(source, f"o.{suffix}").warnings, "", suffix)
            self.assertEqual(crs_of(f"o.{suffix}").GetAuthorityCode(None), "32633", suffix)

    def test_no_crs_is_not_degrees(self):
        source = make_layer("no_crs.gpkg", THREE, None)
        self.assert_refused("has no CRS", source, CRS="EPSG:32633")
        for output in ("o.gpkg", "o.sqlite", "o.shp", "o.fgb"):
            self.assertNotIn("degrees", self.cover(source, output, GAP=1).log)
            self.assert_refused("has no CRS", output, CRS="EPSG:32633")

    def test_a_crs_that_geojson_cannot_name_becomes_degrees(self):
        source = make_layer("local.shp", THREE, "+proj=laea +lat_0=47 +lon_0=11 +datum=WGS84")
        for output in ("o.geojson", "o.geojsonl", "o.kml"):
            self.assertIn("may no longer be exact", self.cover(source, output).warnings)
            west, _, south, _ = shapes(output)[0].GetEnvelope()
            self.assertAlmostEqual(west, 11)
            self.assertAlmostEqual(south, 47)

    def test_coordinates_read_back_exactly_or_there_is_a_warning(self):
        source = make_layer("in.gpkg", ["POLYGON((0.12345678901234568 0,7.1234567890123461 "
                                        "0.00000012345678901234,3 43.765432109876542,"
                                        "0.12345678901234568 0))"], "EPSG:4326")
        for suffix in ("geojson", "geojsonl", "csv", "fgb", "sqlite"):
            self.assertEqual(self.cover(source, f"o.{suffix}").warnings, "", suffix)
            self.assertEqual(shapes(f"o.{suffix}")[0].ExportToWkb(),
                             shapes(source)[0].ExportToWkb(), suffix)
        self.assertIn("may no longer be exact", self.cover(source, "o.kml").warnings)
        self.assertIn("holds no geometry", self.cover(source, "o.xlsx").warnings)


class Values(ToolTest):
    def links(self, source, output):
        self.cover(source, ID_FIELD="id", LINKS=output)
        return [value for value, in rows(output, "source_id")]

    def test_text_ids_keep_every_character(self):
        names = sorted(['a"b', "c,d;", "e\\f", "g\nh\r\n", "Москва 東京 🙂", "=1+1", "<i>"])
        source = make_layer("in.gpkg", [square(0, 0)] * len(names), name=names)
        for suffix in ("gpkg", "sqlite", "shp", "fgb", "csv", "gml", "xlsx", "ods", "geojson"):
            self.cover(source, f"o.{suffix}", ID_FIELD="name")
            self.assertEqual(id_lists(f"o.{suffix}"), [names], suffix)

    def test_a_list_that_does_not_fit_is_null_and_goes_to_a_file_of_links(self):
        source = make_layer("in.gpkg", [*row_of_squares(9000, 1), square(0, 5)])
        for suffix in ("shp", "xlsx"):
            self.assertIn(f"{suffix}_links.csv", self.cover(source, f"{suffix}.{suffix}").warnings)
            self.assertEqual(id_lists(f"{suffix}.{suffix}"), [None, [9001]])
            links = rows(f"{suffix}_links.csv", "cover_id", "source_id")
            self.assertEqual((len(links), links[8999:]), (9001, [("1", "9000"), ("2", "9001")]))
        for suffix in ("gpkg", "fgb", "csv"):
            self.cover(source, f"o.{suffix}")
            self.assertEqual(min(id_lists(f"o.{suffix}")), list(range(1, 9001)))

    def test_a_shortened_field_name_is_reported(self):
        source = make_layer("in.gpkg", [square(0, 0)], building_class=[1])
        self.assertIn("“building_class” is shortened",
                      self.cover(source, "o.shp", GROUP_FIELDS="building_class").warnings)

    def test_rows_that_a_format_drops_are_an_error(self):
        self.assert_refused("Could not write LABELLED", make_layer("in.gpkg", [square(0, 0), ""]),
                            LABELLED="labelled.fgb")

    def test_a_formula_stays_text(self):
        source = make_layer("in.gpkg", [square(0, 0)] * 3, id=["-5", "=1+1", "of:=2"])
        self.assertEqual(self.links(source, "l.csv"), ["-5", "'=1+1", "of:=2"])
        self.assertEqual(self.links(source, "l.xlsx"), ["-5", "=1+1", "of:=2"])
        self.assertEqual(self.links(source, "l.ods"), ["-5", "=1+1", "'of:=2"])

    def test_long_integers_keep_every_digit(self):
        source = make_layer("in.gpkg", [square(0, 0)], id=[2**63 - 1])
        for suffix in ("gpkg", "sqlite", "dbf", "csv", "xlsx", "ods", "geojson"):
            self.assertEqual([str(value) for value in self.links(source, f"l.{suffix}")],
                             [str(2**63 - 1)], suffix)

    @needs_gdal_3_4("gives a nested object of GeoJSON as text")
    def test_labelling_copies_nested_values_and_whole_times(self):
        values = [{"tags": {"k": 1}, "seen": "2024-05-01T10:00:05.678Z", "list": [1, 2]},
                  {"tags": {"k": 2}, "seen": "2024-05-01T10:00:05+02:00", "list": [3]}]
        source = make_geojson("nested.geojson", *values)
        self.cover(source, LABELLED="l.geojson")
        written = json.loads(Path("l.geojson").read_text())["features"]
        self.assertEqual([each["properties"] for each in written],
                         [dict(each, cover_id=1) for each in values])
        for suffix in ("gpkg", "sqlite", "fgb", "shp", "csv", "gml"):
            self.cover(source, LABELLED=f"l.{suffix}")
            found = sorted(rows(f"l.{suffix}", "tags", "seen"))
            self.assertEqual([json.loads(tags) for tags, _ in found], [{"k": 1}, {"k": 2}], suffix)
            self.assertRegex(found[0][1], r"10:00:05\.678(Z|\+00)", suffix)
            self.assertRegex(found[1][1], r"10:00:05(\.000)?\+02", suffix)

    def test_labelling_keeps_every_type_of_a_geopackage(self):
        dataset = ogr.Open(make_layer("in.gpkg", THREE), 1)
        for column, value in (("b BOOLEAN", 1), ("i MEDIUMINT", -7), ("r REAL", 0.1),
                              ("t TEXT(3)", "'é'"), ("x BLOB", "x'00ff'"),
                              ("d DATE", "'2020-02-29'"),
                              ("m DATETIME", "'2020-02-29T01:02:03.004Z'")):
            dataset.ExecuteSQL(f'ALTER TABLE "in" ADD {column}')
            dataset.ExecuteSQL(f'UPDATE "in" SET {column[0]} = {value} WHERE fid < 3')
        del dataset
        self.cover("in.gpkg", LABELLED="l.gpkg")
        validate_gpkg.check("l.gpkg", extra_checks=True)
        self.assertEqual(rows("l.gpkg", *"birtxdm"), rows("in.gpkg", *"birtxdm"))
        self.assertEqual(rows("l.gpkg", "t", "d")[1:], [("é", "2020/02/29"), (None, None)])
