"""Any of the tools, as a Processing algorithm."""

from __future__ import annotations

from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Iterator

from qgis import core
from qgis.PyQt.QtCore import QUrl

from ..errors import Unusable
from . import compat
from .command import Command
from .conversation import Json
from .gdal_library import GdalLibrary
from .inputs import FileInput, LayerInput, open_input
from .map_layers import Reloader, load_results
from .outputs import Output, request_output
from .parameters import is_left_out, new_definition, read_values, spelled
from .run import run_job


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
        self._values: Json = {}
        self._inputs: dict[str, FileInput | LayerInput] = {}

    def createInstance(self) -> Algorithm:
        return Algorithm(self._tool, self._installation)

    def name(self) -> str:
        return str(self._tool["name"])

    def displayName(self) -> str:
        return str(self._tool["title"])

    def shortDescription(self) -> str:
        return str(self._tool["summary"])

    def shortHelpString(self) -> str:
        return spelled("\n".join(self._tool["help"]), self._tool)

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
        with self._errors_for(feedback):
            self._values = read_values(self, self._tool, values, context)
            for parameter in self._parameters_of("source"):
                name = parameter["name"]
                if parameter["optional"] and is_left_out(values.get(name)):
                    continue
                source = open_input(self, values, name, context)
                if source is None:
                    raise Unusable(f"Could not open {{{name}}}. Check that the layer exists, is "
                                   "whole, and is a vector layer.")
                self._inputs[name] = source
        return True

    def processAlgorithm(self, values: Json, context: core.QgsProcessingContext,
                         feedback: core.QgsProcessingFeedback | None) -> Json:
        feedback = feedback or core.QgsProcessingFeedback(False)
        job = {"tool": self.name(), "values": self._values,
               "threads": compat.allowed_threads(context),
               "uses_labels": self._uses_labels(feedback)}
        inputs, self._inputs = self._inputs, {}
        with self._errors_for(feedback):
            outputs = self._outputs_in(values, context)
            done = run_job(self._installation.command, self._installation.gdal, job, inputs,
                           outputs, context, feedback)
        written = done["outputs"]
        for output in outputs if context.project() is not None else []:
            table = output.description.get("storage", [output.description])[0].get("table", "")
            self._installation.reloader.replaced.emit(
                context.project(), written[output.parameter["name"]]["file"], table)
        load_results(outputs, written, self._installation.folder / "styles",
                     _is_in_dialog(feedback), context)
        feedback.setProgress(100)
        return {**{name: each["result"] for name, each in written.items()}, **done["scalars"]}

    def _parameters_of(self, *kinds: str) -> list[Json]:
        return [each for each in self._tool["parameters"] if each["kind"] in kinds]

    def _outputs_in(self, values: Json, context: core.QgsProcessingContext) -> list[Output]:
        outputs = (request_output(each, self.parameterDefinition(each["name"]),
                                  values.get(each["name"]), context)
                   for each in self._parameters_of("output", "document"))
        return [output for output in outputs if output is not None]

    def _uses_labels(self, feedback: core.QgsProcessingFeedback | None) -> bool:
        return self._installation.in_desktop or _is_in_dialog(feedback)

    @contextmanager
    def _errors_for(self, feedback: core.QgsProcessingFeedback | None) -> Iterator[None]:
        try:
            yield
        except Unusable as error:
            message = spelled(str(error), self._tool, self._uses_labels(feedback))
            raise core.QgsProcessingException(message) from None


def _is_in_dialog(feedback: core.QgsProcessingFeedback | None) -> bool:
    return feedback is not None and bool(feedback.inherits("QgsProcessingAlgorithmDialogFeedback"))
