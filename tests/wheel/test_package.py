"""The installed Python package. scripts/lib/test-package runs this in a new virtual environment."""

import importlib
import inspect
import json
import re
import shutil
import subprocess
import sys
import textwrap
import warnings
from pathlib import Path
from unittest import mock

import convexcover
import geopandas
import manual
from convexcover import program
from package_test import ISLANDS, MANUAL, ROOT, PackageTest, needs, town

COMMAND = Path(sys.executable).with_name("convex-cover")


class Package(PackageTest):
    def test_covers_of_all_kinds_list_the_index(self):
        covers = convexcover.cover(town())
        self.assertEqual(list(covers.geom_type), ["Polygon", "LineString", "Point"])
        self.assertEqual(list(covers.source_ids), [["b", "a"], ["c"], ["d"]])
        self.assertEqual((covers.crs.to_epsg(), covers.attrs), (32633, {"cover_count": 3}))

    def test_further_outputs(self):
        covers, links, labelled = convexcover.cover(town(), links=True, labelled=True)
        self.assertEqual(list(links.source_id), ["b", "a", "c", "d"])
        self.assertEqual(dict(labelled.cover_id), {"b": 1, "a": 1, "c": 2, "d": 3})
        self.assertEqual(list(labelled.name), list("wxyz"))

    def test_the_index_is_listed_whatever_columns_the_frame_has(self):
        labelled = convexcover.cover(town(), labelled=True)[1]
        self.assertEqual(list(convexcover.cover(labelled).source_ids), [["b", "a"], ["c"], ["d"]])
        lines = convexcover.separators(town()[1:3], max_distance=40)
        self.assertEqual((list(lines.cover_a), list(lines.cover_b)), (["a"], ["c"]))

    def test_each_tool_takes_what_another_gives(self):
        covers = convexcover.cover(town(), margin_field="height", id_field="name")
        self.assertTrue(convexcover.check(town(), covers=covers, margin_field="height").empty)
        simple = convexcover.simplify(covers, max_corners=4, fence="zones.plan")
        self.assertEqual(list(simple.source_ids), [["w", "x"], ["y"], ["z"]])
        self.assertIn("geoFence", Path("zones.plan").read_text())
        self.assertEqual(len(convexcover.separators(simple, max_distance=40)), 1)
        self.assertEqual(convexcover.decompose(town()[:2], tolerance=0).area.sum(), 175)

    def test_it_agrees_with_its_command(self):
        subprocess.run([COMMAND, "cover", "-q", "--gap=2000", "--units=meters", ISLANDS, "a.gpkg"],
                       check=True)
        expected = geopandas.read_file("a.gpkg")
        for source in (ISLANDS, geopandas.read_file(ISLANDS)):
            covers = convexcover.cover(source, gap=2000, units="meters")
            self.assertEqual(list(covers.geometry.to_wkb()), list(expected.geometry.to_wkb()))
            self.assertEqual(list(covers.source_ids), list(map(json.loads, expected.source_ids)))

    def test_warnings_and_errors_are_pythons_own(self):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            convexcover.cover(ISLANDS, gap=0.1)
        self.assertRegex(str(caught[0].message), "set units to meters")
        self.assertEqual(caught[0].filename, __file__)
        self.assertRaisesRegex(convexcover.Error, "^gap must be", convexcover.cover, town(), gap=-1)
        self.assertRaises(TypeError, convexcover.cover, town(), gapp=1)
        self.assertRaisesRegex(convexcover.Error, "^all_layers applies only to a file",
                               convexcover.cover, town(), all_layers=True)

    def test_the_functions_describe_themselves(self):
        gap = inspect.signature(convexcover.cover).parameters["gap"]
        self.assertEqual((gap.annotation, gap.default), ("float | str", 0))
        self.assertIn("Covers at most this far apart merge", convexcover.cover.__doc__)

    def test_every_parameter_is_a_keyword_or_the_result(self):
        for tool in json.loads(subprocess.check_output([COMMAND, "--json-usage"]))["tools"]:
            keywords = inspect.signature(getattr(convexcover, tool["name"])).parameters
            left = {each["name"] for each in tool["parameters"]} - {
                keyword.upper().rstrip("_") for keyword in keywords}
            self.assertLessEqual(left, {"OUTPUT", "OUTPUT_LINES", "OUTPUT_POINTS"}, tool["name"])

    def test_outlines_and_fences(self):
        outlines = convexcover.outline(town(), max_total_corners=12, margin=1, output_crs=4326)
        self.assertEqual(outlines.crs.to_epsg(), 4326)
        self.assertEqual(sorted(sum(outlines.source_ids, [])), list("abcd"))
        zones = convexcover.fence(town(), autopilot="px4", margin=1, fence=Path("zones.plan"))
        self.assertEqual(sorted(sum(zones.source_ids, [])), list("abcd"))
        self.assertIn("geoFence", Path("zones.plan").read_text())

    @needs("mypy")
    def test_a_type_checker_knows_the_functions(self):
        Path("use.py").write_text(textwrap.dedent("""\
            import convexcover
            covers, links = convexcover.cover("a.gpkg", gap=1, links=True)
            with convexcover.Router("a.gpkg", margin="2 m") as router:
                router.route((0, 0), (1, 1))
                router.route((0, 0), (1, 1), margin=1)
            convexcover.cover("a.gpkg", units="metric")
            """))
        done = subprocess.run([sys.executable, "-m", "mypy", "--no-error-summary", "--config-file",
                               Path(__file__).with_name("mypy.ini"), "use.py"],
                              capture_output=True, text=True)
        self.assertEqual(re.findall(r"^(.*): error", done.stdout, re.M), ["use.py:5", "use.py:6"],
                         done.stdout + done.stderr)

    def test_the_source_archive_holds_what_the_build_reads(self):
        with mock.patch("sys.path", [str(ROOT / "scripts/lib"), *sys.path]):
            name = importlib.import_module("wheel_backend").build_sdist(".")
        self.assertEqual(name, f"convexcover-{convexcover.__version__}.tar.gz")
        shutil.unpack_archive(name)
        source = Path(name.removesuffix(".tar.gz")).resolve()
        self.assertIn(f"Version: {convexcover.__version__}\n", (source / "PKG-INFO").read_text())
        subprocess.run([sys.executable, "-c", "import sys, pathlib, wheel_backend as backend; "
                        "program = pathlib.Path(sys.argv[1]); "
                        "backend.write_wheel(pathlib.Path(), program, program, 'any')",
                        program.PROGRAM], cwd=source / "scripts/lib", check=True)
        if shutil.which("cmake"):
            subprocess.run(["cmake", "-S", source, "-B", "build", "-DCONVEX_COVER_PLUGIN=OFF"],
                           check=True, stdout=subprocess.DEVNULL)

    def test_the_examples_in_the_manual(self):
        Path("python.md").write_text(MANUAL.read_text("utf-8").split("## Layers too large")[0],
                                     "utf-8")
        self.assertTrue(manual.follow(self, Path("python.md"), "wheel"))
