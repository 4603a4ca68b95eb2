"""What a source parameter means: a file that the command reads, or features that QGIS sends."""

from __future__ import annotations

import re
from typing import Any

from qgis import core

from ..errors import Refusal
from . import compat
from .conversation import Json
from .encoding import encode_crs, encode_field, encode_value
from .gdal_library import GdalLibrary
from .parameters import names_file
from .storage import storage_of

BATCH_SIZE = 1 << 20


class FileInput:
    def __init__(self, uri: str, limit: int, **details: Any) -> None:
        self.description: Json = {"file": uri, "limit": limit, **details}


class LayerInput:
    """Make it on the main thread; read it on any."""

    def __init__(self, source: core.QgsProcessingFeatureSource,
                 layer: core.QgsVectorLayer | None) -> None:
        self._source = source
        self.description: Json = {
            "fields": [encode_field(field) for field in source.fields()],
            "crs": encode_crs(source.sourceCrs()),
            "geometry_type": compat.number_of(source.wkbType()) & 0xFFFFFFFF,
            "count": source.featureCount(),
            "provider": "", "driver": "", "uri": "", "count_is_estimate": False, "storage": []}
        if layer is not None:
            self.description.update(
                provider=layer.providerType(), driver=layer.dataProvider().storageType(),
                uri=layer.source(), storage=storage_of(layer),
                count_is_estimate=layer.providerType() == "postgres"
                and core.QgsDataSourceUri(layer.source()).useEstimatedMetadata())
        self._features: Any = None
        self._columns: list[tuple[int, str]] = []

    def start_reading(self, columns: list[int], gdal: GdalLibrary) -> None:
        request = core.QgsFeatureRequest()
        # A file's other fields are left out by name, which can hit the wrong one.
        if self.description["provider"] != "ogr":
            request.setSubsetOfAttributes(columns)
        self._columns = [(i, self.description["fields"][i]["type"]) for i in columns]
        with gdal.failures() as failures:
            self._features = self._source.getFeatures(request, compat.SKIP_VALIDITY_CHECKS)
        if failures:
            raise Refusal(failures[0])

    def read(self, gdal: GdalLibrary) -> list[list[Any]]:
        """The next rows, each an ID, a geometry and the values. None are left if it is empty."""
        rows, size = [], 0
        with gdal.failures() as failures:
            for feature in self._features:
                wkb = feature.geometry().asWkb().data().hex()
                row = [feature.id(), wkb]
                if self._columns:
                    values = feature.attributes()
                    row += [encode_value(values[i], kind) for i, kind in self._columns]
                rows.append(row)
                size += len(wkb) + 64 * len(row)
                if size >= BATCH_SIZE:
                    break
        if failures:
            raise Refusal(failures[0])
        return rows

    def close(self) -> None:
        """An open iterator holds a connection, and a lock on a database."""
        if self._features is not None:
            self._features.close()
        self._features = None


def open_input(algorithm: core.QgsProcessingAlgorithm, values: Json, name: str,
               context: core.QgsProcessingContext) -> FileInput | LayerInput | None:
    """None if there is no such layer."""
    source: Any = values.get(name)
    request = core.QgsProcessingFeatureSourceDefinition("")
    if isinstance(source, core.QgsProcessingFeatureSourceDefinition):
        request, source = source, source.source
    if isinstance(source, core.QgsProperty):
        source = source.value(context.expressionContext())[0]
    is_whole = not request.selectedFeaturesOnly and not compat.filter_expression(request)

    # QGIS would take the first layer of a file, even if that is empty, and cannot open some at all.
    if is_whole and names_file(source) and _is_plain(source) and not _is_loaded(source, context):
        return FileInput(source, request.featureLimit)
    layer = algorithm.parameterAsVectorLayer({name: source}, name, context)
    if layer is not None and not layer.isValid():
        return None
    if layer is not None and _shows_its_file(layer, request):
        return _as_file(layer, request)
    features = algorithm.parameterAsSource(values, name, context)
    return None if features is None else LayerInput(features, layer)


def _is_plain(uri: str) -> bool:
    """Whether the command understands every part of it, and can reach the file."""
    head, _, subset = uri.partition("|subset=")
    return (not re.search(r"authcfg=|/vsimem/", head) and not re.match(r"(?i)\s*select\s", subset)
            and all(re.match(r"(?i)layername=|layerid=|option:", part)
                    for part in head.split("|")[1:]))


def _has_shapes(layer: core.QgsVectorLayer) -> bool:
    return bool(layer.isSpatial() and layer.featureCount() != 0)


def _is_loaded(uri: str, context: core.QgsProcessingContext) -> bool:
    layer = core.QgsProcessingUtils.mapLayerFromString(uri, context, False)
    return isinstance(layer, core.QgsVectorLayer) and (
        not layer.source().startswith(uri.split("|")[0]) or layer.isEditable()
        or layer.project() is not None or _has_shapes(layer))


def _shows_its_file(layer: core.QgsVectorLayer,
                    request: core.QgsProcessingFeatureSourceDefinition) -> bool:
    if layer.providerType() != "ogr" or layer.isEditable() or compat.filter_expression(request):
        return False
    fields, subset = layer.fields(), layer.source().partition("|subset=")[2]
    # Under a title, QGIS numbers a table's rows and names its columns in another way.
    is_table = layer.dataProvider().storageType() in ("CSV", "XLS", "XLSX", "ODS")
    return (_is_plain(layer.source()) and subset == layer.subsetString()
            and not (is_table and (request.selectedFeaturesOnly or subset))
            and all(fields.fieldOrigin(i) == compat.STORED_FIELD for i in range(len(fields))))


def _as_file(layer: core.QgsVectorLayer,
             request: core.QgsProcessingFeatureSourceDefinition) -> FileInput:
    # A first layer with geometries is the one that the reader would choose, and warn of.
    details: Json = {"first_layer": not _has_shapes(layer)}
    if request.selectedFeaturesOnly:
        details["selection"] = list(layer.selectedFeatureIds())
    if layer.crs() != layer.dataProvider().crs():
        details["crs"] = encode_crs(layer.crs())
    if layer.dataProvider().encoding() not in ("UTF-8", "System"):
        details["encoding"] = layer.dataProvider().encoding()
    return FileInput(layer.source(), request.featureLimit, **details)
