import json
import os
import pty
import signal
import subprocess
import time
from pathlib import Path

from command_test import CommandTest
from hosts import BUILD, COMMAND
from tool_test import ISLANDS, convert, rows, snapshot


class Pipes(CommandTest):
    def test_from_one_tool_to_the_next(self):
        sequence = Path(convert(ISLANDS, "in.geojsonl")).read_text()
        covers = self.command("cover", "-", "-", input=sequence).stdout
        features = [json.loads(line) for line in covers.splitlines()]
        self.assertEqual(sum(feature["properties"]["n_sources"] for feature in features), 47)
        self.command("cover", "-", "again.gpkg", "--labelled", "labelled.gpkg", input=covers)
        self.assertEqual(len(rows("again.gpkg")), 41)
        self.assertEqual(len(rows("labelled.gpkg")), 41)

    def test_a_named_pipe_is_read_once(self):
        script = '"$0" cover --units meters --gap 1 --labelled l.gpkg <(cat "$1") out.gpkg'
        self.call("bash", "-c", script, COMMAND, ISLANDS)
        self.assertEqual((len(rows("out.gpkg")), len(rows("l.gpkg"))), (41, 47))

    def test_nothing_in_gives_nothing_out(self):
        self.assertEqual(self.command("cover", "-", "-", input="").stdout, "")

    def test_a_stream_that_is_cut_prints_nothing(self):
        sequence = Path(convert(ISLANDS, "in.geojsonl")).read_text()
        done = self.command("cover", "-", "-", input=sequence[:-99], status=1)
        self.assertEqual(done.stdout, "")
        self.assertIn("Could not read all of", done.stderr)

    def test_a_full_standard_output_is_an_error(self):
        done = self.call("sh", "-c", '"$0" cover "$1" - >/dev/full', COMMAND, ISLANDS, status=1)
        self.assertIn("standard output", done.stderr)

    def test_the_bar_shows_on_a_terminal(self):
        screen, terminal = pty.openpty()
        subprocess.run([COMMAND, "cover", ISLANDS, "a.gpkg"], stderr=terminal, check=True)
        self.assertRegex(os.read(screen, 1 << 16), rb"\r[^\n]*%")
        os.close(screen)
        os.close(terminal)


class Interruptions(CommandTest):
    def interrupt(self, words, is_time):
        with subprocess.Popen([COMMAND, "cover", "--overwrite", *words], stdin=subprocess.PIPE,
                              stderr=subprocess.DEVNULL,
                              env=dict(os.environ, TMPDIR=str(self.folder))) as process:
            while process.poll() is None and not is_time():
                time.sleep(0.002)
            process.send_signal(signal.SIGINT)
            self.assertEqual(process.wait(timeout=120), 130)

    def test_while_writing(self):
        self.call(BUILD / "tests/benchmarks/core_benchmark", "write", "town:plain:60000", "in.gpkg")
        for output in ("out.gpkg", "out.shp"):
            self.command("cover", ISLANDS, output)
            before = snapshot()
            self.interrupt(["in.gpkg", output, "--labelled", "labelled.geojson"],
                           lambda: list(self.folder.glob(".convex*/new/labelled*")))
            self.assertEqual(snapshot(), before)

    def test_while_waiting_for_input(self):
        self.interrupt(["-", "out.gpkg"], lambda: list(self.folder.glob("*convex*/*")))
        self.assertEqual(os.listdir(), [])
