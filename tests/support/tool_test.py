"""A test case that works in a scratch folder, with ways to make inputs and to read outputs."""

import json
import os
import tempfile
import unittest
from pathlib import Path

from hosts import ROOT, run_tool
from osgeo import gdal, ogr, osr

gdal.UseExceptions()
ogr.UseExceptions()
QGIS_DATA = "/usr/share/qgis/resources/data"
ISLANDS = ROOT / "resources/solomon_islands.geojson"


def needs_gdal_3_4(lack):
    return unittest.skipIf(int(gdal.VersionInfo()) < 3040000, f"this GDAL {lack}")


def square(x, y, side=10):
    corners = (x, y), (x + side, y), (x + side, y + side), (x, y + side), (x, y)
    return "POLYGON ((%s))" % ",".join(f"{a!r} {b!r}" for a, b in corners)


# The first two overlap.
THREE = [square(0, 0), square(5, 5), square(50, 0)]


def row_of_squares(count, step):
    return [square(i * step, 0, 1) for i in range(count)]


def crs(name):
    system = osr.SpatialReference()
    system.SetFromUserInput(name)
    system.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return system


def moved(wkt, source, target):
    geometry = ogr.CreateGeometryFromWkt(wkt)
    geometry.Transform(osr.CoordinateTransformation(crs(source), crs(target)))
    return geometry.ExportToWkt()


def make_layer(path, wkts, system="EPSG:32633", options=(), /, **columns):
    """Writes a GeoPackage or a Shapefile. A column takes the type of its first value."""
    driver = ogr.GetDriverByName("GPKG" if path.endswith(".gpkg") else "ESRI Shapefile")
    dataset = driver.CreateDataSource(path)
    layer = dataset.CreateLayer(Path(path).stem, system and crs(system), options=list(options))
    for name, values in columns.items():
        kind = {int: ogr.OFTInteger64, float: ogr.OFTReal}.get(type(values[0]), ogr.OFTString)
        layer.CreateField(ogr.FieldDefn(name, kind))
    layer.StartTransaction()
    for i, wkt in enumerate(wkts):
        feature = ogr.Feature(layer.GetLayerDefn())
        if wkt:
            feature.SetGeometry(ogr.CreateGeometryFromWkt(wkt))
        for column, values in enumerate(columns.values()):
            feature[column] = values[i]
        layer.CreateFeature(feature)
    layer.CommitTransaction()
    return path


def make_geojson(path, *properties):
    """Overlapping squares, one for each set of properties."""
    features = [{"type": "Feature", "properties": each, "geometry": json.loads(
        ogr.CreateGeometryFromWkt(square(5 * i, 5 * i)).ExportToJson())}
        for i, each in enumerate(properties)]
    return write(path, json.dumps({"type": "FeatureCollection", "features": features}))


def write(path, content, encoding="utf-8"):
    Path(path).write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
    return path


def convert(source, path, *options):
    """As ogr2ogr does it."""
    gdal.VectorTranslate(path, str(source), options=list(options))
    return path


def open_layer(source):
    """The dataset, which must outlive the layer, and the layer. `source` may name the layer."""
    path, _, name = str(source).partition("|layername=")
    dataset = ogr.Open(path)
    return dataset, dataset.GetLayerByName(name) if name else dataset.GetLayer(0)


def rows(source, *fields):
    dataset, layer = open_layer(source)
    return [tuple(feature[field] for field in fields) for feature in layer]


def shapes(source):
    dataset, layer = open_layer(source)
    return [feature.geometry() and feature.geometry().Clone() for feature in layer]


def crs_of(source):
    dataset, layer = open_layer(source)
    return layer.GetSpatialRef() and layer.GetSpatialRef().Clone()


def id_lists(source):
    lists = [value for value, in rows(source, "source_ids")]
    return [json.loads(value) if isinstance(value, str) else value for value in lists]


def snapshot():
    """The bytes of every file in the working folder, and None for each folder in it."""
    return {str(path): path.read_bytes() if path.is_file() else None for path in Path().rglob("*")}


class ToolTest(unittest.TestCase):
    maxDiff = 2000

    def setUp(self):
        folder = tempfile.TemporaryDirectory(prefix="обложка 覆盖 ")
        self.addCleanup(folder.cleanup)
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(folder.name)
        self.folder = Path(folder.name)

    def find(self, name):
        """A file of real data, in one of the folders that CONVEX_COVER_DATA lists with colons."""
        folders = [*os.environ.get("CONVEX_COVER_DATA", "").split(":"), QGIS_DATA]
        found = [Path(each, name) for each in folders if each and Path(each, name).exists()]
        return found[0] if found else self.skipTest(f"{name} is not in CONVEX_COVER_DATA")

    def run_tool(self, tool, source, output="out.gpkg", **parameters):
        outcome = run_tool(tool, INPUT=source, OUTPUT=output, **parameters)
        self.assertTrue(outcome.ok, outcome.log)
        return outcome

    def cover(self, source, output="out.gpkg", **parameters):
        return self.run_tool("cover", source, output, **parameters)

    def covers_of(self, source, **parameters):
        """The source_ids of the polygons, the segments and the points. Sets self.outcome."""
        self.outcome = self.cover(source, OUTPUT_LINES="out.b.gpkg", OUTPUT_POINTS="out.c.gpkg",
                                  **parameters)
        return id_lists("out.gpkg") + id_lists("out.b.gpkg") + id_lists("out.c.gpkg")

    def assert_refused(self, words, source, output="out.gpkg", tool="cover", **parameters):
        """The run fails, says `words`, and changes no file."""
        before = snapshot()
        outcome = run_tool(tool, INPUT=source, OUTPUT=output, **parameters)
        self.assertFalse(outcome.ok, outcome.log)
        self.assertIn(words, outcome.log)
        after = snapshot()
        self.assertEqual([name for name in {*before, *after}
                          if before.get(name, 0) != after.get(name, 0)], [], "files changed")
        return outcome
