"""A tool's described parameters as those of Processing, and their values as the command's."""

from __future__ import annotations

import math
import os
import re
from typing import Any

from qgis import core

from ..errors import Unusable
from . import compat
from .conversation import Json
from .encoding import encode_crs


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


def is_left_out(value: Any) -> bool:
    return compat.is_null(value) or (isinstance(value, str) and not value)


def spelled(text: str, tool: Json, uses_labels: bool = True) -> str:
    """Replaces {GAP} by that parameter's label, or else by its name."""
    words = {each["name"]: f"“{each['label']}”" if uses_labels else each["name"]
             for each in tool["parameters"]}
    return re.sub(r"\{(\w+)\}", lambda name: words.get(name[1], name[0]), text)


def new_definition(parameter: Json, tool: Json) -> core.QgsProcessingParameterDefinition:
    definition = _new_of_kind(parameter, main_input=tool["parameters"][0]["name"])
    definition.setHelp(spelled(parameter["help"], tool))
    if parameter["advanced"]:
        definition.setFlags(definition.flags() | compat.ADVANCED)
    return definition


def _new_of_kind(parameter: Json, main_input: str) -> core.QgsProcessingParameterDefinition:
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
        files = f"{parameter['label']} (*.{parameter['suffix']})"
        return core.QgsProcessingParameterFileDestination(*titles, files, None, optional,
                                                          not optional)
    if kind in ("field", "fields"):
        return core.QgsProcessingParameterField(*titles, None, main_input,
                                                allowMultiple=kind == "fields", optional=optional)
    if kind == "flag":
        return core.QgsProcessingParameterBoolean(*titles, False)
    if kind == "distance":
        # QGIS would show the unit of the input, which is false once other units are chosen.
        distance = core.QgsProcessingParameterDistance(*titles, default, "", optional, 0)
        distance.setMetadata(compat.PLAIN_NUMBER_WIDGET)
        return distance
    if kind == "integer":
        return core.QgsProcessingParameterNumber(*titles, compat.INTEGER, default, optional,
                                                 parameter["min"], parameter["max"])
    if kind == "choice":
        return core.QgsProcessingParameterEnum(*titles, parameter["choices"], False, default,
                                               optional, True)
    if kind == "crs":
        return core.QgsProcessingParameterCrs(*titles, None, optional)
    return core.QgsProcessingParameterString(*titles, default, False, optional)


def read_values(algorithm: core.QgsProcessingAlgorithm, tool: Json, values: Json,
                context: core.QgsProcessingContext) -> Json:
    """Of all but the layers. The command checks them."""
    return {each["name"]: _read_value(algorithm, each["kind"], values, each["name"], context)
            for each in tool["parameters"]
            if each["kind"] not in ("source", "output", "document")
            and not is_left_out(values.get(each["name"]))}


def _read_value(algorithm: core.QgsProcessingAlgorithm, kind: str, values: Json, name: str,
                context: core.QgsProcessingContext) -> Any:
    if kind == "flag":
        return str(algorithm.parameterAsBoolean(values, name, context))
    if kind in ("distance", "integer"):
        number = algorithm.parameterAsDouble(values, name, context)
        is_rounded = kind == "integer" and math.isfinite(number)
        return repr(math.floor(number + 0.5) if is_rounded else number)
    if kind == "fields":
        return compat.field_names(algorithm, values, name, context)
    if kind != "crs":
        return algorithm.parameterAsString(values, name, context)
    crs = algorithm.parameterAsCrs(values, name, context)
    if not crs.isValid() and isinstance(values[name], (str, int)):
        raise Unusable(f"The CRS “{values[name]}” is not known. Give one such as EPSG:3035, or "
                       "leave it empty.")
    return encode_crs(crs)
