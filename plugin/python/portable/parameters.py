"""A tool's described parameters as those of Processing."""

from __future__ import annotations

import os
import re
from typing import Any

from qgis import core
from qgis.PyQt.QtCore import QCoreApplication

from . import compat
from .conversation import Json


class SourceParameter(core.QgsProcessingParameterFeatureSource):  # type: ignore[misc]
    """Takes files that QGIS itself would not open, or would open wrongly."""

    def clone(self) -> SourceParameter:
        return SourceParameter(self)

    def checkValueIsAcceptable(self, value: Any, context: Any = None) -> bool:
        return names_file(value) or bool(super().checkValueIsAcceptable(value, context))


def names_file(value: Any) -> bool:
    """A file or a folder, or something in an archive that is one."""
    if not isinstance(value, str):
        return False
    is_in_archive = re.match(r"/vsi(zip|gzip|tar)(?!.*/vsi)/", value) is not None
    return is_in_archive or os.path.exists(value) or os.path.exists(value.split("|")[0])


def new_definition(parameter: Json, tool: Json) -> core.QgsProcessingParameterDefinition:
    definition = _new_of_kind(parameter)
    definition.setHelp(parameter["help_with_labels"])
    widget_type = QCoreApplication.instance().property("convexCoverWidgetType") or ""
    if parameter["kind"] in ("distance", "choice") and widget_type != "plain":
        definition.setMetadata({"widget_wrapper": {
            "class": __name__.split(".")[0] + ".dialog.Widget",
            "widget_type": widget_type,
            "labels": parameter.get("choice_labels", []),
            "stand_in": tool["parameters"][0].get("stand_in", "")}})
    if "added_field" in parameter:
        definition.setIsDynamic(True)
        definition.setDynamicLayerParameterName(parameter["source"])
        definition.setDynamicPropertyDefinition(core.QgsPropertyDefinition(
            parameter["name"], parameter["label"],
            core.QgsPropertyDefinition.StandardPropertyTemplate.DoublePositive))
    if parameter["advanced"]:
        definition.setFlags(definition.flags() | compat.ADVANCED)
    return definition


def _new_of_kind(parameter: Json) -> core.QgsProcessingParameterDefinition:
    kind, optional, default = parameter["kind"], parameter["optional"], parameter.get("default")
    titles = parameter["name"], parameter["label"]
    if kind == "source":
        # A layer of mixed or unknown geometry passes only the filter that takes tables too.
        geometry = compat.SOURCE_TYPES[parameter["geometry"].replace("any", "none")]
        return SourceParameter(*titles, [compat.number_of(geometry)], None, optional)
    if kind == "output":
        return core.QgsProcessingParameterFeatureSink(
            *titles, compat.SOURCE_TYPES[parameter["geometry"]], None, optional,
            parameter["made_by_default"], True)
    if kind == "document":
        files = f"{parameter['label']} (*.{' *.'.join(parameter['suffixes'])})"
        return core.QgsProcessingParameterFileDestination(*titles, files, None, optional,
                                                          not optional)
    if kind in ("field", "fields"):
        return core.QgsProcessingParameterField(*titles, None, parameter["source"],
                                                allowMultiple=kind == "fields", optional=optional)
    if kind == "flag":
        return core.QgsProcessingParameterBoolean(*titles, False, optional)
    if kind == "distance":
        return core.QgsProcessingParameterDistance(*titles, default, None, optional, 0)
    if kind == "integer":
        return core.QgsProcessingParameterNumber(*titles, compat.INTEGER, default, optional,
                                                 parameter["min"], parameter["max"])
    if kind == "choice":
        return core.QgsProcessingParameterEnum(*titles, parameter["choices"], False, default,
                                               optional, True)
    if kind == "point":
        return core.QgsProcessingParameterPoint(*titles, None, optional)
    if kind == "crs":
        return core.QgsProcessingParameterCrs(*titles, None, optional)
    return core.QgsProcessingParameterString(*titles, default, False, optional)
