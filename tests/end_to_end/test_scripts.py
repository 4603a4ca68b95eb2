import json
import shutil
import zipfile
from pathlib import Path

from harness import BUILD, ISLANDS, QGIS_PROCESS, ROOT, ProcessTest, rows


class Scripts(ProcessTest):
    def test_demo(self):
        picture = BUILD / "solomon_islands.png"
        picture.unlink(missing_ok=True)
        self.assertIn("by 41 cover(s)", self.call(ROOT / "scripts/demo").stdout)
        self.assertEqual(picture.read_bytes()[1:4], b"PNG")
        self.call(ROOT / "scripts/demo", ISLANDS, "my covers.gpkg")
        self.assertEqual(len(rows(self.folder / "my covers.gpkg", "cover_id")), 41)

    def test_install(self):
        done = self.call(ROOT / "scripts/install", QGIS_PLUGINPATH="",
                         QGIS_CUSTOM_CONFIG_PATH=str(self.folder / "config"))
        self.assertIn("convexcover:separators", done.stdout)

    def test_a_build_for_another_qgis_or_qt_says_so(self):
        plugin = self.folder / "convex_cover"
        shutil.copytree(BUILD / "plugins/convex_cover", plugin)
        built = json.loads((plugin / "build.json").read_text())
        for change, words in (({"qgis": "3.10.1"}, "built for QGIS 3.10.1"), ({"qt": 4}, "Qt 4"),
                              ({"library": "absent.so"}, "cannot load its library")):
            (plugin / "build.json").write_text(json.dumps({**built, **change}))
            done = self.call(QGIS_PROCESS, "list", QGIS_PLUGINPATH=str(self.folder))
            self.assertNotIn("convexcover:", done.stdout)
            self.assertIn(words, done.stderr)
            self.assertIn("rebuild", done.stderr)

    def test_the_zip_in_qgis_desktop(self):
        package = self.call(ROOT / "scripts/package", "native").stdout.splitlines()[0]
        with zipfile.ZipFile(package) as archive:
            self.assertEqual({name.split("/")[0] for name in archive.namelist()}, {"convex_cover"})
            for name in archive.namelist():
                self.assertNotIn(bytes(BUILD), archive.read(name), name)
        self.call(
            "timeout", "120", "xvfb-run", "-a", ROOT / "scripts/lib/qgis-desktop",
            Path(__file__).with_name("in_desktop.py"), QGIS_PLUGINPATH="", PLUGIN_ZIP=package,
            QGIS_CUSTOM_CONFIG_PATH=str(self.folder / "config"), ISLANDS=str(ISLANDS),
        )
        loaded = "loaded: 41 graduatedSymbol"
        self.assertEqual((self.folder / "seen.txt").read_text().splitlines(),
                         ["installed: 3", "unloaded: None", loaded, loaded])
        counts = [len(rows(self.folder / f"batch{gap}.gpkg", "cover_id")) for gap in (0, 100)]
        self.assertEqual(counts, [41, 1])

    def test_the_documented_program_builds_against_the_installed_core(self):
        page = (ROOT / "docs/library.md").read_text()
        for language, name in (("cpp", "main.cpp"), ("cmake", "CMakeLists.txt")):
            (self.folder / name).write_text(page.split(f"```{language}\n")[1].split("```")[0])
        prefix = self.folder / "prefix"
        self.call("cmake", "-S", ROOT / "core", "-B", "core", "-DCMAKE_BUILD_TYPE=None",
                  "-DCMAKE_UNITY_BUILD=ON", "-DCMAKE_UNITY_BUILD_BATCH_SIZE=12")
        self.call("cmake", "--build", "core", "--parallel", "2")
        self.call("cmake", "--install", "core", "--prefix", prefix)
        shutil.rmtree(self.folder / "core")
        self.call("cmake", "-S", ".", "-B", "program", f"-DCMAKE_PREFIX_PATH={prefix}")
        self.call("cmake", "--build", "program")
        self.assertEqual(self.call("program/example").stdout,
                         "4 corners, 2 shapes\n1 corners, 1 shapes\n")
