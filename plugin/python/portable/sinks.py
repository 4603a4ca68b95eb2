"""The outputs that only QGIS can write. None shows until the command asks to install it."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from qgis import core

from ..errors import Refusal
from . import compat
from .conversation import Json
from .encoding import decode_crs, decode_fields, decoders_of


class Sink:
    """The calls are open(), write() for each batch, flush() and install(); close() is last."""

    def __init__(self, writing: Json, context: core.QgsProcessingContext) -> None:
        self._writing, self._uri, self._context = writing, writing["uri"], context
        self._fields = decode_fields(writing["fields"])
        self._type, self._crs = compat.WkbType(writing["geometryType"]), decode_crs(writing["crs"])
        self._sink: Any = None

    def open(self, output: core.QgsProcessingOutputLayerDefinition) -> None:
        raise NotImplementedError

    def write(self, rows: list[list[Any]]) -> None:
        features, decoders = [], decoders_of(self._writing["fields"])
        for wkb, *values in rows:
            for column, decode in decoders:
                if values[column] is not None:
                    values[column] = decode(values[column])
            feature = core.QgsFeature(self._fields)
            feature.setAttributes(values)
            if wkb:
                geometry = core.QgsGeometry()
                geometry.fromWkb(bytes.fromhex(wkb))
                if geometry.isNull():
                    raise Refusal("QGIS does not take one of the geometries")
                feature.setGeometry(geometry)
            features.append(feature)
        fast = core.QgsFeatureSink.Flag.FastInsert
        added = not features or self._sink.addFeatures(features, fast)
        if not (added[0] if isinstance(added, tuple) else added):  # A provider gives them back too.
            raise Refusal(self._sink.lastError())

    def flush(self) -> None:
        if not self._sink.flushBuffer():
            raise Refusal(self._sink.lastError())

    def install(self) -> str:
        raise NotImplementedError

    def close(self) -> None:
        self._sink = None


class MemorySink(Sink):
    def open(self, output: core.QgsProcessingOutputLayerDefinition) -> None:
        self._layer = core.QgsMemoryProviderUtils.createMemoryLayer(
            self._uri["text"] or output.destinationName, self._fields, self._type, self._crs)
        if self._layer is None or not self._layer.isValid():
            raise Refusal("no temporary layer can hold it")
        self._sink = self._layer.dataProvider()

    def install(self) -> str:
        self._layer.updateExtents()
        return str(self._context.temporaryLayerStore().addMapLayer(self._layer).id())


class PostgresSink(Sink):
    _is_installed = False

    def open(self, output: core.QgsProcessingOutputLayerDefinition) -> None:
        self._sink = core.QgsVectorLayerExporter(self._uri_of(self._writing["newTable"]),
                                                 "postgres", self._fields, self._type, self._crs)
        if self._sink.errorCode() != core.Qgis.VectorExportResult.Success:
            raise Refusal(self._sink.errorMessage())

    def flush(self) -> None:
        if not self._sink.flushBuffer() or self._sink.errorCount() > 0:
            raise Refusal(self._sink.errorMessage())
        self._sink = None

    def install(self) -> str:
        self._is_installed = True
        return str(core.QgsProcessingUtils.encodeProviderKeyAndUri(
            "postgres", self._uri_of(self._uri["table"])))

    def close(self) -> None:
        """A command that was cancelled or killed cannot ask to drop the new table."""
        super().close()
        if not self._is_installed:
            schema, table = self._uri["schema"].replace('"', '""'), self._writing["newTable"]
            with suppress(Refusal):  # The server is out of reach, and the name says what it is.
                run_sql(self._uri["connection"], f'DROP TABLE IF EXISTS "{schema}".{table}')

    def _uri_of(self, table: str) -> str:
        uri = core.QgsDataSourceUri(self._uri["text"])
        uri.setDataSource(self._uri["schema"], table, self._uri["geometryColumn"], "",
                          self._writing["keyColumn"])
        return str(uri.uri(False))


class AppendingSink(Sink):
    """Gathers the features, and adds them in one call, which a database makes one transaction."""

    def open(self, output: core.QgsProcessingOutputLayerDefinition) -> None:
        self._layer = core.QgsVectorLayer(self._uri["text"], "", self._uri["provider"])
        if not self._layer.isValid():
            raise Refusal("the layer has gone")
        mapping, self._gathered = output.remappingDefinition(), core.QgsFeatureStore()
        mapping.setSourceCrs(self._crs)
        mapping.setDestinationWkbType(self._layer.wkbType())
        mapping.setDestinationCrs(self._layer.crs())
        mapping.setDestinationFields(self._layer.fields())
        self._sink = core.QgsRemappingProxyFeatureSink(mapping, self._gathered)
        expressions = core.QgsExpressionContext(self._context.expressionContext())
        expressions.setFields(self._fields)
        self._sink.setExpressionContext(expressions)
        self._sink.setTransformContext(self._context.transformContext())

    def install(self) -> str:
        provider = self._layer.dataProvider()
        flag = core.QgsFeatureSink.Flag.RollBackOnErrors
        if not provider.addFeatures(self._gathered.features(), flag)[0]:
            raise Refusal("\n".join(provider.errors()))
        return str(core.QgsProcessingUtils.encodeProviderKeyAndUri(provider.name(),
                                                                   self._layer.source()))


SINKS = {"memory": MemorySink, "postgres": PostgresSink, "appended": AppendingSink}


def run_sql(connection: str, sql: str) -> list[list[str]]:
    provider = core.QgsProviderRegistry.instance().providerMetadata("postgres")
    if provider is None:
        raise Refusal("this QGIS has no PostgreSQL provider")
    try:
        rows = provider.createConnection(connection, {}).executeSql(sql)
    except (core.QgsException, core.QgsProviderConnectionException) as error:
        raise Refusal(str(error)) from error
    return [[str(cell) for cell in row] for row in rows]
