"""Runs a tool on frames: writes them to scratch files, runs the command, and reads its outputs."""

from __future__ import annotations

import json
import os
import re
import reprlib
import subprocess
import tempfile
import warnings
from typing import Any, Union

import geopandas
import pandas
import pyogrio
import shapely.errors

from .program import PROGRAM, environment

Layer = Union[geopandas.GeoDataFrame, str, "os.PathLike[str]"]
Json = dict[str, Any]

POSITION = "convexcover_position"
LABEL = "convexcover_label"
ID_COLUMNS = "source_id", "source_a", "source_b", "cover_a", "cover_b"


class Error(Exception):
    """A run failed. The message names the cause and the remedy."""


def run(tool: Json, values: Json) -> Any:
    """`values` are by the names of the tool's parameters, as the function has them."""
    frame = values["input"] if isinstance(values["input"], pandas.DataFrame) else None
    if frame is not None and values["all_layers"]:
        raise Error("all_layers applies only to a file that is read as it is stored. Give the path "
                    "of the file in place of a frame, or turn it off.")
    # A tool that takes covers keeps the IDs that they have.
    by_index = (frame is not None and "id_field" in values and not values["id_field"]
                and not (tool["takes_covers"] and {"source_ids", "cover_id"} & set(frame.columns)))
    with tempfile.TemporaryDirectory(prefix="convexcover-") as scratch:
        words, outputs = [f"--id-field={POSITION}"] if by_index else [], {}
        for parameter in tool["parameters"]:
            name = parameter["name"]
            value, file = values.get(name), os.path.join(scratch, f"{name}.gpkg")
            if parameter["kind"] == "output" and (value or name not in values):
                value = outputs[name] = file
            elif isinstance(value, pandas.DataFrame):
                id_field = name.rstrip("_") + "_id_field"
                if id_field in values and not values[id_field]:
                    value, values = _labelled(value), {**values, id_field: LABEL}
                value = _write(value, file, _fields_in(tool, values))
            words += _words(parameter, value)
        scalars = _call(tool, words)
        tables = {name: _read(file) for name, file in outputs.items()}
    if frame is not None:
        tables = {name: _restored(table, frame, by_index) for name, table in tables.items()}
    parts = [table for name, table in tables.items() if name not in values]
    main = pandas.concat([part for part in parts if len(part)] or parts[:1], ignore_index=True)
    main.attrs = {name.lower(): value for name, value in scalars.items()}
    further = [table for name, table in tables.items() if name in values]
    return (main, *further) if further else main


def _fields_in(tool: Json, values: Json) -> set[str]:
    """The columns that the run can need."""
    named = {"source_ids", "cover_id", "n_sources"}
    for parameter in tool["parameters"]:
        if parameter["kind"] in ("field", "fields"):
            value = values[parameter["name"]] or ()
            named.update([value] if isinstance(value, str) else value)
    return named


def _labelled(frame: pandas.DataFrame) -> pandas.DataFrame:
    """With its index as a column, so that equal labels in two frames are equal IDs."""
    is_plain = frame.index.inferred_type in ("integer", "floating")
    return frame.assign(**{LABEL: frame.index if is_plain else list(map(str, frame.index))})


def _write(frame: pandas.DataFrame, file: str, fields: set[str]) -> str:
    is_covers = "source_ids" in frame.columns  # Their other columns may be groups.
    geometry = [frame.geometry.name] if isinstance(frame, geopandas.GeoDataFrame) else []
    kept = [name for name in frame.columns if name in fields or name in geometry or is_covers]
    written = frame[kept if geometry else frame.columns].reset_index(drop=True)
    written = written.assign(**{POSITION: range(len(frame))})
    if is_covers:
        written["source_ids"] = [ids if isinstance(ids, str) else json.dumps(list(ids), default=str)
                                 for ids in written["source_ids"]]
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "'crs' was not provided")
        pyogrio.write_dataframe(written, file, layer_options={
            "SPATIAL_INDEX": "NO", "FID": "convexcover_key"}, promote_to_multi=False)
    return file


def _words(parameter: Json, value: Any) -> list[str]:
    if value is None or value is False:
        return []
    if parameter["kind"] in ("source", "output", "document"):
        value = os.path.abspath(value) if os.fspath(value).startswith("-") else os.fspath(value)
    elif parameter["kind"] == "fields" and not isinstance(value, str):
        value = ",".join(value)
    elif parameter["kind"] == "point" and not isinstance(value, str):
        value = _point(parameter["name"], value)
    elif parameter["kind"] == "crs":
        value = value.to_wkt() if hasattr(value, "to_wkt") else (
            f"EPSG:{value}" if isinstance(value, int) else value)
    if not parameter["option"].startswith("--"):
        return [value]
    return [parameter["option"] + ("" if parameter["kind"] == "flag" else f"={value}")]


def _point(name: str, value: Any) -> str:
    try:
        x, y = (value.x, value.y) if getattr(value, "geom_type", None) == "Point" else value
        return f"{float(x)!r},{float(y)!r}"
    except (TypeError, ValueError, shapely.errors.ShapelyError):
        raise Error(f"{name} must be a pair of coordinates or a Shapely point, not "
                    f"{reprlib.repr(value)}.") from None


def _call(tool: Json, words: list[str]) -> Json:
    with subprocess.Popen(
            [PROGRAM, tool["name"], "--json", "--quiet", "--overwrite", *words], env=environment(),
            stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.PIPE,
            encoding="utf-8", errors="replace") as process:
        try:
            printed, log = process.communicate()
        except BaseException:
            process.terminate()
            process.wait()
            raise
    for parameter in tool["parameters"]:
        log = re.sub(rf"(?<![\w-]){parameter['option']}(?![\w-])", parameter["name"], log)
    messages = re.findall(r"^(Warning|Error): (.*?)\n(?=Warning: |Error: |\Z)", log, re.M | re.S)
    for kind, message in messages:
        if kind == "Error":
            raise Error(message)
        warnings.warn(message, stacklevel=4)
    if process.returncode not in (0, 2):
        raise Error(f"The program was stopped, with status {process.returncode}. {log}")
    return dict(json.loads(printed))


def _read(file: str) -> pandas.DataFrame:
    table = pyogrio.read_dataframe(file)
    if "source_ids" in table.columns:
        table["source_ids"] = [json.loads(ids) if isinstance(ids, str) else ids
                               for ids in table["source_ids"]]
    return table


def _restored(table: pandas.DataFrame, frame: pandas.DataFrame, by_index: bool) -> pandas.DataFrame:
    """With the frame's own index values, and rows, in place of their positions."""
    if POSITION in table.columns:
        rows = frame.iloc[table[POSITION]].copy()
        if "cover_id" in rows.columns:
            rows = rows.rename(columns={"cover_id": "cover_id_2"})
        rows["cover_id"] = table["cover_id"].array
        if not isinstance(rows, geopandas.GeoDataFrame):
            return geopandas.GeoDataFrame(rows, geometry=table.geometry.array)
        rows[rows.geometry.name] = table.geometry.array
        return rows
    index = frame.index.tolist()
    for name in table.columns if by_index else ():
        if name == "source_ids":
            table[name] = [[index[i] for i in positions] for positions in table[name]]
        elif name in ID_COLUMNS:
            table[name] = [index[i] for i in table[name]]
    return table
