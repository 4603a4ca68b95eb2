"""Draws covers beside pieces: draw_pieces.py PICTURE SHAPES COVERS PIECES CREDIT [X Y WIDTH].

X and Y are the middle of the view. Without them it shows all the covers.
"""

import sys

from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from osgeo import ogr

Ring = list[tuple[float, float]]
SHAPE, ADDED, EDGE = "#66705f", "#f6d878", "#a8420c"


def outer_rings(path: str) -> list[Ring]:
    dataset = ogr.Open(path)
    return [part.GetGeometryRef(0).GetPoints(2) for feature in dataset.GetLayer(0)
            for part in ogr.ForceToMultiPolygon(feature.geometry())]


def draw(picture: str, shapes: str, covers: str, pieces: str, credit: str, *view: str) -> None:
    figure = Figure(figsize=(10, 4.3), layout="tight")
    row = figure.subplots(1, 2, sharex=True, sharey=True)
    for axes, title, path in zip(row, ("Convex cover", "Convex pieces"), (covers, pieces)):
        polygons = outer_rings(path)
        axes.add_collection(PolyCollection(polygons, facecolor=ADDED, linewidth=0))
        axes.add_collection(PolyCollection(outer_rings(shapes), facecolor=SHAPE, linewidth=0))
        axes.add_collection(PolyCollection(polygons, facecolor="none", edgecolor=EDGE,
                                           linewidth=0.6))
        axes.autoscale()
        axes.set(title=title, aspect="equal", xticks=[], yticks=[])
    if view:
        x, y, width = map(float, view)
        row[0].set(xlim=(x - width / 2, x + width / 2), ylim=(y - width * 0.38, y + width * 0.38))
    row[1].annotate(credit, (1, -0.05), xycoords="axes fraction", ha="right", fontsize=8)
    figure.savefig(picture, dpi=110, bbox_inches="tight")


if __name__ == "__main__":
    ogr.UseExceptions()
    draw(*sys.argv[1:])
