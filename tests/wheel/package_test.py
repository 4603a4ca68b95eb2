"""What the tests of the installed package share."""

import importlib.util
import os
import tempfile
import unittest
from pathlib import Path

import geopandas
from shapely import LineString, Point, box

ROOT = Path(__file__).resolve().parents[2]
ISLANDS = ROOT / "resources/solomon_islands.geojson"
MANUAL = ROOT / "docs/python.md"


def needs(module):
    """scripts/lib/test-package installs it, but the Python under Wine has only the package."""
    return unittest.skipIf(os.name == "nt" and not importlib.util.find_spec(module), f"no {module}")


def town():
    shapes = [box(0, 0, 10, 10), box(5, 5, 15, 15), LineString([(50, 0), (60, 0)]), Point(90, 90)]
    return geopandas.GeoDataFrame({"height": [1.0, 2.0, 3.0, 4.0], "name": list("wxyz")},
                                  geometry=shapes, index=["b", "a", "c", "d"], crs=32633)


class PackageTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(folder.name)
