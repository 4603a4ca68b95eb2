"""One run of an algorithm: it reports facts to the command, and moves features for it."""

from __future__ import annotations

import os
from typing import Any

from qgis import core
from qgis.PyQt.QtCore import QCoreApplication, QThread

from . import compat
from .command import Command, environment_for
from .conversation import Conversation, Json
from .encoding import decode_crs
from .facts import layer_facts, uri_facts, value_facts
from .gdal_library import GdalLibrary
from .parameters import names_file
from .reading import Reader
from .sinks import SINKS, Sink, run_sql


class ProcessingRun:
    """The command calls the public methods, which plugin/job/qgis/provider.h describes."""

    def __init__(self, algorithm: core.QgsProcessingAlgorithm, values: Json,
                 context: core.QgsProcessingContext, gdal: GdalLibrary) -> None:
        """Takes all that only the main thread may touch."""
        self._algorithm, self._values, self._context, self._gdal = algorithm, values, context, gdal
        self.outputs: dict[str, core.QgsProcessingOutputLayerDefinition] = {}
        self._layers: Json = {}
        self._features: dict[str, core.QgsProcessingFeatureSource] = {}
        self._readers: dict[str, Reader] = {}
        self._sinks: dict[str, Sink] = {}
        self._files: list[str] = []
        layers = context.project().mapLayers() if context.project() is not None else {}
        self._request: Json = {
            "tool": algorithm.name(), "values": {}, "inputs": {}, "outputs": {},
            "threadLimits": [core.QgsApplication.maxThreads(), compat.processing_threads(context)],
            "projectLayers": {key: uri_facts(each.providerType(), each.source())
                              for key, each in layers.items()
                              if isinstance(each, core.QgsVectorLayer)}}
        for parameter in algorithm.parameterDefinitions():
            name, value = parameter.name(), values.get(parameter.name())
            if compat.is_null(value) or (isinstance(value, str) and not value):
                continue
            if parameter.isDestination():
                self._describe_output(parameter, value)
            elif parameter.type() == "source":
                self._describe_input(name, value)
            else:
                self._request["values"][name] = value_facts(parameter, value, context)

    def _describe_input(self, name: str, layer: Any) -> None:
        given = core.QgsProcessingFeatureSourceDefinition("")
        if isinstance(layer, core.QgsProcessingFeatureSourceDefinition):
            given, layer = layer, layer.source
        if isinstance(layer, core.QgsProperty):
            layer = layer.value(self._context.expressionContext())[0]
        self._layers[name] = layer
        is_unopened = names_file(layer) and core.QgsProcessingUtils.mapLayerFromString(
            layer, self._context, False) is None
        self._request["inputs"][name] = {
            "text": layer if isinstance(layer, str) else "", "limit": given.featureLimit,
            "isSelection": given.selectedFeaturesOnly, "hasFilter": compat.has_filter(given),
            "layer": None if is_unopened else self.open_input(name)}

    def _describe_output(self, parameter: core.QgsProcessingDestinationParameter,
                         value: Any) -> None:
        output = core.QgsProcessingOutputLayerDefinition(
            str(value) if isinstance(value, os.PathLike) else value)
        text = output.sink.valueAsString(self._context.expressionContext())[0]
        if text == core.QgsProcessing.TEMPORARY_OUTPUT:
            text = parameter.generateTemporaryDestination()
        if text:
            output.destinationName = output.destinationName or parameter.description()
            self.outputs[parameter.name()] = output
            self._request["outputs"][parameter.name()] = {
                "text": text, "isAppended": output.useRemapping(),
                "isForProject": output.destinationProject is not None}

    def run(self, command: Command, in_desktop: bool, context: core.QgsProcessingContext,
            feedback: core.QgsProcessingFeedback) -> Json:
        """On any thread. Returns the command's reply, or raises Unusable."""
        self._context = context
        self.inform, self.warn = feedback.pushInfo, feedback.pushWarning
        self.show_step, self.show_progress = feedback.setProgressText, feedback.setProgress
        in_background = QThread.currentThread() != QCoreApplication.instance().thread()
        program = os.path.basename(QCoreApplication.applicationFilePath())

        def is_cancelled() -> bool:
            # qgis_process hears Ctrl-C through its event loop, which it runs every two seconds.
            if not in_background and program.startswith("qgis_process"):
                QCoreApplication.processEvents()
            return bool(feedback.isCanceled())

        request = {**self._request, "isInDesktop": in_desktop, "isInBackground": in_background}
        environment = environment_for(self._gdal.path, core.QgsProjUtils.searchPaths())
        try:
            return Conversation(self, is_cancelled).run(command, environment, self._gdal.options(),
                                                        request)
        finally:
            for reader in self._readers.values():
                reader.close()
            for sink in self._sinks.values():
                sink.close()
            self._readers, self._sinks, self._features = {}, {}, {}
            for file in self._files:
                if os.path.exists(file + "-journal"):
                    self._gdal.roll_back(file)

    parse_uri = staticmethod(uri_facts)
    run_sql = staticmethod(run_sql)

    def describe_layer(self, uri: Json) -> Json | None:
        layer = core.QgsVectorLayer(uri["text"], "", uri["provider"])
        return layer_facts(layer, layer) if layer.isValid() else None

    def open_input(self, name: str) -> Json | None:
        layer = self._algorithm.parameterAsVectorLayer(self._layers, name, self._context)
        if layer is None or not layer.isValid():
            return None
        features = self._algorithm.parameterAsSource(self._values, name, self._context)
        self._features[name] = features
        return None if features is None else layer_facts(layer, features)

    def read(self, reading: Json) -> None:
        self._readers[reading["parameter"]] = Reader(
            reading, self._features[reading["parameter"]], self._values.get(reading["evaluated"]),
            self._context, self._gdal)

    def next_rows(self, name: str) -> list[list[Any]]:
        return self._readers[name].next_rows()

    def open_sink(self, writing: Json) -> None:
        sink = self._sinks[writing["parameter"]] = SINKS[writing["kind"]](writing, self._context)
        sink.open(self.outputs[writing["parameter"]])

    def write(self, name: str, rows: list[list[Any]]) -> None:
        self._sinks[name].write(rows)

    def flush(self, name: str) -> None:
        self._sinks[name].flush()

    def install(self, name: str) -> str:
        return self._sinks[name].install()

    def temporary_path(self, file_name: str) -> str:
        return str(core.QgsProcessingUtils.generateTempFilename(file_name))

    def chosen_operation(self, source: Json, target: Json) -> Json:
        choices = self._context.transformContext()
        if not choices.coordinateOperations():
            return {"definition": "", "isReversed": False}
        pair = decode_crs(source), decode_crs(target)
        return {"definition": choices.calculateCoordinateOperation(*pair),
                "isReversed": choices.mustReverseCoordinateOperation(*pair)}

    def note_files(self, files: list[str]) -> None:
        self._files = files
