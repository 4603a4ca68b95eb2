"""Replaces every format that GDAL writes, in every state: all that the run does not own stays."""

import os
import shutil
import sqlite3
import subprocess
from contextlib import ExitStack, closing
from pathlib import Path

from hosts import run_tool
from osgeo import gdal
from other_program import editor
from tool_test import ToolTest, convert, make_layer, snapshot, square, write

# These must work. Any other format may be refused, but then too nothing changes.
USUAL = "gpkg sqlite shp shp.zip fgb geojson geojsonl csv gml kml xlsx ods tab mif dxf".split()
SAMPLE = ("gpkg", "shp", "geojson")
DATABASES = ("gpkg", "sqlite")
BYSTANDERS = ("out.txt", "out.qml", "out.qgz", "out.tif", "out.old.dbf", "out2.prj", "OUT.md")


def writable_suffixes():
    suffixes = set(USUAL)
    for number in range(gdal.GetDriverCount()):
        traits = gdal.GetDriver(number).GetMetadata()
        if "DCAP_VECTOR" in traits and "DCAP_CREATE" in traits:
            suffixes.update(traits.get("DMD_EXTENSIONS", "").split()[:1])
    return sorted(suffixes)


def feature_count(path):
    dataset = gdal.OpenEx(path, gdal.OF_VECTOR)
    return len(list(dataset.GetLayerByName("out") or dataset.GetLayer(0)))


def foreign_tables(path):
    """The rows of every table that a test has put there."""
    with closing(sqlite3.connect(path)) as database:
        names = database.execute("SELECT name FROM sqlite_master WHERE name LIKE 'their%' "
                                 "AND type IN ('table', 'view')").fetchall()
        return {name: database.execute(f"SELECT * FROM {name}").fetchall() for name, in names}


class Replacing(ToolTest):
    def setUp(self):
        super().setUp()
        places = [square(15, 60, 0.25), square(16, 60, 0.25)]
        self.source = os.path.abspath(make_layer("in.gpkg", places, "EPSG:4326"))

    def replace(self, output, **parameters):
        return run_tool("cover", INPUT=self.source, OUTPUT=os.path.abspath(output), **parameters)

    def states(self, output, stack):
        """Takes the dataset from one state to the next, and says whether a run must then work."""
        suffix = output.partition(".")[2]
        yield "as it was written", True
        for name in BYSTANDERS:
            if name != output:
                write(name, "not ours")
        yield "among files of the same name", True
        if suffix in DATABASES:
            convert(self.source, output, "-update", "-nln", "their_layer")
            with editor(output, "CREATE TABLE their_table AS SELECT 7",
                        "CREATE VIEW their_view AS SELECT * FROM their_table"):
                yield "with foreign tables, open elsewhere", True
            if suffix == "gpkg":
                subprocess.run(["gdal_create", "-q", "-outsize", "8", "8", "-burn", "5", "-a_ullr",
                                "0", "8", "8", "0", "-a_srs", "EPSG:3857", "-co",
                                "APPEND_SUBDATASET=YES", "-co", "RASTER_TABLE=their_tiles", output],
                               check=True)
                yield "with a raster", True
            with editor(output, "PRAGMA journal_mode = WAL", "INSERT INTO their_table VALUES (8)"):
                yield "with another's edits in its log", True
            with editor(output, "BEGIN IMMEDIATE", "INSERT INTO their_table VALUES (9)"):
                yield "locked", False
        elif Path(output).is_file():
            stack.enter_context(open(output, "rb"))
            yield "open elsewhere", True
        os.chmod(output, 0o555)
        yield "read-only", False

    def test_every_format_in_every_state(self):
        replaced = set()
        is_sample = "CONVEX_COVER_SAMPLE" in os.environ
        for suffix in SAMPLE if is_sample else writable_suffixes():
            os.chdir(self.folder)
            os.mkdir(suffix)
            os.chdir(suffix)
            output = f"out.{suffix}"
            first = self.replace(output, GAP=5)
            if not first.ok or not Path(output).exists():
                self.assertNotIn(suffix, USUAL, first.log)
                self.assertTrue(first.ok or snapshot() == {}, suffix)
                continue
            owned = set(snapshot()) | {output + "-wal", output + "-shm"}
            with ExitStack() as stack:
                for step, (state, works) in enumerate(self.states(output, stack)):
                    with self.subTest(suffix=suffix, state=state):
                        if self.check(output, owned, works, gap=5 * (step % 2)):
                            replaced.add(suffix)
            os.chmod(output, 0o755)
            shutil.rmtree(Path.cwd())
        self.assertLessEqual(set(SAMPLE if is_sample else USUAL), replaced)

    def check(self, output, owned, works, gap):
        suffix = output.partition(".")[2]
        before, tables = snapshot(), suffix in DATABASES and foreign_tables(output)
        outcome = self.replace(output, GAP=gap)
        after = snapshot()
        changed = {name for name in {*before, *after} if before.get(name, 0) != after.get(name, 0)}
        if suffix in USUAL or not works:
            self.assertEqual(outcome.ok, works, outcome.log)
        self.assertLessEqual(changed, owned if outcome.ok else {output + "-shm"})
        if suffix in DATABASES:
            self.assertEqual(foreign_tables(output), tables)
        if outcome.ok and suffix in USUAL:
            self.assertEqual(feature_count(output), 1 if gap else 2)
        return outcome.ok
