"""The tool outline, through the command, beside a search with GEOS."""

import ctypes
import ctypes.util
import json
import math
from pathlib import Path

from measure import Bench, Job
from osgeo import ogr
from tables import MILLION, family, header, label, row

ogr.UseExceptions()


def outline(bench: Bench, source: str, budget: int) -> Job:
    return bench.command(source, "--max-total-corners", str(budget), tool="outline")


def areas(path: Path) -> tuple[float, float]:
    """Of the result, and of what it added."""
    dataset = ogr.Open(str(path))
    pairs = [(each["area"], each["added_area"]) for each in dataset.GetLayer(0)]
    return sum(pair[0] for pair in pairs), sum(pair[1] for pair in pairs)


def parts_of(geometry: ogr.Geometry) -> list[ogr.Geometry]:
    polygons = ogr.ForceToMultiPolygon(geometry)
    return [part.Clone() for part in polygons if part.GetGeometryName() == "POLYGON"]


def united(polygons: list[ogr.Geometry]) -> ogr.Geometry:
    every = ogr.Geometry(ogr.wkbMultiPolygon)
    for polygon in polygons:
        every.AddGeometry(polygon)
    return every.UnionCascaded()


def filled(geometry: ogr.Geometry) -> ogr.Geometry:
    return united([ogr.ForceToPolygon(part.GetGeometryRef(0)) for part in parts_of(geometry)])


def hull_areas(geometry: ogr.Geometry, budgets: list[int]) -> list[float]:
    """For each budget, the area of GEOS's outer hull with the most corners that fit in it."""
    geos = ctypes.CDLL(ctypes.util.find_library("geos_c"))
    geos.GEOSGeomFromWKB_buf.restype = geos.GEOSPolygonHullSimplify.restype = ctypes.c_void_p
    geos.initGEOS(None, None)
    wkb = bytes(geometry.ExportToWkb())
    whole = ctypes.c_void_p(geos.GEOSGeomFromWKB_buf(wkb, ctypes.c_size_t(len(wkb))))
    rings = geos.GEOSGetNumGeometries(whole)
    found = []
    for budget in budgets:
        low, high, area = 0.0, min(1.0, 2 * budget / geos.GEOSGetNumCoordinates(whole)), math.inf
        for _ in range(8 if 3 * rings <= budget else 0):
            share, measured = (low + high) / 2, ctypes.c_double()
            hull = ctypes.c_void_p(geos.GEOSPolygonHullSimplify(whole, 1, ctypes.c_double(share)))
            if geos.GEOSGetNumCoordinates(hull) - rings <= budget:
                geos.GEOSArea(hull, ctypes.byref(measured))
                low, area = share, min(area, measured.value)
            else:
                high = share
            geos.GEOSGeom_destroy(hull)
        found.append(area)
    geos.GEOSGeom_destroy(whole)
    return found


def geos_search(source: str, budgets: list[int]) -> list[float]:
    """The least areas over closings of many radii, each followed by the hull simplifier."""
    dataset = ogr.Open(source)
    land = united([part for each in dataset.GetLayer(0) for part in parts_of(each.geometry())])
    left, right, bottom, top = land.GetEnvelope()
    best, grown, radius = [math.inf] * len(budgets), land, 0.0
    for step in range(28):
        # Each buffer starts from the last, simplified, which is many times quicker.
        wider = math.hypot(right - left, top - bottom) / 1024 * 2 ** (step / 4)
        grown, radius = grown.Simplify(wider / 30).Buffer(wider - radius, 4), wider
        for share in 1, 0.95, 0.85, 0.7:  # Going less far back in joins more islets.
            closed = filled(grown.Simplify(radius / 30).Buffer(-share * radius, 2).Union(land))
            best = [min(pair) for pair in zip(best, hull_areas(closed, budgets))]
    return best


def peer_table(bench: Bench, layers: list[str]) -> None:
    budgets = [64, 250, 1000]
    header("Area over that of the shapes", "Corners", "`outline`", "`simplify`", "GEOS",
           "Added area over the better peer's", "Time", "Over `cover`")
    for source in layers or [bench.file(family("town", 1000))]:
        covers = bench.command(source, output="covers.gpkg")
        for budget, geos in zip(budgets, geos_search(source, budgets)):
            job = outline(bench, source, budget)
            cover, ours = bench.race(covers, job)
            area, added = areas(job.output)
            bench.once(bench.command(str(covers.output), "--max-total-corners", str(budget),
                                     tool="simplify"))
            convex, land = areas(job.output)[0], area - added
            row(label(source), f"{budget:,}", *(f"{a / land:.3f}" for a in (area, convex, geos)),
                f"{added / (min(convex, geos) - land):.2f}", f"{ours.seconds:.2f} s",
                f"{ours.seconds / cover.seconds:.1f}")


def sweep_table(bench: Bench, layers: list[str]) -> None:
    budgets = sorted({round(3 * (10_000 / 3) ** (step / 60)) for step in range(61)})
    header(f"{len(budgets)} budgets from 3 to 10,000", "Most area over a smaller budget's", "At",
           "Longest time", "Over `cover`")
    for source in layers or [bench.file(family("town", 10_000))]:
        cover, = bench.race(bench.command(source))
        least, worst, longest = math.inf, (0.0, 0), 0.0
        for budget in budgets:
            job = outline(bench, source, budget)
            longest = max(longest, bench.once(job).seconds)
            area = areas(job.output)[0]
            least, worst = min(least, area), max(worst, (area / least, budget))
        row(label(source), f"{worst[0]:.4f}", f"{worst[1]:,}", f"{longest:.2f} s",
            f"{longest / cover.seconds:.1f}")


def growth_table(bench: Bench, _: list[str]) -> None:
    header("1,000,000 shapes in 1,000 corners", "Time", "Against 100,000", "Memory",
           "Against 100,000", "Corners used")
    for name in bench.chosen_families or ["town"]:
        small, large = bench.race(*(outline(bench, family(name, size), 1000)
                                    for size in (MILLION // 10, MILLION)))
        row(f"`{name}`", f"{large.seconds:.1f} s", f"{large.seconds / small.seconds:.1f}",
            f"{large.megabytes:,.0f} MB", f"{large.megabytes / small.megabytes:.1f}",
            f"{json.loads(large.printed)['CORNER_COUNT']:,}")


PARTS = {"outline": peer_table, "outline-sweep": sweep_table, "outline-growth": growth_table}
