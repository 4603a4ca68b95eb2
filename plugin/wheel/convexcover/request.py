"""Turns the arguments of a call into a request to the command."""

from __future__ import annotations

import numbers
import os
import re
import reprlib
from typing import Any

import numpy
import pandas
import pyogrio
import shapely

from .exceptions import Error
from .frames import Frame, frame_of, texts_of
from .labels import Labels

Json = dict[str, Any]

# What pyogrio's GDAL may lack: the pattern of a path, the driver, and GeoPandas's own reader.
OTHER_READERS = ((r".*\.(geo)?parquet(\|.*)?", "Parquet", "read_parquet"),
                 (r".*\.(arrows?|feather|ipc)(\|.*)?", "Arrow", "read_feather"),
                 (r"(pg:|postgres(ql)?://).*", "PostgreSQL", "read_postgis"))


def is_path(layer: Any) -> bool:
    return isinstance(layer, (str, os.PathLike))


class Request:
    """`values` are by the keywords of the tool's function."""

    def __init__(self, tool: Json, values: Json) -> None:
        self.labels = Labels()
        self.frames: dict[str, Frame] = {}  # By parameter.
        self.main_tables: list[str] = []
        self.further_tables: list[str] = []
        self.group_names: dict[str, Any] = {}  # The column that each added field stands for.
        self.matched_ids: dict[str, pandas.Series] = {}  # By the column of the result.
        self.uses_files = False
        self._tool, self._values = tool, values
        self._files: set[str] = set()
        self._texts: list[tuple[str, str]] = []
        layers = [each for each in tool["parameters"] if each["kind"] == "source"]
        for parameter in layers + [each for each in tool["parameters"] if each not in layers]:
            self._add(parameter)
        if "INPUT" in self.frames and values.get("all_layers"):
            raise Error("all_layers applies only to a file that is read as it is stored. Give the "
                        "path of the file in place of a frame, or turn it off.")

    def message(self, keeps_obstacles: bool) -> Json:
        threads = self._values["threads"]
        if threads is not None and threads not in range(1, 1025):
            raise Error(f"threads must be an integer from 1 to 1024, not {reprlib.repr(threads)}.")
        return {"tool": self._tool["name"], "threads": int(threads or 0), "texts": self._texts,
                "frames": {name: frame.describe(name == "INPUT" and bool(self.further_tables))
                           for name, frame in self.frames.items()},
                "tables": self.main_tables + self.further_tables, "keepsObstacles": keeps_obstacles,
                "spellings": {each["name"]: each["keyword"] for each in self._tool["parameters"]}}

    def _add(self, parameter: Json) -> None:
        name, keyword, kind = parameter["name"], parameter["keyword"], parameter["kind"]
        if keyword not in self._values:
            return self.main_tables.append(name)
        value = self._values[keyword]
        is_given = not (value is None or value is False or kind == "field" and value == "")
        if name.endswith("ID_FIELD") and parameter["source"] in self.frames:
            if is_given or self._matches():
                field = self._id_field(parameter["source"], value if is_given else None)
                self._texts.append((name, field))
        elif not is_given:
            if kind == "source" and not parameter["optional"]:
                raise Error(f"{keyword} is required. Give a frame or a path.")
        elif kind == "output":
            remedy = " Write the frame that you get with its own to_file() or to_csv()."
            self.further_tables += [name] * _flag(keyword, value, remedy)
        elif kind == "source" and not is_path(value):
            column = self._values.get("geometry_field") if name == "INPUT" else None
            self.frames[name] = Frame(keyword, frame_of(keyword, value), self.labels, column)
        elif kind in ("source", "document"):
            self._texts.append((name, _path(keyword, value, kind)))
            self._files.add(name)
            self.uses_files = True
        elif kind == "fields":
            self._texts += [(name, field) for field in self._group_fields(value)]
        else:
            text = _text(keyword, value, kind)
            self.uses_files |= kind == "crs" and os.path.isfile(text)
            self._texts.append((name, text))

    def _matches(self) -> bool:
        return bool(self._values.get("pairs") == "matching")

    def _id_field(self, layer: str, column: Any) -> str:
        """The field that the tool is to read for a column, or for the index."""
        frame, field = self.frames[layer], "convexcover_id"
        if self._matches():  # The tool compares them as text, perhaps with those of a file.
            ids = frame.table.index.to_flat_index() if column is None else frame.column(column)
            texts = texts_of(ids)
            frame.add_texts(field, texts)
            known = pandas.Series(ids.array, pandas.Index(texts, dtype=object), ids.dtype)
            known = known[~known.index.duplicated()]
            self.matched_ids.setdefault("to_id", known)
            self.matched_ids[f"{layer.lower()}_id"] = known
            return field
        own = str(frame.find(column))
        if self._values.get("ids_are_lists") or (self._tool["name"], own) == ("simplify",
                                                                              "source_ids"):
            frame.id_lists.add(own)
            return own
        if self._tool["takes_covers"] and own == "cover_id":
            return own
        frame.add_codes(field, self.labels.encode(frame.column(column)))
        return field

    def _group_fields(self, value: Any) -> list[str]:
        """Covers that are checked get the same codes as the input. A file has only the values."""
        main = self.frames.get("INPUT")
        if isinstance(value, str):
            is_one = main is not None and value in main.table.columns
            value = [value] if is_one else [each.strip() for each in re.split("[,;]", value)]
        columns = [each for each in (value if numpy.iterable(value) else [value]) if each != ""]
        if main is None or any(name.startswith("COVER") for name in self._files):
            return list(map(str, columns))
        frames = [main, *(each for name, each in self.frames.items() if name.startswith("COVER"))]
        for column in dict.fromkeys(map(main.find, columns)):
            field = f"convexcover_group_{len(self.group_names)}"
            self.group_names[field] = column
            parts = [main.column(column), *(_groups_of(each, column) for each in frames[1:])]
            joined = pandas.concat([each for each in parts if len(each)] or parts[:1])
            codes = self.labels.encode(joined, codes_missing=True)
            for frame, own in zip(frames, numpy.split(codes, numpy.cumsum(list(map(len, parts))))):
                frame.add_codes(field, own)
        return list(self.group_names)


def _groups_of(covers: Frame, column: Any) -> pandas.Series:
    """A group field has a number, if a field of the covers' own has its name."""
    if covers.table.empty:
        return pandas.Series([], dtype=object)
    labels = list(covers.table.columns)
    added = labels[labels.index("perimeter") + 1:] if "perimeter" in labels else []
    is_numbered = column not in added and f"{column}_2" in added
    return covers.column(f"{column}_2" if is_numbered else column)


def _path(keyword: str, value: Any, kind: str) -> str:
    if not is_path(value):
        raise Error(f"{keyword} must be the path of a file, not {reprlib.repr(value)}.")
    path = str(os.fspath(value))
    for pattern, driver, reader in OTHER_READERS if kind == "source" else ():
        if re.fullmatch(pattern, path, re.I | re.S) and driver not in pyogrio.list_drivers():
            raise Error(f"The GDAL of this Python cannot read {driver}. Read {keyword} with "
                        f"geopandas.{reader}(), and give the frame.")
    return path


def _flag(keyword: str, value: Any, remedy: str = "") -> bool:
    if not isinstance(value, (numbers.Integral, numpy.bool_)):
        raise Error(f"{keyword} must be True or False, not {reprlib.repr(value)}.{remedy}")
    return bool(value)


def _text(keyword: str, value: Any, kind: str) -> str:
    if kind == "flag":
        return str(_flag(keyword, value)).lower()
    if kind == "point" and not isinstance(value, str):
        return _point(keyword, value)
    if kind == "crs" and isinstance(value, numbers.Integral):
        return f"EPSG:{value}"
    return str(value.to_wkt() if kind == "crs" and hasattr(value, "to_wkt") else value)


def _point(keyword: str, value: Any) -> str:
    try:
        x, y = (value.x, value.y) if isinstance(value, shapely.Point) else value
        return f"{float(x)!r},{float(y)!r}"
    except (TypeError, ValueError, shapely.errors.ShapelyError):
        raise Error(f"{keyword} must be a pair of coordinates or a Shapely point, not "
                    f"{reprlib.repr(value)}.") from None
