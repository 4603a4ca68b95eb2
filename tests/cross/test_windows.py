"""The command for Windows, under Wine. scripts/test-in wine sets up what this needs."""

import json
import os
import shutil
import signal
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

from command_test import CommandTest
from hosts import COMMAND
from tool_test import (ISLANDS, THREE, convert, id_lists, make_layer, row_of_squares, rows,
                       snapshot)

PYTHON = ["wine", os.environ["CONVEX_COVER_WINDOWS_PYTHON"], "-B"]
HOLDER = "import sys; held = open(sys.argv[1], 'rb'); print('open', flush=True); sys.stdin.read()"


@contextmanager
def held_open(path):
    """By a Windows program, which lets others read and write it but not rename it, as GDAL does."""
    with subprocess.Popen([*PYTHON, "-c", HOLDER, path], stdin=subprocess.PIPE,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True) as holder:
        assert holder.stdout.readline() == "open\n"
        yield


def in_windows(path):
    return "Z:" + os.path.abspath(path).replace("/", "\\")


class Command(CommandTest):
    def test_paths_with_spaces_and_accents(self):
        os.mkdir("Mes données")
        source = convert(ISLANDS, "Mes données/îles Salomon 島.shp")
        for suffix in ("gpkg", "shp", "geojson", "fgb", "csv"):
            output = f"Mes données/côte à côte ✓.{suffix}"
            for _ in range(2):
                self.command("cover", "--overwrite", in_windows(source), in_windows(output))
            self.assertEqual(len(rows(output, "cover_id")), 41, suffix)
        self.assertEqual(list(Path().rglob(".convex*")), [])

    def test_a_field_and_a_message_keep_their_letters(self):
        source = make_layer("in.gpkg", THREE, **{"näme": ["å", "b", "c"]})
        self.command("cover", "--id-field", "näme", source, "out.gpkg")
        self.assertEqual(id_lists("out.gpkg"), [["b", "å"], ["c"]])
        self.assertIn("no field “größe”",
                      self.error_of("cover", "--id-field", "größe", source, "other.gpkg"))

    def test_the_input_is_known_in_another_spelling(self):
        source = make_layer("in.shp", THREE)
        self.assertIn("would overwrite INPUT",
                      self.error_of("cover", "--overwrite", source, in_windows("IN.SHP")))

    def test_a_file_that_is_open_is_refused_and_stays(self):
        source = make_layer("in.gpkg", THREE)
        for output, held in (("a.fgb", "a.fgb"), ("b.shp", "b.shp"), ("b.shp", "b.dbf")):
            self.command("cover", "--overwrite", source, output)
            before = snapshot()
            with held_open(held):
                error = self.error_of("cover", "--overwrite", "--gap", "99", source, output)
            self.assertIn("close any program that is using it", error)
            self.assertTrue(snapshot() == before, f"{held}: {os.listdir()}")

    def test_a_table_in_a_geopackage_that_is_open_is_replaced(self):
        source = make_layer("in.gpkg", THREE)
        self.command("cover", source, "out.gpkg")
        with held_open("out.gpkg"):
            self.command("cover", "--overwrite", "--gap", "99", source, "out.gpkg")
        self.assertEqual(id_lists("out.gpkg"), [[1, 2, 3]])

    def test_ctrl_c_changes_nothing(self):
        source = make_layer("in.gpkg", row_of_squares(30000, 2))
        self.command("cover", ISLANDS, "out.geojson")
        before = snapshot()
        with subprocess.Popen([COMMAND, "cover", "--overwrite", source, "out.geojson"],
                              stderr=subprocess.PIPE, text=True) as process:
            while process.poll() is None and not list(Path().glob(".convex*/new/*")):
                time.sleep(0.005)
            process.send_signal(signal.SIGINT)
            self.assertIn("Cancelled", process.stderr.read())
        self.assertEqual(process.returncode, 130)
        self.assertTrue(snapshot() == before, os.listdir())

    def test_the_standard_streams_carry_plain_bytes(self):
        lines = Path(convert(ISLANDS, "in.geojsonl")).read_bytes()
        done = subprocess.run([COMMAND, "cover", "-", "-"], input=lines, capture_output=True)
        self.assertEqual(len([json.loads(line) for line in done.stdout.splitlines()]), 41)
        self.assertNotIn(b"\r", done.stdout)


class Provider(CommandTest):
    def test_the_provider_finds_gdal_and_runs_the_command(self):
        shutil.copytree(os.environ["CONVEX_COVER_PLUGINS"], "Mes extensions é")
        shutil.copy(ISLANDS, "îles.geojson")
        done = subprocess.run(
            [*PYTHON, Path(__file__).with_name("in_windows_python.py"),
             in_windows("Mes extensions é"), in_windows(os.environ["CONVEX_COVER_WHEEL"])],
            input=b"", stdout=subprocess.PIPE, stderr=subprocess.STDOUT, timeout=600)
        report = done.stdout.decode(errors="replace")
        print(report, file=sys.stderr)
        self.assertEqual(done.returncode, 0)
        self.assertEqual(len(rows("côtes.gpkg", "cover_id")), 41)
