"""The tool decompose: through the command, and its core through decompose_benchmark."""

import json

from measure import Bench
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


def growth_table(bench: Bench, _: list[str]) -> None:
    header("At 1,000,000", "Pieces", "Processor time", "Against 100,000", "Memory",
           "Against 100,000", "Longest wait for progress")
    names = bench.tool("families", program="decompose_benchmark").split()
    for name in [name for name in bench.chosen_families if name in names] or names:
        small, large = (core(bench, "family", name, size, 1) for size in (MILLION // 10, MILLION))
        row(f"`{name}`", f"{large['pieces']:,}", f"{large['busy']:.1f} s",
            f"{large['busy'] / small['busy']:.1f}", f"{large['megabytes']:,.0f} MB",
            f"{large['megabytes'] / small['megabytes']:.1f}", f"{large['wait']:.1f} s")


PARTS = {"decompose": real_table, "decompose-growth": growth_table}
