"""A window gives the same features however a format finds them."""

import json

from command_test import CommandTest
from osgeo import ogr
from tool_test import convert, make_layer, rows, square, write

# Only the bounding box of "near" meets the window, and "round", which is not closed, holds it.
FEATURES = {"inside": square(1, 1, 1), "touching": square(4, 4, 1), "far": square(9, 9, 1),
            "near": "POLYGON ((3 6,6 3,6 6,3 6))", "round": "POLYGON ((-9 -9,20 -9,-9 20))",
            "holed": "POLYGON ((-5 -5,8 -5,8 8,-5 8,-5 -5),(-1 -1,5 -1,5 5,-1 5,-1 -1))",
            "nowhere": ""}


class Window(CommandTest):
    def names_in(self, source, *words):
        self.command("cover", "--overwrite", "--bbox", "0,0,4,4", "--id-field", "name", "--margin",
                     "1", *words, source, "out.gpkg")
        return sorted(name for ids, in rows("out.gpkg", "source_ids") for name in json.loads(ids))

    def test_with_an_index_and_without(self):
        sources = [make_layer(f"{index}.gpkg", FEATURES.values(), "EPSG:3857",
                              [f"SPATIAL_INDEX={index}"], name=list(FEATURES))
                   for index in ("YES", "NO")]
        sources.append(convert(sources[0], "in.geojson"))
        sources.append(convert(sources[0], "in.shp", "-lco", "SPATIAL_INDEX=YES"))
        for source in sources:
            with self.subTest(source):
                self.assertEqual(self.names_in(source), ["inside", "round", "touching"])
                self.assertEqual(self.names_in(source, "--where", "name <> 'inside'"),
                                 ["round", "touching"])

    def test_a_geopackage_is_read_through_its_index(self):
        dataset = ogr.Open(make_layer("in.gpkg", [square(1, 1, 1)] * 2, name=["a", "b"]), 1)
        dataset.ExecuteSQL("DELETE FROM rtree_in_geom WHERE id = 1")
        del dataset
        self.assertEqual(self.names_in("in.gpkg"), ["b"])
        self.assertEqual(self.names_in("in.gpkg", "--where", "fid > 0"), ["b"])

    def test_a_table_of_points(self):
        self.assertEqual(self.names_in(write("t.csv", "name,x,y\na,4,0\nb,4.1,0\nc,,\n")), ["a"])
