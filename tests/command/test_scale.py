"""What a run holds in memory, and what happens when it cannot."""

import os
import signal
import sqlite3
import subprocess
import time
import unittest
from contextlib import closing

from command_test import CommandTest
from hosts import BUILD, COMMAND
from tool_test import ISLANDS, make_layer, row_of_squares, rows, snapshot

IS_SANITIZED = "CONVEX_COVER_SANITIZED" in os.environ
measures_memory = unittest.skipIf(IS_SANITIZED, "a sanitizer takes memory of its own")


class Labelling(CommandTest):
    def megabytes(self, *words):
        return int(self.call("/usr/bin/time", "-f", "%M", COMMAND, "cover", "-q", "--overwrite",
                             *words).stderr) / 1000

    @measures_memory
    def test_it_does_not_hold_the_attributes(self):
        make_layer("in.gpkg", row_of_squares(2000, 2), notes=["x" * 50_000] * 2000)
        plain = self.megabytes("in.gpkg", "out.gpkg")
        for labelled in ("l.gpkg", "in.gpkg|layername=l"):
            self.assertLess(
                self.megabytes("-l", "in", "in.gpkg", "out.gpkg", "--labelled", labelled),
                plain + 25)
            self.assertEqual(rows(labelled, "notes", "cover_id")[-1], ("x" * 50_000, 2000))

    def test_an_input_that_changes_between_its_readings(self):
        changes = ("UPDATE shapes SET name = 'new' WHERE fid = 9",
                   "UPDATE shapes SET geom = (SELECT max(geom) FROM shapes) WHERE fid = 9",
                   "DELETE FROM shapes WHERE fid = 30000",
                   "INSERT INTO shapes (geom) SELECT geom FROM shapes LIMIT 1")
        for change in changes[-1:] if IS_SANITIZED else changes:
            self.call(BUILD / "tests/benchmarks/core_benchmark", "write", "town:plain:30000",
                      "in.gpkg")
            with closing(sqlite3.connect("in.gpkg", isolation_level=None)) as database:
                database.execute("ALTER TABLE shapes ADD name TEXT")
                with subprocess.Popen([COMMAND, "cover", "in.gpkg", "out.geojson", "--labelled",
                                       "l.gpkg"], stderr=subprocess.PIPE, text=True) as process:
                    while process.poll() is None and not list(self.folder.glob(".conv*/new/out*")):
                        time.sleep(0.002)
                    process.send_signal(signal.SIGSTOP)
                    database.execute(change)
                    process.send_signal(signal.SIGCONT)
                    self.assertIn("INPUT has changed during the run", process.stderr.read())
            self.assertEqual((process.returncode, os.listdir()), (1, ["in.gpkg"]))
            os.remove("in.gpkg")


class Threads(CommandTest):
    def test_every_stage_gives_the_same_on_one_thread_and_on_several(self):
        self.call(BUILD / "tests/benchmarks/core_benchmark", "write", "town:plain:20000", "in.gpkg")
        for suffix in ("gpkg", "fgb"):
            for threads in "14":
                self.command("cover", "--threads", threads, "in.gpkg", f"{threads}.{suffix}",
                             "--labelled", f"l{threads}.{suffix}", "--gap", "0.1")
            self.assertEqual(rows(f"1.{suffix}", "source_ids"), rows(f"4.{suffix}", "source_ids"))
            self.assertEqual(rows(f"l1.{suffix}", "cover_id"), rows(f"l4.{suffix}", "cover_id"))


@measures_memory
class MemoryCap(CommandTest):
    def test_a_job_that_does_not_fit(self):
        make_layer("in.gpkg", row_of_squares(30_000, 10))  # With their margins, 1.9 GB.
        self.command("cover", ISLANDS, "out.gpkg")
        before = snapshot()
        done = self.call("sh", "-c", 'ulimit -v 1000000; exec "$0" "$@"', COMMAND, "cover",
                         "--overwrite", "--threads", "2", "--margin", "1", "--segments", "1000",
                         "in.gpkg", "out.gpkg", status=1)
        self.assertIn("Out of memory. Take the layer in parts", done.stderr)
        self.assertEqual(snapshot(), before)

    def capped(self, *options):
        return self.call("sh", "-c", 'ulimit -v 1000000; exec "$0" "$@"', COMMAND, "decompose",
                         "--threads", "2", "--margin", "1", "--tolerance", "0", *options,
                         "in.gpkg", "out.gpkg", status=1).stderr

    def test_another_tool_gives_its_own_advice(self):
        make_layer("in.gpkg", row_of_squares(30_000, 10))
        self.assertRegex(self.capped("--segments", "1000"), "in parts.*fewer --segments")

    def test_crossings_that_do_not_fit_are_refused_with_their_number(self):
        make_layer("in.gpkg", [line for at in range(0, 9000, 10) for line in (
            f"LINESTRING ({at} -5, {at + 1} 9000)", f"LINESTRING (-5 {at}, 9000 {at + 1})")])
        self.assertRegex(self.capped(), r"about 3\.\d+ million times.*room for 1\.28 million")
