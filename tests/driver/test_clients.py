"""The driver, from programs that know nothing of it."""

import os

from command_test import DRIVER_PATH, CommandTest
from osgeo import gdal, ogr
from tool_test import ISLANDS, THREE, convert, id_lists, make_layer, rows, write

gdal.SetConfigOption("GDAL_DRIVER_PATH", DRIVER_PATH)
gdal.AllRegister()


def open_covers(source, *options, flags=0):
    return gdal.OpenEx(f"CONVEXCOVER:{source}", gdal.OF_VECTOR | flags, open_options=options)


class DriverTest(CommandTest):
    def setUp(self):
        super().setUp()
        make_layer("in.gpkg", [*THREE, "LINESTRING (0 90,5 90)", "POINT (90 90)"],
                   name=list("abcde"))


class Programs(DriverTest):
    def test_ogr2ogr(self):
        self.call("ogr2ogr", "a.gpkg", "CONVEXCOVER:in.gpkg", "-oo", "GAP=40", "covers")
        self.assertEqual(id_lists("a.gpkg"), [[1, 2, 3]])
        self.call("ogr2ogr", "all.gpkg", f"CONVEXCOVER:{ISLANDS}")
        self.assertEqual({layer.GetName(): len(layer) for layer in ogr.Open("all.gpkg")},
                         {"covers": 41, "segments": 0, "points": 0, "links": 47})

    def test_ogrinfo_lists_the_open_options(self):
        text = self.call("ogrinfo", "--format", "ConvexCover").stdout
        for name in ("LAYER", "GAP", "MARGIN", "UNITS", "ID_FIELD", "GROUP_FIELDS", "CRS"):
            self.assertIn(f'<Option name="{name}"', text)

    def test_a_window_and_a_condition_choose_what_is_covered(self):
        for options, expected in ((["BBOX=11,11,60,60"], [[2]]),
                                  (["WHERE=name <> 'a'"], [[2], [3]]),
                                  (["BBOX=0,0,60,6", "WHERE=name <> 'b'"], [[1], [3]])):
            self.call("ogr2ogr", "-overwrite", "a.gpkg", "CONVEXCOVER:in.gpkg", "covers",
                      *(word for option in options for word in ("-oo", option)))
            self.assertEqual(id_lists("a.gpkg"), expected)

    def test_an_error_is_gdals_own(self):
        done = self.call("ogrinfo", "-ro", "CONVEXCOVER:in.gpkg", "-oo", "GAP=-1", status=1)
        self.assertRegex(done.stderr, "ERROR 1: GAP must be")

    def test_geopandas(self):
        script = """if True:
            import geopandas
            if geopandas.__version__.startswith("0."):
                import fiona; fiona.supported_drivers["ConvexCover"] = "r"
            frame = geopandas.read_file("CONVEXCOVER:in.gpkg", layer="covers", GAP=1,
                                        ID_FIELD="name")
            print(frame.crs.to_epsg(), list(frame.n_sources), list(frame.area), frame.source_ids[1])
        """
        self.assertEqual(self.call("/usr/bin/python3", "-c", script).stdout,
                         '32633 [2, 1] [200.0, 100.0] ["c"]\n')


class Bindings(DriverTest):
    def test_layers(self):
        dataset = open_covers("in.gpkg", "ID_FIELD=name")
        self.assertEqual(dataset.GetMetadataItem("COVER_COUNT"), "4")
        found = {name: [(feature["cover_id"], feature[1]) for feature in dataset.GetLayer(name)]
                 for name in ("covers", "segments", "points", "links")}
        self.assertEqual(found, {
            "covers": [(1, '["a","b"]'), (2, '["c"]')], "segments": [(3, '["d"]')],
            "points": [(4, '["e"]')], "links": [(1, "a"), (1, "b"), (2, "c"), (3, "d"), (4, "e")]})

    def test_filters_counts_and_extents(self):
        dataset = open_covers("in.gpkg")
        layer = dataset.GetLayer("covers")
        self.assertEqual((len(layer), layer.GetExtent()), (2, (0, 60, 0, 15)))
        self.assertEqual(layer.GetSpatialRef().GetAuthorityCode(None), "32633")
        layer.SetSpatialFilterRect(40, 0, 55, 5)
        self.assertEqual((len(layer), [feature.GetFID() for feature in layer]), (1, [2]))
        self.assertEqual(layer.GetFeature(1)["n_sources"], 2)
        layer.SetSpatialFilterRect(0, 14, 1, 15)  # In the box of the first, and not in the cover.
        self.assertEqual(len(layer), 0)
        layer.SetSpatialFilter(None)
        layer.SetAttributeFilter("n_sources > 1")
        self.assertEqual((len(layer), [feature["area"] for feature in layer]), (1, [200]))

    def test_a_chosen_layer_and_further_outputs(self):
        convert(ISLANDS, "in.gpkg", "-update", "-nln", "islands")
        dataset = open_covers("in.gpkg", "LAYER=islands", "LABELLED=YES", "MERGES=YES")
        self.assertEqual([len(dataset.GetLayer(name)) for name in ("covers", "labelled", "merges")],
                         [41, 47, 6])

    def test_other_tools(self):
        self.command("cover", "in.gpkg", "covers.gpkg")
        dataset = open_covers("covers.gpkg", "TOOL=separators", "MAX_DISTANCE=50")
        self.assertEqual([feature["gap"] for feature in dataset.GetLayer(0)], [35])
        dataset = open_covers("in.gpkg", "TOOL=check", "COVERS=covers.gpkg")
        self.assertEqual(dataset.GetMetadataItem("VALID"), "false")

    def test_warnings_reach_the_client(self):
        said = []
        gdal.PushErrorHandler(lambda severity, number, text: said.append((severity, text)))
        self.addCleanup(gdal.PopErrorHandler)
        open_covers(ISLANDS, "GAP=1")
        self.assertEqual([severity for severity, text in said if "UNITS" in text],
                         [gdal.CE_Warning])

    def test_it_opens_nothing_without_the_prefix(self):
        with self.assertRaisesRegex(RuntimeError, "not recognized"):
            gdal.OpenEx("in.gpkg", gdal.OF_VECTOR, allowed_drivers=["ConvexCover"])

    def test_bad_requests_fail_with_their_cause(self):
        write("bad.csv", "id,WKT\n1,POINT (1 nan)\n")
        gdal.PushErrorHandler("CPLQuietErrorHandler")
        self.addCleanup(gdal.PopErrorHandler)
        for source, options, words in (("nope.gpkg", [], "Could not open"),
                                       ("", [], "Could not open"),
                                       ("bad.csv", [], "not finite"),
                                       ("in.gpkg", ["GAPP=1"], "no open option"),
                                       ("in.gpkg", ["ID_FIELD=nope"], "no field"),
                                       ("in.gpkg", ["TOOL=check"], "COVERS")):
            with self.assertRaisesRegex(RuntimeError, words):
                open_covers(source, *options)
        with self.assertRaisesRegex(RuntimeError, "read-only"):
            open_covers("in.gpkg", flags=gdal.OF_UPDATE)
        self.assertEqual((sorted(os.listdir()), len(rows("in.gpkg"))), (["bad.csv", "in.gpkg"], 5))
