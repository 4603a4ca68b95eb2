"""The tool simplify, through the command."""

import json
import math
import sqlite3
import struct
from contextlib import closing

from measure import Bench, Job
from osgeo import ogr
from tables import MILLION, family, header, label, row

ogr.UseExceptions()


def covering(bench: Bench, source: str) -> Job:
    return bench.command(source, output="covers.gpkg")


def simplifying(bench: Bench, options: str) -> Job:
    """Takes the result of the last covering()."""
    return bench.command(str(bench.scratch / "covers.gpkg"), *options.split(), tool="simplify",
                         output="simplified.gpkg")


def areas(bench: Bench) -> tuple[float, float]:
    """Of the last simplifying(): in all, and what it added."""
    with closing(sqlite3.connect(bench.scratch / "simplified.gpkg")) as database:
        (table,), = database.execute("SELECT table_name FROM gpkg_geometry_columns")
        (area, added), = database.execute(f'SELECT sum(area), sum(added_area) FROM "{table}"')
    return area, added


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
    source = layers[0] if layers else family("town", 10_000)
    header(f"The covers of {label(source)}", "Covers", "Corners", "Area", "Added area",
           "Over the cap", "Time", "Against `cover`")
    for options in ("--max-corners 8", "--max-corners 6", "--max-corners 4",
                    "--max-corners 8 --if-blocked merge",
                    *(f"--max-total-corners {budget}" for budget in (1000, 600, 256, 64)),
                    "--max-covers 20", "--max-covers 10 --max-total-corners 70"):
        cover, cost = bench.race(covering(bench, source), simplifying(bench, options))
        found = json.loads(cost.printed)
        area, added = areas(bench)
        row(f"`{options}`", f"{found['COVER_COUNT']:,}", f"{found['CORNER_COUNT']:,}",
            f"{area:,.0f}", f"{added / (area - added):.2%}", f"{found['OVER_CAP_COUNT']:,}",
            f"{cost.seconds:.2f} s", f"{cost.seconds / cover.seconds:.1f}")


def sweep_table(bench: Bench, layers: list[str]) -> None:
    """Sets each budget against the smaller ones, and against covering with a gap first."""
    budgets = 16, 32, 64, 128, 256, 512, 1024, 2048
    header("Budgets of 16 to 2,048", "Worst against a smaller budget", "Worst against a gap first")

    def sweep(source: str, gap: float) -> list[float]:
        bench.once(bench.command(source, "--gap", str(gap), output="covers.gpkg"))
        found = []
        for budget in budgets:
            bench.once(simplifying(bench, f"--max-total-corners {budget}"))
            found.append(areas(bench)[0])
        return found

    for source in layers or [family("town", 10_000)]:
        own = sweep(source, 0)
        with_gaps = [sweep(source, gap) for gap in (0.1, 0.5, 2, 5, 10, 20, 50)]
        smaller = max(own[i] / min(own[:i]) for i in range(1, len(own)))
        gap_first = max(area / min(others) for area, *others in zip(own, *with_gaps))
        row(label(source), f"{smaller - 1:+.1%}", f"{gap_first - 1:+.1%}")


def growth_table(bench: Bench, _: list[str]) -> None:
    """Of 130,000 shapes, `town` has just over 100,000 covers."""
    limits = "--max-total-corners 64", "--max-covers 20", "--max-corners 8 --if-blocked merge"
    header("100,000 covers, and against 10,000", *(f"`{options}`" for options in limits))
    for name in bench.chosen_families or ["halo", "discs", "petals", "rows", "town"]:
        sources = []
        for size in (13_000, 130_000) if name == "town" else (10_000, 100_000):
            sources.append(family(name, size))
            if name == "town":
                job = bench.command(sources[-1], output=f"covers-{size}.gpkg")
                bench.once(job)
                sources[-1] = str(job.output)
        cells = []
        for options in limits:
            small, large = bench.race(*(bench.command(source, *options.split(), tool="simplify")
                                        for source in sources))
            cells.append(f"{large.seconds:.2f} s, × {large.seconds / small.seconds:.1f}")
        row(f"`{name}`", *cells)


def time_table(bench: Bench, _: list[str]) -> None:
    header("At 1,000,000", "`cover`", "`simplify`, cap 6", "Ratio", "Against 100,000")
    sizes = MILLION // 10, MILLION
    for title, sources in (
            ("`town`", [family("town", size) for size in sizes]),
            ("Corners of one disc", [write_disc(bench, size, 0) for size in sizes]),
            ("The same, with 2,000 neighbours", [write_disc(bench, size, 2000) for size in sizes])):
        (_cover, small), (cover, large) = (
            bench.race(covering(bench, source), simplifying(bench, "--max-corners 6"))
            for source in sources)
        row(title, f"{cover.seconds:.2f} s", f"{large.seconds:.2f} s",
            f"{large.seconds / cover.seconds:.1f}", f"{large.seconds / small.seconds:.1f}")


PARTS = {"simplify-area": area_table, "simplify-sweep": sweep_table,
         "simplify-growth": growth_table, "simplify-time": time_table}
