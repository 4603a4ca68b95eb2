"""What QGIS shows is what is covered, under the IDs that QGIS shows."""

import unittest

from osgeo import gdal
from provider_test import ProviderTest, core, needs_provider
from qgis.PyQt.QtCore import QByteArray, QDate, QDateTime, Qt, QTime
from tool_test import THREE, convert, make_layer, open_layer, row_of_squares, shapes, square, write

Request = core.QgsProcessingFeatureSourceDefinition
Property = core.QgsProperty


def sparse_file(path="in.gpkg"):
    """The features 2, 3 and 4, of which the first two overlap."""
    make_layer(path, [square(90, 90), *THREE], name=["gone", "a", "b", "c"])
    gdal.OpenEx(path, gdal.OF_UPDATE).ExecuteSQL("DELETE FROM \"in\" WHERE name = 'gone'")
    return path


class Inputs(ProviderTest):
    def test_a_layer_its_id_and_its_path_are_the_same(self):
        layer = self.load(sparse_file())
        for source in (layer, layer.id(), layer.source(), core.QgsProperty.fromValue(layer.id())):
            self.assertEqual(self.ids(source), ["[2,3]", "[4]"])

    def test_a_selection_a_limit_and_a_filter(self):
        memory = self.memory_layer([square(90, 90), *THREE], "field=name:string", "xabc")
        memory.dataProvider().deleteFeatures([1])
        for layer in (self.load(sparse_file()), memory):
            layer.selectByIds([3, 4])
            self.assertEqual(self.ids(Request(layer.id(), True)), ["[3]", "[4]"])
            self.assertEqual(self.ids(Request(layer.id(), False, 1)), ["[2]"])
            layer.removeSelection()
            self.assertEqual(self.ids(Request(layer.id(), True)), [])
            layer.setSubsetString("name <> 'b'")
            self.assertEqual(self.ids(layer), ["[2]", "[4]"])

    @unittest.skipIf(core.Qgis.versionInt() < 33200, "this QGIS has no such filter")
    def test_a_filter_expression(self):
        request = Request(self.load(sparse_file()).id())
        request.filterExpression = "name <> 'a'"
        self.assertEqual(self.ids(request), ["[3]", "[4]"])

    def test_unsaved_edits(self):
        layer = self.load(sparse_file())
        layer.startEditing()
        self.addCleanup(layer.rollBack)
        layer.deleteFeature(2)
        layer.addFeature(self.feature(layer, square(55, 5), ["Autogenerate", "new"]))
        added, = layer.editBuffer().addedFeatures()
        for source in (layer, layer.source()):
            self.assertCountEqual(self.ids(source), ["[3]", f"[{added},4]"])
        self.assertCountEqual(self.ids(layer, ID_FIELD="name"), ['["b"]', '["c","new"]'])
        self.assertCountEqual(self.ids(layer, ID_FIELD="fid"), ["[3]", "[null,4]"])

    def test_a_virtual_field(self):
        layer = self.load(sparse_file())
        field = self.memory_layer([], "field=loud:string").fields()[0]
        layer.addExpressionField("upper(name)", field)
        self.assertEqual(self.ids(layer, ID_FIELD="loud"), ['["A","B"]', '["C"]'])

    def test_the_crs_that_the_user_chose(self):
        layer = self.load(sparse_file())
        layer.setCrs(core.QgsCoordinateReferenceSystem("EPSG:3067"))
        self.assertEqual(self.output(self.process(INPUT=layer)).crs().authid(), "EPSG:3067")

    def test_a_file_in_the_memory_of_qgis(self):
        convert(sparse_file(), "/vsimem/in.gpkg", "-preserve_fid")
        self.addCleanup(gdal.Unlink, "/vsimem/in.gpkg")
        self.assertEqual(self.ids(self.load("/vsimem/in.gpkg")), ["[2,3]", "[4]"])

    def test_many_batches(self):
        layer = self.memory_layer(row_of_squares(9000, 2))
        result = self.process(INPUT=layer, LABELLED="memory:")
        self.assertEqual(self.column(self.output(result), "source_ids"),
                         [f"[{i + 1}]" for i in range(9000)])
        self.assertEqual(self.output(result, "LABELLED").featureCount(), 9000)

    def test_every_type_of_value_survives(self):
        moment = QDateTime(QDate(2020, 2, 29), QTime(1, 2, 3, 456), Qt.TimeSpec.UTC)
        values = {
            "boolean": True, "integer": -7, "long": 2**62 + 1, "double": 0.1, "date": moment.date(),
            "string": 'ü "覆"\n\U0001f600', "time": moment.time(), "datetime": moment,
            "binary": QByteArray(b"\0\xff"), "string[]": ["a", "b"], "integer[]": [1, 2],
            "double[]": [0.5, 2.0]}
        fields = "&".join(f"field=f{i}:{kind}" for i, kind in enumerate(values))
        unusual = [None, None, None, float("-inf"), *[None] * (len(values) - 4)]
        layer = self.memory_layer(THREE[:2], fields, [values.values(), unusual])
        labelled = self.output(self.process(INPUT=layer, LABELLED="memory:"), "LABELLED")
        for i, value in enumerate(values.values()):
            self.assertEqual(self.column(labelled, f"f{i}"), [value, unusual[i]], i)
            self.assertEqual(labelled.fields()[i].type(), layer.fields()[i].type(), i)

    def test_heights_and_curves_survive(self):
        for kind, wkt in (("LineString25D", "LineStringZ (0 0 1, 1 1 2)"),
                          ("CircularString", "CircularString (0 0, 1 1, 2 0)")):
            layer = self.memory_layer([wkt], kind=kind)
            labelled = self.output(self.process(INPUT=layer, LABELLED="memory:"), "LABELLED")
            feature, = labelled.getFeatures()
            self.assertIn(wkt[wkt.index("("):], feature.geometry().asWkt())

    def test_an_empty_point_is_not_the_origin(self):
        layer = self.load(make_layer("in.gpkg", ["POINT (0 0)", "POINT EMPTY", "POINT (5 5)"]))
        layer.startEditing()
        self.addCleanup(layer.rollBack)
        result = self.process(INPUT=layer, OUTPUT_POINTS="memory:")
        self.assertEqual(self.column(self.output(result, "OUTPUT_POINTS"), "source_ids"),
                         ["[1]", "[3]"])

    def test_a_file_that_is_cut_short_under_an_edited_layer(self):
        layer = self.load(make_layer("in.shp", row_of_squares(3000, 2)))
        layer.startEditing()
        self.addCleanup(layer.rollBack)
        write("in.shp", (self.folder / "in.shp").read_bytes()[:200_000])
        self.assertIn("Could not read all of INPUT", self.error(INPUT=layer))

    def test_no_output_overwrites_what_a_layer_is_made_from(self):
        joined = self.load(make_layer("joined.gpkg", THREE, name=["a", "b", "c"]))
        layer = self.load(sparse_file())
        join = core.QgsVectorLayerJoinInfo()
        join.setJoinLayer(joined)
        join.setJoinFieldName("name")
        join.setTargetFieldName("name")
        layer.addJoin(join)
        for name in ("in.gpkg", "joined.gpkg"):
            self.assertIn("would overwrite INPUT", self.error(INPUT=layer, OUTPUT=name))
            dataset, kept = open_layer(name)
            self.assertEqual(kept.GetFeatureCount(), 3)

    @needs_provider("virtual")
    def test_behind_a_virtual_layer_only_our_own_output_is_replaced(self):
        query = self.load(f"?query=SELECT * FROM {self.load(sparse_file()).id()}", "virtual")
        make_layer("theirs.gpkg", THREE)
        self.error(INPUT=query, OUTPUT="theirs.gpkg")
        self.assertEqual(len(shapes("theirs.gpkg")), 3)
        for _ in range(2):
            self.assertEqual(self.ids(query, ID_FIELD="name", OUTPUT="ours.gpkg"),
                             ['["a","b"]', '["c"]'])

    def test_digits_that_qgis_has_rounded(self):
        layer = self.memory_layer(THREE[:1], "field=price:double(20,4)", [[1234567890123456.5]])
        self.assertIn("“price” of INPUT has numbers of over 15 digits",
                      self.process(INPUT=layer, ID_FIELD="price").log)

    def test_the_datum_transformation_of_the_project(self):
        systems = [core.QgsCoordinateReferenceSystem(f"EPSG:{code}") for code in (32633, 32634)]
        choices = core.QgsCoordinateTransformContext()
        choices.addCoordinateOperation(*systems, "+proj=affine +xoff=1000 +yoff=7")
        self.context.setTransformContext(choices)
        for (source, target), corner in ((systems, (1000, 7)), (systems[::-1], (-1000, -7))):
            layer = self.memory_layer(THREE[:1], crs=source.authid())
            extent = self.output(self.process(INPUT=layer, CRS=target)).extent()
            self.assertEqual((extent.xMinimum(), extent.yMinimum()), corner)

    def test_a_shapefile_keeps_its_code_page_once_a_layer_is_loaded(self):
        make_layer("in.shp", THREE[:1], name=["xyz"])
        table = self.folder / "in.dbf"
        table.write_bytes(table.read_bytes().replace(b"xyz", "лес".encode("cp1251")))
        write("in.cpg", "CP1251")
        self.load(make_layer("other.shp", THREE))
        self.assertEqual(self.ids("in.shp", ID_FIELD="name"), ['["лес"]'])

    def test_a_margin_that_is_defined_by_data(self):
        source = make_layer("in.gpkg", [square(0, 0), square(99, 0)], height=[2.0, 6.0])
        for margin, more, widths in (
                (Property.fromField("height"), {}, [14, 22]),
                (Property.fromExpression("height / 2 + $area / 100"), {}, [14, 18]),
                (Property.fromExpression("$id"), {"MARGIN_FIELD": "height"}, [16, 26]),
                (Property.fromExpression("1 + 2"), {}, [16, 16])):
            for given in (source, self.load(source)):
                covers = self.output(self.process(INPUT=given, MARGIN=margin, **more))
                self.assertEqual([round(each.geometry().boundingBox().width(), 9)
                                  for each in covers.getFeatures()], widths)

    def radii(self, source, **parameters):
        covers = self.output(self.process(INPUT=source, UNITS="meters", **parameters))
        return [round(each.geometry().boundingBox().width() / 2) for each in covers.getFeatures()]

    def test_a_margin_that_is_defined_by_data_keeps_the_unit_of_its_field(self):
        layer = self.memory_layer(["POINT (500000 0)"], "field=r_km:double", [[2.0]], "Point")
        self.assertEqual(self.radii(layer, MARGIN=Property.fromField("r_km")), [2000])
        self.assertEqual(self.radii(layer, MARGIN=Property.fromExpression("r_km * 3"),
                                    MARGIN_FIELD="r_km"), [2006])

    @needs_provider("delimitedtext")
    def test_a_layer_of_delimited_text_keeps_what_its_file_says_of_margins(self):
        def layer(name, text, options=""):
            url = (self.folder / write(name, text)).as_uri()
            return self.load(f"{url}?xField=lon&yField=lat&crs=EPSG:4326{options}", "delimitedtext")

        self.assertEqual(self.radii(layer("a.csv", "lat,lon,r\ndeg,deg,NM\n47,8,5\n"),
                                    MARGIN_FIELD="r"), [9260])
        german = layer("b.csv", "lat;lon;r\n47,1;8,1;1.500\n", "&delimiter=;&decimalPoint=,")
        self.assertIn("Line 2 of INPUT has “1.500”", self.error(INPUT=german, MARGIN_FIELD="r"))

    def test_a_margin_is_never_taken_as_0(self):
        layer = self.memory_layer(THREE, "field=height:double", [[1.0], [None], [-2.0]])
        for expression, words in (("height", "Feature 2 of INPUT gets “NULL” from MARGIN"),
                                  ("coalesce(height, 1)", "Feature 3 of INPUT gets “-2"),
                                  ("'h' || height", "Feature 1 of INPUT gets “h1”"),
                                  ("absent", "gets “NULL”"), ("1 +", "gives no value")):
            margin = Property.fromExpression(expression)
            self.assertIn(words, self.error(INPUT=layer, MARGIN=margin))
        self.assertIn("MARGIN must be a number", self.error(INPUT=layer, MARGIN="expression:x"))

    def test_any_other_value_that_needs_a_feature_is_refused(self):
        layer = self.memory_layer(THREE, "field=height:double", [[1.0]] * 3)
        for name in ("GAP", "SEGMENTS", "UNITS", "KEEP_PARTS_TOGETHER"):
            for expression in ("height", "coalesce($area, 0)", "coalesce($id, 1)"):
                self.assertIn(f"{name} is one value for the whole layer", self.error(
                    INPUT=layer, **{name: Property.fromExpression(expression)}))
        self.assertEqual(self.ids(layer, GAP=Property.fromExpression("50 * 2")), ["[1,2,3]"])

    def test_bad_values_name_their_parameter(self):
        layer = self.memory_layer(THREE)
        self.assertIn("Could not open INPUT", self.error(INPUT="absent.gpkg"))
        self.assertIn("GAP must be a finite", self.error(INPUT=layer, GAP=float("inf")))
        self.assertIn("SEGMENTS is out of range", self.error(INPUT=layer, SEGMENTS=0))
        self.assertIn("“EPSG:1” is not known", self.error(INPUT=layer, CRS="EPSG:1"))
        self.assertIn("OUTPUT has no destination", self.error(INPUT=layer, OUTPUT=None))
