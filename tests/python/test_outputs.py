"""Outputs that only QGIS can write, and what happens on the map."""

import gc
import os

from postgres import WithPostGis
from provider_test import REGISTRY, Feedback, ProviderTest, core, needs_provider
from qgis.PyQt.QtCore import QCoreApplication, QThread
from tool_test import THREE, make_layer, row_of_squares, rows, snapshot, square


def cancel_from(percent):
    return lambda feedback, reached: reached >= percent and feedback.cancel()


class Outputs(ProviderTest):
    def to_map(self, uri="TEMPORARY_OUTPUT"):
        return core.QgsProcessingOutputLayerDefinition(uri, self.project)

    def to_be_loaded(self):
        return sorted(each.outputName for each in self.context.layersToLoadOnCompletion().values())

    def test_a_temporary_output_is_a_memory_layer_with_the_style(self):
        result = self.process(INPUT=self.memory_layer(THREE), OUTPUT=self.to_map())
        layer = self.output(result)
        self.assertEqual((layer.providerType(), layer.name(), layer.crs().authid()),
                         ("memory", "Covers", "EPSG:32633"))
        gc.collect()
        details = self.context.layerToLoadOnCompletionDetails(result.values["OUTPUT"])
        details.postProcessor().postProcessLayer(layer, self.context, Feedback())
        self.assertEqual(layer.renderer().type(), "graduatedSymbol")

    def test_a_crs_outlives_the_thread_of_the_run(self):
        # The first gets a UTM zone, and the second, which is wide, a CRS with no code.
        for shapes in ([square(40.2, -33, 0.01)], [square(x, -40, 0.01) for x in (10, 28)]):
            source = self.memory_layer(shapes, crs="EPSG:4326")
            layer = self.output(self.in_thread_that_ends(INPUT=source, GAP=5, UNITS="meters"))
            for crs in (layer.crs(), layer.dataProvider().crs()):
                back = core.QgsCoordinateTransform(crs, source.crs(), self.project)
                self.assertTrue(back.transformBoundingBox(layer.extent()).intersects(
                    source.extent()), crs.toWkt())

    def test_no_empty_layer_is_loaded(self):
        self.process(INPUT=self.memory_layer(["POINT (1 1)"], kind="Point"), OUTPUT=self.to_map(),
                     OUTPUT_LINES=self.to_map(), OUTPUT_POINTS=self.to_map())
        self.assertEqual(self.to_be_loaded(), ["OUTPUT_POINTS"])

    def test_a_script_gets_its_main_output_even_if_empty(self):
        self.process(INPUT=self.memory_layer([]), OUTPUT=self.to_map(), LINKS=self.to_map())
        self.assertEqual(self.to_be_loaded(), ["OUTPUT"])

    def test_a_run_in_the_background_loads_no_empty_layer(self):
        self.in_thread_that_ends(INPUT=self.memory_layer([]), OUTPUT=self.to_map())
        self.assertEqual(self.to_be_loaded(), [])

    def test_a_temporary_layer_can_be_saved_whole(self):
        islands = "MULTIPOLYGON (((0 0,1 0,0 1,0 0)),((9 0,10 0,9 1,9 0)))"
        for wkts, key in (([islands], "source_fid"), (THREE[1:], "fid")):
            result = self.process(INPUT=make_layer(f"{key}.gpkg", wkts), LABELLED="memory:")
            options = core.QgsVectorFileWriter.SaveVectorOptions()
            core.QgsVectorFileWriter.writeAsVectorFormatV3(
                self.output(result, "LABELLED"), "saved.gpkg", self.context.transformContext(),
                options)
            self.assertEqual(rows("saved.gpkg", "cover_id"), [(1,), (2,)])
            self.assertEqual(self.output(result, "LABELLED").fields().names()[0], key)
            self.assertEqual("source_fid" in result.log, key != "fid")

    def test_the_next_step_of_a_model_finds_no_alias_to_warn_of(self):
        layer = self.output(self.process(INPUT=self.memory_layer(THREE)))
        self.assertEqual({field.alias() for field in layer.fields()}, {""})

    def test_the_labelled_input_is_coloured_by_cover(self):
        for kind, shape in (("Point", "POINT ({0} 0)"), ("LineString", "LINESTRING ({0} 0,{0} 1)"),
                            ("Polygon", "POLYGON (({0} 0,{0} 1,{0}.5 0,{0} 0))")):
            source = self.memory_layer([shape.format(x) for x in (1, 1, 5)], kind=kind)
            result = self.process(INPUT=source, LABELLED=self.to_map())
            layer = self.output(result, "LABELLED")
            details = self.context.layerToLoadOnCompletionDetails(result.values["LABELLED"])
            details.postProcessor().postProcessLayer(layer, self.context, Feedback())
            renderer, drawing, colours = layer.renderer(), core.QgsRenderContext(), []
            renderer.startRender(drawing, layer.fields())
            for feature in layer.getFeatures():
                drawing.expressionContext().setFeature(feature)
                colours.append(renderer.symbolForFeature(feature, drawing).color().name())
            renderer.stopRender(drawing)
            self.assertTrue(colours[0] == colours[1] != colours[2], (kind, colours))

    def test_mixed_geometries_go_to_a_temporary_file(self):
        source = make_layer("in.gpkg", ["POINT (90 90)", *THREE])
        result = self.process(INPUT=source, LABELLED="TEMPORARY_OUTPUT")
        self.assertEqual(len(rows(result.values["LABELLED"], "cover_id")), 4)

    def test_a_layer_that_shows_the_output_is_reloaded(self):
        source = self.memory_layer(THREE)
        for name in ("out.gpkg", "out.shp", "out.geojson"):
            self.process(INPUT=source, OUTPUT=os.path.abspath(name))
            shown = self.load(name)
            self.assertEqual(self.column(shown, "n_sources"), [2, 1])
            self.process(INPUT=source, OUTPUT=os.path.abspath(name), GAP=100)
            self.assertEqual(self.column(shown, "n_sources"), [3], name)
            self.assertEqual(shown.featureCount(), 1, name)

    def test_a_new_table_in_a_geopackage_that_is_open(self):
        layer = self.load(make_layer("in.gpkg", THREE))
        result = self.process(INPUT=layer, OUTPUT=f"ogr:dbname='{layer.source()}' table=\"c\" (g)")
        self.assertEqual(self.column(self.output(result), "source_ids"), ["[1,2]", "[3]"])
        self.assertEqual(len(list(layer.getFeatures())), 3)

    def test_appending(self):
        target = self.load(make_layer("old.gpkg", THREE[:1], size=[7]))
        mapping = core.QgsRemappingSinkDefinition()
        mapping.addMappedField("size", core.QgsProperty.fromExpression("n_sources * 10"))
        output = core.QgsProcessingOutputLayerDefinition(target.source())
        output.setRemappingDefinition(mapping)
        self.process(INPUT=self.memory_layer(THREE), OUTPUT=output)
        self.assertEqual(rows("old.gpkg", "size"), [(7,), (20,), (10,)])

    def test_progress_rises_to_the_end(self):
        percents = self.process(INPUT=self.memory_layer(row_of_squares(9000, 2))).feedback.percents
        self.assertEqual((percents, percents[-1]), (sorted(percents), 100))
        self.assertGreater(len(percents), 20)

    def test_a_cancel_at_any_stage_changes_nothing(self):
        source = self.memory_layer(row_of_squares(9000, 2))
        self.process(INPUT=self.memory_layer(THREE), OUTPUT="out.gpkg")
        before = snapshot()
        for percent in (1, 45, 70, 95):
            self.assertIn("Cancelled", self.error(
                INPUT=source, OUTPUT="out.gpkg", LINKS="links.csv", LABELLED="memory:",
                on_progress=cancel_from(percent)))
            self.assertEqual(snapshot(), before)
            self.assertEqual(self.context.temporaryLayerStore().count(), 0)

    def test_several_tasks_at_once(self):
        source, finished, held = self.memory_layer(row_of_squares(3000, 2)), {}, []
        for number in range(3):
            context, feedback = core.QgsProcessingContext(), Feedback()
            task = core.QgsProcessingAlgRunnerTask(
                REGISTRY.algorithmById("convexcover:cover"),
                {"INPUT": source, "OUTPUT": "memory:"}, context, feedback)
            task.executed.connect(lambda ok, values, key=number: finished.update({key: values}))
            held.append((context, feedback, task))
            core.QgsApplication.taskManager().addTask(task)
        while len(finished) < 3:
            QCoreApplication.processEvents()
            QThread.msleep(5)
        for number, (context, *_) in enumerate(held):
            self.assertEqual(context.getMapLayer(finished[number]["OUTPUT"]).featureCount(), 3000)


@needs_provider("postgres")
class Databases(WithPostGis, ProviderTest):
    def table(self, name):
        return f"{self.connection} key='id' table=\"public\".\"{name}\" (geom)"

    def test_a_filtered_table_keeps_its_ids(self):
        layer = self.load(self.table("islands"), "postgres")
        layer.setSubsetString("id IN (7, 40)")
        self.assertEqual(self.ids(layer, GAP=100), ["[7,40]"])

    def test_a_cancel_leaves_no_table(self):
        log = self.error(INPUT=self.memory_layer(row_of_squares(9000, 2)),
                         OUTPUT="postgres://" + self.table("covers"), on_progress=cancel_from(90))
        self.assertIn("Cancelled", log)
        self.assertEqual(self.sql("SELECT * FROM pg_tables WHERE tablename ~ 'cover'"), "")
