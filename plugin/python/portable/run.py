"""One run of a tool: answers the command's questions, and passes its news on to Processing."""

from __future__ import annotations

import os
from typing import Mapping

from qgis import core
from qgis.PyQt.QtCore import QCoreApplication, QThread

from .command import Command, environment_for
from .conversation import Conversation, Handlers, Json
from .encoding import decode_crs
from .gdal_library import GdalLibrary
from .inputs import FileInput, LayerInput
from .outputs import Output
from .storage import run_sql


def run_job(command: Command, gdal: GdalLibrary, job: Json,
            inputs: Mapping[str, FileInput | LayerInput], outputs: list[Output],
            context: core.QgsProcessingContext, feedback: core.QgsProcessingFeedback) -> Json:
    """Returns the event "done", or raises Unusable."""
    layers = {name: each for name, each in inputs.items() if isinstance(each, LayerInput)}
    sinks = {each.parameter["name"]: each.sink for each in outputs if each.sink is not None}
    notices: Handlers = {
        "info": lambda event: feedback.pushInfo(event["text"]),
        "warning": lambda event: feedback.pushWarning(event["text"]),
        "step": lambda event: feedback.setProgressText(event["text"]),
        "progress": lambda event: feedback.setProgress(event["percent"]),
    }
    questions: Handlers = {
        "start_reading": lambda ask: layers[ask["parameter"]].start_reading(ask["fields"], gdal),
        "read": lambda ask: layers[ask["parameter"]].read(gdal),
        "start_writing": lambda ask: sinks[ask["parameter"]].start(ask),
        "write": lambda ask: sinks[ask["parameter"]].write(ask["rows"]),
        "end_writing": lambda ask: sinks[ask["parameter"]].end(),
        "install": lambda ask: sinks[ask["parameter"]].install(),
        "sql": lambda ask: run_sql(ask["connection"], ask["sql"]),
        "chosen_operation": lambda ask: _chosen_operation(ask, context.transformContext()),
    }
    pumps_events = _is_command_line_thread()

    def is_cancelled() -> bool:
        if pumps_events:
            QCoreApplication.processEvents()
        return bool(feedback.isCanceled())

    job = {**job, "gdal_options": gdal.options(),
           "inputs": {name: each.description for name, each in inputs.items()},
           "outputs": [{"parameter": each.parameter["name"], **each.description}
                       for each in outputs]}
    environment = environment_for(gdal.path, core.QgsProjUtils.searchPaths())
    try:
        return Conversation(notices, questions, is_cancelled).run(command, environment, job)
    finally:
        for layer in layers.values():
            layer.close()
        for sink in sinks.values():
            sink.close()
        for output in outputs:
            name = output.description.get("file", "").partition("|layername=")[0]
            for file in (name, name + ".gpkg") if name else ():
                if os.path.exists(os.path.realpath(file) + "-journal"):
                    gdal.roll_back(file)


def _chosen_operation(systems: Json, choices: core.QgsCoordinateTransformContext) -> Json | None:
    pair = decode_crs(systems["source"]), decode_crs(systems["target"])
    operation = choices.calculateCoordinateOperation(*pair)
    if not operation:
        return None
    return {"operation": operation, "reversed": choices.mustReverseCoordinateOperation(*pair)}


def _is_command_line_thread() -> bool:
    """qgis_process hears Ctrl-C through its event loop, which it runs only every two seconds."""
    program = os.path.basename(QCoreApplication.applicationFilePath())
    return bool(program.startswith("qgis_process")
                and QThread.currentThread() == QCoreApplication.instance().thread())
