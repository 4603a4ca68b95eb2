"""Runs in a Python that has the package: python_calls.py LAYER OUTPUT REPEATS. Prints JSON."""

import json
import os
import subprocess
import sys
import time
from pathlib import Path
from typing import Callable

import convexcover
import geopandas
import shapely


def race(rounds: int, *calls: Callable[[], object],
         prepare: Callable[[], None] = lambda: None) -> list[float]:
    """The best time of each, when they take turns. Freeing a result is not timed."""
    best = [float("inf")] * len(calls)
    for _ in range(rounds):
        for i, call in enumerate(calls):
            prepare()
            start = time.perf_counter()
            result = call()
            best[i] = min(best[i], time.perf_counter() - start)
            del result
    return best


def main(layer: str, output: str, repeats: str) -> None:
    three = geopandas.GeoDataFrame(
        geometry=[shapely.box(x, x, x + 10, x + 10) for x in (0, 5, 10)], crs=32633)
    small = race(100 * int(repeats), lambda: convexcover.cover(three),
                 lambda: three.dissolve().convex_hull)

    def command() -> None:
        subprocess.run([Path(sys.executable).with_name("convex-cover"), "cover", "--quiet",
                        "--threads=2", layer, output], check=True)

    def clear() -> None:
        """So that the command pays for no earlier writes."""
        Path(output).unlink(missing_ok=True)
        os.sync()

    frame = geopandas.read_file(layer)
    large = race(int(repeats), lambda: convexcover.cover(frame, threads=2), command, prepare=clear)
    print(json.dumps([
        ["`cover` on three shapes", small[0], "GeoPandas's `dissolve().convex_hull`", small[1]],
        ["`cover` on `town`, as a frame", large[0], "The command, on GeoPackages", large[1]]]))


if __name__ == "__main__":
    main(*sys.argv[1:])
