"""How the portable provider finds, starts and loses the command."""

import os
import shutil
import signal
import subprocess
import sys
import unittest
from pathlib import Path
from unittest import mock

from postgres import WithPostGis
from provider_test import IS_PORTABLE, ProviderTest, needs_provider
from tool_test import THREE, row_of_squares, rows

from convex_cover.errors import Unusable  # isort: skip
from convex_cover.portable import command

FOLDER = Path(sys.modules["convex_cover"].__file__).parent


def running_commands():
    children = "".join(path.read_text() for path in Path("/proc/self/task").glob("*/children"))
    return [int(pid) for pid in children.split()
            if Path(f"/proc/{pid}/comm").read_text() == "convex-cover\n"]


def kill_from(percent):
    def kill(_, reached):
        for pid in running_commands() if reached >= percent else []:
            os.kill(pid, signal.SIGKILL)
    return kill


@unittest.skipUnless(IS_PORTABLE, "the C++ provider starts no program")
@needs_provider("postgres")
class Running(WithPostGis, ProviderTest):
    def test_a_killed_command_changes_no_output(self):
        self.process(INPUT=self.memory_layer(THREE), OUTPUT="out.gpkg")
        log = self.error(
            INPUT=self.memory_layer(row_of_squares(9000, 2)), OUTPUT="out.gpkg",
            LABELLED=f"postgres://{self.connection} table=\"labelled\" (geom)",
            on_progress=kill_from(90))
        self.assertIn("stopped, with status -9. No output was changed.", log)
        self.assertEqual(rows("out.gpkg", "n_sources"), [(2,), (1,)])
        self.assertEqual(self.sql("SELECT * FROM pg_tables WHERE tablename ~ 'cover|labelled'"), "")
        self.assertEqual(running_commands(), [])

    def test_no_shell_and_no_password(self):
        table = f"postgres://{self.connection} password='s3cret' key='id' table=\"islands\" (geom)"
        with mock.patch.object(subprocess, "Popen", wraps=subprocess.Popen) as start:
            result = self.process(INPUT=table)
        self.assertEqual(result.values["COVER_COUNT"], 41)
        start.assert_called_once()
        self.assertEqual(start.call_args.args[0][1:], ["--hosted"])
        self.assertNotIn("shell", start.call_args.kwargs)
        self.assertNotIn("s3cret", repr(start.call_args) + result.log)


@unittest.skipUnless(IS_PORTABLE, "the C++ provider starts no program")
class Starting(ProviderTest):
    def setUp(self):
        super().setUp()
        here = Path("bin", command.platform_name())
        shutil.copytree(FOLDER / here, here)
        self.command = command.Command(self.folder)

    def test_it_gives_back_the_right_to_execute(self):
        self.command.path.chmod(0o644)
        self.assertEqual(self.command.describe()["tools"][0]["name"], "cover")

    def test_a_platform_without_a_program(self):
        with mock.patch("platform.machine", return_value="riscv64"):
            with self.assertRaisesRegex(Unusable, "no program for linux-riscv64.*scripts/install"):
                command.Command(self.folder)

    def test_a_damaged_program(self):
        self.command.path.write_bytes(b"\x7fELF")
        self.assertRaisesRegex(Unusable, "not run.*Exec format.*ZIP again", self.command.describe)

    def test_a_program_that_has_gone(self):
        self.command.path.unlink()
        self.assertRaisesRegex(Unusable, "has gone.*virus scanner", self.command.describe)

    def test_it_leaves_the_choice_of_a_c_plus_plus_library_to_gdal(self):
        self.assertNotIn(b"libstdc++", subprocess.check_output(["ldd", self.command.path]))

    def test_a_library_that_is_no_gdal(self):
        for library, words in (("/absent.so", "Could not load GDAL from /absent.so"),
                               ("libm.so.6", "lacks the function GDALVersionInfo")):
            done = subprocess.run([self.command.path, "cover", "a.shp", "b.shp"], text=True,
                                  capture_output=True, env=command.environment_for(library, []))
            self.assertEqual(done.returncode, 1)
            self.assertIn(words, done.stderr)
            self.assertEqual("needs GDAL 3.2 or later" in done.stderr, library == "libm.so.6")
