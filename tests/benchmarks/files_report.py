"""Whole runs from file to file, against the floor and against other programs."""

import json
import os
import pty
import random
import re
import shutil
import signal
import sqlite3
import subprocess
import time
from contextlib import closing, suppress
from dataclasses import replace
from pathlib import Path

from measure import Bench, Job, best_of
from tables import MILLION, family, header, label, row

ATTRIBUTES = {"name TEXT": "'Building ' || fid", "kind TEXT": "iif(fid % 3, 'house', 'warehouse')",
              "floors MEDIUMINT": "fid % 9", "height REAL": "fid % 300 / 10.0",
              "built DATE": "date(2440000 + fid % 20000)"}


def with_attributes(bench: Bench, source: str) -> str:
    path = shutil.copy(bench.file(source), bench.scratch / "attributes.gpkg")
    with closing(sqlite3.connect(path, isolation_level=None)) as database:
        for column in ATTRIBUTES:
            database.execute(f"ALTER TABLE shapes ADD {column}")
        database.execute("UPDATE shapes SET " + ", ".join(
            f"{column.split()[0]} = {value}" for column, value in ATTRIBUTES.items()))
        database.execute("VACUUM")
    return str(path)


def compare(title: str, ours: float, other: str, theirs: float) -> None:
    row(title, f"{ours:.2f} s", f"{other}, {theirs:.2f} s", f"{ours / theirs:.2f}")


def files_table(bench: Bench, layers: list[str]) -> None:
    town = family("town")
    header("Run", "The command", "Against", "Ratio")
    for source in layers:
        ours, copy = bench.race(bench.command(source), bench.copy(source, "copy.gpkg"))
        compare(label(source), ours.seconds, "`ogr2ogr` copying it", copy.seconds)

    idle, = bench.race(bench.command(family("town", 1)))
    runs, floors = [], []
    for _repeat in range(bench.repeats):
        runs.append(bench.once(bench.command(town)))
        floors.append(json.loads(bench.tool(
            bench.file(town), str(bench.scratch / "output.gpkg"), str(bench.scratch / "floor"),
            program="file_floor")))
    plain = best_of(runs)
    scan, insert, insert64 = (min(floor[key] for floor in floors) for key in floors[0])
    compare("`town`", plain.seconds, "the floor", scan + insert)
    compare("The same", plain.seconds, "the floor with 64 rows a statement", scan + insert64)

    for title, suffix in (("To FlatGeobuf", "fgb"), ("To Shapefile", "shp")):
        name = f"output.{suffix}"
        ours, copy = bench.race(bench.command(town, output=name),
                                bench.copy(str(bench.scratch / name), f"copy.{suffix}"))
        compare(title, ours.seconds, "`ogr2ogr` copying that file", copy.seconds)

    wide, labelled = with_attributes(bench, town), str(bench.scratch / "output.labelled.gpkg")
    without, ours = bench.race(bench.command(wide), bench.command(wide, "--labelled", labelled))
    compare("With `LABELLED` and five attributes", ours.seconds, "the plain run", without.seconds)
    row("Memory a shape", f"{plain.megabytes - idle.megabytes:.0f} B", "", "")
    row("More with `LABELLED`", f"{ours.megabytes - without.megabytes:.0f} B", "", "")


def text_table(bench: Bench, _: list[str]) -> None:
    """CONVEX_COVER_GDAL adds a row for the bound command on that GDAL, against its own ogr2ogr."""
    source, chance = bench.scratch / "points.csv", random.Random(1)
    source.write_text("id,name,longitude,latitude\n" + "".join(
        f"{i},Site {i},{chance.uniform(8, 10):.7f},{chance.uniform(47, 49):.7f}\n"
        for i in range(MILLION)))
    ours = bench.command(str(source), "--gap", "100", "--units", "meters",
                         "--output-lines", str(bench.scratch / "output.lines.gpkg"),
                         "--output-points", str(bench.scratch / "output.points.gpkg"))
    copy = bench.copy(str(source), "copy.gpkg")
    points = [*copy.words[1:], "-oo", "X_POSSIBLE_NAMES=longitude", "-oo",
              "Y_POSSIBLE_NAMES=latitude", "-a_srs", "EPSG:4326"]
    contests: list[tuple[str, str, dict[str, str]]] = [(ours.words[0], "ogr2ogr", {})]
    if library := os.environ.get("CONVEX_COVER_GDAL"):
        contests.append((bench.bound_command(), str(Path(library).parents[1] / "bin/ogr2ogr"),
                         {"LD_LIBRARY_PATH": str(Path(library).parent)}))
    header("1,000,000 points in CSV", "The command", "`ogr2ogr` to GeoPackage", "Ratio")
    for command, ogr2ogr, environment in contests:
        cover, other = bench.race(Job([command, *ours.words[1:]], ours.output, environment),
                                  Job([ogr2ogr, *points], copy.output))
        row(subprocess.check_output([ogr2ogr, "--version"], text=True).split(",")[0],
            f"{cover.seconds:.2f} s", f"{other.seconds:.2f} s",
            f"{cover.seconds / other.seconds:.2f}")


def parquet_table(bench: Bench, _: list[str]) -> None:
    """CONVEX_COVER_GDAL names a GDAL 3.13 with Parquet, whose `gdal` is the rival."""
    gdal = str(Path(os.environ["CONVEX_COVER_GDAL"]).parents[1] / "bin/gdal")
    source, hulls = bench.scratch / "town.parquet", bench.scratch / "hulls.parquet"
    bench.once(Job([gdal, "vector", "convert", bench.file(family("town")), str(source)], source))
    ours = bench.command(str(source), output="output.parquet")
    cover, other = bench.race(Job([bench.bound_command(), *ours.words[1:]], ours.output),
                              Job([gdal, "vector", "convex-hull", str(source), str(hulls)], hulls))
    header("`town`", "The command", "`gdal vector convex-hull`", "Ratio")
    row("Parquet to Parquet", f"{cover.seconds:.2f} s", f"{other.seconds:.2f} s",
        f"{cover.seconds / other.seconds:.2f}")


def hosts_table(bench: Bench, layers: list[str]) -> None:
    header("Input", "`native:convexhull`", "C++ provider", "Portable provider",
           "The C++ provider's extra memory")
    idle, = bench.race(bench.process(family("town", 1)))
    every_cover = [f"OUTPUT_{kind}={bench.scratch}/output.{kind}.gpkg"
                   for kind in ("LINES", "POINTS")]
    for source in [*layers, family("town"), family("flood")]:
        ours = bench.process(source, *every_cover)
        costs = bench.race(bench.process(source, algorithm="native:convexhull"), ours,
                           replace(ours, environment={"CONVEX_COVER_PORTABLE": "1"}))
        row(label(source), *(f"{cost.seconds:.2f} s" for cost in costs),
            f"{costs[1].megabytes - idle.megabytes:.0f} MB")
    row("one feature", "", f"{idle.seconds:.2f} s", "", f"({idle.megabytes:.0f} MB in all)")
    provider_table(bench)


def provider_table(bench: Bench) -> None:
    """Both hosts write the same outputs. QGIS's start-up is the time of a run on one feature."""
    town, labelled = family("town"), bench.scratch / "output.labelled.gpkg"
    header("Run", "The command", "C++ provider, less start-up", "Ratio", "Start-up")
    for title, source, suffix, is_labelled in (
            ("`town`", town, "gpkg", False), ("To FlatGeobuf", town, "fgb", False),
            ("To Shapefile", town, "shp", False),
            ("With `LABELLED` and five attributes", with_attributes(bench, town), "gpkg", True),
            ("`flood`", family("flood"), "gpkg", False)):
        output = f"output.{suffix}"
        command, provider, start_up = (cost.seconds for cost in bench.race(
            bench.command(source, *[f"--labelled={labelled}"] * is_labelled, output=output),
            bench.process(source, *[f"LABELLED={labelled}"] * is_labelled, output=output),
            bench.process(family("town", 1), output=output)))
        row(title, f"{command:.2f} s", f"{provider - start_up:.2f} s",
            f"{(provider - start_up) / command:.2f}", f"{start_up:.2f} s")


def watch(bench: Bench, job: Job, stop_at: int) -> tuple[float, float]:
    """Runs the command on a terminal, and presses Ctrl-C at a percentage. Returns the longest time
    for which the bar stood still, and the time from Ctrl-C to the end."""
    bench.clear(job)
    screen, terminal = pty.openpty()
    with subprocess.Popen(job.words, stdout=subprocess.DEVNULL, stderr=terminal) as child:
        os.close(terminal)
        moved, longest, percent = time.perf_counter(), 0.0, 0
        while percent < stop_at:
            shown = re.findall(rb"(\d+)%", os.read(screen, 4096))
            if shown and int(shown[-1]) > percent:
                percent, longest = int(shown[-1]), max(longest, time.perf_counter() - moved)
                moved = time.perf_counter()
        child.send_signal(signal.SIGINT)
        with suppress(OSError):  # The terminal closes.
            while os.read(screen, 4096):
                pass
    os.close(screen)
    if child.returncode != 130:
        raise RuntimeError(f"{job.words} was not cancelled")
    return longest, time.perf_counter() - moved


def sizes_table(bench: Bench, *sizes: int) -> None:
    header("`town`", "The command", "Memory", "The bar stands still for", "Slowest Ctrl-C")
    for size in sizes:
        job = bench.command(family("town", size * MILLION))
        cost, = bench.race(job)
        stalls, cancels = zip(*(watch(bench, job, percent) for percent in (20, 40, 53, 80, 95)))
        row(f"{size * MILLION:,}", f"{cost.seconds:.1f} s", f"{cost.megabytes:,.0f} MB",
            f"{max(stalls):.1f} s", f"{max(cancels):.2f} s")


def scale_table(bench: Bench, _: list[str]) -> None:
    sizes_table(bench, 10)


def huge_table(bench: Bench, _: list[str]) -> None:
    """Needs 16 GB of memory, and 25 GB in the temporary folder."""
    sizes_table(bench, 50)


PARTS = {"files": files_table, "text": text_table, "parquet": parquet_table, "hosts": hosts_table,
         "scale": scale_table, "huge": huge_table}
