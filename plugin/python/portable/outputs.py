"""What an output parameter asks for. Working it out changes nothing."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Any

from qgis import core

from ..errors import Unusable
from .conversation import Json
from .parameters import is_left_out
from .sinks import AppendingSink, MemorySink, PostgresSink, Sink
from .storage import postgres_table, storage_of


@dataclass
class Output:
    parameter: Json
    title: str
    loads_into: core.QgsProject | None
    description: Json
    sink: Sink | None


def request_output(parameter: Json, definition: core.QgsProcessingDestinationParameter, value: Any,
                   context: core.QgsProcessingContext) -> Output | None:
    """None if an optional one was left out. In an error, {OUTPUT} stands for that parameter."""
    name, request = parameter["name"], core.QgsProcessingOutputLayerDefinition()
    if isinstance(value, core.QgsProcessingOutputLayerDefinition):
        request, value = value, value.sink
    if isinstance(value, core.QgsProperty):
        value = value.valueAsString(context.expressionContext())[0]
    if is_left_out(value):
        if parameter["optional"]:
            return None
        raise Unusable(f"{{{name}}} has no destination. Give it a file, or TEMPORARY_OUTPUT.")
    uri = str(value)
    if uri == core.QgsProcessing.TEMPORARY_OUTPUT:
        uri = definition.generateTemporaryDestination()
    title = request.destinationName or definition.description()
    if parameter["kind"] == "document":
        return Output(parameter, title, None, {"kind": "document", "file": uri}, None)
    return Output(parameter, title, request.destinationProject,
                  *_destination(name, uri, title, request, context))


def _destination(name: str, uri: str, title: str, request: core.QgsProcessingOutputLayerDefinition,
                 context: core.QgsProcessingContext) -> tuple[Json, Sink | None]:
    if uri.startswith("memory:"):
        # The file is for a table that no memory layer can hold.
        file = core.QgsProcessingUtils.generateTempFilename(f"{name}.gpkg")
        return {"kind": "memory", "file": file}, MemorySink(uri[len("memory:"):] or title, context)

    prefix = re.match(r"(\w{3,}):(//)?", uri, re.ASCII)
    provider = prefix[1].replace("postgis", "postgres") if prefix else "ogr"
    uri = uri[prefix.end():] if prefix else uri
    parts = core.QgsDataSourceUri(uri if prefix else "")
    if request.useRemapping():
        if provider == "ogr" and parts.database():
            uri = f"{parts.database()}|layername={parts.table()}"
        layer = _layer_to_append_to(name, provider, uri)
        return ({"kind": "appended", "storage": storage_of(layer)},
                AppendingSink(layer, request.remappingDefinition(), context))
    column = {"geometry_column": parts.geometryColumn()}
    if provider == "postgres":
        return {"kind": "postgres", **postgres_table(uri), **column}, PostgresSink(uri)
    if provider in ("ogr", "spatialite"):
        table = parts.table() if parts.database() else ""
        return {"kind": "file", "file": parts.database() or uri, "table": table, **column}, None
    raise Unusable(f"{{{name}}} cannot be written safely through the provider “{provider}”. Write "
                   "a GeoPackage, and import that.")


def _layer_to_append_to(name: str, provider: str, uri: str) -> core.QgsVectorLayer:
    layer = core.QgsVectorLayer(uri, "", provider)
    if not layer.isValid():
        raise Unusable(f"The layer that {{{name}}} should be appended to cannot be opened. Check "
                       "that it exists.")
    if layer.dataProvider().storageType() != "GPKG" and provider != "postgres":
        raise Unusable(f"{{{name}}} can be appended safely only to a GeoPackage or PostGIS table. "
                       "Choose one, or write a new file.")
    return layer
