import json
import os
import shutil
import subprocess
import sys
import unittest
from pathlib import Path

import interface
from hosts import ROOT
from provider_test import (HAS_GUI, IS_PORTABLE, PLUGIN, REGISTRY, Feedback, ProviderTest, core,
                           reload_plugin_with_models)
from tool_test import THREE

FOLDER = Path(sys.modules["convex_cover"].__file__).parent


class Interface(ProviderTest):
    def test_keeps_every_public_name(self):
        recorded = (ROOT / "tests/qgis/public_names.txt").read_text().splitlines()
        self.assertCountEqual(list(interface.public_names()), recorded)

    @unittest.skipUnless(IS_PORTABLE and (FOLDER / "build.json").exists(), "needs both providers")
    def test_both_providers_look_the_same(self):
        native, portable = (
            json.loads(subprocess.run(
                [sys.executable, "-B", interface.__file__], check=True, stdout=subprocess.PIPE,
                env=dict(os.environ, CONVEX_COVER_PORTABLE=choice)).stdout) for choice in "01")
        self.assertEqual(sorted(portable), sorted(native))
        for name in native:
            self.assertEqual(portable[name], native[name], name)

    def test_the_log_says_which_provider_runs(self):
        lines = []
        log = core.QgsApplication.messageLog().messageReceived

        def keep(message, tag, level):
            lines.append((tag, message))

        log.connect(keep)
        self.addCleanup(log.disconnect, keep)
        PLUGIN.unload()
        PLUGIN.initProcessing()
        if HAS_GUI:
            PLUGIN.initGui()
        self.assertEqual([message for tag, message in lines if tag == "Convex Cover"], [
            "Using the portable provider, since CONVEX_COVER_PORTABLE is set." if IS_PORTABLE
            else "Using the C++ provider."])

    def test_the_self_check_gives_its_verdict(self):
        shutil.copytree(FOLDER, "copy")
        for verdict in ("PASSED", "FAILED: the plugin did not load"):
            done = subprocess.run([sys.executable, "-B", "copy/self_check.py"], capture_output=True,
                                  text=True, env=dict(os.environ, CONVEX_COVER_PORTABLE="1"))
            self.assertIn(verdict, done.stdout, done.stderr)
            self.assertEqual(done.returncode, verdict != "PASSED")
            shutil.rmtree("copy/bin", ignore_errors=True)

    def test_the_example_models_are_listed(self):
        reload_plugin_with_models()
        models = list(FOLDER.glob("models/*.model3"))
        self.assertTrue(models)
        for model in models:
            made = REGISTRY.createAlgorithmById(f"convexcover:{model.stem}")
            self.assertEqual(made.id(), f"convexcover:{model.stem}")
            self.assertEqual(bool(made.flags() & made.Flag.FlagHideFromToolbox),
                             model.stem == "path_planning_obstacles")

    def test_the_statistics_are_not_skipped_by_default(self):
        reload_plugin_with_models()
        model = REGISTRY.createAlgorithmById("convexcover:cover_statistics")
        output, = model.destinationParameterDefinitions()
        self.assertFalse(output.flags() & output.Flag.FlagOptional)

    def test_the_designer_marks_no_step_of_a_saved_model(self):
        for file in [*ROOT.glob("tests/end_to_end/**/*.model3"), *FOLDER.glob("models/*.model3")]:
            model = core.QgsProcessingModelAlgorithm()
            self.assertTrue(model.fromFile(str(file)))
            for name, step in model.childAlgorithms().items():
                if step.algorithmId().startswith("convexcover:"):
                    self.assertEqual(model.validateChildAlgorithm(name), (True, []), file)

    def test_a_released_tool_requires_nothing_new(self):
        required = {tool.name(): [each.name() for each in tool.parameterDefinitions()
                                  if not each.flags() & each.Flag.FlagOptional]
                    for tool in interface.tools()
                    if tool.name() in ("cover", "check", "decompose", "separators", "simplify")}
        self.assertEqual(required, {
            "cover": ["INPUT", "KEEP_PARTS_TOGETHER", "GAP", "MARGIN", "SEGMENTS", "IDS_ARE_LISTS",
                      "OUTPUT"],
            "check": ["INPUT", "COVERS", "KEEP_PARTS_TOGETHER", "OUTPUT"],
            "decompose": ["INPUT", "MARGIN", "SEGMENTS", "OUTPUT"],
            "separators": ["INPUT", "MAX_DISTANCE", "OUTPUT"],
            "simplify": ["INPUT", "GAP", "OUTPUT"]})

    def test_an_algorithm_outlives_the_unloading_of_its_plugin(self):
        in_dialog = REGISTRY.createAlgorithmById("convexcover:cover")
        self.addCleanup(PLUGIN.initProcessing)
        source = self.memory_layer(THREE)
        self.process(INPUT=source, on_progress=lambda *_: PLUGIN.unload())
        self.assertIsNone(REGISTRY.providerById("convexcover"))
        values, _ = in_dialog.run({"INPUT": source, "OUTPUT": "memory:"}, self.context, Feedback())
        self.assertEqual((values["COVER_COUNT"], in_dialog.id()), (2, "convexcover:cover"))
