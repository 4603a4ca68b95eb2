"""Checks this copy of the plugin in the QGIS whose Python runs it: python self_check.py"""

from __future__ import annotations

import importlib
import os
import sys
import tempfile
from pathlib import Path

from qgis import core

SHAPES = ("POLYGON ((8 47,8.002 47,8.002 47.002,8 47))",
          "POLYGON ((8.001 47,8.003 47,8 47.1,8 47))",
          "POLYGON ((8.1 47,8.102 47,8.102 47.002,8.1 47))")


def faults(folder: str) -> list[str]:
    """Sends a temporary layer through each tool, by way of files of three formats."""
    layer = core.QgsVectorLayer("Polygon?crs=EPSG:4326", "shapes", "memory")
    for wkt in SHAPES:
        feature = core.QgsFeature()
        feature.setGeometry(core.QgsGeometry.fromWkt(wkt))
        layer.dataProvider().addFeature(feature)
    covers, pieces, simple = (os.path.join(folder, name) for name in ("é.gpkg", "a.shp", "a.fgb"))
    made = {"INPUT": layer, "GAP": 5, "UNITS": "meters"}
    steps: list[tuple[str, dict[str, object], str, int]] = [
        ("cover", {**made, "OUTPUT": covers}, "COVER_COUNT", 2),
        ("check", {**made, "COVERS": covers}, "VALID", True),
        ("decompose", {"INPUT": covers, "TOLERANCE": 0, "OUTPUT": pieces}, "PIECE_COUNT", 2),
        ("simplify", {"INPUT": covers, "MAX_CORNERS": 3, "OUTPUT": simple}, "CORNER_COUNT", 6)]
    found = []
    for tool, values, scalar, expected in steps:
        algorithm = core.QgsApplication.processingRegistry().algorithmById(f"convexcover:{tool}")
        if algorithm is None:
            return ["the plugin did not load"]
        feedback, context = core.QgsProcessingFeedback(), core.QgsProcessingContext()
        values.setdefault("OUTPUT", "memory:")
        results = algorithm.run(values, context, feedback)[0] or {}
        if results.get(scalar) != expected:
            found.append(f"{tool} gave {results}, not {scalar} = {expected}: {feedback.textLog()}")
    return found


def main() -> None:
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    application = core.QgsApplication([], False)
    application.initQgis()
    home = Path(__file__).resolve().parent
    sys.path[0] = str(home.parent)
    importlib.import_module(home.name).classFactory(None).initProcessing()
    with tempfile.TemporaryDirectory() as folder:
        found = faults(folder)
    verdict = "FAILED: " + "\n".join(found) if found else "PASSED"
    print(f"Convex Cover in QGIS {core.Qgis.versionInt()} on {sys.platform}: {verdict}", flush=True)
    os._exit(1 if found else 0)  # QGIS can crash while Python shuts down.


if __name__ == "__main__":
    main()
