"""The same cases through the provider, the command and the driver."""

import os
import random

from command_test import CommandTest
from hosts import in_command, in_qgis
from tool_test import ISLANDS, make_layer, open_layer, write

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
        return chance.choice([f"POINT ({points[0]})", f"LINESTRING ({','.join(points[:2])})",
                              f"MULTIPOINT ({','.join(points)})",
                              f"CIRCULARSTRING ({','.join(points[:3])})",
                              f"POLYGON (({','.join(points + points[:1])}))"])

    return make_layer("in.gpkg", [shape() for _ in range(count)],
                      name=[f"é{i}" for i in range(count)], kind=[i % 3 for i in range(count)])


class Agreement(CommandTest):
    def assert_agree(self, tool, source, layers, **options):
        found = []
        for host in (in_command, in_qgis):
            outputs = {name: f"{host.__name__}_{layer}.gpkg" for name, layer in layers.items()}
            outcome = host(tool, INPUT=source, **outputs, **options)
            self.assertTrue(outcome.ok, outcome.log)
            found.append([content(path) for path in outputs.values()])
        options.update({name: "YES" for name in ("LABELLED", "MERGES") if name in layers})
        self.call("ogr2ogr", "-lco", "FID=key", "driver.gpkg", f"CONVEXCOVER:{source}",
                  "-oo", f"TOOL={tool}",
                  *(word for item in options.items() for word in ("-oo", "%s=%s" % item)))
        found.append([content(f"driver.gpkg|layername={layer}") for layer in layers.values()])
        os.remove("driver.gpkg")
        self.assertTrue(found[0][0][1], "the case has no result to compare")
        self.assertTrue(found[0] == found[1], f"the provider differs with {options}")
        self.assertTrue(found[0] == found[2], f"the driver differs with {options}")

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

    def test_the_other_tools(self):
        source = scattered_shapes(400)
        self.command("cover", source, "covers.gpkg")
        self.assert_agree("separators", "covers.gpkg", {"OUTPUT": "separators"}, MAX_DISTANCE=20)
        self.assert_agree("simplify", "covers.gpkg",
                          {"OUTPUT": "simplified", "HALF_PLANES": "half_planes"}, MAX_CORNERS=4)
        self.assert_agree("check", source, {"OUTPUT": "faults"}, COVERS="covers.gpkg")
