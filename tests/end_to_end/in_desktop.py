"""Runs inside QGIS Desktop. Installs the ZIP, uses the dialogs, and prints what it saw."""

import os
import traceback

import processing
import pyplugin_installer
import qgis.utils
from processing.gui.BatchAlgorithmDialog import BatchAlgorithmDialog
from qgis.core import QgsApplication, QgsProcessingContext, QgsProject
from qgis.PyQt.QtCore import QCoreApplication, QThread, QTimer


def press_run(dialog):
    dialog.runButton().click()


def wait_until_finished(dialog):
    while not dialog.runButton().isEnabled():
        QCoreApplication.processEvents()
        QThread.msleep(10)


def fill_rows(batch, rows):
    panel = batch.mainWidget()
    panel.addRow(len(rows) - panel.batchRowCount())
    for number, values in enumerate(rows):
        for wrapper in filter(None, panel.wrappers[number]):
            name = wrapper.parameterDefinition().name()
            if name in values:
                wrapper.setParameterValue(values[name], QgsProcessingContext())
        column = panel.parameter_to_column["OUTPUT"]
        panel.tblParameters.cellWidget(number + 1, column).setValue(values["OUTPUT"])


def steps():
    registry = QgsApplication.processingRegistry()
    islands = os.environ["ISLANDS"]
    pyplugin_installer.instance().installFromZipFile(os.environ["PLUGIN_ZIP"])
    yield f"installed: {len(registry.providerById('convexcover').algorithms())}"

    batch = BatchAlgorithmDialog(registry.createAlgorithmById("convexcover:cover"))
    fill_rows(batch, [{"INPUT": islands, "GAP": gap, "OUTPUT": os.path.abspath(f"batch{gap}.gpkg")}
                      for gap in (0, 100)])
    batch.runAlgorithm()

    qgis.utils.iface.addVectorLayer(islands, "islands", "ogr")
    dialog = processing.createAlgorithmDialog("convexcover:cover")
    dialog.show()
    press_run(dialog)
    qgis.utils.unloadPlugin("convex_cover")
    wait_until_finished(dialog)
    yield f"unloaded: {registry.providerById('convexcover')}"
    press_run(dialog)
    wait_until_finished(dialog)
    for layer in QgsProject.instance().mapLayersByName("Covers"):
        yield f"loaded: {layer.featureCount()} {layer.renderer().type()}"


def main():
    with open("seen.txt", "w") as seen:
        try:
            for step in steps():
                print(step, file=seen, flush=True)
        except Exception:
            traceback.print_exc(file=seen)
    os._exit(0)


QTimer.singleShot(0, main)
