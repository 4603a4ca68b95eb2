"""The same cases through the command and through other hosts, on one GDAL. CONVEX_COVER_RIVALS
names those: the provider and the driver, or in scripts/test-in the verb or the package."""

import json
import os
import random
from pathlib import Path

from command_test import CommandTest
from hosts import COMMAND, command_line, in_command, in_qgis
from tool_test import ISLANDS, make_layer, open_layer, write

RIVALS = os.environ.get("CONVEX_COVER_RIVALS", "provider driver").split()
SEED = 20261222
COVER_LAYERS = {"OUTPUT": "covers", "OUTPUT_LINES": "segments", "OUTPUT_POINTS": "points",
                "LINKS": "links", "LABELLED": "labelled", "MERGES": "merges"}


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


class Agreement(CommandTest):
    def run_in(self, host, tool, source, layers, options):
        """Returns where the outputs are."""
        outputs = {name: f"{host}_{layer}.gpkg" for name, layer in layers.items()}
        parameters = dict(INPUT=str(source), **outputs, **options)
        for path in Path().glob(f"{host}*.gpkg"):
            path.unlink()
        if host == "driver":
            asked = {name: "YES" for name in ("LABELLED", "MERGES") if name in layers}
            self.call("ogr2ogr", "-lco", "FID=key", "driver.gpkg", f"CONVEXCOVER:{source}", *(
                word for name, value in dict(options, TOOL=tool, **asked).items()
                for word in ("-oo", f"{name}={value}")))
            return [f"driver.gpkg|layername={layer}" for layer in layers.values()]
        if host == "verb":
            self.call("gdal", "vector", f"convex-{tool}", *command_line(tool, **parameters)[2:],
                      status=1 if tool == "check" else 0)
        elif host == "package":  # The command is the package's, beside its Python.
            self.call(COMMAND.with_name("python"), Path(__file__).with_name("through_package.py"),
                      tool, json.dumps(parameters))
        else:
            outcome = {"command": in_command, "provider": in_qgis}[host](tool, **parameters)
            self.assertTrue(outcome.ok, outcome.log)
        return outputs.values()

    def assert_agree(self, tool, source, layers, **options):
        expected = [content(each) for each in self.run_in("command", tool, source, layers, options)]
        self.assertTrue(expected[0][1], "the case has no result to compare")
        for host in RIVALS:
            outputs = self.run_in(host, tool, source, layers, options)
            for name, output, same in zip(layers, outputs, expected):
                self.assertTrue(content(output) == same, f"the {host}'s {name}, with {options}")

    def test_cover(self):
        source = scattered_shapes(400)
        for options in ({}, {"GAP": 3.3}, {"MARGIN": 1.7, "SEGMENTS": 3, "ID_FIELD": "name"},
                        {"KEEP_PARTS_TOGETHER": True, "GROUP_FIELDS": "kind"},
                        {"CRS": "EPSG:3035", "GAP": 1}):
            self.assert_agree("cover", source, COVER_LAYERS, **options)

    def test_degrees_and_tables(self):
        self.assert_agree("cover", ISLANDS, COVER_LAYERS, GAP=2000, UNITS="meters")
        table = write("in.csv", "name;lon;lat\na;7,41;43,73\nb;7,411;43,731\nc;7,5;43,8\n")
        self.assert_agree("cover", table, COVER_LAYERS, MARGIN=90, UNITS="meters", ID_FIELD="name")

    def test_decompose(self):
        layers = {"OUTPUT": "pieces", "LINKS": "links", "HALF_PLANES": "half_planes"}
        road = make_layer("road.gpkg", ["LINESTRING (500000 5000000, 500400 5000400)"])
        self.assert_agree("decompose", scattered_shapes(100), layers, KEEP_CLEAR=road, MARGIN=4,
                          MAX_CORNERS=12)
        self.assert_agree("decompose", ISLANDS, layers, TOLERANCE=2000, UNITS="meters")

    def test_routes(self):
        places = write("places.csv", "x,y\n500000,5000000\n500400,5000400\n500200,5000100\n")
        source = scattered_shapes(400)
        self.assert_agree("route", source, {"OUTPUT": "routes"}, START="500000,5000400", TO=places,
                          MARGIN=2)
        self.assert_agree("distances", source, {"OUTPUT": "distances"}, FROM=places, UNITS="meters")

    def test_the_other_tools(self):
        source = scattered_shapes(400)
        self.command("cover", source, "covers.gpkg")
        self.assert_agree("separators", "covers.gpkg", {"OUTPUT": "separators"}, MAX_DISTANCE=20)
        self.assert_agree("simplify", "covers.gpkg",
                          {"OUTPUT": "simplified", "HALF_PLANES": "half_planes"}, MAX_CORNERS=4)
        self.assert_agree("check", source, {"OUTPUT": "faults"}, COVERS="covers.gpkg")
