"""Runs inside QGIS Desktop. Installs the ZIP in the plugin manager, uses the dialogs, upgrades and
removes the plugin, and writes what it saw."""

import os
import re
import runpy
import sys
import threading
import zipfile
from http.server import HTTPServer, SimpleHTTPRequestHandler
from pathlib import Path

import processing
import pyplugin_installer
import qgis.utils
from desktop import report, wait_until_finished
from processing.gui.BatchAlgorithmDialog import BatchAlgorithmDialog
from pyplugin_installer.installer_data import officialRepo, plugins, repositories, reposGroup
from qgis.core import QgsApplication, QgsProcessingContext, QgsProject, QgsSettings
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


class NeverCached(SimpleHTTPRequestHandler):
    """HTTP dates a file to the second, and two releases can be published here within one."""

    def end_headers(self):
        self.send_header("Cache-Control", "no-store")
        super().end_headers()


def start_repository():
    """Serves the working folder on the loopback, as QGIS's only repository."""
    server = HTTPServer(("127.0.0.1", 0), NeverCached)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    address, settings = f"http://127.0.0.1:{server.server_port}", QgsSettings()
    settings.remove(reposGroup)
    for name, url in (officialRepo[:2], ("ours", f"{address}/plugins.xml")):
        settings.setValue(f"{reposGroup}/{name}/url", url)
        settings.setValue(f"{reposGroup}/{name}/enabled", name == "ours")
    return address


def install_from_repository(package, version, address):
    """Publishes the package as that version, and takes what the manager then offers."""
    later = Path(f"convex_cover-{version.decode()}.zip")
    with zipfile.ZipFile(package) as old, zipfile.ZipFile(later, "w") as new:
        for name in old.namelist():
            content = old.read(name)
            if name.endswith("metadata.txt"):
                content = re.sub(rb"\nversion=.*", b"\nversion=" + version, content)
            new.writestr(name, content)
    runpy.run_path(os.environ["RENDERER"])["main"](later, address)
    installer = pyplugin_installer.instance()
    repositories.load()
    installer.fetchAvailablePlugins(reloadMode=True)
    status = plugins.all()["convex_cover"]["status"]
    installer.installPlugin("convex_cover", quiet=True)
    results = processing.run("convexcover:cover",
                             {"INPUT": os.environ["ISLANDS"], "OUTPUT": "memory:"})
    installed = qgis.utils.pluginMetadata("convex_cover", "version")
    return f"{status}: {installed} {results['COVER_COUNT']}"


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
    address = start_repository()
    yield install_from_repository(os.environ["PLUGIN_ZIP"], b"99.0", address)

    folder = os.path.dirname(sys.modules["convex_cover"].__file__)
    pyplugin_installer.instance().uninstallPlugin("convex_cover", quiet=True)
    yield f"removed: {registry.providerById('convexcover')} {os.path.exists(folder)}"
    yield install_from_repository(os.environ["PLUGIN_ZIP"], b"99.1", address)


report(steps)
