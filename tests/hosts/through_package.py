"""Runs in a Python that has the package: through_package.py TOOL PARAMETERS KINDS, as JSON. It
gives the tool frames where it can, and writes those that come back to the files of the outputs."""

import json
import keyword
import sys

import convexcover
import geopandas
import pyogrio

MAIN = {"OUTPUT": "Polygon", "OUTPUT_LINES": "LineString", "OUTPUT_POINTS": "Point"}


def write(table, path):
    if "source_ids" in table.columns:
        table = table.assign(source_ids=[
            ids if isinstance(ids, str) else  # A labelled input keeps its own text.
            json.dumps(ids, separators=(",", ":"), ensure_ascii=False) for ids in table.source_ids])
    pyogrio.write_dataframe(table.reset_index(drop=True), path, promote_to_multi=False)


tool, parameters, kinds = sys.argv[1], *map(json.loads, sys.argv[2:])
further = [name for name, kind in kinds.items() if kind == "output" and name not in MAIN]
keywords = {}
for name, value in parameters.items():
    if kinds[name] == "source" and not value.endswith((".csv", ".kml")):
        value = geopandas.read_file(value, fid_as_index=True)
    if name not in MAIN:
        keywords[name.lower() + "_" * keyword.iskeyword(name.lower())] = name in further or value
result = getattr(convexcover, tool)(**keywords)
main, *tables = result if further else [result]
for name in MAIN.keys() & parameters.keys():
    write(main[main.geom_type == MAIN[name]] if tool == "cover" else main, parameters[name])
for name, table in zip(further, tables):
    write(table, parameters[name])
