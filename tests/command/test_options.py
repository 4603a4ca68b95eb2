import json
import os
import re
import zipfile

from command_test import CommandTest
from hosts import COMMAND, ROOT
from tool_test import (ISLANDS, THREE, convert, id_lists, make_layer, open_layer, rows, snapshot,
                       write)


class Describing(CommandTest):
    def test_the_version_is_that_of_the_plugin(self):
        version = re.search(r"^version=(.*)", (ROOT / "metadata.txt").read_text(), re.M)[1]
        self.assertIn(f"convex-cover {version},", self.command("--version").stdout)

    def test_help_lists_every_parameter_of_the_usage_and_an_example(self):
        tools = json.loads(self.command("--json-usage").stdout)["tools"]
        self.assertLessEqual({"cover", "separators", "check"}, {tool["name"] for tool in tools})
        for tool in tools:
            self.assertEqual(json.loads(self.command(tool["name"], "--json-usage").stdout), tool)
            text = self.command(tool["name"], "--help").stdout
            self.assertIn(f"Example:\n  convex-cover {tool['name']} ", text)
            for name in (parameter["name"] for parameter in tool["parameters"]):
                option = "--" + name.lower().replace("_", "-")
                self.assertIn(name if name in ("INPUT", "OUTPUT") else option, text)

    def test_an_open_option_that_a_table_does_not_take_is_named(self):
        done = self.command("cover", "--oo", "HEADERS=YES", "--oo", "MERGE_SEPARATOR=YES",
                            write("in.csv", "x,y\n1,2\n"), "out.gpkg")
        self.assertEqual(re.findall(r"open option (\w+)", done.stderr), ["MERGE_SEPARATOR"])

    def test_it_needs_neither_qt_nor_qgis(self):
        self.assertNotRegex(self.call("ldd", COMMAND).stdout, "libQt|libqgis")


class CommonOptions(CommandTest):
    def setUp(self):
        super().setUp()
        make_layer("in.gpkg", THREE, name=["a", "b", "c"])

    def test_results_go_to_standard_output_and_all_else_to_standard_error(self):
        done = self.command("cover", "--json", ISLANDS, "a.gpkg")
        self.assertEqual(json.loads(done.stdout), {"COVER_COUNT": 41})
        self.assertIn("41 covers", done.stderr)
        self.assertNotIn("\r", done.stderr)
        done = self.command("cover", "-q", "in.gpkg", "b.gpkg")
        self.assertEqual(done.stdout + done.stderr, "")

    def test_an_output_that_exists_needs_leave(self):
        for output in ("a.gpkg", "a.shp", "a.geojson", "in.gpkg|layername=covers"):
            self.command("cover", "in.gpkg", output)
            before = snapshot()
            self.assertIn("--overwrite", self.error_of("cover", "--gap", "99", "in.gpkg", output))
            self.assertEqual(snapshot(), before)
            self.command("cover", "--gap", "99", "--overwrite", "in.gpkg", output)
            self.assertEqual(rows(output, "n_sources"), [(3,)])

    def test_a_further_output_that_exists_stops_all(self):
        write("links.csv", "mine\n")
        self.assertIn("--overwrite", self.error_of("cover", "in.gpkg", "a.gpkg", "--links",
                                                   "links.csv"))
        self.assertEqual(sorted(os.listdir()), ["in.gpkg", "links.csv"])

    def test_a_side_file_that_exists_needs_leave_too(self):
        self.command("cover", "in.gpkg", "a.shp")
        os.remove("a.shp")
        before = snapshot()
        self.assertIn("--overwrite", self.error_of("cover", "--gap", "99", "in.gpkg", "a.shp"))
        self.assertEqual(snapshot(), before)

    def test_layers_and_filters(self):
        convert(ISLANDS, "in.gpkg", "-update", "-nln", "islands")
        self.command("cover", "-l", "islands", "in.gpkg", "a.gpkg", "--output-layer", "made")
        self.assertEqual(len(rows("a.gpkg|layername=made")), 41)
        self.command("cover", "--where", "name <> 'b'", "--id-field", "name", "in.gpkg", "b.gpkg")
        self.assertEqual(id_lists("b.gpkg"), [["a"], ["c"]])
        self.assertIn("in, islands", self.error_of("cover", "-l", "nope", "in.gpkg", "c.gpkg"))
        self.assertIn("nope", self.error_of("cover", "--where", "nope > 1", "in.gpkg", "c.gpkg"))

    def test_options_reach_gdal(self):
        write("a.geojson", json.dumps({"type": "Feature", "properties": {"a": {"b": 7}},
                                       "geometry": {"type": "Point", "coordinates": [1, 2]}}))
        self.command("cover", "--oo", "FLATTEN_NESTED_ATTRIBUTES=YES", "--id-field", "a_b",
                     "--margin", "1", "a.geojson", "a.data", "-f", "GPKG", "--co", "VERSION=1.3",
                     "--lco", "GEOMETRY_NAME=shape", "--config", "OGR_CURRENT_DATE",
                     "2001-02-03T00:00:00.000Z")
        os.rename("a.data", "a.gpkg")
        dataset, layer = open_layer("a.gpkg")
        self.assertEqual((id_lists("a.gpkg"), layer.GetGeometryColumn()), ([[7]], "shape"))
        content = snapshot()["a.gpkg"]
        self.assertEqual(int.from_bytes(content[60:64], "big"), 10300)
        self.assertIn(b"2001-02-03T", content)

    def test_archives(self):
        convert("in.gpkg", "in.shp")
        with zipfile.ZipFile("in.zip", "w") as archive:
            for suffix in ("shp", "shx", "dbf", "prj"):
                archive.write(f"in.{suffix}", f"folder/in.{suffix}")
        for source in ("in.zip", "/vsizip/in.zip/folder/in.shp"):
            self.command("cover", "--overwrite", source, "a.gpkg")
            self.assertEqual(id_lists("a.gpkg"), [[0, 1], [2]])

    def test_any_number_of_threads_gives_the_same(self):
        printed = {self.command("cover", "--threads", count, ISLANDS, "-").stdout
                   for count in ("1", "2", "7")}
        self.assertEqual(len(printed), 1)

    def test_check_exits_with_two_on_faults(self):
        self.command("cover", "in.gpkg", "covers.gpkg")
        done = self.command("check", "--json", "--covers", "covers.gpkg", "in.gpkg", "a.gpkg")
        self.assertIs(json.loads(done.stdout)["VALID"], True)
        done = self.command("check", "--json", "--covers", "in.gpkg", "in.gpkg", "b.gpkg", status=2)
        self.assertIs(json.loads(done.stdout)["VALID"], False)
        self.assertEqual(rows("b.gpkg", "fault"), [("covers_meet",)])

    def test_mistakes_are_named(self):
        for words, named in ((["covr", "in.gpkg", "a.gpkg"], "cover, "),
                             ([], "--help"),
                             (["cover", "in.gpkg"], "OUTPUT"),
                             (["cover", "--gapp", "1", "in.gpkg", "a.gpkg"], "--help"),
                             (["cover", "--gap", "2x", "in.gpkg", "a.gpkg"], "--gap"),
                             (["cover", "--gap", "-1", "in.gpkg", "a.gpkg"], "--gap"),
                             (["cover", "--units", "feet", "in.gpkg", "a.gpkg"], "meters"),
                             (["cover", "--threads", "x", "in.gpkg", "a.gpkg"], "--threads"),
                             (["cover", "--lco", "A", "in.gpkg", "a.gpkg"], "KEY=VALUE"),
                             (["cover", "-f", "Nope", "in.gpkg", "a.gpkg"], "Nope"),
                             (["cover", "in.gpkg", "a.nope"], "suffix"),
                             (["cover", "nope.gpkg", "a.gpkg"], "Could not open INPUT"),
                             (["check", "in.gpkg", "a.gpkg"], "--covers")):
            self.assertIn(named, self.error_of(*words))
        self.assertEqual(os.listdir(), ["in.gpkg"])
