"""Gives the command what it asks of a frame. command/hosted/frame_source.h says how."""

from __future__ import annotations

import itertools
import json
import reprlib
from typing import Any, Iterator, Optional

import geopandas
import numpy
import pandas
import shapely

from .exceptions import Error
from .labels import Labels, hashable

Answer = tuple[Optional[list[Any]], list[bytes]]

ROW = "convexcover_row"
BATCH = 1 << 13
WKB_TYPES = numpy.array([1, 2, 2, 3, 0, 0, 0, 0], "uint32")  # By Shapely's. A ring is a line.


def frame_of(name: str, layer: Any) -> pandas.DataFrame:
    """From a frame, a series, a geometry, or a sequence of geometries or of coordinate pairs."""
    if isinstance(layer, pandas.DataFrame):
        return layer
    items = [layer] if isinstance(layer, shapely.Geometry) else layer
    try:
        if not isinstance(items, (pandas.Series, geopandas.array.GeometryArray)):
            items = items if isinstance(items, numpy.ndarray) else list(items)
            if len(items) and numpy.ndim(items[0]) == 1:
                items = shapely.points(items)
            items = geopandas.array.from_shapely(items)
        return geopandas.GeoDataFrame(geometry=geopandas.GeoSeries(items))
    except (TypeError, ValueError):
        raise Error(f"{name} must be a frame, a path, Shapely geometries or pairs of coordinates, "
                    f"not {reprlib.repr(layer)}.") from None


class Frame:
    """One input of one run. Its fields are the frame's columns, and then any that are added."""

    def __init__(self, name: str, table: pandas.DataFrame, labels: Labels,
                 geometry_field: Any = None) -> None:
        self.name, self.table, self._labels = name, table, labels
        self.first_id = labels.add_index(table.index, name)
        self.shape_column = self._find_shapes(geometry_field)
        self.shapes = None if self.shape_column is None else self._read_shapes()
        self.id_lists = {"source_ids"}  # The fields that hold lists of IDs.
        self._fields = [[str(column), _type_of(dtype)] for column, dtype in table.dtypes.items()]
        self._added: dict[int, Answer] = {}

    def find(self, column: Any) -> Any:
        """Its label, which may differ in the case of its letters."""
        if column in self.table.columns:
            return column
        for label in self.table.columns:
            if str(label).lower() == str(column).lower():
                return label
        raise Error(f"{self.name} has no field “{column}”. Choose one of: "
                    f"{', '.join(map(str, self.table.columns))}.")

    def column(self, column: Any) -> pandas.Series:
        return self.table.iloc[:, list(self.table.columns).index(self.find(column))]

    def add_codes(self, field: str, codes: Any) -> None:
        self._added[len(self._fields)] = (
            (None, [codes.tobytes()]) if codes.all() else ([c or None for c in codes.tolist()], []))
        self._fields.append([field, "integer64"])

    def add_texts(self, field: str, texts: list[str | None]) -> None:
        self._added[len(self._fields)] = texts, []
        self._fields.append([field, "text"])

    def describe(self, has_row_field: bool) -> dict[str, Any]:
        crs = None if self.shapes is None else self.shapes.crs
        return {"fields": self._fields + [[ROW, "integer64"]] * has_row_field,
                "hasRowField": has_row_field, "hasShapes": self.shapes is not None,
                "rowCount": len(self.table), "firstId": self.first_id,
                "crs": crs.to_wkt() if crs else ""}

    def give_column(self, field: int) -> Answer:
        if field in self._added:
            return self._added[field]
        values = self.table.iloc[:, field]
        name, kind = self._fields[field]
        if kind == "real":
            return None, [values.to_numpy("float64", na_value=numpy.nan).tobytes()]
        if kind == "text":
            return (self._coded_lists(values) if name in self.id_lists else texts_of(values)), []
        return [None if pandas.isna(cell) else int(cell) for cell in values.tolist()], []

    def give_shapes(self) -> Iterator[bytes]:
        """Most shapes go as bare coordinates, which Shapely gives far faster than WKB."""
        every = numpy.full(len(self.table), None) if self.shapes is None else numpy.asarray(
            self.shapes)
        for first in range(0, len(every), BATCH):
            shapes = every[first:first + BATCH]
            types = WKB_TYPES.take(shapely.get_type_id(shapes), mode="clip")
            sizes = shapely.get_num_coordinates(shapes).astype("uint32")
            types[(sizes == 0) | (shapely.get_num_interior_rings(shapes) > 0)
                  | shapely.has_z(shapes)] = 0
            others = [wkb or b"" for wkb in shapely.to_wkb(shapes[types == 0], flavor="iso")]
            sizes[types == 0] = list(map(len, others))
            yield numpy.column_stack([types, sizes]).tobytes()
            yield shapely.get_coordinates(shapes[types > 0] if others else shapes).tobytes()
            yield b"".join(others)

    def _find_shapes(self, geometry_field: Any) -> Any:
        if geometry_field:
            return self.find(geometry_field)
        active = self.table.active_geometry_name if isinstance(
            self.table, geopandas.GeoDataFrame) else None
        if active is not None and active in self.table.columns:
            return active
        return next((label for label, dtype in self.table.dtypes.items()
                     if dtype.name == "geometry" or str(label).lower() == "wkt"
                     or label == "geometry" and self.table[label].map(shapely.is_geometry).any()),
                    None)

    def _read_shapes(self) -> geopandas.array.GeometryArray:
        values = self.column(self.shape_column)
        if values.dtype.name == "geometry":
            return values.array
        cells = values.to_numpy(object, na_value=None)
        try:
            is_text = pandas.api.types.infer_dtype(cells) == "string"
            return geopandas.array.from_shapely(shapely.from_wkt(cells) if is_text else cells)
        except (TypeError, shapely.errors.ShapelyError) as error:
            raise Error(f"“{self.shape_column}” of {self.name} holds neither geometries nor WKT "
                        f"({error}). Correct it, or choose another column.") from None

    def _coded_lists(self, values: pandas.Series) -> list[str | None]:
        """As JSON. A cell that is no list is NULL, for the tool to refuse."""
        lists = list(map(_list_in, values))
        items = pandas.Series(list(itertools.chain.from_iterable(filter(None, lists))),
                              dtype=object)
        known = items.dropna().infer_objects()
        if known.dtype == object:  # Parquet gives a tuple back as an array.
            known = pandas.Series(list(map(hashable, known)), known.index, object)
        if known.dtype.kind == "f" and len(known) < len(items) and (known % 1 == 0).all():
            known = known.astype("int64")  # Arrow makes floats of integers, if one is missing.
        codes = numpy.zeros(len(items), "int64")
        codes[known.index] = self._labels.encode(known)
        words = (str(code or "null") for code in codes.tolist())
        return [None if ids is None else f"[{','.join(itertools.islice(words, len(ids)))}]"
                for ids in lists]


def texts_of(values: pandas.Series | pandas.Index) -> list[str | None]:
    """As the tools write them, so that they match those of a file."""
    def text(cell: Any) -> str:
        if isinstance(cell, pandas.Timestamp):
            return str(cell.isoformat(timespec="milliseconds")).replace("+00:00", "Z")
        return str(int(cell) if isinstance(cell, float) and cell.is_integer() else cell)

    return [None if is_missing else text(cell)
            for cell, is_missing in zip(values.tolist(), pandas.isna(values))]


def _type_of(dtype: Any) -> str:
    if dtype.kind == "u" and dtype.itemsize == 8:
        return "text"
    return {"b": "boolean", "i": "integer64", "u": "integer64", "f": "real"}.get(dtype.kind, "text")


def _list_in(cell: Any) -> list[Any] | None:
    if isinstance(cell, str):
        try:
            cell = json.loads(cell)
        except ValueError:
            return None
    return list(cell) if isinstance(cell, (list, tuple, set, numpy.ndarray)) else None
