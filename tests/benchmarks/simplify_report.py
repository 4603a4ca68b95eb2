"""Measures the tool simplify through the command, and prints Markdown tables."""

import argparse
import json
import math
import resource
import sqlite3
import struct
import subprocess
import time
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

from measure import Bench
from osgeo import ogr
from report import MILLION, family, header, label, row


@dataclass(frozen=True)
class Timing:
    elapsed: float
    processor: float  # Of all threads. Other work on the machine moves it less.

    def __str__(self) -> str:
        return f"{self.elapsed:.2f} s ({self.processor:.2f} s)"

    def against(self, other: "Timing") -> str:
        return f"{self.elapsed / other.elapsed:.1f} ({self.processor / other.processor:.1f})"


def processor_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run(bench: Bench, output: Path, *words: str) -> tuple[Timing, dict[str, int]]:
    """The best time of a whole command, and the figures that it prints."""
    command = [str(bench.build / "bin" / "convex-cover"), *words, "--json", str(output)]
    timings = []
    for _ in range(bench.repeats):
        output.unlink(missing_ok=True)
        start, used = time.perf_counter(), processor_seconds()
        done = subprocess.run(command, capture_output=True, text=True)
        if done.returncode != 0:
            raise RuntimeError(f"{command} failed: {done.stderr}")
        timings.append(Timing(time.perf_counter() - start, processor_seconds() - used))
    best = Timing(min(t.elapsed for t in timings), min(t.processor for t in timings))
    return best, json.loads(done.stdout)


def cover(bench: Bench, source: str) -> Timing:
    return run(bench, bench.scratch / "covers.gpkg", "cover", bench.file(source))[0]


def simplify(bench: Bench, *options: str) -> tuple[Timing, dict[str, int]]:
    """Takes the result of the last cover()."""
    return run(bench, bench.scratch / "simplified.gpkg", "simplify", *options,
               str(bench.scratch / "covers.gpkg"))


def growth(bench: Bench) -> str:
    """Of the area, in the last simplify()."""
    with closing(sqlite3.connect(bench.scratch / "simplified.gpkg")) as database:
        (table,), = database.execute("SELECT table_name FROM gpkg_geometry_columns")
        (area, added), = database.execute(f'SELECT sum(area), sum(added_area) FROM "{table}"')
    return f"{added / (area - added):.2%}"


def disc(x: float, y: float, radius: float, corners: int) -> bytes:
    turns = (2 * math.pi * (i % corners) / corners for i in range(corners + 1))
    return struct.pack("<B3I", 1, 3, 1, corners + 1) + b"".join(
        struct.pack("<2d", x + radius * math.cos(t), y + radius * math.sin(t)) for t in turns)


def write_disc(bench: Bench, corners: int, neighbours: int) -> str:
    """The neighbours are small octagons, in a ring just outside the disc."""
    path = bench.scratch / f"disc-{corners}-{neighbours}.gpkg"
    path.unlink(missing_ok=True)
    turns = (2 * math.pi * i / neighbours for i in range(neighbours))
    ring = [disc(1001 * math.cos(t), 1001 * math.sin(t), 0.7, 8) for t in turns]
    dataset = ogr.GetDriverByName("GPKG").CreateDataSource(str(path))
    layer = dataset.CreateLayer("disc", geom_type=ogr.wkbPolygon)
    layer.StartTransaction()
    for shape in [disc(0, 0, 1000, corners), *ring]:
        feature = ogr.Feature(layer.GetLayerDefn())
        feature.SetGeometry(ogr.CreateGeometryFromWkb(shape))
        layer.CreateFeature(feature)
    layer.CommitTransaction()
    return str(path)


def area_table(bench: Bench, layers: list[str]) -> None:
    header("Input", "Limit", "Covers", "Corners", "Added area", "Over the cap", "Time (processor)")
    for source in layers or [family("town", 10_000)]:
        cover(bench, source)
        for options in ("--max-corners 8", "--max-corners 6", "--max-corners 4",
                        "--max-corners 8 --if-blocked merge", "--max-total-corners 20000",
                        "--max-total-corners 64"):
            timing, found = simplify(bench, *options.split())
            row(label(source), f"`{options}`", f"{found['COVER_COUNT']:,}",
                f"{found['CORNER_COUNT']:,}", growth(bench), f"{found['OVER_CAP_COUNT']:,}",
                str(timing))


def series_table(bench: Bench, title: str, sources: dict[int, str]) -> None:
    header(title, "`cover` (processor)", "`simplify`, cap 6", "Against `cover`",
           "Against the row above")
    above: Timing | None = None
    for size, source in sources.items():
        covering = cover(bench, source)
        simplifying, _ = simplify(bench, "--max-corners", "6")
        row(f"{size:,}", str(covering), str(simplifying), simplifying.against(covering),
            simplifying.against(above) if above else "")
        above = simplifying


def town_table(bench: Bench, _: list[str]) -> None:
    sizes = MILLION // 10, MILLION, 10 * MILLION
    series_table(bench, "Shapes in `town`", {size: family("town", size) for size in sizes})


def disc_table(bench: Bench, _: list[str]) -> None:
    sizes = MILLION // 10, MILLION
    for title, neighbours in (("one disc", 0), ("a disc with 2,000 neighbours", 2000)):
        series_table(bench, f"Corners of {title}",
                     {size: write_disc(bench, size, neighbours) for size in sizes})


PARTS = {"area": area_table, "town": town_table, "disc": disc_table}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("layers", nargs="*", help="real layers, to be covered and simplified")
    parser.add_argument("--part", action="append", choices=PARTS,
                        help="may be repeated; the default is all")
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--build", type=Path, required=True)
    parser.add_argument("--scratch", type=Path, required=True)
    options = parser.parse_args()
    ogr.UseExceptions()
    bench = Bench(options.build, options.scratch, options.repeats, [])
    for part in options.part or PARTS:
        PARTS[part](bench, options.layers)


if __name__ == "__main__":
    main()
