"""Makes frames of the tables that the command sends. command/hosted/frame_sink.h says how."""

from __future__ import annotations

import functools
import itertools
import json
from typing import Any, Container, Iterator

import geopandas
import numpy
import pandas
import pyproj
import shapely

from .frames import ROW, Frame
from .labels import Labels

INTEGERS = {"boolean": "bool", "integer": "int32", "integer64": "int64"}
ISO = None if pandas.__version__.startswith("1.") else "ISO8601"


class Table:
    def __init__(self, labels: Labels, fields: list[dict[str, Any]], has_shapes: bool,
                 crs: str) -> None:
        self._labels, self._fields, self._has_shapes = labels, fields, has_shapes
        self._crs = _crs_of(crs) if crs else None
        self._shapes: list[Any] = []
        self._batches: list[list[Any]] = [[] for _ in fields]

    def __len__(self) -> int:
        return sum(map(len, self._shapes))

    def add(self, entries: list[Any], blocks: Iterator[bytes]) -> None:
        self._shapes.append(_shapes_of(next(blocks), next(blocks), next(blocks)))
        for field, batches, entry in zip(self._fields, self._batches, entries):
            if entry == "lists":
                entry = self._lists_of(*(numpy.frombuffer(next(blocks), "int64") for _ in "ab"))
            elif isinstance(entry, str):
                entry = numpy.frombuffer(next(blocks), entry)
            elif field["type"] == "ids":
                entry = [list(map(self._labels.value_of, json.loads(ids))) for ids in entry]
            batches.append(entry)

    def to_frame(self, group_names: dict[str, Any]) -> pandas.DataFrame:
        """`group_names` has the column that each added field stands for."""
        columns: dict[Any, Any] = {}
        taken = {field["name"] for field in self._fields} | {"geometry"}
        for field, batches in zip(self._fields, self._batches):
            name = field["name"]
            if name in group_names:
                name = _unused(group_names[name], {*taken, *columns})
            columns[name] = self._column_of(field["type"], batches)
        if not self._has_shapes:
            return pandas.DataFrame(columns, copy=False)
        return geopandas.GeoDataFrame({**columns, "geometry": self._geometry()}, copy=False)

    def copies_rows(self) -> bool:
        return any(field["name"] == ROW for field in self._fields)

    def to_labelled(self, frame: Frame, keeps_shapes: bool) -> geopandas.GeoDataFrame:
        """The frame's own rows, with the fields that the tool has added."""
        added = {}
        for field, batches in zip(self._fields, self._batches):
            if field["name"] == ROW:
                positions = _integers_in(batches)[0] - frame.first_id
            elif not field["isCopied"]:
                added[field["name"]] = self._column_of(field["type"], batches).array
        rows = frame.table.iloc[positions]
        rows = rows.rename(columns={name: _unused(name, rows.columns) for name in added})
        shapes = self._geometry()
        if keeps_shapes and frame.shapes is not None and frame.shapes.crs == shapes.crs:
            is_whole = numpy.bincount(positions)[positions] == 1
            shapes[is_whole] = frame.shapes[positions[is_whole]]
        column = "geometry" if frame.shape_column is None else frame.shape_column
        rows = pandas.DataFrame(rows).assign(**added)
        rows[column] = shapes
        return geopandas.GeoDataFrame(rows, geometry=column)

    def _geometry(self) -> geopandas.array.GeometryArray:
        return geopandas.array.GeometryArray(numpy.concatenate(self._shapes), self._crs)

    def _lists_of(self, items: Any, ends: Any) -> list[list[Any]]:
        values = self._labels.decode(items)
        flat, ends = (items if values is None else values).tolist(), ends.tolist()
        return [flat[start:end] for start, end in zip([0, *ends], ends)]

    def _column_of(self, kind: str, batches: list[Any]) -> pandas.Series:
        if kind == "real":
            reals = [numpy.asarray(batch, float) for batch in batches]
            return pandas.Series(numpy.concatenate(reals), copy=False)
        if kind in INTEGERS:
            numbers, missing = _integers_in(batches)
            values = self._labels.decode(numbers, missing)
            if values is not None:
                return values
            plain = pandas.Series(numbers.astype(INTEGERS[kind], copy=False))
            return plain.convert_dtypes().mask(missing) if missing.any() else plain
        cells = list(itertools.chain.from_iterable(batches))
        if kind in ("date", "datetime"):
            has_zone = any(cell and (cell[-1] == "Z" or cell[10:][-6:-5] in ("+", "-"))
                           for cell in cells)
            return pandas.Series(numpy.array(cells, "datetime64[ms]") if not has_zone else
                                 pandas.to_datetime(cells, utc=True, format=ISO))
        if kind == "binary":
            cells = [cell if cell is None else bytes.fromhex(cell) for cell in cells]
        return pandas.Series(cells, dtype=None if kind == "text" and cells else object)


@functools.lru_cache(64)
def _crs_of(wkt: str) -> pyproj.CRS:
    return pyproj.CRS(wkt)


def _unused(name: Any, taken: Container[Any]) -> Any:
    names = itertools.chain([name], (f"{name}_{number}" for number in itertools.count(2)))
    return next(each for each in names if each not in taken)


def _integers_in(batches: list[Any]) -> tuple[Any, Any]:
    """With 0 for NULL, and where that is."""
    numbers, missing = [], []
    for batch in batches:
        if isinstance(batch, list):
            numbers.append(numpy.array([cell or 0 for cell in batch], "int64"))
            missing.append(numpy.array([cell is None for cell in batch], bool))
        else:
            numbers.append(batch)
            missing.append(numpy.zeros(len(batch), bool))
    return numpy.concatenate(numbers), numpy.concatenate(missing)


def _shapes_of(size_block: bytes, point_block: bytes, wkb: bytes) -> Any:
    sizes = numpy.frombuffer(size_block, "int32")
    points = numpy.frombuffer(point_block, "float64").reshape(-1, 2)
    shapes = numpy.empty(len(sizes), object)

    def points_of(rows: Any) -> Any:
        return points.copy() if rows.all() else points[rows.repeat(sizes.clip(0))]

    if (rows := sizes > 2).any():
        ends = numpy.concatenate([[0], sizes[rows].cumsum(dtype="int64")])
        shapes[rows] = shapely.from_ragged_array(shapely.GeometryType.POLYGON, points_of(rows),
                                                 (ends, numpy.arange(len(ends), dtype="int64")))
    if (rows := sizes == 2).any():
        shapes[rows] = shapely.linestrings(points_of(rows).reshape(-1, 2, 2))
    if (rows := sizes == 1).any():
        shapes[rows] = shapely.points(points_of(rows))
    if (rows := sizes < 0).any():
        ends = (-sizes[rows]).cumsum().tolist()
        shapes[rows] = shapely.from_wkb(numpy.array(
            [wkb[start:end] for start, end in zip([0, *ends], ends)], object))
    return shapes
