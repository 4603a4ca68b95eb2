"""GeoParquet and Arrow. The host's GDAL may have drivers that this Python's lacks."""

import json
from pathlib import Path

from hosts import run_tool
from osgeo import ogr
from tool_test import ISLANDS, THREE, ToolTest, crs_of, id_lists, make_layer, rows, shapes, write


class Columnar(ToolTest):
    def for_each_format(self, check):
        for suffix in ("parquet", "arrow"):
            with self.subTest(suffix):
                outcome = run_tool("cover", INPUT=ISLANDS, OUTPUT=f"covers.{suffix}")
                if "This GDAL cannot write" in outcome.log:
                    self.skipTest("this GDAL has no such driver")
                self.assertEqual((outcome.ok, outcome.warnings), (True, ""), outcome.log)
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

    def test_the_primary_geometry_column_is_read(self):
        dataset = ogr.Open(make_layer("in.gpkg", ["POINT (2 2)"]), 1)
        dataset.ExecuteSQL('ALTER TABLE "in" ADD border BLOB')
        wkb = ogr.CreateGeometryFromWkt(THREE[0]).ExportToWkb()
        dataset.ExecuteSQL(f"""UPDATE "in" SET border = x'{wkb.hex()}'""")
        del dataset
        outcome = run_tool("cover", INPUT="in.gpkg", OUTPUT="out.gpkg", LABELLED="lots.parquet")
        if "This GDAL cannot write" in outcome.log:
            self.skipTest("this GDAL has no such driver")
        # GDAL always makes its first column the primary one, so the file's note is written over.
        content = Path("lots.parquet").read_bytes().decode("latin-1")
        start = content.rindex('{"version"')
        end = json.JSONDecoder().raw_decode(content, start)[1]
        note = json.dumps({"version": "1.0.0", "primary_column": "border", "columns": {
            name: {"encoding": "WKB", "crs": None} for name in ("geometry", "border")}})
        write("lots.parquet", content[:start] + note.ljust(end - start) + content[end:], "latin-1")
        self.assertIn("only “border” is read. The others: geometry", self.cover("lots.parquet").log)
        self.assertEqual(rows("out.gpkg", "area"), [(100,)])
