"""GeoParquet and Arrow. The host's GDAL may have drivers that this Python's lacks."""

import json
from pathlib import Path

from hosts import run_tool
from osgeo import ogr
from tool_test import (ISLANDS, THREE, ToolTest, crs_of, id_lists, make_layer, row_of_squares, rows,
                       shapes, write)

SUFFIXES = "parquet", "arrow"


class Columnar(ToolTest):
    def setUp(self):
        super().setUp()
        for suffix in SUFFIXES:
            outcome = run_tool("cover", INPUT=ISLANDS, OUTPUT=f"covers.{suffix}")
            if "This GDAL cannot write" in outcome.log:
                self.skipTest("this GDAL has no such driver")
            self.assertEqual((outcome.ok, outcome.warnings), (True, ""), outcome.log)

    def for_each_format(self, check):
        for suffix in SUFFIXES:
            with self.subTest(suffix):
                check(suffix)

    def test_covers_read_back_bit_for_bit(self):
        def check(suffix):
            self.cover(f"covers.{suffix}", "again.gpkg", ID_FIELD="source_ids", IDS_ARE_LISTS=True)
            self.assertEqual(id_lists("again.gpkg"), id_lists("out.gpkg"))
            self.assertEqual([shape.ExportToWkb() for shape in shapes("again.gpkg")],
                             [shape.ExportToWkb() for shape in shapes("out.gpkg")])

        self.cover(ISLANDS)
        self.for_each_format(check)

    def test_values_null_geometries_and_the_crs_stay(self):
        def check(suffix):
            self.cover(source, LABELLED=f"l.{suffix}", LINKS=f"links.{suffix}")
            self.cover(f"l.{suffix}", LABELLED="back.gpkg")
            self.assertEqual(rows("back.gpkg", "name", "big", "cover_id"),
                             [("é", 2**62, 1), (None, 1, 1), ("c", None, 2), ("d", 3, None)])
            self.assertEqual(crs_of("back.gpkg").GetAuthorityCode(None), "32633")

        source = make_layer("in.gpkg", [*THREE, ""], name=["é", None, "c", "d"],
                            big=[2**62, 1, None, 3])
        self.for_each_format(check)

    def test_rows_cross_the_ends_of_batches_unchanged(self):
        def check(suffix):
            self.cover(source, LABELLED=f"l.{suffix}")
            self.cover(f"l.{suffix}", "again.gpkg", LABELLED="back.gpkg")
            self.assertTrue(rows("back.gpkg", *columns) == list(zip(*columns.values())))
            self.assertEqual(id_lists("again.gpkg")[-1], [count - 1])

        count = 66000
        columns = {"name": [None if i % 7 == 3 else "é" * (i % 5) for i in range(count)],
                   "big": [None if i % 11 == 5 else 2**62 - i for i in range(count)],
                   "real": [None if i % 13 == 7 else i / 7 for i in range(count)]}
        source = make_layer("in.gpkg", row_of_squares(count, 20), **columns)
        self.for_each_format(check)
        self.cover(source, LABELLED="stream.arrows")
        Path("cut.arrows").write_bytes(Path("stream.arrows").read_bytes()[:-5000])
        self.assert_refused("Could not read all", "cut.arrows")

    def test_a_file_that_is_damaged_midway_is_an_error(self):
        def check(suffix):
            content = Path(f"covers.{suffix}").read_bytes()
            Path(f"bad.{suffix}").write_bytes(content[:8] + b"\xff" * 4000 + content[4008:])
            self.assert_refused("Could not", f"bad.{suffix}")

        self.for_each_format(check)

    def test_the_primary_geometry_column_is_read(self):
        dataset = ogr.Open(make_layer("in.gpkg", ["POINT (2 2)"]), 1)
        dataset.ExecuteSQL('ALTER TABLE "in" ADD border BLOB')
        wkb = ogr.CreateGeometryFromWkt(THREE[0]).ExportToWkb()
        dataset.ExecuteSQL(f"""UPDATE "in" SET border = x'{wkb.hex()}'""")
        del dataset
        self.cover("in.gpkg", LABELLED="lots.parquet")
        # GDAL always makes its first column the primary one, so the file's note is written over.
        content = Path("lots.parquet").read_bytes().decode("latin-1")
        start = content.rindex('{"version"')
        end = json.JSONDecoder().raw_decode(content, start)[1]
        note = json.dumps({"version": "1.0.0", "primary_column": "border", "columns": {
            name: {"encoding": "WKB", "crs": None} for name in ("geometry", "border")}})
        write("lots.parquet", content[:start] + note.ljust(end - start) + content[end:], "latin-1")
        self.assertIn("only “border” is read. The others: geometry", self.cover("lots.parquet").log)
        self.assertEqual(rows("out.gpkg", "area"), [(100,)])
