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


def growth(bench: Bench) -> str:
    """Of the area, in the last simplifying()."""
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
    source = layers[0] if layers else family("town", 10_000)
    header(f"The covers of {label(source)}", "Covers", "Corners", "Added area", "Over the cap",
           "Time")
    bench.once(covering(bench, source))
    for options in ("--max-corners 8", "--max-corners 6", "--max-corners 4",
                    "--max-corners 8 --if-blocked merge", "--max-total-corners 64"):
        cost, = bench.race(simplifying(bench, options))
        found = json.loads(cost.printed)
        row(f"`{options}`", f"{found['COVER_COUNT']:,}", f"{found['CORNER_COUNT']:,}",
            growth(bench), f"{found['OVER_CAP_COUNT']:,}", f"{cost.seconds:.2f} s")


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


PARTS = {"simplify-area": area_table, "simplify-time": time_table}
