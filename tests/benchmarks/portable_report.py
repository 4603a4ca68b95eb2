"""Times the portable provider against the C++ one, in whole qgis_process runs that take turns."""

import os

from measure import Bench, Cost


def portable_table(bench: Bench, layers: list[str]) -> None:
    print("| Input | C++ provider | Portable provider | Ratio |\n|---|---|---|---|")
    once = Bench(bench.build, bench.scratch, 1, bench.chosen_families)
    for source in [*layers, "town:plain:1000000"]:
        runs: dict[str, list[Cost]] = {"0": [], "1": []}
        for _ in range(bench.repeats):
            for choice, costs in runs.items():
                os.environ["CONVEX_COVER_PORTABLE"] = choice
                costs.append(once.process(source))
        del os.environ["CONVEX_COVER_PORTABLE"]
        native, portable = (min(cost.seconds for cost in costs) for costs in runs.values())
        name = os.path.basename(source).split(":")[0].split(".")[0]
        print(f"| `{name}` | {native:.2f} s | {portable:.2f} s | {portable / native:.2f} |")
