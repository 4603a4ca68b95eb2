"""A test case with QGIS and the plugin in this process, on either provider."""

import os
from dataclasses import dataclass
from importlib.util import find_spec
from unittest import SkipTest, skipUnless

from hosts import start_qgis
from tool_test import ToolTest

REGISTRY = start_qgis()[0].processingRegistry()
PLUGIN = start_qgis()[1]
IS_PORTABLE = bool(os.environ.get("CONVEX_COVER_PORTABLE"))

from qgis import core  # noqa: E402
from qgis.PyQt.QtCore import QThread, QVariant  # noqa: E402

HAS_GUI = bool(find_spec("qgis.gui"))


class Feedback(core.QgsProcessingFeedback):
    def __init__(self, on_progress=None):
        super().__init__(False)
        self.percents = []
        self.progressChanged.connect(self.percents.append)
        if on_progress:
            self.progressChanged.connect(lambda percent: on_progress(self, percent))


@dataclass
class Result:
    ok: bool
    values: dict
    feedback: Feedback

    @property
    def log(self):
        return self.feedback.textLog()


def reload_plugin_with_models():
    if not find_spec("qgis.analysis"):
        raise SkipTest("this QGIS has no native algorithms, which the models need")
    if not REGISTRY.providerById("native"):
        from qgis.analysis import QgsNativeAlgorithms
        REGISTRY.addProvider(QgsNativeAlgorithms(REGISTRY))
    PLUGIN.unload()
    PLUGIN.initProcessing()


def needs_provider(name):
    return skipUnless(name in core.QgsProviderRegistry.instance().providerList(),
                      f"this QGIS has no provider {name}")


class ProviderTest(ToolTest):
    def setUp(self):
        super().setUp()
        self.project = core.QgsProject.instance()
        self.addCleanup(self.project.clear)
        self.context = core.QgsProcessingContext()
        self.context.setProject(self.project)
        self.addCleanup(self.context.temporaryLayerStore().removeAllMapLayers)

    def load(self, source, provider="ogr"):
        if provider == "ogr":
            source = os.path.abspath(source)
        layer = core.QgsVectorLayer(source, "layer", provider)
        self.assertTrue(layer.isValid(), source)
        return self.project.addMapLayer(layer)

    def memory_layer(self, wkts, fields="", values=(), kind="Polygon", crs="EPSG:32633"):
        layer = self.load(f"{kind}?crs={crs}&{fields}", "memory")
        features = [self.feature(layer, wkt, *values[i:i + 1]) for i, wkt in enumerate(wkts)]
        self.assertTrue(layer.dataProvider().addFeatures(features)[0])
        return layer

    def feature(self, layer, wkt, values=None):
        feature = core.QgsFeature(layer.fields())
        feature.setGeometry(core.QgsGeometry.fromWkt(wkt))
        if values:
            feature.setAttributes(list(values))
        return feature

    def attempt(self, tool="cover", on_progress=None, **parameters):
        feedback = Feedback(on_progress)
        values, ok = REGISTRY.algorithmById(f"convexcover:{tool}").run(
            {"OUTPUT": "TEMPORARY_OUTPUT", **parameters}, self.context, feedback)
        return Result(ok, values, feedback)

    def in_thread_that_ends(self, tool="cover", **parameters):
        """As the dialog runs it, half a minute later."""
        algorithm, feedback = REGISTRY.createAlgorithmById(f"convexcover:{tool}"), Feedback()
        arguments = {"OUTPUT": "TEMPORARY_OUTPUT", **parameters}, self.context, feedback
        values = {}

        class Worker(QThread):
            def run(self):
                values.update(algorithm.runPrepared(*arguments))

        self.assertTrue(algorithm.prepare(*arguments), feedback.textLog())
        worker = Worker()
        worker.start()
        worker.wait()
        QThread.msleep(50)  # Its own objects go just after it says that it has ended.
        algorithm.postProcess(self.context, feedback)
        return Result(True, values, feedback)

    def process(self, tool="cover", **parameters):
        result = self.attempt(tool, **parameters)
        self.assertTrue(result.ok, result.log)
        return result

    def error(self, **parameters):
        result = self.attempt(**parameters)
        self.assertFalse(result.ok, result.log)
        self.assertNotIn("Traceback", result.log)
        return result.log

    def output(self, result, name="OUTPUT"):
        return core.QgsProcessingUtils.mapLayerFromString(result.values[name], self.context)

    def column(self, layer, name):
        values = (feature[name] for feature in layer.getFeatures())
        return [None if isinstance(value, QVariant) else value for value in values]

    def ids(self, source, **parameters):
        return self.column(self.output(self.process(INPUT=source, **parameters)), "source_ids")
