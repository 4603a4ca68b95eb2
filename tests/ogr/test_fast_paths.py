"""Each fast way to read or write gives the values of the slow one, on every type."""

import re
import sqlite3
from contextlib import closing
from pathlib import Path

from hosts import run_tool
from osgeo import gdal, ogr
from samples import make_vrt
from seeded import many_runs, seeded_random
from tool_test import ToolTest, convert, crs, make_layer, square

MOMENTS = ["2020-02-29T01:02:03.456", "1969-12-31T23:59:59.000", "2038-01-19T03:14:08.001"]
# By name: the type, the subtype and some values.
PLAIN = {
    "flag": (ogr.OFTInteger, ogr.OFSTBoolean, [0, 1]),
    "short": (ogr.OFTInteger, ogr.OFSTInt16, [-32768, 32767, 0]),
    "whole": (ogr.OFTInteger, 0, [-2**31, 2**31 - 1, 7]),
    "long": (ogr.OFTInteger64, 0, [-2**63 + 1, 2**63 - 1, 2**53 + 1]),
    "single": (ogr.OFTReal, ogr.OFSTFloat32, [0.5, -3.25, 2.0**100]),
    "real": (ogr.OFTReal, 0, [0.1 + 0.2, 5e-324, 1.7976931348623157e308, 3.0, float("inf")]),
    "text": (ogr.OFTString, 0, ["", " a ", "007", "東京🙂", "[1]", "a\nb", "x" * 300]),
    "bytes": (ogr.OFTBinary, 0, ["00", "FF00FE", "41"]),
}
FLAGLESS = {name: column for name, column in PLAIN.items() if name != "flag"}
OTHER = {
    "json": (ogr.OFTString, ogr.OFSTJSON, ['{"a":1}', "[1,2]"]),
    "day": (ogr.OFTDate, 0, ["2020-02-29", "1969-12-31", "1600-01-01"]),
    "local": (ogr.OFTDateTime, 0, MOMENTS),
    "utc": (ogr.OFTDateTime, 0, [moment + "Z" for moment in MOMENTS]),
    "zoned": (ogr.OFTDateTime, 0, [moment + "+05:45" for moment in MOMENTS]),
}
SHAPES = [square(0, 0), "POLYGON ((0 0,0 9,9 9,9 0,0 0),(1 1,2 1,2 2,1 1))", "POLYGON EMPTY", None]
# SQLite lets any column hold any of these.
CELLS = [0, 2, -1, 2**40, 1.5, "", "12", "1.5x", b"ab", "2020-02-30", "2020-19-01", "2020/01/02",
         "2020-01-02T03:04:05Z", "2020-01-02 03:04:05.120", "2020-01-02T03:04:05.000+00:00",
         "2020-01-02T29:04:05.000Z", "2020-01-02T03:04:05.000-03:30"]
ALL = "1 = 1"


def stored(path):
    """The columns of a GeoPackage's table with their types, and its rows with their shapes."""
    name = Path(path).stem
    with closing(sqlite3.connect(path)) as database:
        columns = [row[1:3] for row in database.execute(f"PRAGMA table_info({name})")
                   if row[1] in ("n", *PLAIN, *OTHER)]
        listed = ", ".join(f'"{column}"' for column, _ in columns)
        # Some versions of GDAL leave out a fraction of a second that is 0.
        values = [tuple(re.sub(r"\.000(?!\d)", "", cell) if isinstance(cell, str) else cell
                        for cell in row)
                  for row in database.execute(f"SELECT {listed} FROM {name} ORDER BY n")]
    dataset = ogr.Open(path)
    layer = dataset.ExecuteSQL(f"SELECT geom FROM {name} ORDER BY n")
    shapes = [each.geometry() and each.geometry().ExportToIsoWkt() for each in layer]
    dataset.ReleaseResultSet(layer)
    return [columns, *zip(values, shapes)]


class FastPaths(ToolTest):
    def setUp(self):
        super().setUp()
        self.random = seeded_random()

    def make_source(self, columns, shapes=SHAPES, count=200):
        dataset = gdal.GetDriverByName("GPKG").Create("source.gpkg", 0, 0, 0, gdal.GDT_Unknown)
        layer = dataset.CreateLayer("source", crs("EPSG:32633"), ogr.wkbPolygon)
        layer.CreateField(ogr.FieldDefn("n", ogr.OFTInteger64))
        for name, (kind, subtype, _) in columns.items():
            field = ogr.FieldDefn(name, kind)
            field.SetSubType(subtype)
            layer.CreateField(field)
        layer.StartTransaction()
        for n in range(1, count + 1):
            feature = ogr.Feature(layer.GetLayerDefn())
            feature["n"] = n
            for name, (kind, _, values) in columns.items():
                value = self.random.choice([*values, None])
                if kind == ogr.OFTBinary and value:
                    feature.SetFieldBinaryFromHexString(name, value)
                else:
                    feature[name] = value
            shape = self.random.choice(shapes)
            feature.SetGeometry(shape and ogr.CreateGeometryFromWkt(shape))
            layer.CreateFeature(feature)
        layer.CommitTransaction()
        return "source.gpkg"

    def copy(self, source, path, **parameters):
        """Skips the test if the host's GDAL lacks the format."""
        outcome = run_tool("cover", INPUT=source, OUTPUT=path.replace(".", "_covers."),
                           LABELLED=path, **parameters)
        if "This GDAL cannot write" in outcome.log:
            self.skipTest("this GDAL has no such driver")
        self.assertTrue(outcome.ok, outcome.log)
        return path

    def assert_same(self, first, second):
        first, second = stored(first), stored(second)
        self.assertGreater(len(first), 100)
        self.assertEqual(len(first), len(second))
        for one, other in zip(first, second):
            self.assertEqual(one, other)

    @many_runs
    def test_the_scan_of_a_geopackage(self):
        columns = {**PLAIN, **OTHER}
        dataset = ogr.Open(self.make_source(columns), 1)
        dataset.StartTransaction()
        for name in columns:
            for cell in CELLS:
                literal = f"x'{cell.hex()}'" if isinstance(cell, bytes) else repr(cell)
                dataset.ExecuteSQL(f'UPDATE source SET "{name}" = {literal} '
                                   f"WHERE n = {self.random.randint(1, 200)}")
        # GDAL reads a view itself.
        for statement in (
                "CREATE VIEW seen AS SELECT * FROM source",
                "INSERT INTO gpkg_contents (table_name, data_type, srs_id) "
                "VALUES ('seen', 'features', 32633)",
                "INSERT INTO gpkg_geometry_columns "
                "VALUES ('seen', 'geom', 'POLYGON', 32633, 0, 0)"):
            dataset.ExecuteSQL(statement)
        dataset.CommitTransaction()
        del dataset
        slow = self.copy("source.gpkg|layername=seen", "slow.gpkg")
        self.assert_same(self.copy("source.gpkg|layername=source", "fast.gpkg"), slow)
        self.assert_same(self.copy("source.gpkg|layername=source", "some.gpkg", WHERE=ALL), slow)

    @many_runs
    def test_the_bulk_insert(self):
        source = self.make_source({**PLAIN, **OTHER})
        self.copy(source, "fast.gpkg")
        # GDAL writes the rows itself where a field is the key.
        self.assert_same(self.copy(source, "slow.gpkg", LCO="FID=n"), "fast.gpkg")

    def check_batches(self, path, layer):
        Path("slow.gpkg").unlink(missing_ok=True)
        # A VRT gives nothing but GDAL's own features.
        original = self.copy(make_vrt("slow.vrt", (path, layer)), "slow.gpkg")
        self.assert_same(self.copy(path, "fast.gpkg"), original)
        self.assert_same(self.copy(path, "filtered.gpkg", WHERE=ALL), original)
        self.assert_same(self.copy(path, "box.gpkg", BBOX="-1,-1,99,99"), original)

    @many_runs
    def test_batches_from_flatgeobuf(self):
        for columns in (FLAGLESS, PLAIN, {**PLAIN, **OTHER}):
            source = self.make_source(columns, SHAPES[:2])
            self.check_batches(convert(source, f"in{len(columns)}.fgb"), "source")

    @many_runs
    def test_batches_from_parquet_and_arrow(self):
        # GDAL's features misread a time before 1970. test_arrow_types.py has those.
        later = {name: (kind, subtype, [value for value in values if "1969-12-31T" not in value])
                 for name, (kind, subtype, values) in OTHER.items()}
        for columns in (PLAIN, {**PLAIN, **later}):
            source = self.make_source(columns, SHAPES[:2])
            for suffix in ("parquet", "arrow"):
                self.check_batches(self.copy(source, f"in.{suffix}"), "in")

    @many_runs
    def test_batches_to_parquet_and_arrow(self):
        source = self.make_source(FLAGLESS)
        for suffix, option in (("parquet", "ROW_GROUP_SIZE=64"), ("arrow", "BATCH_SIZE=64")):
            self.copy(self.copy(source, f"slow.{suffix}", LCO=option), "slow.gpkg")
            self.copy(self.copy(source, f"fast.{suffix}"), "fast.gpkg")
            self.assert_same("fast.gpkg", "slow.gpkg")

    def test_no_writer_cuts_a_text_at_a_nul(self):
        dataset = ogr.Open(make_layer("in.gpkg", SHAPES[:1], note=["a"]), 1)
        dataset.ExecuteSQL("""UPDATE "in" SET note = CAST(x'610062' AS TEXT)""")
        del dataset
        for suffix in ("gpkg", "sqlite", "csv", "geojson", "shp", "fgb", "parquet", "arrow"):
            outcome = run_tool("cover", INPUT="in.gpkg", OUTPUT="o.gpkg", LABELLED=f"l.{suffix}")
            self.assertRegex(outcome.log, "“note” in LABELLED holds a NUL|This GDAL cannot write")
            self.assertFalse(outcome.ok)

    def test_a_filter_or_an_odd_cell_costs_no_microseconds(self):
        moment = "2020-02-29T01:02:03.456789Z"
        dataset = ogr.Open(make_layer("in.gpkg", SHAPES[:1], n=[1]), 1)
        dataset.ExecuteSQL('ALTER TABLE "in" ADD utc DATETIME')
        dataset.ExecuteSQL(f"""UPDATE "in" SET utc = '{moment}', n = 1.5""")
        del dataset
        self.assertEqual(stored(self.copy("in.gpkg|subset=n > 0", "l.gpkg"))[1][0], (1, moment))
