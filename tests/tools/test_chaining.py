"""Any tool takes any other's output, or names the tool to run instead."""

import json
import os
import subprocess
from unittest import skipIf

from hosts import COMMAND, HOST, run_tool
from tool_test import THREE, ToolTest, make_layer, rows, square

BAY = "POLYGON ((100 0,130 0,130 30,120 30,120 10,110 10,110 30,100 30,100 0))"
SCENE = [*THREE, BAY, "LINESTRING (0 50, 20 60)", "POINT (60 60)"]
SETTINGS = {
    "cover": {},
    "decompose": {"TOLERANCE": 1, "MARGIN": 1},
    "simplify": {"MAX_CORNERS": 4, "MAX_COVERS": 4},
    "separators": {"MAX_DISTANCE": 50},
    "check": {"COVERS": "made/one.gpkg"},
    "route": {"START": "-20,-20", "END": "150,70"},
    "distances": {"FROM": "made/ends.gpkg"},
    "cells": {"MARGIN": 1},
    "outline": {"MAX_TOTAL_CORNERS": 20},
    "fence": {"MAX_TOTAL_CORNERS": 20, "MARGIN": 1},
}


class Messages(ToolTest):
    def pieces(self):
        source = make_layer("in.gpkg", [*THREE, BAY])
        self.run_tool("decompose", source, "pieces.gpkg", TOLERANCE=0, LINKS="links.gpkg")
        return "pieces.gpkg"

    def test_separators_says_that_they_are_pieces(self):
        self.assert_refused("INPUT holds pieces from Convex pieces (decompose), and not disjoint "
                            "convex covers. Run Convex cover", self.pieces(), tool="separators")
        self.assert_refused("INPUT holds links from Convex pieces", "links.gpkg")

    def test_check_says_what_they_are(self):
        self.run_tool("simplify", self.pieces(), "simple.gpkg", MAX_CORNERS=3)
        for layer, what in (("pieces.gpkg", "pieces"), ("simple.gpkg", "covers from Simplify")):
            warnings = self.run_tool("check", "in.gpkg", COVERS=layer).warnings
            self.assertRegex(warnings, f"COVERS holds {what}.* Set CLAIM to holds")
            self.assertEqual(warnings.count("Likely cause"), 1)

    def test_a_layer_of_the_user_is_not_taken_for_ours(self):
        source = make_layer("in.gpkg", THREE, c=[1, 2, 3], source_id=[1, 2, 3])
        self.cover(source, LABELLED="labelled.gpkg")
        self.assert_refused("These features meet", "labelled.gpkg", "lines.gpkg", "separators")


@skipIf(HOST != "command", "only the command is quick enough for so many runs")
@skipIf("CONVEX_COVER_SANITIZED" in os.environ, "a sanitizer is too slow for so many runs")
class EveryPair(ToolTest):
    def all_outputs(self):
        os.mkdir("made")
        source = make_layer("made/in.gpkg", SCENE)
        make_layer("made/one.gpkg", [square(0, 0)])
        make_layer("made/ends.gpkg", ["POINT (-20 -20)", "POINT (150 70)"])
        for tool in json.loads(subprocess.check_output([COMMAND, "--json-usage"]))["tools"]:
            name = tool["name"]
            outputs = {each["name"]: f"made/{name}_{each['name']}.gpkg"
                       for each in tool["parameters"] if each["kind"] == "output"}
            given = "made/cover_OUTPUT.gpkg" if name == "separators" else source
            self.assertTrue(run_tool(name, INPUT=given, **outputs, **SETTINGS[name]).ok, name)
            yield from outputs.values()

    def test_each_output_in_each_tool(self):
        results = 0
        for layer in list(self.all_outputs()):
            self.assertTrue(rows(layer), layer)
            runs = [(tool, {"INPUT": layer, **settings}) for tool, settings in SETTINGS.items()]
            runs.append(("check", {"INPUT": "made/in.gpkg", "COVERS": layer, "CLAIM": "holds"}))
            for tool, parameters in runs:
                outcome = run_tool(tool, OUTPUT="out.gpkg", **parameters)
                results += outcome.ok
                if "with no shapes" in outcome.log:  # No tool has seen it yet.
                    self.assertIn(f"({layer[5:].split('_')[0]})", outcome.log)
                    break
                if not outcome.ok:
                    self.assertRegex(outcome.log.splitlines()[-1], "Convex cover", (layer, tool))
        self.assertGreater(results, 120)
