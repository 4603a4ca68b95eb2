"""Draws results over their input: draw_jobs.py PICTURE COLUMNS [TITLE INPUT RESULT]...

Each result must be in the CRS of its input. A title that ends in "points" has them marked.
"""

import sys

from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from osgeo import ogr

Line = list[tuple[float, float]]
SHAPE, ADDED, EDGE = "#66705f", "#f6d878", "#a8420c"


def lines_in(path: str) -> tuple[list[Line], list[Line]]:
    """The shells of what is filled; and the routes and inclusion zones, which are not."""
    filled: list[Line] = []
    bare: list[Line] = []
    dataset = ogr.Open(path)
    for feature in dataset.GetLayer(0):
        shape = feature.geometry()
        if shape.GetDimension() == 1:
            bare.append(shape.GetPoints(2))
            continue
        shells = [part.GetGeometryRef(0).GetPoints(2) for part in ogr.ForceToMultiPolygon(shape)]
        (bare if feature.items().get("inclusion") else filled).extend(shells)
    return filled, bare


def draw(axes: Axes, title: str, source: str, result: str) -> None:
    filled, bare = lines_in(result)
    axes.add_collection(PolyCollection(filled, facecolor=ADDED, linewidth=0))
    axes.add_collection(PolyCollection(lines_in(source)[0], facecolor=SHAPE, linewidth=0))
    axes.add_collection(LineCollection(filled + bare, color=EDGE, linewidth=0.7))
    if title.endswith("points"):
        axes.plot(*zip(*sum(filled + bare, [])), "o", color=EDGE, markersize=2)
    axes.autoscale()
    axes.set_title(title, fontsize=10)
    axes.set_aspect("equal", "datalim")
    axes.set(xticks=[], yticks=[])


def main(picture: str, columns: str, *words: str) -> None:
    panels = list(zip(words[::3], words[1::3], words[2::3]))
    rows = len(panels) // int(columns)
    figure = Figure(figsize=(10, 4.3 + 0.9 * (rows - 1)), layout="tight")
    for axes, panel in zip(figure.subplots(rows, int(columns), squeeze=False).flat, panels):
        draw(axes, *panel)
    figure.savefig(picture, dpi=110, bbox_inches="tight")


if __name__ == "__main__":
    ogr.UseExceptions()
    main(*sys.argv[1:])
