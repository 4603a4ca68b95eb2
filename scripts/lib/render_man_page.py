"""Turns the command's description into its man page: convex-cover --json-usage | THIS >PAGE"""

import json
import re
import sys
from typing import Any, Iterator

CLOSING = """\
.SH EXIT STATUS
.TP
0
Success.
.TP
1
An error. No output was changed.
.TP
2
A check found faults.
.TP
130
Cancelled. No output was changed.
.SH GDAL DRIVER
The read-only driver ConvexCover gives the covers to every program that is built on GDAL:
.PP
.EX
ogr2ogr covers.gpkg CONVEXCOVER:buildings.gpkg \\-oo GAP=2 covers
.EE
.PP
\\fBogrinfo \\-\\-format ConvexCover\\fR lists its open options.
.SH SEE ALSO
.BR ogr2ogr (1),
.BR ogrinfo (1)"""


def escaped(text: str) -> str:
    text = text.replace("\\", "\\e").replace("-", "\\-")
    return "\\&" + re.sub(r"[^\0-\x7f]", lambda letter: f"\\[u{ord(letter[0]):04X}]", text)


def entry(names: list[str], value: str, words: str) -> str:
    return f".TP\n\\fB{escaped(', '.join(names))}\\fR \\fI{escaped(value)}\\fR\n{escaped(words)}"


def tool_section(program: str, tool: dict[str, Any]) -> Iterator[str]:
    options = {parameter["name"]: parameter["option"] for parameter in tool["parameters"]}

    def spelled(text: str) -> str:
        return re.sub(r"\{(\w+)\}", lambda name: options.get(name[1], name[0]), text)

    yield f".SH {tool['name'].upper()}"
    yield "\n.PP\n".join(escaped(spelled(paragraph)) for paragraph in tool["help"])
    for parameter in tool["parameters"]:
        value = parameter["value"] if parameter["option"].startswith("-") else ""
        default = f" Default: {parameter['default']}." if value and "default" in parameter else ""
        yield entry([parameter["option"]], value, spelled(parameter["help"]) + default)
    example = f"{program} {tool['name']} {tool['example']}"
    yield f".PP\nExample:\n.IP\n.EX\n{escaped(example)}\n.EE"


def page(usage: dict[str, Any]) -> Iterator[str]:
    name = escaped(usage["name"])
    yield f'.TH {usage["name"].upper()} 1 "" "{usage["name"]} {usage["version"]}"\n.nh\n.ad l'
    yield f".SH NAME\n{usage['name']} \\- {usage['summary']}"
    yield f".SH SYNOPSIS\n.B {name}\n.I TOOL\n.RI [ OPTIONS ]\n.I INPUT OUTPUT"
    yield (".SH DESCRIPTION\nAn input is any vector source that GDAL reads. An input or output "
           "named \\- is GeoJSONSeq on the standard stream. The tools are:")
    for tool in usage["tools"]:
        yield entry([tool["name"]], "", tool["summary"])
    yield ".SH COMMON OPTIONS"
    for option in usage["common_options"]:
        yield entry(option["options"], option["value"], option["help"])
    for tool in usage["tools"]:
        yield from tool_section(usage["name"], tool)
    yield CLOSING


if __name__ == "__main__":
    print("\n".join(page(json.load(sys.stdin.buffer))))
