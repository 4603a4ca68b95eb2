"""What QGIS knows of layers and values, as plugin/job/qgis/facts.h describes it."""

from __future__ import annotations

import re
from typing import Any, Iterator

from qgis import core
from qgis.PyQt.QtCore import QUrl

from . import compat
from .conversation import Json
from .encoding import encode_crs, encode_field


def uri_facts(provider: str, uri: str) -> Json:
    parts = core.QgsDataSourceUri(uri if re.match(r"\s*\w+=", uri) else "")
    path = core.QgsProviderRegistry.instance().decodeUri(provider, uri).get("path")
    return {"provider": provider, "text": uri, "path": str(path or ""),
            "database": parts.database(), "connection": parts.connectionInfo(False),
            "schema": parts.schema(), "table": parts.table(),
            "geometryColumn": parts.geometryColumn()}


def layer_facts(layer: core.QgsVectorLayer, features: core.QgsFeatureSource) -> Json:
    """`features` are those of the layer that are asked for."""
    data, fields = layer.dataProvider(), layer.fields()
    return {
        "uris": list(_uris_behind(layer)), "driver": data.storageType(),
        "subset": layer.subsetString(), "encoding": data.encoding(),
        "fields": [encode_field(field) for field in fields], "crs": encode_crs(layer.crs()),
        "geometryType": compat.number_of(features.wkbType()) & 0xFFFFFFFF,
        "featureCount": features.featureCount(), "selection": list(layer.selectedFeatureIds()),
        "isCountEstimated": layer.providerType() == "postgres"
        and core.QgsDataSourceUri(layer.source()).useEstimatedMetadata(),
        "hasShapes": layer.isSpatial() and layer.featureCount() != 0,
        "isInProject": layer.project() is not None, "isEdited": layer.isEditable(),
        "hasDerivedFields": any(fields.fieldOrigin(i) != compat.STORED_FIELD
                                for i in range(len(fields))),
        "isCrsChosen": layer.crs() != data.crs()}


def value_facts(parameter: core.QgsProcessingParameterDefinition, value: Any,
                context: core.QgsProcessingContext) -> Json:
    facts = {"texts": [], "crs": {"wkt": "", "epoch": 0}, "needsFeature": False}
    if isinstance(value, core.QgsProperty):
        if value.isActive() and _needs_feature(value):  # Evaluating it now would spoil it for good.
            field = value.field()
            return {**facts, "needsFeature": True, "texts": [field] if field else []}
        value = (value.value(context.expressionContext())[0] if value.isActive()
                 else parameter.defaultValue())
        if compat.is_null(value):
            return facts
    plain = parameter, {parameter.name(): value}, context
    if parameter.type() == "point":
        return {**facts, **_point_facts(parameter, value, context)}
    if parameter.type() == "field":
        return {**facts, "texts": compat.field_names(*plain)}
    if parameter.type() == "crs":
        return {**facts, "texts": [str(value) if isinstance(value, (str, int)) else ""],
                "crs": encode_crs(core.QgsProcessingParameters.parameterAsCrs(*plain))}
    if parameter.type() == "boolean":
        value = core.QgsProcessingParameters.parameterAsBoolean(*plain)
    return {**facts, "texts": [str(value)]}


def _point_facts(parameter: core.QgsProcessingParameterDefinition, value: Any,
                 context: core.QgsProcessingContext) -> Json:
    """QGIS would put a point that names no CRS in that of the project."""
    crs = core.QgsCoordinateReferenceSystem()
    if isinstance(value, (core.QgsReferencedPointXY, core.QgsReferencedGeometry)):
        crs = value.crs()
    if isinstance(value, core.QgsGeometry):
        value = value.centroid().asPoint() if not value.isEmpty() else "an empty geometry"
    text = f"{value.x()!r},{value.y()!r}" if isinstance(value, core.QgsPointXY) else str(value)
    # A click on a map whose CRS has no code leaves the brackets empty.
    if code := re.search(r"\[\s*(.*)\]", text):
        crs = core.QgsProcessingParameters.parameterAsCrs(
            parameter, {parameter.name(): code[1] or "ProjectCrs"}, context)
    return {"texts": [text], "crs": encode_crs(crs)}


def _uris_behind(first: core.QgsVectorLayer) -> Iterator[Json]:
    layers = [first]
    for layer in layers:
        yield uri_facts(layer.providerType(), layer.source())
        others = [join.joinLayer() for join in layer.vectorJoins()]
        if layer.project() is not None:
            others += [layer.project().mapLayer(need.layerId()) for need in layer.dependencies()]
        layers += {other for other in others
                   if isinstance(other, core.QgsVectorLayer) and other not in layers}
        if layer.providerType() == "virtual":
            url = QUrl.fromEncoded(layer.source().encode())
            for part in core.QgsVirtualLayerDefinition.fromUrl(url).sourceLayers():
                if not part.isReferenced():
                    yield uri_facts(part.provider(), part.source())


def _needs_feature(value: core.QgsProperty) -> bool:
    expression = core.QgsExpression(value.asExpression())
    names = {*expression.referencedVariables(), *expression.referencedFunctions()}
    return bool(expression.needsGeometry() or expression.referencedColumns()
                or names & {"feature", "id", "geometry", "$id", "$currentfeature"})
