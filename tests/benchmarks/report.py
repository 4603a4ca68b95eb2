"""Measures Convex Cover against today's ways, and prints Markdown tables."""

import argparse
from pathlib import Path
from typing import Callable

from measure import QGIS_PROCESS, Bench

MILLION = 1_000_000
VARIANTS = ("plain", "mirrored", "sheared", "swapped")


def family(name: str, shapes: int = MILLION, variant: str = "plain") -> str:
    return f"{name}:{variant}:{shapes}"


def label(source: str) -> str:
    return f"`{Path(source).stem.split(':')[0]}`"


def header(*titles: str) -> None:
    print()
    row(*titles)
    row(*["---"] * len(titles))


def row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def core_table(bench: Bench, layers: list[str]) -> None:
    header("Input", "Covers", "GEOS loop", "Core, 1 thread", "Core, 2 threads")
    for source in [*layers, family("town"), family("flood")]:
        found = bench.core(source, "--peer", "--threads", "1", "--threads", "2")
        row(label(source), f"{found['covers']:,}", f"{found['peer']:.2f} s",
            *(f"{found[key]:.3f} s, {found['peer'] / found[key]:.1f}×"
              for key in ("core1", "core2")))


def process_table(bench: Bench, layers: list[str]) -> None:
    header("Input", "`native:convexhull`", "`convexcover:cover`", "Share", "Extra memory")
    idle = bench.process(family("town", 1))
    for source in [*layers, family("town"), family("flood")]:
        ours = bench.process(source)
        native = bench.process(source, algorithm="native:convexhull")
        row(label(source), f"{native.seconds:.1f} s", f"{ours.seconds:.2f} s",
            f"{ours.seconds / native.seconds:.2f}", f"{ours.megabytes - idle.megabytes:.0f} MB")
    row("one feature", "", f"{idle.seconds:.2f} s", "", f"({idle.megabytes:.0f} MB in all)")


def scale_table(bench: Bench, _: list[str]) -> None:
    header("`town`", "Time", "Extra memory")
    idle = bench.process(family("town", 1)).megabytes
    small, large = (bench.process(family("town", n)) for n in (MILLION, 10 * MILLION))
    for name, cost in (("1,000,000", small), ("10,000,000", large)):
        row(name, f"{cost.seconds:.1f} s", f"{cost.megabytes - idle:.0f} MB")
    row("ratio", f"{large.seconds / small.seconds:.1f}",
        f"{(large.megabytes - idle) / (small.megabytes - idle):.1f}")


def growth_table(bench: Bench, _: list[str]) -> None:
    """Each figure is the worst of the four variants, on one thread."""
    peer = bench.core(family("town"), "--peer")["peer"]
    header("Family", "1,000,000", f"Share of the GEOS loop on `town` ({peer:.1f} s)",
           "Time against 100,000", "Memory against 100,000")
    for name in bench.families():
        pairs = [[bench.core(family(name, n, variant)) for n in (MILLION // 10, MILLION)]
                 for variant in VARIANTS]
        slowest = max(large["core1"] for _, large in pairs)
        row(label(name), f"{slowest:.2f} s", f"{slowest / peer:.2f}",
            *(f"{max(large[key] / small[key] for small, large in pairs):.1f}"
              for key in ("core1", "megabytes")))


def hard_table(bench: Bench, _: list[str]) -> None:
    header("Family at 300,000", "`qgis_process`", "Against `town`", "Core", "Core, gap 0.01")
    town = bench.process(family("town", 300_000)).seconds
    for name in bench.families():
        source = family(name, 300_000)
        seconds = town if name == "town" else bench.process(source).seconds
        row(label(name), f"{seconds:.2f} s", f"{seconds / town:.2f}",
            *(f"{bench.core(source, '--gap', gap)['core1']:.2f} s" for gap in ("0", "0.01")))


def options_table(bench: Bench, layers: list[str]) -> None:
    header("Input", "Option", "Core against plain", "`qgis_process` against plain")
    for source, gap in [*((layer, 2) for layer in layers[:1]), (family("town"), 0.1)]:
        core, whole = bench.core(source)["core1"], bench.process(source).seconds
        for name, value in (("gap", gap), ("margin", gap / 2)):
            parameter = f"{name.upper()}={value}"
            row(label(source), f"`{parameter}`",
                f"{bench.core(source, f'--{name}', str(value))['core1'] / core:.1f}",
                f"{bench.process(source, parameter).seconds / whole:.1f}")
        if source not in layers:
            grouped = bench.core(source, "--groups", str(MILLION))["core1"]
            row(label(source), "1,000,000 groups", f"{grouped / core:.1f}", "")


def vectors_table(bench: Bench, layers: list[str]) -> None:
    header("Input", "Core, 1 thread", "Without AVX2")
    for source in layers:
        found = bench.core(source, "--plain-too")
        row(label(source), *(f"{found[key]:.3f} s" for key in ("core1", "plain")))


def plot(bench: Bench, _: list[str]) -> None:
    """The peer is dropped from a family once it takes over two seconds."""
    from matplotlib.figure import Figure

    figure = Figure(figsize=(8, 5), layout="tight")
    axes = figure.subplots()
    for number, name in enumerate(bench.families()[:6]):
        sizes = [1000, 3000, 10_000, 30_000, 100_000, 300_000, MILLION]
        core: list[float] = []
        peer: list[float] = []
        for size in sizes:
            with_peer = not peer or peer[-1] < 2
            found = bench.core(family(name, size), *(["--peer"] if with_peer else []))
            core.append(found["core1"])
            peer += [found["peer"]] if with_peer else []
        axes.loglog(sizes, core, f"C{number}-o", markersize=3, label=name)
        axes.loglog(sizes[:len(peer)], peer, f"C{number}--x")
    axes.set(xlabel="shapes", ylabel="seconds, one thread",
             title="The core (solid) and the GEOS loop (dashed)")
    axes.grid(alpha=0.3)
    axes.legend(loc="lower right")
    figure.savefig(QGIS_PROCESS.parents[1] / "docs" / "images" / "growth.png", dpi=100)


PARTS: dict[str, Callable[[Bench, list[str]], None]] = {
    "core": core_table, "process": process_table, "scale": scale_table, "growth": growth_table,
    "hard": hard_table, "options": options_table, "vectors": vectors_table, "plot": plot,
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/benchmark", description=__doc__)
    parser.add_argument("layers", nargs="*", help="real layers; the first should be in metres")
    parser.add_argument("--part", action="append", choices=PARTS,
                        help="may be repeated; the default is core, process and scale")
    parser.add_argument("--family", action="append", default=[], help="may be repeated")
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--build", type=Path, required=True, help=argparse.SUPPRESS)
    parser.add_argument("--scratch", type=Path, required=True, help=argparse.SUPPRESS)
    options = parser.parse_args()
    bench = Bench(options.build, options.scratch, options.repeats, options.family)
    for part in options.part or ["core", "process", "scale"]:
        PARTS[part](bench, options.layers)


if __name__ == "__main__":
    main()
