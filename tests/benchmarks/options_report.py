"""Every option and tool of the core on every family: how time and memory grow with size."""

import json
from dataclasses import dataclass

from measure import Bench
from tables import MILLION, family, header, label, row

VARIANTS = ("plain", "mirrored", "sheared", "turned")


@dataclass(frozen=True)
class Growth:
    """At 1,000,000 shapes, and against 100,000."""

    name: str
    run: str
    seconds: float
    time: float
    memory: float


def measure(bench: Bench, name: str, variant: str, runs: list[str]) -> list[Growth]:
    small, large = ([json.loads(line) for line in bench.tool(
        "run", family(name, shapes, variant), str(bench.repeats), *runs).splitlines()]
        for shapes in (MILLION // 10, MILLION))
    return [Growth(name, run, b["busy"], b["busy"] / a["busy"], b["megabytes"] / a["megabytes"])
            for run, a, b in zip(runs, small, large)]


def gap_table(bench: Bench, _: list[str]) -> None:
    """Processor time on one thread; the worst of the variants."""
    town = measure(bench, "town", "plain", ["plain"])[0].seconds
    header("Family", "1,000,000", f"Against `town` ({town:.2f} s)", "With its gap",
           "Against `town`", "Time against 100,000", "Memory against 100,000")
    for name in bench.families():
        found = [each for variant in VARIANTS
                 for each in measure(bench, name, variant, ["plain", "gap"])]
        slowest = [max(each.seconds for each in found if each.run == run)
                   for run in ("plain", "gap")]
        row(label(name), *(text for s in slowest for text in (f"{s:.2f} s", f"{s / town:.1f}")),
            f"{max(each.time for each in found):.1f}", f"{max(each.memory for each in found):.1f}")


def runs_table(bench: Bench, _: list[str]) -> None:
    """For each option and tool, the worst family and variant. With all of them it takes hours."""
    runs = bench.tool("runs").split()
    found = [each for name in bench.families() for variant in VARIANTS
             for each in measure(bench, name, variant, runs)]
    header("Run", "Slowest at 1,000,000", "Time against 100,000", "Memory against 100,000")
    for run in runs:
        own = [each for each in found if each.run == run]
        slowest = max(own, key=lambda each: each.seconds)
        time = max(own, key=lambda each: each.time)
        memory = max(own, key=lambda each: each.memory)
        row(f"`{run}`", f"{slowest.seconds:.1f} s, {label(slowest.name)}",
            f"{time.time:.1f}, {label(time.name)}", f"{memory.memory:.1f}, {label(memory.name)}")


PARTS = {"gap": gap_table, "runs": runs_table}
