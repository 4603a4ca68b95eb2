"""pandas keeps the table: what the package takes, and the types that come back."""

import contextlib
import datetime
import io
import unittest
import warnings
from pathlib import Path
from unittest import mock

import convexcover
import geopandas
import numpy
import pandas
import shapely
from convexcover import Error
from package_test import PackageTest, needs, town
from shapely import LinearRing, Point, box

DAYS = [datetime.date(2020, 1, day) for day in (1, 2, 3, 4)]
KEYS = {
    "Int64": pandas.array([1, 2, 2**53 + 1, 2**62 + 1], "Int64"),
    "uint64": numpy.array([1, 2, 3, 2**64 - 1], "uint64"),
    "whole floats": numpy.array([1.0, 2.0, 3.0, 4.0]),
    "digits": pandas.array(list("1234"), "string"),
    "dates": numpy.array(DAYS),
    "times": pandas.to_datetime(DAYS),
    "times with a zone": pandas.to_datetime(DAYS).tz_localize("Europe/Zurich"),
    "categories": pandas.Categorical(list("pqrs")),
    "tuples": pandas.Series([(1, 1), (1, 2), (2, 1), (2, 2)]).array,
}


def typed(lists):
    return [[(type(item), item) for item in items] for items in lists]


class Layers(PackageTest):
    def test_shapes_in_any_container(self):
        shapes = town().geometry
        expected = list(convexcover.cover(town()).geometry)
        for layer in (shapes, shapes.array, shapes.to_numpy(), list(shapes), iter(list(shapes)),
                      pandas.Series(list(shapes)), pandas.DataFrame({"geometry": list(shapes)}),
                      pandas.DataFrame({"WKT": shapes.to_wkt()})):
            self.assertEqual(list(convexcover.cover(layer).geometry), expected, type(layer))
        self.assertEqual(convexcover.cover(shapes).source_ids[0], ["b", "a"])
        self.assertEqual(convexcover.cover(list(shapes)).source_ids[0], [0, 1])
        self.assertEqual(convexcover.cover(shapes.array).crs, shapes.crs)
        self.assertEqual(convexcover.cover(box(0, 0, 2, 2)).area[0], 4)
        self.assertEqual(convexcover.cover([(0, 0), (2, 0), (0, 2)], gap=3).area[0], 2)

    def test_what_is_no_layer(self):
        for layer in (7, ["a"], {"a": 1}, [(1, 2, 3, 4, 5)], b"in.gpkg"):
            self.assertRaisesRegex(Error, "^input must be a frame", convexcover.cover, layer)
        self.assertRaisesRegex(Error, "^input is required", convexcover.cover, None)

    def test_a_table_of_coordinates(self):
        table = pandas.DataFrame({"lon": [7.0, 7.1], "lat": [46, 47], "kind": "a"}, index=[5, 3])
        with self.assertWarnsRegex(UserWarning, "No cover is a polygon"):
            covers, labelled = convexcover.cover(table, labelled=True, group_fields="kind")
        self.assertEqual((list(covers.source_ids), covers.crs.to_epsg()), ([[5], [3]], 4326))
        self.assertEqual(labelled.geometry[3], Point(7.1, 47))

    def test_rings_holes_heights_and_nothing(self):
        shapes = [LinearRing([(0, 0), (2, 0), (0, 2)]), None, shapely.Polygon(), Point(),
                  box(10, 0, 14, 4).difference(box(11, 1, 12, 2)),
                  shapely.force_3d(box(20, 0, 23, 1), 5),
                  shapely.GeometryCollection([LinearRing([(30, 0), (31, 0), (30, 2)])])]
        with self.assertWarnsRegex(UserWarning, "Skipped 3 features"):
            covers, labelled = convexcover.cover(shapes, labelled=True)
        self.assertEqual(list(covers["area"]), [2, 16, 3, 1])
        self.assertEqual(list(labelled.geometry), shapes)
        self.assertEqual(list(labelled.cover_id.fillna(0)), [1, 0, 0, 0, 2, 3, 4])
        self.assertEqual(convexcover.decompose(shapes[4], tolerance=0).area.sum(), 15)

    @unittest.skipUnless(hasattr(shapely, "has_m"), "this Shapely has no M values")
    def test_m_values(self):
        shapes = shapely.from_wkt(["LINESTRING M (0 0 7, 2 0 8, 0 2 9)",
                                   "MULTILINESTRING ZM ((5 0 1 7, 7 0 1 8, 5 3 1 9))"])
        covers, labelled = convexcover.cover(shapes, labelled=True)
        self.assertEqual(list(covers["area"]), [2, 3])
        self.assertTrue(shapely.has_m(labelled.geometry.to_numpy()).all())

    def test_more_rows_than_a_batch_holds(self):
        x = numpy.arange(30_000) * 3.0
        shapes = shapely.box(x, 0, x + 1, 1)
        shapes[::7] = shapely.multipolygons(shapes[::7, None])
        shapes[1::7] = shapely.points(x[1::7], 0)
        covers, labelled = convexcover.cover(shapes, labelled=True)
        rows = [row for row, in covers.source_ids]
        self.assertTrue(shapely.equals(covers.geometry.to_numpy(), shapes[rows]).all())
        self.assertEqual(list(labelled.cover_id[rows]), list(range(1, 30_001)))
        shapes[3] = Point(numpy.inf, 0)
        self.assertRaisesRegex(Error, "^Feature 3 ", convexcover.cover, shapes)
        self.assertEqual(len(convexcover.cover(town())), 3)

    def test_no_rows(self):
        covers, links, labelled = convexcover.cover(town()[:0], links=True, labelled=True,
                                                    id_field="name", group_fields="height")
        self.assertEqual((len(covers), len(links), len(labelled)), (0, 0, 0))
        self.assertEqual(covers.crs, town().crs)
        self.assertTrue(convexcover.simplify(covers, max_corners=4).empty)

    def test_no_crs_gives_none(self):
        bare = geopandas.GeoDataFrame(geometry=list(town().geometry))
        self.assertEqual([each.crs for each in convexcover.cover(bare, labelled=True, merges=True)],
                         [None] * 3)

    def test_labelled_rows_are_split_and_moved(self):
        frame = town().assign(cover_id=9).rename_geometry("shape")
        frame.loc["d", "shape"] = shapely.MultiPoint([(90, 90), (1, 1)])
        labelled = convexcover.cover(frame, labelled=True)[1]
        self.assertEqual(list(labelled), ["height", "name", "shape", "cover_id_2", "cover_id"])
        self.assertEqual(list(labelled.geometry["d"].centroid), [Point(1, 1), Point(90, 90)])
        moved = convexcover.cover(town(), labelled=True, crs=3035)[1]
        self.assertTrue(moved.geom_equals_exact(town().to_crs(3035), 1e-3).all())

    def test_unused_columns_are_left_alone(self):
        covers = convexcover.cover(town())
        covers = covers.assign(centre=covers.centroid, span=pandas.Timedelta(days=1), any=object())
        self.assertEqual(list(convexcover.simplify(covers, max_corners=4).source_ids),
                         [["a", "b"], ["c"], ["d"]])
        labelled = convexcover.cover(covers, labelled=True)[1]
        pandas.testing.assert_frame_equal(labelled[["centre", "span"]], covers[["centre", "span"]])
        self.assertEqual(len(convexcover.cover(covers, geometry_field="centre", margin=1)), 3)

    def test_margins_keep_their_units(self):
        frame = town()[3:].assign(radius=2, radius_unit="km", text="3 km")
        for field, width in ("radius", 4000), ("text", 6000), ("height", 8):
            west, _, east, _ = convexcover.cover(frame, margin_field=field).total_bounds
            self.assertAlmostEqual(east - west, width, 3)

    def test_the_fields_of_a_file(self):
        frame = town().assign(day=pandas.to_datetime([*DAYS[:3], None]), flag=True,
                              count=pandas.array([2**62 + 1, None, 3, 4], "Int64"))
        frame.to_file("in.gpkg", index=False)
        covers, labelled = convexcover.cover("in.gpkg", id_field="name", labelled=True)
        self.assertEqual(covers.source_ids[0], ["w", "x"])
        for name in "height", "name", "day", "flag", "count", "geometry":
            self.assertEqual(list(map(str, labelled[name])), list(map(str, frame[name])))
            self.assertEqual(labelled[name].dtype.kind, frame[name].dtype.kind)

    def test_a_path_that_this_gdal_cannot_open(self):
        with mock.patch("pyogrio.list_drivers", return_value={"GPKG": "rw"}):
            for path, reader in ((Path("a.parquet"), "read_parquet"), ("a.feather", "read_feather"),
                                 ("PG:dbname=town password=secret", "read_postgis")):
                self.assertRaisesRegex(Error, rf"^(?!.*secret).*geopandas\.{reader}\(\)",
                                       convexcover.cover, path)


class Arguments(PackageTest):
    def test_flags(self):
        apart = [shapely.MultiPolygon([box(0, 0, 1, 1), box(5, 0, 6, 1)])]
        for flag, count in (numpy.False_, 2), (0, 2), (numpy.True_, 1), (1, 1):
            self.assertEqual(len(convexcover.cover(apart, keep_parts_together=flag,
                                                   links=numpy.False_).geometry), count)
        self.assertRaisesRegex(Error, "^keep_parts_together must be True or False",
                               convexcover.cover, apart, keep_parts_together="no")

    def test_a_path_for_an_output_is_refused(self):
        self.assertRaisesRegex(Error, r"^half_planes must be True or False.*to_csv\(\)",
                               convexcover.decompose, town()[:2], half_planes="planes.csv")

    def test_a_column_that_is_not_there(self):
        for keyword in "id_field", "group_fields", "margin_field":
            self.assertRaisesRegex(Error, "^input has no field “nom”. Choose one of: height, name",
                                   convexcover.cover, town(), **{keyword: "nom"})

    def test_progress(self):
        for is_on in True, False:
            with contextlib.redirect_stderr(io.StringIO()) as shown:
                convexcover.cover(town(), progress=is_on, threads=1)
            self.assertRegex(shown.getvalue(), r"(?s)\d% Covering….*by 3 covers" if is_on else "^$")


class Labels(PackageTest):
    def cases(self):
        for name, keys in KEYS.items():
            index = pandas.Index(keys, tupleize_cols=False)
            first, second, third, fourth = index.tolist()
            yield name, index, typed([[first, second], [third], [fourth]])

    def test_ids_keep_their_type(self):
        for name, index, expected in self.cases():
            for frame, field in (town().set_axis(index), None), (town().assign(key=index), "key"):
                with self.subTest(name, id_field=field):
                    covers, links = convexcover.cover(frame, id_field=field, links=True)
                    self.assertEqual(typed(covers.source_ids), expected)
                    pandas.testing.assert_index_equal(
                        pandas.Index(links.source_id, tupleize_cols=False, name=None).rename(None),
                        index)
                    simple = convexcover.simplify(covers, max_corners=4)
                    self.assertEqual(typed(simple.source_ids), expected)

    @needs("pyarrow")
    def test_ids_keep_their_type_through_parquet(self):
        for name, index, expected in self.cases():
            if name == "uint64":  # Arrow takes no Python integer beyond int64.
                continue
            with self.subTest(name):
                convexcover.cover(town().set_axis(index)).to_parquet("covers.parquet")
                simple = convexcover.simplify(geopandas.read_parquet("covers.parquet"),
                                              max_corners=4)
                if name == "times with a zone":  # Arrow's lists do not give the zone to pandas.
                    simple["source_ids"] = [[each.tz_localize("UTC") for each in ids]
                                            for ids in simple.source_ids]
                self.assertEqual(typed(simple.source_ids), expected)

    @needs("pyarrow")
    def test_a_missing_id(self):
        frame = town().assign(key=pandas.array([None, 2, 3, 4], "Int64"))
        with self.assertWarnsRegex(UserWarning, "1 feature has a NULL ID"):
            covers, links = convexcover.cover(frame, id_field="key", links=True)
        self.assertTrue(links.source_id.array.equals(frame.key.array))
        covers.to_parquet("covers.parquet")
        simple = convexcover.simplify(geopandas.read_parquet("covers.parquet"), max_corners=4)
        self.assertEqual(typed(simple.source_ids), typed([[None, 2], [3], [4]]))

    def test_an_index_of_several_levels(self):
        covers, labelled = convexcover.cover(town().set_index(["name", "height"]), labelled=True)
        self.assertEqual(covers.source_ids[0], [("w", 1.0), ("x", 2.0)])
        self.assertEqual(labelled.index.names, ["name", "height"])

    def test_groups_keep_their_type(self):
        for name, index, _ in self.cases():
            with self.subTest(name):
                frame = town().assign(area=index.take([1, 0, 1, 1]))
                covers = convexcover.cover(frame, group_fields=["area"])
                self.assertEqual(list(covers.source_ids), [["a"], ["b"], ["c"], ["d"]])
                pandas.testing.assert_series_equal(
                    covers.area_2, frame["area"][list("abcd")].reset_index(drop=True),
                    check_names=False)
                self.assertTrue(convexcover.check(frame, covers=covers, group_fields="area").empty)

    def test_a_missing_group_comes_first(self):
        frame = town().assign(kind=pandas.array([7, None, 7, 7], "Int64"), other="k")
        covers = convexcover.cover(frame, group_fields="kind,other")
        self.assertTrue(covers.kind.array.equals(pandas.array([None, 7, 7, 7], "Int64")))
        self.assertEqual(list(covers.other), ["k"] * 4)

    def test_groups_of_lists_under_a_number(self):
        frame = town()
        frame[0] = [[1], [1], {"a": 1}, None]
        self.assertEqual(list(convexcover.cover(frame, group_fields=0)[0]), [[1], {"a": 1}, None])

    def test_groups_are_checked_against_a_file(self):
        convexcover.cover(town(), group_fields=["name", "height"]).to_file("covers.gpkg")
        for frame, is_valid in (town(), True), (town().assign(name=list("xwyz")), False):
            with warnings.catch_warnings(record=True):
                for covers in "covers.gpkg", geopandas.read_file("covers.gpkg"):
                    faults = convexcover.check(frame, covers=covers, group_fields="name,height")
                    self.assertIs(faults.attrs["valid"], is_valid)

    def test_covers_of_covers(self):
        covers = convexcover.cover(town()).rename(columns={"source_ids": "ids"})
        again = convexcover.cover(covers, id_field="ids", ids_are_lists=True, gap=40)
        self.assertEqual(list(again.source_ids), [["a", "b", "c"], ["d"]])

    def test_an_index_with_repeats(self):
        frame = town().set_axis([1, 2, 1, 3])
        with self.assertWarnsRegex(UserWarning, "^The index of input has repeats"):
            self.assertEqual(list(convexcover.cover(frame).source_ids), [[1, 2], [1], [3]])
        with warnings.catch_warnings():
            warnings.simplefilter("error", UserWarning)
            convexcover.cover(frame, id_field="name", labelled=True)

    def test_features_are_named_by_their_labels(self):
        self.assertRaisesRegex(Error, "^Feature “c” of input has “-1” as its margin",
                               convexcover.cover, town().assign(height=[1, 1, -1, 1]),
                               margin_field="height")
        self.assertRaisesRegex(Error, "“b” and “a”", convexcover.separators, town())
        covers = convexcover.cover(town())[:2].set_axis([70, 71])
        covers.loc[71, "geometry"] = box(50, 0, 60, 1)
        with warnings.catch_warnings(record=True):
            faults = convexcover.check(town(), covers=covers)
        self.assertEqual(dict(zip(faults.fault, faults.feature_id)),
                         {"uncovered": "d", "too_large": 71})
