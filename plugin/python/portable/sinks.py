"""The outputs that only QGIS can write. None shows until the command asks to install it."""

from __future__ import annotations

from contextlib import suppress
from typing import Any, Callable

from qgis import core

from ..errors import Refusal
from . import compat
from .conversation import Json
from .encoding import decode_crs, decode_fields, decoders_of
from .storage import run_sql


class Sink:
    """The command calls start(), write() for each batch, end() and install(); close() is last."""

    def __init__(self) -> None:
        self._sink: Any = None
        self._fields = core.QgsFields()
        self._decoders: list[tuple[int, Callable[[Any], Any]]] = []

    def start(self, table: Json) -> None:
        self._fields = decode_fields(table["fields"])
        self._decoders = decoders_of(table["fields"])
        self._sink = self._open(table, compat.WkbType(table["geometry_type"]),
                                decode_crs(table["crs"]))

    def write(self, rows: list[list[Any]]) -> None:
        features = []
        for wkb, *values in rows:
            for column, decode in self._decoders:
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
        if features and not self._add(features):
            raise Refusal(self._failure())

    def end(self) -> None:
        if not self._sink.flushBuffer():
            raise Refusal(self._failure())

    def install(self) -> str:
        """Returns the name to open the output by."""
        raise NotImplementedError

    def close(self) -> None:
        self._sink = None

    def _open(self, table: Json, wkb_type: Any, crs: core.QgsCoordinateReferenceSystem) -> Any:
        raise NotImplementedError

    def _add(self, features: list[core.QgsFeature]) -> bool:
        added = self._sink.addFeatures(features, core.QgsFeatureSink.Flag.FastInsert)
        # A data provider gives the features back too.
        return bool(added[0] if isinstance(added, tuple) else added)

    def _failure(self) -> str:
        return str(self._sink.lastError())


class MemorySink(Sink):
    def __init__(self, title: str, context: core.QgsProcessingContext) -> None:
        super().__init__()
        self._title, self._context = title, context

    def _open(self, table: Json, wkb_type: Any, crs: core.QgsCoordinateReferenceSystem) -> Any:
        self._layer = core.QgsMemoryProviderUtils.createMemoryLayer(self._title, self._fields,
                                                                    wkb_type, crs)
        if self._layer is None or not self._layer.isValid():
            raise Refusal("no temporary layer can hold it")
        for column, field in enumerate(self._fields):
            self._layer.setFieldAlias(column, field.alias())
        return self._layer.dataProvider()

    def _failure(self) -> str:
        return "\n".join(self._sink.errors())

    def install(self) -> str:
        self._layer.updateExtents()
        return str(self._context.temporaryLayerStore().addMapLayer(self._layer).id())

    def close(self) -> None:
        self._sink = self._layer = None


class PostgresSink(Sink):
    """Fills a scratch table, which the command checks and swaps for the target."""

    def __init__(self, uri: str) -> None:
        super().__init__()
        self._uri = core.QgsDataSourceUri(uri)
        self._scratch_table = ""

    def _open(self, table: Json, wkb_type: Any, crs: core.QgsCoordinateReferenceSystem) -> Any:
        columns = table["geometry_column"], "", table["key_column"]
        self._uri.setDataSource(table["schema"], self._uri.table(), *columns)
        scratch = core.QgsDataSourceUri(self._uri)
        scratch.setDataSource(table["schema"], table["scratch_table"], *columns)
        self._scratch_table = '"{}".{}'.format(table["schema"].replace('"', '""'), scratch.table())
        exporter = core.QgsVectorLayerExporter(scratch.uri(False), "postgres", self._fields,
                                               wkb_type, crs)
        if exporter.errorCode() != core.Qgis.VectorExportResult.Success:
            raise Refusal(exporter.errorMessage())
        return exporter

    def _failure(self) -> str:
        return str(self._sink.errorMessage())

    def end(self) -> None:
        super().end()
        if self._sink.errorCount() > 0:
            raise Refusal(self._failure())
        self._sink = None

    def install(self) -> str:
        self._scratch_table = ""
        uri = self._uri.uri(False)
        return str(core.QgsProcessingUtils.encodeProviderKeyAndUri("postgres", uri))

    def close(self) -> None:
        """A command that was cancelled or killed cannot ask for this."""
        super().close()
        if self._scratch_table:
            with suppress(Refusal):  # The server is out of reach, and the name says what it is.
                run_sql(self._uri.connectionInfo(False),
                        f"DROP TABLE IF EXISTS {self._scratch_table}")


class AppendingSink(Sink):
    """Gathers the features, and adds them in one call, which a database makes one transaction."""

    def __init__(self, layer: core.QgsVectorLayer, mapping: core.QgsRemappingSinkDefinition,
                 context: core.QgsProcessingContext) -> None:
        super().__init__()
        self._layer, self._mapping, self._context = layer, mapping, context
        self._gathered = core.QgsFeatureStore()

    def _open(self, table: Json, wkb_type: Any, crs: core.QgsCoordinateReferenceSystem) -> Any:
        self._mapping.setSourceCrs(crs)
        self._mapping.setDestinationWkbType(self._layer.wkbType())
        self._mapping.setDestinationCrs(self._layer.crs())
        self._mapping.setDestinationFields(self._layer.fields())
        sink = core.QgsRemappingProxyFeatureSink(self._mapping, self._gathered)
        expressions = core.QgsExpressionContext(self._context.expressionContext())
        expressions.setFields(self._fields)
        sink.setExpressionContext(expressions)
        sink.setTransformContext(self._context.transformContext())
        return sink

    def install(self) -> str:
        provider = self._layer.dataProvider()
        flag = core.QgsFeatureSink.Flag.RollBackOnErrors
        if not provider.addFeatures(self._gathered.features(), flag)[0]:
            raise Refusal("\n".join(provider.errors()))
        return str(core.QgsProcessingUtils.encodeProviderKeyAndUri(provider.name(),
                                                                   self._layer.source()))

    def close(self) -> None:
        self._sink = self._layer = None
