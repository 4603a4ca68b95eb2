"""Runs the real qgis_process, with the built plugin in a scratch profile."""

import json
import subprocess
import tempfile
import unittest
from pathlib import Path

from hosts import ROOT, with_new_profile
from osgeo import ogr

ogr.UseExceptions()
QGIS_PROCESS = ROOT / "scripts" / "qgis-process"
ISLANDS = ROOT / "resources" / "solomon_islands.geojson"


def rows(path, *fields):
    dataset = ogr.Open(str(path))
    return [tuple(feature[field] for field in fields) for feature in dataset.GetLayer(0)]


def shapes(path):
    dataset = ogr.Open(str(path))
    return [feature.geometry().Clone() for feature in dataset.GetLayer(0)]


class ProcessTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        profile = tempfile.TemporaryDirectory()
        cls.addClassCleanup(profile.cleanup)
        cls.environment = with_new_profile(profile.name)

    def setUp(self):
        folder = tempfile.TemporaryDirectory(prefix="данные 数据 ")
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def call(self, *command, ok=True, **environment):
        """An empty value unsets a variable."""
        variables = {k: v for k, v in dict(self.environment, **environment).items() if v}
        done = subprocess.run(
            command, env=variables, cwd=self.folder, text=True,
            capture_output=True, timeout=600, stdin=subprocess.DEVNULL,
        )
        self.assertEqual(done.returncode == 0, ok, done.stdout + done.stderr)
        return done

    def command(self, algorithm, **parameters):
        return [QGIS_PROCESS, "run", algorithm, "--", *(f"{k}={v}" for k, v in parameters.items())]

    def process(self, algorithm, **parameters):
        """Returns the results."""
        command = self.command(algorithm, **parameters)
        command.insert(2, "--json")
        return json.loads(self.call(*command).stdout)["results"]

    def cover(self, **parameters):
        return self.process("convexcover:cover", **parameters)

    def refusal(self, **parameters):
        """Returns what a run that must fail prints."""
        done = self.call(*self.command("convexcover:cover", **parameters), ok=False)
        return done.stdout + done.stderr

    def town(self, name, count):
        """Writes that many squares, of which none meet."""
        dataset = ogr.GetDriverByName("GPKG").CreateDataSource(str(self.folder / name))
        dataset.CreateLayer("town", None, ogr.wkbPolygon, ["SPATIAL_INDEX=NO"]).SyncToDisk()
        dataset.ExecuteSQL(
            f"WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < {count}) "
            "INSERT INTO town(geom) SELECT AsGPB(BuildMbr(i % 250 * 2, i / 250 * 2, "
            "i % 250 * 2 + 1, i / 250 * 2 + 1)) FROM n")

    def geojson(self, *features):
        """Writes (WKT, properties) pairs in a projected CRS."""
        path = self.folder / "in.geojson"
        path.write_text(json.dumps({
            "type": "FeatureCollection",
            "crs": {"type": "name", "properties": {"name": "EPSG:3857"}},
            "features": [
                {"type": "Feature", "properties": properties,
                 "geometry": json.loads(ogr.CreateGeometryFromWkt(wkt).ExportToJson())}
                for wkt, properties in features
            ],
        }))
        return path
