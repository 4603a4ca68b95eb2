"""The tools route and distances, on layers of polygons in metres, beside their peers.

The peers are built or installed in the cache at first use. The baseline is a plain visibility graph
on CGAL: a file route_baseline.cpp in the folder of a layer, or in the one above. A peer that is not
at hand leaves its cells empty.
"""

import json
import math
import os
import resource
import shutil
import sqlite3
import subprocess
import sys
import time
from contextlib import closing
from functools import cache
from importlib import import_module
from pathlib import Path

from measure import Bench, Job
from osgeo import gdal, ogr
from tables import header, label, row

PEERS = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache"), "convex-cover", "routers")
PAIRS = 100

Place = tuple[float, float]
Rings = list[list[Place]]


class Terrain:
    """A layer in the forms that the programs need. Peers take only valid polygons."""

    def __init__(self, bench: Bench, source: str) -> None:
        self.bench = bench
        self.source = bench.file(source)
        self.stem = bench.scratch / f"terrain-{Path(self.source).stem}"
        self.valid = f"{self.stem}.gpkg"
        self.rings = f"{self.stem}.txt"
        if os.path.exists(self.rings):
            return
        gdal.PushErrorHandler("CPLQuietErrorHandler")
        dataset = ogr.Open(self.source)
        parts = ogr.Geometry(ogr.wkbMultiPolygon)
        for feature in dataset.GetLayer(0):
            if shape := feature.geometry():
                shape.CloseRings()
                for part in polygons_of(shape if shape.IsValid() else shape.MakeValid()):
                    parts.AddGeometry(part)
        united = polygons_of(parts.UnionCascaded())
        gdal.PopErrorHandler()
        output = ogr.GetDriverByName("GPKG").CreateDataSource(self.valid)
        layer = output.CreateLayer("valid", dataset.GetLayer(0).GetSpatialRef())
        layer.StartTransaction()
        for part in parts:
            feature = ogr.Feature(layer.GetLayerDefn())
            feature.SetGeometry(part)
            layer.CreateFeature(feature)
        layer.CommitTransaction()
        write_rings(self.rings, [[ring.GetPoints() for ring in part] for part in united])

    def places(self, count: int) -> list[Place]:
        """At random, in free space."""
        return [(x, y) for x, y in json.loads(core(self.bench, "places", self.rings, str(count)))]


def polygons_of(shape: ogr.Geometry) -> list[ogr.Geometry]:
    if ogr.GT_Flatten(shape.GetGeometryType()) == ogr.wkbPolygon:
        return [shape.Clone()]
    return [polygon for part in shape for polygon in polygons_of(part)]


def write_rings(path: str, polygons: list[Rings]) -> str:
    Path(path).write_text("".join(
        "".join(" ".join(f"{x!r} {y!r}" for x, y in ring) + "\n" for ring in rings) + "\n"
        for rings in polygons))
    return path


def write_places(bench: Bench, places: list[Place]) -> tuple[str, str]:
    """As plain text, and as a table for the command."""
    plain, table = bench.scratch / "places.txt", bench.scratch / "places.csv"
    plain.write_text("".join(f"{x!r} {y!r}\n" for x, y in places))
    table.write_text("x,y\n" + "".join(f"{x!r},{y!r}\n" for x, y in places))
    return str(plain), str(table)


def core(bench: Bench, *arguments: str) -> str:
    return bench.tool(*arguments, program="route_benchmark")


def baseline(layers: list[str]) -> Path | None:
    program = PEERS / "route_baseline"
    sources = [folder / "route_baseline.cpp" for layer in layers
               for folder in Path(layer).resolve().parents[:2]]
    source = next(filter(Path.exists, sources), None)
    if source and (not program.exists() or program.stat().st_mtime < source.stat().st_mtime):
        PEERS.mkdir(parents=True, exist_ok=True)
        flags = subprocess.check_output(["gdal-config", "--cflags"], text=True).split()
        subprocess.run(["g++", "-O2", "-DNDEBUG", "-std=c++17", str(source), *flags, "-lgdal",
                        "-lgmp", "-lmpfr", "-o", str(program)], check=True)
    return program if source else None


@cache
def polyanya() -> Path | None:
    if not shutil.which("cargo"):
        return None
    folder = PEERS / "polyanya"
    shutil.copytree(Path(__file__).with_name("polyanya_peer"), folder, dirs_exist_ok=True)
    subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=folder, check=True)
    return folder / "target" / "release" / "polyanya_peer"


def agreement(ours: list[float], theirs: list[float], share: float) -> str:
    """No route is -1."""
    same = sum(abs(a - b) <= share * abs(a) for a, b in zip(ours, theirs, strict=True))
    return f"{same:,} of {len(ours):,}"


def processor_time() -> float:
    """Of all the programs that have ended."""
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])


def table_report(bench: Bench, layers: list[str]) -> None:
    """--run takes the number of places."""
    count = int(bench.chosen_runs[0]) if bench.chosen_runs else 1000
    peer = baseline(layers)
    header(f"{count:,} by {count:,}", "`distances`", "Its processor time", "Memory",
           "With half the places", "Baseline", "Times as fast", "Lengths equal to 12 digits")
    for layer in layers:
        terrain = Terrain(bench, layer)
        places = terrain.places(count)
        half = bench.once(bench.command(
            terrain.valid, "--from", write_places(bench, places[:count // 2])[1], tool="distances"))
        plain, table = write_places(bench, places)
        job = bench.command(terrain.valid, "--from", table, tool="distances")
        before = processor_time()
        whole, = bench.race(job)
        busy = (processor_time() - before) / bench.repeats
        cells = ["", "", ""]
        if peer:
            with closing(sqlite3.connect(job.output)) as database:
                lengths = [length for length, in database.execute(
                    "SELECT coalesce(length, -1) FROM output ORDER BY from_id, to_id")]
            theirs = bench.once(Job([str(peer), terrain.valid, plain], job.output))
            cells = [f"{theirs.seconds:.1f} s", f"{theirs.seconds / whole.seconds:.1f}",
                     agreement(lengths, [float(word) for word in theirs.printed.split()], 1e-12)]
        row(label(layer), f"{whole.seconds:.2f} s", f"{busy:.2f} s", f"{whole.megabytes:.0f} MB",
            f"{half.megabytes:.0f} MB", *cells)


def pairs_report(bench: Bench, layers: list[str]) -> None:
    header("One route", "`route`, across the layer", "Times that of `cover`", "The core's mesh",
           f"Each of {PAIRS} pairs", "polyanya's mesh", "polyanya's pairs",
           "Lengths equal to 4 digits")
    for layer in layers:
        terrain = Terrain(bench, layer)
        places = terrain.places(2 * PAIRS)
        plain, _ = write_places(bench, places)
        ours = min((json.loads(core(bench, "pairs", terrain.rings, plain))
                    for _ in range(bench.repeats)), key=lambda run: float(run["searching"]))
        longest = 2 * ours["lengths"].index(max(ours["lengths"]))
        start, end = (f"{x!r},{y!r}" for x, y in places[longest:longest + 2])
        cover, route = bench.race(
            bench.command(layer),
            bench.command(layer, f"--start={start}", f"--end={end}", tool="route"))
        cells = ["", "", ""]
        if peer := polyanya():
            theirs = json.loads(subprocess.check_output([peer, terrain.rings, plain]))
            cells = [f"{theirs['building']:.1f} s", f"{1000 * theirs['searching'] / PAIRS:.2f} ms",
                     agreement(ours["lengths"], theirs["lengths"], 1e-4)]
        row(label(layer), f"{route.seconds:.2f} s", f"{route.seconds / cover.seconds:.1f}",
            f"{ours['building']:.2f} s", f"{1000 * ours['searching'] / PAIRS:.2f} ms", *cells)


def pyvisgraph_report(bench: Bench, layers: list[str]) -> None:
    """On the polygons nearest to the middle of the first layer, up to 600 vertices."""
    folder = PEERS / "pyvisgraph"
    if not folder.exists():
        subprocess.run([sys.executable, "-m", "pip", "install", "--quiet", "--target", str(folder),
                        "pyvisgraph==0.2.1", "tqdm"], check=True, stdout=sys.stderr)
    sys.path.append(str(folder))
    peer = import_module("pyvisgraph")
    shells = []
    for text in Path(Terrain(bench, layers[0]).rings).read_text().split("\n\n")[:-1]:
        numbers = [float(word) for word in text.partition("\n")[0].split()]
        shells.append(list(zip(numbers[2::2], numbers[3::2])))
    x0, y0 = (sorted(axis)[len(axis) // 2] for axis in zip(*(shell[0] for shell in shells)))
    shells.sort(key=lambda shell: math.dist(shell[0], (x0, y0)))
    near: list[list[Place]] = []
    while shells and sum(map(len, near)) + len(shells[0]) <= 600:
        near.append([(x - x0, y - y0) for x, y in shells.pop(0)])
    rings = write_rings(str(bench.scratch / "near.txt"), [[shell] for shell in near])
    places = json.loads(core(bench, "places", rings, str(2 * PAIRS)))
    ours = json.loads(core(bench, "pairs", rings, write_places(bench, places)[0]))

    start = time.process_time()
    graph = peer.VisGraph()
    graph.build([[peer.Point(*corner) for corner in shell] for shell in near], status=False)
    built = time.process_time()
    paths = [graph.shortest_path(peer.Point(*a), peer.Point(*b))
             for a, b in zip(places[::2], places[1::2])]
    searching = time.process_time() - built
    lengths = [sum(abs(complex(b.x - a.x, b.y - a.y)) for a, b in zip(path, path[1:]))
               for path in paths]
    header(f"{len(near)} polygons of {label(layers[0])}", "Building", f"Each of {PAIRS} pairs",
           "Lengths equal to 9 digits")
    row("The core", f"{ours['building']:.4f} s", f"{1000 * ours['searching'] / PAIRS:.3f} ms", "")
    row("pyvisgraph", f"{built - start:.1f} s", f"{1000 * searching / PAIRS:.0f} ms",
        agreement(ours["lengths"], lengths, 1e-9))


PARTS = {"route-table": table_report, "route-pairs": pairs_report,
         "route-pyvisgraph": pyvisgraph_report}
