"""Every option and tool of the core on every family: how time and memory grow with size."""

import json
import sys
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
    """Processor time on one thread."""
    small, large = ([json.loads(line) for line in bench.tool(
        "run", family(name, shapes, variant), str(bench.repeats), *runs).splitlines()]
        for shapes in (MILLION // 10, MILLION))
    found = [Growth(name, run, b["busy"], b["busy"] / a["busy"], b["megabytes"] / a["megabytes"])
             for run, a, b in zip(runs, small, large)]
    for each in found:
        print(f"{name} {variant} {each.run}: {each.seconds:.2f} s, time {each.time:.1f}, "
              f"memory {each.memory:.1f}", file=sys.stderr)
    return found


def families_table(found: list[Growth], town: float) -> None:
    header("Family", f"Against `town` ({town:.2f} s)", "With its gap")
    for name in dict.fromkeys(each.name for each in found):
        slowest = (max(each.seconds for each in found if (each.name, each.run) == (name, run))
                   for run in ("plain", "gap"))
        row(label(name), *(f"{seconds / town:.1f}" for seconds in slowest))


def runs_table(found: list[Growth]) -> None:
    header("Run", "Slowest at 1,000,000", "Time against 100,000", "Memory against 100,000")
    for run in dict.fromkeys(each.run for each in found):
        own = [each for each in found if each.run == run]
        slowest = max(own, key=lambda each: each.seconds)
        time = max(own, key=lambda each: each.time)
        memory = max(own, key=lambda each: each.memory)
        row(f"`{run}`", f"{slowest.seconds:.1f} s, {label(slowest.name)}",
            f"{time.time:.1f}, {label(time.name)}", f"{memory.memory:.1f}, {label(memory.name)}")


def options_tables(bench: Bench, _: list[str]) -> None:
    """Each figure is the worst of the variants. A repeat of all families takes two hours."""
    town = measure(bench, "town", "plain", ["plain"])[0].seconds
    runs = bench.chosen_runs or bench.tool("runs").split()
    found = [each for name in bench.families() for variant in bench.chosen_variants or VARIANTS
             for each in measure(bench, name, variant, runs)]
    if {"plain", "gap"} <= set(runs):
        families_table(found, town)
    runs_table(found)


PARTS = {"options": options_tables}
