"""gdal vector convex-…. scripts/test-in verbs runs this on GDAL 3.12 and 3.13."""

import json
import unittest

import manual
from arrow_files import categories, write_table
from command_test import DRIVER_PATH, CommandTest
from hosts import COMMAND
from osgeo import gdal
from samples import make_vrt
from tool_test import ISLANDS, THREE, convert, id_lists, make_layer, rows, shapes, snapshot

gdal.SetConfigOption("GDAL_DRIVER_PATH", DRIVER_PATH)
gdal.AllRegister()


class Verbs(CommandTest):
    def verb(self, tool, *words, **options):
        return self.call("gdal", "vector", f"convex-{tool}", *words, **options)

    def test_a_window_and_the_other_spelling_of_a_choice(self):
        words = "--gap=2000", "--units=metres", "--bbox=155,-9,160,0", ISLANDS
        self.command("cover", *words, "a.gpkg")
        self.verb("cover", *words, "b.gpkg")
        self.assertTrue(0 < len(shapes("a.gpkg")) < 30)
        self.assertEqual(id_lists("a.gpkg"), id_lists("b.gpkg"))

    def test_faults_make_the_check_fail(self):
        self.command("cover", ISLANDS, "covers.gpkg")
        self.verb("check", "--covers=covers.gpkg", ISLANDS, "none.gpkg")
        self.verb("check", "--covers=covers.gpkg", "--gap=1", ISLANDS, "faults.gpkg", status=1)
        self.assertTrue(rows("faults.gpkg", "fault"))

    def test_help_and_usage(self):
        self.assertIn("convex-cover", self.call("gdal", "vector", "--help").stdout)
        self.assertIn("--gap", self.verb("cover", "--help").stdout)
        usage = json.loads(self.verb("cover", "--json-usage").stdout)
        units, = (each for each in usage["input_arguments"] if each["name"] == "units")
        self.assertEqual(units["choices"], ["crs", "meters"])

    def test_nothing_is_overwritten_unasked_and_no_input_at_all(self):
        make_layer("in.gpkg", THREE)
        self.verb("cover", "in.gpkg", "out.gpkg")
        before = snapshot()
        self.verb("cover", "in.gpkg", "out.gpkg", status=1)
        done = self.verb("cover", "--overwrite", "in.gpkg", "in.gpkg", status=1)
        self.assertIn("would overwrite --input", done.stderr)
        self.verb("cover", "--overwrite", "--gap=-1", "in.gpkg", "out.gpkg", status=1)
        self.assertEqual(snapshot(), before)

    def test_update_and_overwrite_layer(self):
        def run(*words, output="in.gpkg", status=0):
            return self.verb("cover", "--layer=in", *words, "in.gpkg", output, status=status).stderr

        make_layer("in.gpkg", THREE)
        run("--update", "--output-layer=covers", "--gap=100")
        run(output="one.kml")
        before = snapshot()
        self.assertIn("--overwrite-layer", run("--update", "--output-layer=covers", status=1))
        self.assertIn("--overwrite-layer", run("--update", output="one.kml", status=1))
        self.assertIn("would overwrite --input", run("--overwrite-layer", status=1))
        for option in ("--update", "--overwrite-layer"):
            self.assertIn("does not exist", run(option, output="new.gpkg", status=1))
            self.assertIn("can be added only",
                          run(option, "--output-layer=two", output="one.kml", status=1))
        self.assertEqual(snapshot(), before)
        for layer in ("covers", "more"):
            run("--overwrite-layer", f"--output-layer={layer}")
            self.assertEqual(id_lists(f"in.gpkg|layername={layer}"), [[1, 2], [3]])
        self.assertEqual(len(shapes("in.gpkg|layername=in")), 3)
        run("--overwrite-layer", "--gap=100", output="one.kml")
        self.assertEqual(len(shapes("one.kml")), 1)

    def test_an_open_dataset_is_guarded(self):
        make_layer("in.gpkg", THREE)
        make_vrt("in.vrt", convert("in.gpkg", "in.shp"))
        before = snapshot()
        for source, output in ("in.gpkg", "in.gpkg"), ("in.shp", "./in.shp"), ("in.vrt", "in.shp"):
            for option in ("overwrite", "overwrite_layer"):
                with self.assertRaisesRegex(Exception, "would overwrite --input"):
                    gdal.Run("vector", "convex-cover", input=gdal.OpenEx(source), output=output,
                             **{option: True})
        self.assertEqual(snapshot(), before)
        gdal.Run("vector", "convex-cover", input=gdal.OpenEx("in.gpkg"), output="in.gpkg",
                 update=True, output_layer="covers")
        self.assertEqual(id_lists("in.gpkg|layername=covers"), [[1, 2], [3]])

    def test_an_open_parquet_file_gives_its_true_values_or_a_warning(self):
        write_table("in.parquet", 4, kind=categories(), n=[1, 2, 3, 4])
        source, warnings = gdal.OpenEx("in.parquet"), []

        def run():
            with gdal.ExceptionMgr(useExceptions=False):
                gdal.PushErrorHandler(lambda _kind, _code, text: warnings.append(text))
                gdal.Run("vector", "convex-cover", input=source, output="out.gpkg", gap=100,
                         group_fields=["kind"], overwrite=True)
                gdal.PopErrorHandler()

        run()
        self.assertEqual((id_lists("out.gpkg"), rows("out.gpkg", "kind")),
                         ([[0, 3], [1, 2]], [("a",), ("b",)]))
        self.assertNotIn("codes", str(warnings))
        source.GetLayer().SetAttributeFilter("n > 1")
        run()
        self.assertIn("may be wrong: kind. Give the file", str(warnings))

    def test_from_python(self):
        shown = []
        source = gdal.VectorTranslate("", make_layer("in.gpkg", THREE), format="MEM",
                                      preserveFID=True)
        for output in ({"output": "out.gpkg"}, {"output": "", "output_format": "MEM"}):
            with gdal.Run("vector", "convex-cover", input=source, **output,
                          progress=lambda share, *_: shown.append(share) or True) as run:
                outputs = run.Outputs()
                self.assertEqual(outputs["cover-count"], 2)
                self.assertEqual(len(outputs["output"].GetLayer(0)), 2)
        self.assertEqual((id_lists("out.gpkg"), shown[-1]), ([[1, 2], [3]], 1))
        with self.assertRaisesRegex(Exception, "Cancelled"):
            gdal.Run("vector", "convex-cover", input="in.gpkg", output="no.gpkg",
                     progress=lambda *_: False)

    @unittest.skipIf(int(gdal.VersionInfo()) < 3130000, "this GDAL has no external step")
    def test_the_examples_in_the_manual(self):
        path = f'PATH="{COMMAND.parent}:$PATH" GDAL_DRIVER_PATH="{DRIVER_PATH}"'
        self.assertTrue(sum(manual.follow(self, page, "verbs", f"export {path}")
                            for page in manual.PAGES))
