"""GeoParquet and Arrow. The host's GDAL may have drivers that this Python's lacks."""

import os
import subprocess
from pathlib import Path

from hosts import run_tool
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
        library = Path(os.environ.get("CONVEX_COVER_GDAL", "/usr/lib/libgdal.so"))
        ogr2ogr = library.parents[1] / "bin/ogr2ogr"
        write("lots.csv", f'centre,border\nPOINT (2 2),"{THREE[0]}"\n')
        words = ["-f", "Parquet", "lots.parquet", "lots.csv", "-oo", "GEOM_POSSIBLE_NAMES=*",
                 "-oo", "KEEP_GEOM_COLUMNS=NO"]
        if not ogr2ogr.exists() or subprocess.call([ogr2ogr, *words], stderr=subprocess.DEVNULL):
            self.skipTest("this GDAL has no such driver")
        content = Path("lots.parquet").read_bytes()
        write("lots.parquet", content.replace(b'"primary_column":"centre"',
                                              b'"primary_column":"border"'))
        self.assertIn("only “border” is read. The others: centre", self.cover("lots.parquet").log)
        self.assertEqual(rows("out.gpkg", "area"), [(100,)])
