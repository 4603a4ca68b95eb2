"""The installed Python package. scripts/lib/test-package runs this in a new virtual environment."""

import inspect
import json
import os
import signal
import subprocess
import sys
import tempfile
import threading
import unittest
import warnings
from pathlib import Path

import convexcover
import geopandas
import manual
from shapely import LineString, Point, box

ROOT = Path(__file__).resolve().parents[2]
ISLANDS = ROOT / "resources/solomon_islands.geojson"
COMMAND = Path(sys.executable).with_name("convex-cover")


def town():
    shapes = [box(0, 0, 10, 10), box(5, 5, 15, 15), LineString([(50, 0), (60, 0)]), Point(90, 90)]
    return geopandas.GeoDataFrame({"height": [1.0, 2.0, 3.0, 4.0], "name": list("wxyz")},
                                  geometry=shapes, index=["b", "a", "c", "d"], crs=32633)


class Package(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(folder.name)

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

    @unittest.skipIf(sys.platform == "win32", "Windows has no named pipe among its files")
    def test_ctrl_c(self):
        signal.signal(signal.SIGINT, signal.default_int_handler)  # A background job ignores it.
        os.mkfifo("never.geojsonl")
        threading.Timer(1, os.kill, (os.getpid(), signal.SIGINT)).start()
        self.assertRaises(KeyboardInterrupt, convexcover.cover, "never.geojsonl")
        self.assertRaises(ChildProcessError, os.waitpid, -1, os.WNOHANG)

    def test_the_examples_in_the_manual(self):
        self.assertTrue(manual.follow(self, ROOT / "docs/python.md", "wheel"))
