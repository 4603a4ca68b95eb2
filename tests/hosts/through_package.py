"""Runs in a Python that has the package: through_package.py TOOL PARAMETERS, as JSON. It gives the
tool frames where it can, and writes the frames that come back to the files of the outputs."""

import json
import sys

import convexcover
import geopandas
import pyogrio

KINDS = {"OUTPUT": "Polygon", "OUTPUT_LINES": "LineString", "OUTPUT_POINTS": "Point"}
FURTHER = "LINKS", "LABELLED", "MERGES", "HALF_PLANES"


def write(table, path):
    if "source_ids" in table.columns:
        table = table.assign(source_ids=[
            json.dumps(ids, separators=(",", ":"), ensure_ascii=False) for ids in table.source_ids])
    pyogrio.write_dataframe(table.reset_index(drop=True), path, promote_to_multi=False)


tool, parameters = sys.argv[1], json.loads(sys.argv[2])
keywords = {name.lower() + "_" * (name == "FROM"): True if name in FURTHER else value
            for name, value in parameters.items() if name not in KINDS}
for name in {"input", "covers", "keep_clear"} & set(keywords):
    if not keywords[name].endswith(".csv"):
        keywords[name] = geopandas.read_file(keywords[name], fid_as_index=True)
result = getattr(convexcover, tool)(**keywords)
main, *further = result if isinstance(result, tuple) else [result]
for name in KINDS.keys() & parameters.keys():
    write(main[main.geom_type == KINDS[name]] if tool == "cover" else main, parameters[name])
for name, table in zip([name for name in FURTHER if name in parameters], further):
    write(table, parameters[name])
