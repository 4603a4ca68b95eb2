"""Where a layer is stored, so that the command lets no output overwrite an input."""

from __future__ import annotations

from typing import Iterator

from qgis.core import (QgsDataSourceUri, QgsException, QgsProviderConnectionException,
                       QgsProviderRegistry, QgsVectorLayer, QgsVirtualLayerDefinition)
from qgis.PyQt.QtCore import QUrl

from ..errors import Refusal
from .conversation import Json


def postgres_table(uri: str) -> Json:
    parts = QgsDataSourceUri(uri)
    return {"connection": parts.connectionInfo(False), "schema": parts.schema(),
            "table": parts.table()}


def run_sql(connection: str, sql: str) -> list[list[str]]:
    provider = QgsProviderRegistry.instance().providerMetadata("postgres")
    if provider is None:
        raise Refusal("this QGIS has no PostgreSQL provider")
    try:
        rows = provider.createConnection(connection, {}).executeSql(sql)
    except (QgsException, QgsProviderConnectionException) as error:
        raise Refusal(str(error)) from error
    return [[str(cell) for cell in row] for row in rows]


def path_of(provider: str, uri: str) -> str:
    return str(QgsProviderRegistry.instance().decodeUri(provider, uri).get("path") or "")


def storage_of(layer: QgsVectorLayer) -> list[Json]:
    """Of the layer, and of those that it is joined to or made from."""
    layers = [layer]
    for each in layers:
        others = [join.joinLayer() for join in each.vectorJoins()]
        if each.project() is not None:
            others += [each.project().mapLayer(need.layerId()) for need in each.dependencies()]
        layers += {other for other in others
                   if isinstance(other, QgsVectorLayer) and other not in layers}
    return [store for each in layers for store in _stores(each.providerType(), each.source())]


def _stores(provider: str, uri: str) -> Iterator[Json]:
    if provider == "postgres":
        yield postgres_table(uri)
    elif provider == "ogr":
        yield {"file": uri}
    elif provider == "spatialite":
        yield {"file": path_of(provider, uri), "table": QgsDataSourceUri(uri).table()}
    elif provider == "virtual":
        definition = QgsVirtualLayerDefinition.fromUrl(QUrl.fromEncoded(uri.encode()))
        for part in definition.sourceLayers():
            if not part.isReferenced():
                yield from _stores(part.provider(), part.source())
    elif path_of(provider, uri):
        yield {"file": path_of(provider, uri)}
