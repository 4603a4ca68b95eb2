"""Runs inside QGIS Desktop. Uses each tool from its dialog, on the result of the one before, lets
the threads expire, saves the layers and the project, opens them again, and writes what it saw."""

import gc
import os
import threading

import processing
from desktop import pause, report, wait_until_finished
from processing.gui.BatchAlgorithmDialog import BatchAlgorithmDialog
from processing.modeler.ModelerParametersDialog import ModelerParametersDialog
from qgis import core, gui
from qgis.PyQt.QtCore import QSize, QThreadPool
from qgis.PyQt.QtWidgets import QComboBox, QLabel
from qgis.utils import iface

PROJECT = core.QgsProject.instance()
REGISTRY = core.QgsApplication.processingRegistry()
IN_METRES = {"UNITS": "meters"}


def items_of(box):
    return [box.itemText(i) for i in range(box.count())]


def unit_beside(wrapper):
    pause(50)
    widget = wrapper.wrappedWidget()
    labels = [label for label in widget.findChildren(QLabel) if label.isVisible()]
    words = [box.currentText().split(" (")[0]
             for box in widget.findChildren(QComboBox) if box.isVisible()]
    return ", ".join(words + [label.text() or "with a warning" for label in labels])


def look_at_the_dialogs(islands):
    dialog = processing.createAlgorithmDialog("convexcover:cover", {"INPUT": islands})
    dialog.show()
    wrappers = dialog.mainWidget().wrappers
    units = wrappers["UNITS"]
    yield f"{units.wrappedLabel().text()}: {items_of(units.wrappedWidget())}"
    for values in ({}, IN_METRES, {"UNITS": "crs", "CRS": "EPSG:2263"}, IN_METRES):
        dialog.setParameters(values)
        yield unit_beside(wrappers["GAP"])
    dialog.close()

    cover = REGISTRY.createAlgorithmById("convexcover:cover")
    batch = BatchAlgorithmDialog(cover)
    units, = (each for each in batch.mainWidget().wrappers[0]
              if each and each.parameterDefinition().name() == "UNITS")
    yield f"in a batch: {items_of(units.wrappedWidget())}"

    model = core.QgsProcessingModelAlgorithm()
    step = core.QgsProcessingModelChildAlgorithm(cover.id())
    step.addParameterSources(
        "UNITS", [core.QgsProcessingModelChildParameterSource.fromStaticValue("meters")])
    designer = ModelerParametersDialog(cover, model, model.addChildAlgorithm(step))
    units, = (each for each in designer.findChildren(gui.QgsProcessingModelerParameterWidget)
              if each.parameterDefinition().name() == "UNITS")
    box = next(box for box in units.findChildren(QComboBox) if box.findData("meters") >= 0)
    yield f"in a model: {items_of(box)}, {box.currentText()}, {units.value().staticValue()}"


def collect_a_dialog_on_another_thread():
    """As happens when Python's collector wakes in the thread of a run."""
    gc.disable()
    dialog = processing.createAlgorithmDialog("convexcover:cover")
    pause(50)
    del dialog
    collector = threading.Thread(target=gc.collect)
    collector.start()
    collector.join()
    gc.enable()
    pause(50)


def run_from_dialog(algorithm, **values):
    """Returns the new layers, once the thread that made them has gone."""
    before = set(PROJECT.mapLayers())
    dialog = processing.createAlgorithmDialog(algorithm, values)
    dialog.show()
    pause(50)
    dialog.runButton().click()
    wait_until_finished(dialog)
    dialog.close()
    pause(300)
    return sorted((layer for key, layer in PROJECT.mapLayers().items() if key not in before),
                  key=core.QgsMapLayer.name)


def describe(layer, islands):
    """Draws it on a map of the islands, which needs its CRS."""
    settings = core.QgsMapSettings()
    settings.setLayers([layer])
    settings.setDestinationCrs(islands.crs())
    settings.setExtent(islands.extent())
    settings.setOutputSize(QSize(300, 200))
    job = core.QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    image = job.renderedImage()
    is_drawn = len(set(image.bits().asstring(image.sizeInBytes()))) > 1
    unit = core.QgsUnitTypes.toString(layer.crs().mapUnits())
    return f"{layer.name()} in {unit}, {'drawn' if is_drawn else 'not drawn'}"


def save(layer):
    path = os.path.abspath(f"{layer.name()}.gpkg")
    core.QgsVectorFileWriter.writeAsVectorFormatV3(
        layer, path, PROJECT.transformContext(), core.QgsVectorFileWriter.SaveVectorOptions())
    count = layer.featureCount()
    layer.setDataSource(path, layer.name(), "ogr")
    assert layer.featureCount() == count, path


def steps():
    tasks = core.QgsApplication.taskManager()
    pool = tasks.threadPool() if hasattr(tasks, "threadPool") else QThreadPool.globalInstance()
    pool.setExpiryTimeout(50)
    islands = iface.addVectorLayer(os.environ["ISLANDS"], "islands", "ogr")
    yield from look_at_the_dialogs(islands)
    collect_a_dialog_on_another_thread()

    onto_the_map = core.QgsProcessingOutputLayerDefinition("TEMPORARY_OUTPUT", PROJECT)
    covers, labelled = layers = run_from_dialog("convexcover:cover", INPUT=islands, GAP=2000,
                                                LABELLED=onto_the_map, **IN_METRES)
    layers += run_from_dialog("convexcover:simplify", INPUT=covers, MAX_CORNERS=5)
    layers += run_from_dialog("convexcover:separators", INPUT=layers[-1], MAX_DISTANCE=50000)
    layers += run_from_dialog("convexcover:check", INPUT=labelled, COVERS=covers, GAP=9000)
    layers += run_from_dialog("convexcover:decompose", INPUT=labelled, TOLERANCE=3000)
    layers += run_from_dialog("convexcover:route", INPUT=islands, START="159.96,-9.44 [EPSG:4326]",
                              END="156.84,-8.1 [EPSG:4326]", **IN_METRES)
    layers += run_from_dialog("native:centroids", INPUT=covers)
    for layer in layers:
        yield describe(layer, islands)

    # One island gets a CRS that has a code, and all of QGIS shares the definition of that.
    islands.setSubsetString("fid = 0")
    code = run_from_dialog("convexcover:cover", INPUT=islands, GAP=9, **IN_METRES)[0].crs().authid()
    moved, = run_from_dialog("native:reprojectlayer", INPUT=islands, TARGET_CRS=code)
    yield f"{code[:4]} gives {'meters' if moved.extent().width() > 1000 else 'degrees'}"

    keys = [layer.id() for layer in layers]
    for layer in layers:
        save(layer)
    PROJECT.write(os.path.abspath("work.qgz"))
    PROJECT.clear()
    PROJECT.read(os.path.abspath("work.qgz"))
    islands = core.QgsVectorLayer(os.environ["ISLANDS"])
    for key in keys:
        yield f"reopened: {describe(PROJECT.mapLayer(key), islands)}"


report(steps)
