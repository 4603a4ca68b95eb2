"""Reads a layer for the command, a batch at a time."""

from __future__ import annotations

from typing import Any

from qgis import core

from ..errors import Refusal
from . import compat
from .conversation import Json
from .encoding import encode_value
from .gdal_library import GdalLibrary

BATCH_SIZE = 1 << 20


class Reader:
    def __init__(self, reading: Json, source: core.QgsProcessingFeatureSource,
                 evaluated: core.QgsProperty | None, context: core.QgsProcessingContext,
                 gdal: GdalLibrary) -> None:
        self._gdal, self._evaluated = gdal, evaluated
        self._columns = list(zip(reading["columns"], (each["type"] for each in reading["fields"])))
        self._expressions = core.QgsExpressionContext(context.expressionContext())
        scope = source.createExpressionContextScope()
        if scope is not None:
            self._expressions.appendScope(scope)
        self._expressions.setFields(source.fields())
        if evaluated is not None:
            evaluated.prepare(self._expressions)
        request = core.QgsFeatureRequest()
        if reading["mayOmitFields"]:
            request.setSubsetOfAttributes(reading["columns"])
        with gdal.failures() as failures:
            self._features = source.getFeatures(request, compat.SKIP_VALIDITY_CHECKS)
        if failures:
            raise Refusal(failures[0])

    def next_rows(self) -> list[list[Any]]:
        rows, size = [], 0
        with self._gdal.failures() as failures:
            for feature in self._features:
                wkb = feature.geometry().asWkb().data().hex()
                row = [feature.id(), wkb]
                if self._columns:
                    values = feature.attributes()
                    row += [encode_value(values[i], kind) for i, kind in self._columns]
                if self._evaluated is not None:
                    self._expressions.setFeature(feature)
                    row.append(encode_value(self._evaluated.value(self._expressions)[0], "text"))
                rows.append(row)
                size += len(wkb) + 64 * len(row)
                if size >= BATCH_SIZE:
                    break
        if failures:
            raise Refusal(failures[0])
        return rows

    def close(self) -> None:
        """An open iterator holds a connection, and a lock on a database."""
        self._features.close()
