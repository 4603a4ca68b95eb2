"""Writes the Python package's functions, from the command's description of its tools."""

from __future__ import annotations

import keyword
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
from pyproj import CRS
from shapely.geometry import Point

from .running import Error, Layer, run

__version__ = "{version}"
__all__ = {names!r}
'''


def render(usage: Json) -> str:
    names = ["Error", *(tool["name"] for tool in usage["tools"])]
    return "\n\n".join([HEAD.format(names=names, **usage), *map(_function, usage["tools"])])


def _function(tool: Json) -> str:
    # The covers of all three kinds are the result.
    first, *rest = (each for each in tool["parameters"] if not each["name"].startswith("OUTPUT"))
    entries = [f"{_name(each['name'])}\n{_wrapped(each['help'], '    ')}"
               for each in (first, *rest)]
    text = [
        *map(_wrapped, [tool["summary"], *tool["help"]]),
        "Parameters\n----------\n" + "\n".join(entries),
        "Returns\n-------\n" + _wrapped(
            "A GeoDataFrame, whose attrs hold the counts. If further outputs are asked for, a "
            "tuple of it and of them, in the order above.")]
    docstring = textwrap.indent("\n\n".join(text), "    ").lstrip()

    def signature(outputs: str) -> str:
        keywords = "".join(f"    {_keyword(each, outputs)},\n" for each in rest)
        return f"def {tool['name']}(\n    {_keyword(first, outputs)},\n    *,\n{keywords})"

    kept = {"name": tool["name"], "takes_covers": tool["takes_covers"], "parameters": [
        {"name": _name(each["name"]), "kind": each["kind"], "option": each["option"]}
        for each in tool["parameters"]]}
    body = f'    """{docstring}\n    """\n    return run({kept!r}, locals())\n'
    if not any(each["kind"] == "output" for each in rest):
        return f"{signature('')} -> GeoDataFrame:\n{body}"
    return (f"@overload\n{signature('Literal[False]')} -> GeoDataFrame: ...\n\n\n"
            f"@overload\n{signature('bool')} -> tuple[Any, ...]: ...\n\n\n"
            f"{signature('bool')} -> GeoDataFrame | tuple[Any, ...]:\n{body}")


def _name(parameter: str) -> str:
    """FROM is from_, as Python keeps that word."""
    return parameter.lower() + "_" * keyword.iskeyword(parameter.lower())


def _keyword(parameter: Json, outputs: str) -> str:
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
