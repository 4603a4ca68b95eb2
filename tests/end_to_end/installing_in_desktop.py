"""Runs inside QGIS Desktop. Installs the ZIP in the plugin manager, uses the dialogs, upgrades and
removes the plugin, and writes what it saw."""

import os
import re
import sys
import zipfile

import processing
import pyplugin_installer
import qgis.utils
from desktop import report, wait_until_finished
from processing.gui.BatchAlgorithmDialog import BatchAlgorithmDialog
from qgis.core import QgsApplication, QgsProcessingContext, QgsProject
from qgis.gui import QgsFileWidget
from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtWidgets import QApplication, QMessageBox, QPushButton


def agree_to_the_warning():
    QApplication.activeModalWidget().button(QMessageBox.StandardButton.Yes).click()


def install(package):
    """Fills in the page Install from ZIP and presses its button, without showing the manager."""
    manager = next(window for window in QApplication.allWidgets()
                   if window.objectName() == "QgsPluginManagerBase")
    manager.findChild(QgsFileWidget, "mZipFileWidget").setFilePath(os.path.abspath(package))
    QTimer.singleShot(0, agree_to_the_warning)
    manager.findChild(QPushButton, "buttonInstallFromZip").click()


def with_later_version(package):
    with zipfile.ZipFile(package) as old, zipfile.ZipFile("later.zip", "w") as new:
        for name in old.namelist():
            content = old.read(name)
            if name.endswith("metadata.txt"):
                content = re.sub(rb"\nversion=.*", b"\nversion=99.0", content)
            new.writestr(name, content)
    return "later.zip"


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
    install(os.environ["PLUGIN_ZIP"])
    names = {each.name() for each in registry.providerById("convexcover").algorithms()}
    yield f"installed: {sorted(names & {'cover', 'cover_statistics'})}"

    batch = BatchAlgorithmDialog(registry.createAlgorithmById("convexcover:cover"))
    fill_rows(batch, [{"INPUT": islands, "GAP": gap, "OUTPUT": os.path.abspath(f"batch{gap}.gpkg")}
                      for gap in (0, 100)])
    batch.runAlgorithm()

    qgis.utils.iface.addVectorLayer(islands, "islands", "ogr")
    dialog = processing.createAlgorithmDialog("convexcover:cover")
    dialog.show()
    dialog.runButton().click()
    qgis.utils.unloadPlugin("convex_cover")
    wait_until_finished(dialog)
    yield f"unloaded: {registry.providerById('convexcover')}"
    dialog.runButton().click()
    wait_until_finished(dialog)
    for layer in QgsProject.instance().mapLayers().values():
        if layer.name() != "islands":
            yield f"loaded: {layer.name()} {layer.featureCount()} {layer.renderer().type()}"

    qgis.utils.loadPlugin("convex_cover")
    qgis.utils.startPlugin("convex_cover")
    install(with_later_version(os.environ["PLUGIN_ZIP"]))
    results = processing.run("convexcover:cover", {"INPUT": islands, "OUTPUT": "memory:"})
    version = qgis.utils.pluginMetadata("convex_cover", "version")
    yield f"upgraded: {version} {results['COVER_COUNT']}"

    folder = os.path.dirname(sys.modules["convex_cover"].__file__)
    pyplugin_installer.instance().uninstallPlugin("convex_cover", quiet=True)
    yield f"removed: {registry.providerById('convexcover')} {os.path.exists(folder)}"


report(steps)
