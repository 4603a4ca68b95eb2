"""Draws a plan's fence over a layer in WGS 84: draw_fence.py PICTURE LAYER PLAN."""

import json
import sys
from pathlib import Path

from draw_figures import COVER, PIECE, RAY, Ring, fill
from matplotlib.figure import Figure
from osgeo import ogr


def coasts(path: str) -> list[Ring]:
    dataset = ogr.Open(path)
    return [part.GetGeometryRef(0).GetPoints() for feature in dataset.GetLayer(0)
            for part in ogr.ForceToMultiPolygon(feature.geometry())]


def zones(path: str) -> list[Ring]:
    polygons = json.loads(Path(path).read_text())["geoFence"]["polygons"]
    return [[(longitude, latitude) for latitude, longitude in zone["polygon"]] for zone in polygons]


def draw(picture: str, land: list[Ring], fence: list[Ring]) -> None:
    figure = Figure(figsize=(10, 5), layout="tight")
    axes = figure.subplots()
    fill(axes, COVER, *fence)
    fill(axes, PIECE, *land)
    points = [point for zone in fence for point in zone]
    axes.plot(*zip(*points), "o", color=RAY, markersize=3)
    axes.set_title(f"{len(land)} islands in {len(fence)} zones of {len(points)} points in all",
                   fontsize=10)
    axes.set_aspect("equal")
    axes.axis("off")
    figure.savefig(picture, dpi=100, bbox_inches="tight")


if __name__ == "__main__":
    ogr.UseExceptions()
    draw(sys.argv[1], coasts(sys.argv[2]), zones(sys.argv[3]))
