"""Writes the Python package's functions, from the command's description of its tools."""

from __future__ import annotations

import keyword
import pprint
import re
import textwrap
from typing import Any

Json = dict[str, Any]

TYPES = {"source": "Layer", "output": "bool", "document": "str | PathLike[str]", "field": "str",
         "fields": "str | Sequence[str]", "flag": "bool", "distance": "float | str",
         "integer": "int", "crs": "str | int | CRS", "point": "Sequence[float] | Point | str",
         "text": "str"}

HEAD = '''"""{summary}"""

from __future__ import annotations

from os import PathLike
from typing import Any, Literal, Sequence, overload

from geopandas import GeoDataFrame
from pandas import DataFrame
from pyproj import CRS
from shapely import Point

from .exceptions import Error
from .running import KeptObstacles, Layer, run

__version__ = "{version}"
__all__ = {names!r}

_TOOLS: dict[str, dict[str, Any]] = {descriptions}
'''

# What every function takes, besides the parameters of its tool.
COMMON = [{"name": "THREADS", "kind": "integer", "optional": True,
           "help": "The most threads to use. By default, one for each processor."},
          {"name": "PROGRESS", "kind": "flag", "default": False,
           "help": "If on, the log and the share that is done go to the standard error."}]

ROUTER = ("Keeps the mesh of some obstacles, so that many routes can be asked of it. The first "
          "call builds it, and close() or the end of a with block frees it.")


def render(usage: Json) -> str:
    tools = usage["tools"]
    names = ["Error", "Layer", "Router", *(tool["name"] for tool in tools)]
    descriptions = pprint.pformat({tool["name"]: _description(tool) for tool in tools}, width=100)
    return "\n\n".join([HEAD.format(names=names, descriptions=descriptions, **usage),
                        *map(_function, tools), _router(tools)])


def _description(tool: Json) -> Json:
    """What a call needs of it."""
    return {"name": tool["name"], "takes_covers": tool["takes_covers"], "parameters": [
        {"keyword": _name(each["name"]),
         **{key: each[key] for key in ("name", "kind", "optional", "source") if key in each}}
        for each in tool["parameters"]]}


def _taken_by(tool: Json) -> list[Json]:
    """The covers of all three kinds are the result."""
    return [each for each in tool["parameters"]
            if each["kind"] != "output" or not each["name"].startswith("OUTPUT")]


def _result_of(tool: Json) -> str:
    output = next(each for each in tool["parameters"] if each["name"] == "OUTPUT")
    return "DataFrame" if output["geometry"] == "none" else "GeoDataFrame"


def _function(tool: Json) -> str:
    first, *rest = _taken_by(tool) + COMMON
    result, has_further = _result_of(tool), any(each["kind"] == "output" for each in rest)
    returns = f"A {result}, whose attrs hold the counts." + has_further * (
        " If further outputs are asked for, a tuple of it and of them, in the order above.")
    body = (_docstring([tool["summary"], *tool["help"]], [first, *rest], returns)
            + f"    return run(_TOOLS[{tool['name']!r}], locals())\n")

    def signature(outputs: str) -> str:
        return _signature(tool["name"], [_keyword(first)], rest, outputs)

    if not has_further:
        return f"{signature('')} -> {result}:\n{body}"
    return (f"@overload\n{signature('Literal[False]')} -> {result}: ...\n\n\n"
            f"@overload\n{signature('bool')} -> tuple[Any, ...]: ...\n\n\n"
            f"{signature('bool')} -> {result} | tuple[Any, ...]:\n{body}")


def _router(tools: list[Json]) -> str:
    """It has a method for each tool that pairs places, which takes the parameters between BOUNDARY
    and MARGIN. The others say what the obstacles are: see withFreeSpaceParameters()."""
    methods = []
    for tool in tools:
        taken = _taken_by(tool)
        names = [each["name"] for each in taken]
        if "PAIRS" not in names:
            continue
        own = taken[names.index("BOUNDARY") + 1:names.index("MARGIN")]
        shared = [each for each in taken if each not in own]
        leading = [each for each in own if each["kind"] == "point"] or own[:1]
        methods.append(
            _signature(tool["name"], ["self", *map(_keyword, leading)], own[len(leading):] + COMMON)
            + f" -> {_result_of(tool)}:\n" + _docstring([tool["summary"]], own + COMMON)
            + f"    return self._run(_TOOLS[{tool['name']!r}], locals())\n")
    layers = [_name(each["name"]) for each in shared if each["kind"] == "source"]
    start = (_signature("__init__", ["self", _keyword(shared[0])], shared[1:])
             + f" -> None:\n    super().__init__(locals(), {layers!r})\n")
    return (f"class Router(KeptObstacles):\n{_docstring([ROUTER], shared)}\n"
            + textwrap.indent("\n".join([start, *methods]), "    "))


def _signature(name: str, leading: list[str], keywords: list[Json], outputs: str = "") -> str:
    lines = [*leading, "*", *(_keyword(each, outputs) for each in keywords)]
    return f"def {name}(\n" + "".join(f"    {line},\n" for line in lines) + ")"


def _docstring(paragraphs: list[str], parameters: list[Json], returns: str = "") -> str:
    entries = [f"{_name(each['name'])}\n{_wrapped(each['help'], '    ')}" for each in parameters]
    text = [*map(_wrapped, paragraphs), "Parameters\n----------\n" + "\n".join(entries)]
    text += ["Returns\n-------\n" + _wrapped(returns)] if returns else []
    return '    """' + textwrap.indent("\n\n".join(text), "    ").lstrip() + '\n    """\n'


def _name(parameter: str) -> str:
    """FROM is from_, as Python keeps that word."""
    return parameter.lower() + "_" * keyword.iskeyword(parameter.lower())


def _keyword(parameter: Json, outputs: str = "") -> str:
    name, kind = _name(parameter["name"]), parameter["kind"]
    if kind == "output":
        return f"{name}: {outputs} = False"
    hint = TYPES.get(kind) or f"Literal{parameter['choices']!r}"
    if "default" in parameter:
        return f"{name}: {hint} = {parameter['default']!r}"
    return f"{name}: {hint} | None = None" if parameter["optional"] else f"{name}: {hint}"


def _wrapped(message: str, indent: str = "") -> str:
    spelled = re.sub(r"\{(\w+)\}", lambda name: f"`{_name(name[1])}`", message)
    return textwrap.fill(spelled, 88, initial_indent=indent, subsequent_indent=indent)
