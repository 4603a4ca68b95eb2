"""A layer that QGIS reads for us loses no obstacle in silence either."""

import json

from provider_test import ProviderTest, core
from samples import make_kml
from tool_test import write

Request = core.QgsProcessingFeatureSourceDefinition
# An expression for each feature makes QGIS read the layer.
THROUGH_QGIS = {"MARGIN": core.QgsProperty.fromExpression("$id * 0")}


class MarksInQgis(ProviderTest):
    def test_overlays_are_left_out_and_ids_stay(self):
        text = open(make_kml("in.kml", A=[(8, 47), (9, 47)])).read()
        layer = self.load(write("in.kml", text.replace("<Placemark>", (
            "<GroundOverlay><LatLonBox><north>48</north><south>46</south><east>10</east>"
            "<west>7</west></LatLonBox></GroundOverlay><Placemark>"), 1)))
        self.assertEqual(self.ids(layer, **THROUGH_QGIS), ["[2]", "[3]"])
        layer.selectByIds([1, 2])
        self.assertEqual(self.ids(Request(layer.id(), True)), ["[2]"])

    def test_circles_are_read_or_warned_of(self):
        point = {"type": "Point", "coordinates": [8, 47], "extent": {"radius": 2500}}
        layer = self.load(write("in.json", json.dumps({"type": "FeatureCollection", "features": [
            {"type": "Feature", "properties": {}, "geometry": point}]})))
        self.assertEqual(self.ids(layer), ["[0]"])
        self.assertIn("1 drone zone", self.process(INPUT=layer, **THROUGH_QGIS).log)

    def test_all_layers_of_a_loaded_file(self):
        layer = self.load(make_kml("in.kml", A=[(8, 47)], B=[(9, 47)]) + "|layername=B")
        self.assertEqual(self.ids(layer, ALL_LAYERS=True), ['["A:1"]', '["B:1"]'])
        for parameters in {"INPUT": Request(layer.id(), True)}, {"INPUT": layer, **THROUGH_QGIS}:
            self.assertIn("ALL_LAYERS applies only", self.error(ALL_LAYERS=True, **parameters))
