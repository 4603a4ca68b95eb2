"""Any of the tools, as a Processing algorithm."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from qgis import core
from qgis.PyQt.QtCore import QUrl

from ..errors import Unusable
from .command import Command
from .conversation import Json
from .gdal_library import GdalLibrary
from .map_layers import Reloader, Styler, load_on_completion
from .parameters import new_definition
from .processing_run import ProcessingRun


@dataclass(frozen=True)
class Installation:
    folder: Path
    command: Command
    gdal: GdalLibrary
    reloader: Reloader
    in_desktop: bool

    def manual_page(self, name: str) -> str:
        return str(QUrl.fromLocalFile(str(self.folder / "manual" / f"{name}.html")).toString())


class Algorithm(core.QgsProcessingAlgorithm):  # type: ignore[misc]
    def __init__(self, tool: Json, installation: Installation) -> None:
        super().__init__()
        self._tool, self._installation = tool, installation

    def createInstance(self) -> Algorithm:
        return Algorithm(self._tool, self._installation)

    def name(self) -> str:
        return str(self._tool["name"])

    def displayName(self) -> str:
        return str(self._tool["title"])

    def group(self) -> str:
        return str(self._tool["group_label"])

    def groupId(self) -> str:
        return str(self._tool["group"])

    def shortDescription(self) -> str:
        return str(self._tool["summary"])

    def shortHelpString(self) -> str:
        return str(self._tool["help_with_labels"])

    def helpUrl(self) -> str:
        return self._installation.manual_page(self.name())

    def tags(self) -> list[str]:
        return list(self._tool["tags"])

    def initAlgorithm(self, configuration: Any = None) -> None:
        for parameter in self._tool["parameters"]:
            self.addParameter(new_definition(parameter, self._tool))
        for scalar in self._tool["results"]:
            kind = (core.QgsProcessingOutputBoolean if scalar["kind"] == "flag"
                    else core.QgsProcessingOutputNumber)
            self.addOutput(kind(scalar["name"], scalar["label"]))

    def prepareAlgorithm(self, values: Json, context: core.QgsProcessingContext,
                         feedback: core.QgsProcessingFeedback | None) -> bool:
        self._run = ProcessingRun(self, values, context, self._installation.gdal)
        return True

    def processAlgorithm(self, values: Json, context: core.QgsProcessingContext,
                         feedback: core.QgsProcessingFeedback | None) -> Json:
        feedback, installed = feedback or core.QgsProcessingFeedback(False), self._installation
        run = self._run
        del self._run
        try:
            reply = run.run(installed.command, installed.in_desktop, context, feedback)
        except Unusable as error:
            raise core.QgsProcessingException(str(error)) from None
        for layer_id in reply["layersToReload"]:
            installed.reloader.replaced.emit(context.project(), layer_id)
        for name, look in reply["layersToLoad"].items():
            load_on_completion(reply["outputs"][name], name, run.outputs[name],
                               Styler(installed.folder / "styles", look), context)
        feedback.setProgress(100)
        flags = {each["name"] for each in self._tool["results"] if each["kind"] == "flag"}
        return {**reply["outputs"], **{name: bool(value) if name in flags else value
                                       for name, value in reply["scalars"].items()}}
