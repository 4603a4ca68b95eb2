"""The core alone, from geometries in memory to covers."""

from measure import QGIS_PROCESS, Bench
from tables import MILLION, family, header, label, row


def core_table(bench: Bench, layers: list[str]) -> None:
    header("Input", "Covers", "GEOS loop", "Core, 1 thread", "Core, 2 threads")
    for source in [*layers, family("town"), family("flood")]:
        found = bench.core(source, "--peer", "--threads", "1", "--threads", "2")
        row(label(source), f"{found['covers']:,}", f"{found['peer']:.2f} s",
            *(f"{found[key]:.3f} s, {found['peer'] / found[key]:.1f}×"
              for key in ("core1", "core2")))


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


PARTS = {"core": core_table, "vectors": vectors_table, "plot": plot}
