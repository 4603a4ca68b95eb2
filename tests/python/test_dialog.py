"""The widgets of Processing's real dialog."""

import gc
import importlib
import sys
import weakref
from unittest import mock, skipUnless

import interface
from provider_test import HAS_GUI, PLUGIN, REGISTRY, ProviderTest, core
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QCoreApplication
from qgis.PyQt.QtWidgets import QComboBox, QDoubleSpinBox, QLabel
from seeded import seeded_random
from tool_test import make_layer, shapes

sys.path.append(core.QgsApplication.pkgDataPath() + "/python/plugins")

# The metres in the unit of each, which the last has not.
SYSTEMS = {"EPSG:32633": 1, "EPSG:2263": 1200 / 3937, "EPSG:2222": 0.3048,
           "EPSG:24200": 1, "EPSG:30200": 0.201166195164, "EPSG:4326": None}
UNITS = {"meters": 1, "kilometers": 1000, "feet": 0.3048, "miles": 1609.344, "nautical miles": 1852}


def enter(wrapper, number, unit=None):
    wrapper.wrappedWidget().findChild(QDoubleSpinBox).setValue(number)
    if unit:
        box = wrapper.wrappedWidget().findChild(QComboBox)
        box.setCurrentIndex([box.itemText(i) for i in range(box.count())].index(unit))


def note_of(wrapper):
    widget = wrapper.wrappedWidget()
    return "".join(each.text() for each in widget.findChildren(QLabel) if each.isVisibleTo(widget))


@skipUnless(HAS_GUI, "this QGIS has no dialogs")
class Dialog(ProviderTest):
    def setUp(self):
        super().setUp()
        self.layers = {code: self.memory_layer(["POINT (15 60)"], kind="Point", crs=code)
                       for code in SYSTEMS}

    def open(self, tool="cover", **values):
        from processing.core.Processing import ProcessingConfig
        from processing.gui.AlgorithmDialog import AlgorithmDialog
        ProcessingConfig.initialize()
        self.dialog = AlgorithmDialog(REGISTRY.createAlgorithmById(f"convexcover:{tool}"))
        self.addCleanup(sip.delete, self.dialog)
        self.dialog.setParameters(values)
        self.wrappers = self.dialog.mainWidget().wrappers
        QCoreApplication.processEvents()
        return self.wrappers

    def change(self, name, value):
        self.wrappers[name].setParameterValue(value, self.context)
        QCoreApplication.processEvents()

    def test_2_km_stay_2000_m_in_the_result(self):
        source = make_layer("in.gpkg", ["POINT (1000000 200000)"], "EPSG:2263")
        margin = self.open(INPUT=self.load(source))["MARGIN"]
        enter(margin, 2, "kilometers")
        self.change("UNITS", "meters")
        self.assertEqual(margin.parameterValue(), 2000)
        self.process(**{**self.dialog.createProcessingParameters(), "OUTPUT": "out.gpkg"})
        west, east, *_ = shapes("out.gpkg")[0].GetEnvelope()
        self.assertAlmostEqual((east - west) * SYSTEMS["EPSG:2263"], 4000)

    def test_random_changes_keep_each_distance_of_each_tool(self):
        chance = seeded_random()
        for tool in interface.tools():
            wrappers = self.open(tool.name(), INPUT=self.layers["EPSG:32633"])
            codes = {"INPUT": "EPSG:32633"}
            distances = [each.name() for each in tool.parameterDefinitions()
                         if each.type() == "distance"]
            meant = {}
            for _ in range(40):
                name = chance.choice([each for each in (*distances, "UNITS", "INPUT", "CRS",
                                                        "SOURCE_CRS") if each in wrappers])
                if name in distances:
                    number, unit = chance.choice([0.5, 2, 750]), chance.choice(list(UNITS))
                    enter(wrappers[name], number, unit)
                    meant[name] = number * UNITS[unit]
                elif name == "UNITS":
                    self.change(name, chance.choice(["crs", "meters"]))
                elif name == "INPUT":
                    codes[name] = chance.choice(list(SYSTEMS))
                    layer = self.layers[codes[name]]
                    self.change(name, chance.choice([
                        layer, core.QgsProcessingFeatureSourceDefinition(layer.id(), False, 5)]))
                else:
                    codes[name] = chance.choice([None, None, chance.choice(list(SYSTEMS))])
                    self.change(name, codes[name])
                metres = 1 if wrappers["UNITS"].parameterValue() == "meters" else SYSTEMS[
                    codes.get("CRS") or codes.get("SOURCE_CRS") or codes["INPUT"]]
                for each, length in meant.items():
                    value = wrappers[each].parameterValue()
                    if metres:
                        self.assertAlmostEqual(value * metres / length, 1, 12, (tool.name(), each))
                    else:  # Only the user's own choice of degrees leaves no metres.
                        self.assertIsInstance(value, str)
                        self.assertIn("Meters on the ground", note_of(wrappers[each]))

    def test_a_length_on_a_layer_in_degrees_asks_for_meters(self):
        wrappers = self.open(INPUT=self.layers["EPSG:4326"])
        enter(wrappers["GAP"], 5, "nautical miles")
        self.assertEqual([wrappers[name].parameterValue() for name in ("UNITS", "GAP")],
                         ["meters", 9260])

    def test_what_cannot_be_converted_does_not_run_even_if_it_is_optional(self):
        for code, unit, change, words in (
                ("EPSG:32633", "kilometers", "EPSG:4326", "TOLERANCE is 2 kilometers, but"),
                ("EPSG:4326", "degrees", "EPSG:32633", "not “2 degrees”")):
            enter(self.open("decompose", INPUT=self.layers[code])["TOLERANCE"], 2, unit)
            self.change("INPUT", self.layers[change])
            self.change("UNITS", "crs")
            values = self.dialog.createProcessingParameters()
            self.assertIn(words, self.error(tool="decompose", **values))

    def test_degrees_do_not_become_meters(self):
        gap = self.open(INPUT=self.layers["EPSG:4326"])["GAP"]
        enter(gap, 0.01)
        self.change("INPUT", self.layers["EPSG:32633"])
        self.assertFalse(gap.parameterDefinition().checkValueIsAcceptable(gap.parameterValue()))
        self.assertIn("not in degrees", note_of(gap))
        self.change("INPUT", self.layers["EPSG:4326"])
        self.assertEqual(gap.parameterValue(), 0.01)
        enter(gap, 500)  # No distance is so many degrees.
        self.change("UNITS", "meters")
        self.assertEqual(gap.parameterValue(), 500)

    def test_a_margin_from_the_data_says_its_unit(self):
        margin = self.open(INPUT=self.layers["EPSG:2222"])["MARGIN"]
        enter(margin, 2, "kilometers")
        self.change("MARGIN", core.QgsProperty.fromExpression("$x"))
        self.assertIn("from the data is in feet", note_of(margin))
        self.change("UNITS", "meters")
        self.assertIn("from the data is in meters", note_of(margin))

    def test_a_layer_that_gets_another_crs(self):
        layer = self.layers["EPSG:32633"]
        gap = self.open(INPUT=layer)["GAP"]
        enter(gap, 3.048)
        layer.setCrs(core.QgsCoordinateReferenceSystem("EPSG:2222"))
        self.assertAlmostEqual(gap.parameterValue(), 10)

    def test_the_values_of_an_earlier_run_come_back_as_they_were(self):
        for code in ("EPSG:2263", "EPSG:4326"):
            wrappers = self.open("decompose", INPUT=self.layers[code], MARGIN=20, UNITS="meters")
            self.assertEqual([wrappers[name].parameterValue() for name in ("MARGIN", "TOLERANCE")],
                             [20, None])

    def test_the_python_half_of_a_widget_lasts_as_long_as_the_widget(self):
        dialog = importlib.import_module("convex_cover.dialog")
        tool = REGISTRY.createAlgorithmById("convexcover:cover")
        for name in ("GAP", "UNITS"):
            wrapper = dialog.Widget(tool.parameterDefinition(name), None)
            half = weakref.ref(wrapper._widget)
            widget = wrapper.createWrappedWidget(self.context)
            del wrapper
            gc.collect()
            self.assertIsNotNone(half())
            sip.delete(widget)
            del widget  # In newer versions of QGIS it is that half.
            gc.collect()
            self.assertIsNone(half())

    def assert_plain_and_runs(self):
        wrappers = self.open(INPUT=self.layers["EPSG:32633"], MARGIN=3)
        self.assertEqual(wrappers["UNITS"].wrappedWidget().currentText(), "crs")
        covers = self.output(self.process(**self.dialog.createProcessingParameters()))
        self.assertAlmostEqual(covers.extent().width(), 6)

    def test_a_widget_that_fails_gives_a_plain_one_and_the_tool_runs(self):
        with mock.patch("convex_cover.widgets.Wrapper.__init__", side_effect=RuntimeError):
            self.assert_plain_and_runs()

    def test_so_does_a_module_that_cannot_be_imported(self):
        self.addCleanup(PLUGIN.initGui)
        with mock.patch.dict(sys.modules, {"convex_cover.dialog": None}):
            PLUGIN.initGui()
            self.assert_plain_and_runs()

    def test_the_factory_needs_none_of_processing(self):
        with mock.patch.dict(sys.modules, {"processing": None, "processing.gui.wrappers": None}):
            for name in ("convex_cover.dialog", "convex_cover.widgets"):
                sys.modules.pop(name, None)
            dialog = importlib.import_module("convex_cover.dialog")
            with mock.patch.object(dialog, "VERSION", 40400):
                PLUGIN.initGui()
            tool = REGISTRY.createAlgorithmById("convexcover:cover")
            PLUGIN.unload()
            PLUGIN.initProcessing()
            wrapper = dialog.Factory().createWidgetWrapper(tool.parameterDefinition("GAP"),
                                                           dialog.Place.Standard)
        widget = wrapper.createWrappedWidget(self.context)
        self.assertGreater(widget.findChild(QComboBox).findText("nautical miles"), 0)
        later = REGISTRY.createAlgorithmById("convexcover:cover")
        for each, factory in ((tool, "convexcover"), (later, "")):
            metadata = each.parameterDefinition("GAP").metadata()
            self.assertEqual(metadata["widget_wrapper"]["widget_type"], factory)

    def test_the_help_has_the_words_of_the_dialog(self):
        for tool in interface.tools():
            parameters = tool.parameterDefinitions()
            text = " ".join([tool.shortHelpString(), *(each.help() for each in parameters)])
            self.assertNotRegex(text, r"[A-Z]{2,}_[A-Z]|\b(INPUT|OUTPUT|UNITS|MARGIN|GAP)\b")
            for each in parameters:
                for token in each.options() if each.type() == "enum" else ():
                    self.assertNotIn(f"“{each.description()}” to {token}", text)
            self.assertTrue(tool.group() and tool.groupId())
