import gzip
import json
import shutil
import zipfile

import manual
from harness import ISLANDS, QGIS_PROCESS, ProcessTest, rows
from hosts import BUILD, ROOT


class Scripts(ProcessTest):
    def test_demo(self):
        picture = BUILD / "solomon_islands.png"
        picture.unlink(missing_ok=True)
        self.assertIn("by 41 covers", self.call(ROOT / "scripts/demo").stdout)
        self.assertEqual(picture.read_bytes()[1:4], b"PNG")
        self.call(ROOT / "scripts/demo", ISLANDS, "my covers.gpkg")
        self.assertEqual(len(rows(self.folder / "my covers.gpkg", "cover_id")), 41)

    def test_install(self):
        done = self.call(ROOT / "scripts/install", QGIS_PLUGINPATH="",
                         QGIS_CUSTOM_CONFIG_PATH=str(self.folder / "config"))
        self.assertIn("convexcover:separators", done.stdout)

    def test_the_native_zip_outlives_the_qgis_that_it_was_built_for(self):
        package = self.call(ROOT / "scripts/package", "native").stdout.splitlines()[0]
        with zipfile.ZipFile(package) as archive:
            self.assertEqual({name.split("/")[0] for name in archive.namelist()}, {"convex_cover"})
            for name in archive.namelist():
                self.assertNotIn(bytes(BUILD), archive.read(name), name)
            archive.extractall(self.folder)
        record = self.folder / "convex_cover/build.json"
        built = json.loads(record.read_text())
        command = self.command("convexcover:cover", INPUT=ISLANDS, OUTPUT="out.gpkg")
        for change in ({"qgis": "3.10.1"}, {"qt": 4}, {"library": "absent.so"}):
            record.write_text(json.dumps({**built, **change}))
            self.assertIn("by 41 covers", self.call(*command, QGIS_PLUGINPATH=self.folder).stdout)

        shutil.rmtree(self.folder / "convex_cover/bin")
        done = self.call(QGIS_PROCESS, "list", QGIS_PLUGINPATH=self.folder)
        self.assertNotIn("convexcover:", done.stdout)
        self.assertRegex(done.stderr, "has no program for linux-.*Install the ZIP")

    def test_the_deb_of_the_command(self):
        package = self.call(ROOT / "scripts/package", "command").stdout.strip()
        self.call("dpkg-deb", "--extract", package, ".")
        self.assertIn("by 41 covers",
                      self.call("usr/bin/convex-cover", "cover", ISLANDS, "out.gpkg").stderr)
        self.assertEqual(len(list(self.folder.glob("usr/lib/*/gdalplugins/ogr_ConvexCover.so"))), 1)
        page = gzip.decompress((self.folder / "usr/share/man/man1/convex-cover.1.gz").read_bytes())
        for words in (rb"\-\-gap\fR \fI\&DISTANCE", rb"\-\-overwrite", b".SH SEPARATORS"):
            self.assertIn(words, page)

    def test_the_documented_program_builds_against_the_installed_core(self):
        install, program, project = manual.examples_in(ROOT / "docs/library.md")
        (self.folder / "main.cpp").write_text(program.code)
        (self.folder / "CMakeLists.txt").write_text(project.code)
        # The same commands, but with the library that is compiled already.
        steps = install.code.replace("-S core", f"-S '{ROOT}/core'")
        self.assertIn("cmake --build build-core", steps)
        self.call("bash", "-ec", steps.replace(
            "cmake --build build-core", f"cp '{BUILD}/core/libconvex_cover_core.a' build-core"),
            HOME=str(self.folder))
        shutil.rmtree(self.folder / "build-core")
        self.call("cmake", "-S", ".", "-B", "program", f"-DCMAKE_PREFIX_PATH={self.folder}/.local")
        self.call("cmake", "--build", "program")
        self.assertEqual(self.call("program/example").stdout, project.printed)
