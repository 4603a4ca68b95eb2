"""Draws the diagrams of docs/algorithm.md: draw_figures.py FOLDER."""

import sys
from typing import Any

from matplotlib.figure import Figure

Ring = list[tuple[float, float]]
PIECE, COVER, RAY, OTHER = "#66705f", "#cfe3f1", "#d73232", "#f0a020"


def fill(axes: Any, colour: str, *rings: Ring) -> None:
    for ring in rings:
        axes.fill(*zip(*ring), facecolor=colour, edgecolor="#2b4a60", linewidth=0.8)


def arrow(axes: Any, start: tuple[float, float], end: tuple[float, float]) -> None:
    axes.annotate("", end, start, arrowprops={
        "arrowstyle": "->", "color": RAY, "shrinkA": 0, "shrinkB": 0, "linewidth": 1.4})


def panels(*titles: str) -> tuple[Any, Any]:
    figure = Figure(figsize=(10, 3), layout="tight")
    row = figure.subplots(1, len(titles), sharex=True, sharey=True)
    for axes, title in zip(row, titles):
        axes.set_title(title, fontsize=10)
        axes.set_aspect("equal")
        axes.axis("off")
    return figure, row


def rays() -> Any:
    left: Ring = [(0, 0), (6, 0.5), (0.5, 1.5)]
    right: Ring = [(5, 0), (7, 0), (7, 5), (6, 5)]
    reached: Ring = [(2, 4.6), (3.4, 2.9), (3.2, 5)]
    nested: Ring = [(4.2, 1.8), (4.9, 2), (4.5, 2.7)]
    figure, row = panels("Two pieces meet", "A new edge is shot, and hits", "Nested pieces go last")
    fill(row[1], COVER, [(0, 0), (7, 0), (7, 5), (6, 5), (0.5, 1.5)])
    fill(row[2], COVER, [(0, 0), (7, 0), (7, 5), (3.2, 5), (2, 4.6), (0.5, 1.5)])
    for step, axes in enumerate(row):
        fill(axes, PIECE, left, right)
        fill(axes, PIECE if step == 2 else OTHER, reached)
        fill(axes, OTHER, nested)
    arrow(row[1], (0.5, 1.5), (6, 5))
    return figure


def sweep() -> Any:
    base: Ring = [(0, 0), (11, 0), (0.5, 1)]
    late: Ring = [(9, -0.5), (10.5, -0.5), (10, 6)]
    left_behind: Ring = [(4.5, 3.9), (5.5, 2.4), (6.5, 4.9)]
    clear: Ring = [(1, 4), (2, 3.4), (2.6, 5)]
    figure, row = panels("Lower corners are filed with the cover below",
                         "The deepest corner in the pocket was filed")
    fill(row[1], COVER, [(0, 0), (9, -0.5), (10.5, -0.5), (11, 0), (10, 6), (0.5, 1)])
    for axes, line in zip(row, (7.5, 9)):
        fill(axes, PIECE, base)
        fill(axes, OTHER, left_behind, clear)
        axes.axvline(line, color="black", linestyle="--", linewidth=1)
    fill(row[0], OTHER, late)
    fill(row[1], PIECE, late)
    for x, y in left_behind + clear:
        arrow(row[0], (x, y), (x, (11 - x) / 10.5))
    arrow(row[1], (5.5, 2.4), (5.5, 5.5 / 10.5))
    row[1].text(5.7, 2.1, "p")
    row[1].text(7.6, 5.1, "e")
    return figure


if __name__ == "__main__":
    rays().savefig(f"{sys.argv[1]}/rays.png", dpi=90)
    sweep().savefig(f"{sys.argv[1]}/sweep.png", dpi=90)
