"""The tool decompose: through the command, and its core through decompose_benchmark."""

import json
import subprocess
import time
from pathlib import Path

from measure import Bench, Job
from osgeo import ogr
from tables import MILLION, family, header, label, row


def core(bench: Bench, *arguments: object) -> dict[str, float]:
    """The least of each figure over the repeats."""
    runs = [json.loads(bench.tool(*map(str, arguments), program="decompose_benchmark"))
            for _ in range(bench.repeats)]
    return {name: min(run[name] for run in runs) for name in runs[0]}


def real_table(bench: Bench, layers: list[str]) -> None:
    source = bench.file(layers[0] if layers else family("town", 10_000))
    peer = core(bench, "peer", source)["seconds"]
    header(label(source), "Pieces", "Area over that at 0", "The command", "Over `cover`",
           "Core, 1 thread", f"Over GEOS's {peer:.2f} s")
    exact_area = {}
    for margin, tolerance in (0, 0), (0, 1), (0, 3), (0, 10), (3, 0), (3, 3):
        grown = "--margin", str(margin)
        cover, pieces = bench.race(
            bench.command(source, *grown),
            bench.command(source, *grown, "--tolerance", str(tolerance), tool="decompose"))
        alone = core(bench, "file", source, 1, tolerance, margin)
        if tolerance == 0:
            exact_area[margin] = alone["area"]
        row(f"Tolerance {tolerance}" + (f", margin {margin}" if margin else ""),
            f"{json.loads(pieces.printed)['PIECE_COUNT']:,}",
            f"{alone['area'] / exact_area[margin]:.3f}", f"{pieces.seconds:.2f} s",
            f"{pieces.seconds / cover.seconds:.1f}", f"{alone['seconds']:.2f} s",
            "" if margin else f"{alone['seconds'] / peer:.2f}")


def simple_rings(layer: str, most_vertices: int) -> list[str]:
    """The valid polygons with no hole, as lines of coordinates."""
    lines = []
    dataset = ogr.Open(layer)
    for feature in dataset.GetLayer(0):
        for part in ogr.ForceToMultiPolygon(feature.geometry()) if feature.geometry() else []:
            part.CloseRings()
            if part.GetGeometryCount() != 1 or not part.IsValid():
                continue
            ring = list(dict.fromkeys(part.GetGeometryRef(0).GetPoints()))
            if len(ring) <= most_vertices:
                lines.append(" ".join(f"{p[0]!r} {p[1]!r}" for p in ring))
    return lines


def optimum_table(bench: Bench, layers: list[str]) -> None:
    """Each polygon is cut alone. CGAL's time grows as the fourth power of the vertices."""
    peer = bench.scratch / "cgal_peer"
    subprocess.run(["c++", "-O2", "-DNDEBUG", Path(__file__).with_name("cgal_peer.cpp"), "-o", peer,
                    "-lmpfr", "-lgmp"], check=True)
    ours = bench.build / "tests" / "benchmarks" / "decompose_benchmark"
    header("Layer", "Polygons", "Our pieces", "Time", "CGAL's", "Time", "Ours over CGAL's")
    for layer in layers:
        rings = simple_rings(layer, 400)
        totals, cells = [], []
        for words in [str(ours), "rings"], [str(peer)]:
            start = time.perf_counter()
            counts = subprocess.check_output(words, input="\n".join(rings), text=True)
            totals.append(sum(map(int, counts.split())))
            cells += [f"{totals[-1]:,}", f"{time.perf_counter() - start:.1f} s"]
        row(label(layer), f"{len(rings):,}", *cells, f"{totals[0] / totals[1]:.3f}")


def large_cover_table(bench: Bench, _: list[str]) -> None:
    source = family("flood", 100_000)
    two = bench.command(source, "--tolerance", "0.2", tool="decompose")
    words = list(two.words)
    words[words.index("--threads") + 1] = "1"
    cover, *runs = bench.race(bench.command(source), Job(words, two.output), two)
    header("`flood` of 100,000", "Pieces", "The command", f"Over `cover`'s {cover.seconds:.2f} s")
    for title, run in zip(("One thread", "Two threads"), runs):
        row(title, f"{json.loads(run.printed)['PIECE_COUNT']:,}", f"{run.seconds:.2f} s",
            f"{run.seconds / cover.seconds:.1f}")


def growth_table(bench: Bench, _: list[str]) -> None:
    header("At 1,000,000", "Pieces", "Processor time", "Against 100,000", "Memory",
           "Against 100,000", "Longest wait for progress")
    names = bench.tool("families", program="decompose_benchmark").split()
    for name in [name for name in bench.chosen_families if name in names] or names:
        small, large = (core(bench, "family", name, size, 1) for size in (MILLION // 10, MILLION))
        row(f"`{name}`", f"{large['pieces']:,}", f"{large['busy']:.1f} s",
            f"{large['busy'] / small['busy']:.1f}", f"{large['megabytes']:,.0f} MB",
            f"{large['megabytes'] / small['megabytes']:.1f}", f"{large['wait']:.1f} s")


PARTS = {"decompose": real_table, "decompose-optimum": optimum_table,
         "decompose-threads": large_cover_table, "decompose-growth": growth_table}
