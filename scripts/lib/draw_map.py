"""Draws layers to a PNG: draw_map.py PICTURE LAYER[=STYLE]..., the lowest layer first."""

import sys
from pathlib import Path

from qgis.core import (
    QgsApplication, QgsFillSymbol, QgsMapRendererSequentialJob, QgsMapSettings, QgsVectorLayer,
)
from qgis.PyQt.QtCore import QSize

STYLES = Path(__file__).resolve().parents[2] / "resources" / "styles"
WIDTH = 1000


def load(argument: str) -> QgsVectorLayer:
    path, _, style = argument.rpartition("=")
    has_style = (STYLES / f"{style}.qml").exists()
    layer = QgsVectorLayer(path if has_style else argument)
    if not layer.isValid():
        sys.exit(f"Cannot open {argument}")
    if has_style:
        layer.loadNamedStyle(str(STYLES / f"{style}.qml"))
    else:
        land = QgsFillSymbol.createSimple({"color": "#66705f", "outline_style": "no"})
        layer.renderer().setSymbol(land)
    return layer


def draw(picture: str, arguments: list[str]) -> None:
    settings = QgsMapSettings()
    layers = [load(argument) for argument in reversed(arguments)]
    settings.setLayers(layers)
    extent = settings.fullExtent()
    extent.scale(1.04)
    settings.setOutputSize(QSize(WIDTH, round(WIDTH * extent.height() / extent.width())))
    settings.setExtent(extent)
    job = QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    if not job.renderedImage().save(picture):
        sys.exit(f"Cannot write {picture}")


if __name__ == "__main__":
    application = QgsApplication([], False)
    application.initQgis()
    draw(sys.argv[1], sys.argv[2:])
    application.exitQgis()
