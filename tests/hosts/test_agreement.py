"""Each tool's cases through the command, on one thread, and through other hosts on the same GDAL.
CONVEX_COVER_RIVALS names those: provider, driver, verb, package, or threads for the command on
several. Every output that a tool describes is compared."""

import functools
import json
import os
import random
import subprocess
from pathlib import Path
from unittest import mock, skipIf

from command_test import CommandTest
from hosts import BUILD, COMMAND, command_line, in_command, in_qgis
from samples import make_kml
from tool_test import ISLANDS, make_layer, open_layer, write

RIVALS = os.environ["CONVEX_COVER_RIVALS"].split()
IS_SANITIZED = "CONVEX_COVER_SANITIZED" in os.environ
PLAIN_COMMAND = BUILD / "bin/convex-cover" if IS_SANITIZED else COMMAND
SEED = 20261222


@functools.cache
def catalogue():
    """The parameters of each tool, by name."""
    usage = json.loads(subprocess.check_output([COMMAND, "--json-usage"]))
    return {tool["name"]: {each["name"]: each for each in tool["parameters"]}
            for tool in usage["tools"]}


def layers_of(tool):
    return {name: each["layer"] for name, each in catalogue()[tool].items()
            if each["kind"] == "output"}


def content(source):
    dataset, layer = open_layer(source)
    system = layer.GetSpatialRef()
    return system and system.ExportToProj4(), [
        (feature.geometry() and bytes(feature.geometry().ExportToIsoWkb()),
         {name: value for name, value in feature.items().items() if name != "fid"})
        for feature in layer]


def scattered_shapes(count):
    print("seed", SEED)
    chance = random.Random(SEED)

    def shape():
        x, y = chance.uniform(5e5, 5.004e5), chance.uniform(5e6, 5.0004e6)
        points = [f"{x + chance.uniform(0, 9)!r} {y + chance.uniform(0, 9)!r}" for _ in range(4)]
        arc = "LINESTRING" if "package" in RIVALS else "CIRCULARSTRING"  # A frame holds no curve.
        return chance.choice([f"POINT ({points[0]})", f"LINESTRING ({','.join(points[:2])})",
                              f"MULTIPOINT ({','.join(points)})", f"{arc} ({','.join(points[:3])})",
                              f"POLYGON (({','.join(points + points[:1])}))"])

    return make_layer("in.gpkg", [shape() for _ in range(count)],
                      name=[f"é{i}" for i in range(count)], kind=[i % 3 for i in range(count)])


def places():
    return write("places.csv", "x,y\n500000,5000000\n500400,5000400\n500200,5000100\n")


class Agreement(CommandTest):
    def run_in(self, host, tool, source, options):
        """Returns where the outputs are."""
        layers = layers_of(tool)
        outputs = {name: f"{host}_{layer}.gpkg" for name, layer in layers.items()}
        parameters = dict(INPUT=str(source), **outputs, **options)
        for path in Path().glob(f"{host}*.gpkg"):
            path.unlink()
        if host == "driver":
            asked = {name: "YES" for name in layers if f'name="{name}"' in self.open_options}
            self.call("ogr2ogr", "-lco", "FID=key", "driver.gpkg", f"CONVEXCOVER:{source}", *(
                word for name, value in dict(options, TOOL=tool, **asked).items()
                for word in ("-oo", f"{name}={value}")))
            return [f"driver.gpkg|layername={layer}" for layer in layers.values()]
        if host == "verb":
            self.call("gdal", "vector", f"convex-{tool}", *command_line(tool, **parameters)[2:],
                      status=1 if tool == "check" else 0)
        elif host == "package":  # The command is the package's, beside its Python.
            kinds = {name: each["kind"] for name, each in catalogue()[tool].items()}
            self.call(COMMAND.with_name("python"), Path(__file__).with_name("through_package.py"),
                      tool, json.dumps(parameters), json.dumps(kinds))
        else:
            outcome = (in_qgis(tool, **parameters) if host == "provider" else
                       in_command(tool, THREADS={"command": 1, "threads": 4}[host], **parameters))
            self.assertTrue(outcome.ok, outcome.log)
        return outputs.values()

    @functools.cached_property
    def open_options(self):
        return self.call("ogrinfo", "--format", "ConvexCover").stdout

    def assert_agree(self, tool, source, **options):
        with mock.patch("hosts.COMMAND", PLAIN_COMMAND):
            expected = [content(each) for each in self.run_in("command", tool, source, options)]
        self.assertTrue(expected[0][1], "the case has no result to compare")
        for host in RIVALS:
            outputs = self.run_in(host, tool, source, options)
            for name, output, same in zip(layers_of(tool), outputs, expected):
                self.assertTrue(content(output) == same, f"the {host}'s {name}, with {options}")

    def scattered_covers(self):
        self.command("cover", scattered_shapes(400), "covers.gpkg")
        return "covers.gpkg"

    def test_each_tool_has_a_test_here(self):
        self.assertEqual([tool for tool in catalogue() if not hasattr(self, f"test_{tool}")], [])

    def test_cover(self):
        source = scattered_shapes(400)
        for options in ({}, {"GAP": 3.3}, {"MARGIN": 1.7, "SEGMENTS": 3, "ID_FIELD": "name"},
                        {"KEEP_PARTS_TOGETHER": True, "GROUP_FIELDS": "kind"},
                        {"CRS": "EPSG:3035", "GAP": 1}):
            self.assert_agree("cover", source, **options)

    @skipIf(IS_SANITIZED, "a sanitizer gets this from the suites of the readers")
    def test_degrees_and_tables(self):
        self.assert_agree("cover", ISLANDS, GAP=2000, UNITS="meters")
        table = write("in.csv", "name;lon;lat\na;7,41;43,73\nb;7,411;43,731\nc;7,5;43,8\n")
        self.assert_agree("cover", table, MARGIN=90, UNITS="meters", ID_FIELD="name")
        for lines in ("lat;lon;r\ndeg N;deg W;ft\n47,1;8,1;1.500",
                      "lat,lon,r\n471230N,0081530E,2km"):
            self.assert_agree("cover", write("in.csv", lines), MARGIN_FIELD="r", UNITS="meters")

    def test_decompose(self):
        road = make_layer("road.gpkg", ["LINESTRING (500000 5000000, 500400 5000400)"])
        self.assert_agree("decompose", scattered_shapes(100), KEEP_CLEAR=road, MARGIN=4,
                          MAX_CORNERS=12)
        self.assert_agree("decompose", ISLANDS, TOLERANCE=2000, UNITS="meters")

    @skipIf(IS_SANITIZED, "a sanitizer gets this from the suites of the readers")
    def test_the_flags_for_reading(self):
        folders = make_kml("in.kml", A=[(8, 47)], B=[(9, 47)])
        self.assert_agree("decompose", folders, TOLERANCE=0, ALL_LAYERS=True)
        shed = make_layer("in.gpkg", ["LINESTRING (0 0, 9 0, 0 9, 0 0)"])
        self.assert_agree("decompose", shed, TOLERANCE=0, FILL_CLOSED_LINES=True)

    def test_outline(self):
        self.assert_agree("outline", scattered_shapes(100), MAX_TOTAL_CORNERS=60, GAP=2)

    def test_fence(self):
        self.assert_agree("fence", scattered_shapes(40), AUTOPILOT="px4", MARGIN=2,
                          HOME="499900,5000000")

    def test_separators(self):
        self.assert_agree("separators", self.scattered_covers(), MAX_DISTANCE=20)

    def test_simplify(self):
        self.assert_agree("simplify", self.scattered_covers(), MAX_CORNERS=4)
        self.assert_agree("simplify", "in.gpkg", MAX_COVERS=20, MARGIN=1)

    def test_check(self):
        self.assert_agree("check", "in.gpkg", COVERS=self.scattered_covers())
        self.assert_agree("check", "in.gpkg", COVERS="covers.gpkg", CLAIM="holds", TOLERANCE=2)

    def test_route(self):
        self.assert_agree("route", scattered_shapes(400), START="500000,5000400", TO=places(),
                          MARGIN=2)

    def test_cells(self):
        self.assert_agree("cells", scattered_shapes(100), MARGIN=2, TOLERANCE=1, MAX_CORNERS=6)

    def test_distances(self):
        self.assert_agree("distances", scattered_shapes(400), FROM=places(), UNITS="meters")
