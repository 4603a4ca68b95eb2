"""Runs inside QGIS Desktop: follows the tutorial and saves what is on the screen."""

import os
import traceback
from typing import Any

import processing
import qgis.utils
from processing.modeler.ModelerDialog import ModelerDialog
from qgis.core import QgsApplication, QgsProcessingModelAlgorithm
from qgis.PyQt.QtCore import QEventLoop, QTimer
from qgis.PyQt.QtGui import QColor
from qgis.PyQt.QtWidgets import QDockWidget


def pause() -> None:
    loop = QEventLoop()
    QTimer.singleShot(1500, loop.quit)
    loop.exec()


def save(widget: Any, name: str) -> None:
    pause()
    widget.grab().save(f"{os.environ['PICTURES']}/{name}.png")


def use_toolbox() -> None:
    iface = qgis.utils.iface
    iface.mainWindow().resize(1250, 720)
    islands = iface.addVectorLayer(os.environ["ISLANDS"], "solomon_islands", "ogr")
    islands.renderer().symbol().setColor(QColor("#66705f"))
    iface.mainWindow().findChild(QDockWidget, "Browser").hide()
    toolbox = qgis.utils.plugins["processing"].toolbox
    toolbox.show()
    toolbox.searchBox.setText("convex")

    dialog = processing.createAlgorithmDialog("convexcover:cover")
    dialog.resize(900, 940)
    dialog.show()
    save(dialog, "dialog")
    dialog.runButton().click()
    while not dialog.runButton().isEnabled():
        pause()
    dialog.close()
    iface.mapCanvas().zoomToFullExtent()
    save(iface.mainWindow(), "toolbox")


def show_model() -> None:
    model = QgsProcessingModelAlgorithm()
    model.fromFile(os.environ["MODEL"])
    model.setProvider(QgsApplication.processingRegistry().providerById("model"))
    designer = ModelerDialog.create(model)
    designer.resize(1400, 640)
    designer.show()
    save(designer, "model")


def main() -> None:
    try:
        use_toolbox()
        show_model()
    except Exception:
        os.write(2, traceback.format_exc().encode())
        os._exit(1)
    os._exit(0)


QTimer.singleShot(0, main)
