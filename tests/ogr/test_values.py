"""Every value comes back as it left, or a warning names its field."""

import json
import math
import sqlite3
from contextlib import closing
from pathlib import Path

from hosts import run_tool
from osgeo import gdal, ogr
from seeded import many_runs, seeded_random
from tool_test import THREE, ToolTest, convert, id_lists, make_geojson, make_layer, rows, square

AWKWARD = {
    "like_json": ["[1] see the deed [2]", "[007]", '{"a": 1}', "[]", '["x"]', "{not}", "true"],
    "like_dates": ["12-05-006", "14-3-21", "2020/02/29", "2020-02-29T01:02:03Z", "1:2:3"],
    "like_ints": ["007", "12", "-0", "+5", "9007199254740993", "0012"],
    "like_reals": ["12.1", "12.10", "1e5", ".5", "1E-400", "nan"],
    "scripts": ["שלום", "лес", "東京", "🙂", "مرحبا", "Việt", "ü"],
    "signs": ['a"b', "c,d;e", "<&>", "f\\g", "h\ni", "j\tk", "'l"],
    "formulas": ["=1+1", "@x", "-a", "of:=2"],
    "spaces": [" a", "b ", "", "c  d"],
    "tiny": [1e-20, 5e-324, 2.5e-9, -1e-300],
    "huge": [1e300, 1.7976931348623157e308, 1e22, -123456789012345680.0],
    "fine": [0.1 + 0.2, 1 / 3, 123456.78901234567, -2.5],
    "long": [2**63 - 1, -10**17 - 1, 2**53 + 1, 10**15, 2**31, 7],
}
FORMATS = ("gpkg sqlite shp shp.zip fgb geojson geojsonl csv gml kml xlsx ods tab mif gdb jml "
           "parquet arrow").split()
AS_STORED = {"OGR_GEOJSON_DATE_AS_STRING": "YES", "OGR_XLSX_HEADERS": "FORCE",
             "OGR_ODS_HEADERS": "FORCE"}


def is_same(found, given):
    """A format that lacks the type may hold a number as its digits, and NULL as no text."""
    if isinstance(found, str) and not isinstance(given, str):
        return found == "" if given is None else type(given)(found) == given
    return found == given


class Awkward(ToolTest):
    def make_source(self, count):
        random = self.random = seeded_random()
        self.columns = {name: [random.choice(values), *random.choices([*values, None], k=count - 1)]
                        for name, values in AWKWARD.items()}
        places = [square(i, 0, 0.5) for i in range(count)]
        return make_layer("in.gpkg", places, "EPSG:4326", n=list(range(count)), **self.columns)

    def stored(self, path):
        """By the column n. This Python's GDAL may lack the driver, and then the tool reads it."""
        if path.endswith(("parquet", "arrow")):
            self.cover(path, LABELLED="back.gpkg")
            path = "back.gpkg"
        for key, value in AS_STORED.items():
            gdal.SetConfigOption(key, value)
            self.addCleanup(gdal.SetConfigOption, key, None)
        return sorted(rows(path, "n", *AWKWARD), key=lambda row: int(row[0]))

    @many_runs
    def test_through_every_format(self):
        source = self.make_source(16)
        for suffix in FORMATS:
            path = f"l.{suffix}"
            outcome = run_tool("cover", INPUT=source, OUTPUT="out.gpkg", LABELLED=path)
            if "This GDAL cannot write" in outcome.log and suffix in ("gdb", "parquet", "arrow"):
                continue
            with self.subTest(suffix):
                self.assertTrue(outcome.ok, outcome.log)
                if suffix in ("gpkg", "sqlite", "fgb", "geojson", "geojsonl", "parquet"):
                    self.assertEqual(outcome.warnings, "")
                _, *stored = zip(*self.stored(path))
                intact = [name for name in AWKWARD if f"“{name}”" not in outcome.warnings]
                for name, found in zip(AWKWARD, stored):
                    pairs = [pair for pair in zip(found, self.columns[name]) if not is_same(*pair)]
                    if name in intact and not (suffix == "csv" and name == "spaces"):
                        self.assertEqual(pairs, [], name)
                if suffix != "xlsx" and suffix != "ods":  # They hold no geometry.
                    self.assert_read_as_keys(path, [name for name in intact if name != "spaces"])

    def assert_read_as_keys(self, path, names):
        name = self.random.choice(names)
        self.cover(path, ID_FIELD=name, GROUP_FIELDS=",".join(["n", *names]))
        for n, ids, *found in rows("out.gpkg", "n", "source_ids", *names):
            for each, value in [*zip(names, found), (name, json.loads(ids)[0])]:
                given = self.columns[each][int(n)]
                self.assertTrue(is_same(value, given), (each, value, given))

    @many_runs
    def test_as_ids_from_files_that_declare_no_types(self):
        for name in ("like_dates", "like_ints", "like_reals"):
            ids = sorted(AWKWARD[name][:2])
            source = make_layer(f"{name}.gpkg", THREE[:2], "EPSG:4326", ref=ids)
            for suffix in ("geojson", "geojsonl", "gml"):
                path = convert(source, f"{name}.{suffix}")
                Path(f"{name}.xsd").unlink(missing_ok=True)
                with self.subTest(path):
                    self.assertEqual(self.covers_of(path, ID_FIELD="ref"), [ids])


class Examples(ToolTest):
    def test_only_source_ids_is_an_array_in_geojson(self):
        notes = ["[1] see the deed [2]", "[007]"]
        self.cover(make_layer("in.gpkg", THREE[1:], note=notes), "o.geojson", GROUP_FIELDS="note")
        features = json.loads(Path("o.geojson").read_text())["features"]
        written = [each["properties"] for each in features]
        self.assertCountEqual([(each["note"], each["source_ids"]) for each in written],
                              zip(notes, ([1], [2])))

    def test_a_tiny_real_in_a_shapefile(self):
        source = make_layer("in.gpkg", THREE[1:], dose=[1e-20, 1.5], trace=[1e-300, 0.0])
        self.assertRegex(self.cover(source, LABELLED="l.shp").warnings, "values of “trace” do not")
        self.assertEqual(rows("l.shp", "dose"), [(1e-20,), (1.5,)])

    def test_the_fields_of_covers_are_exact_in_a_shapefile(self):
        random = seeded_random()
        sides = [random.random() * 10.0**power for power in range(-20, 21)]
        source = make_layer("in.gpkg", [square(side, 0, side) for side in sides],
                            name=random.choices(AWKWARD["spaces"] + AWKWARD["scripts"], k=41))
        fields = "cover_id", "source_ids", "n_sources", "area", "perimeter"
        self.cover(source, ID_FIELD="name")
        self.assertNotIn("read back", self.cover(source, "out.shp", ID_FIELD="name").warnings)
        self.assertEqual(rows("out.shp", *fields), rows("out.gpkg", *fields))
        speck = make_layer("speck.gpkg", [square(0, 0, 1e-40)])
        self.assertIn("“area” do not read back", self.cover(speck, "out.shp").warnings)

    def test_text_like_a_date_in_geojson(self):
        source = make_geojson("in.geojson", {"ref": "12-05-006"}, {"ref": "14-3-21"})
        self.assertEqual(self.covers_of(source, ID_FIELD="ref"), [["12-05-006", "14-3-21"]])

    def test_links_to_mapinfo(self):
        self.cover(make_layer("in.gpkg", THREE), LINKS="l.tab")
        self.assertEqual(rows("l.tab", "cover_id", "source_id"), [(1, 1), (1, 2), (2, 3)])

    def test_microseconds_stay_in_a_geopackage(self):
        moment = "2020-02-29T01:02:03.456789Z"
        dataset = ogr.Open(make_layer("in.gpkg", THREE[:1]), 1)
        dataset.ExecuteSQL('ALTER TABLE "in" ADD seen DATETIME')
        dataset.ExecuteSQL(f"""UPDATE "in" SET seen = '{moment}'""")
        del dataset
        self.cover("in.gpkg", LABELLED="l.gpkg")
        with closing(sqlite3.connect("l.gpkg")) as database:
            self.assertEqual(database.execute("SELECT seen FROM l").fetchall(), [(moment,)])
        self.assertIn("“seen”", self.cover("in.gpkg", LABELLED="l.fgb").warnings)

    def test_a_geopackage_has_no_nan(self):
        source = make_geojson("in.geojson", {"depth": math.nan}, {"depth": 1.5})
        self.assertIn("“depth”", self.cover(source, LABELLED="l.gpkg").warnings)
        self.assertEqual(id_lists("out.gpkg"), [[0, 1]])
