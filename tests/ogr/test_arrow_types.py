"""Columns that pyarrow writes and GDAL's features misread. scripts/test-in runs this."""

import datetime
import json
import sqlite3
import unittest
from contextlib import closing
from decimal import Decimal

from arrow_files import categories, in_groups, pa, write_table
from hosts import HOST, run_tool
from seeded import seeded_random
from tool_test import ToolTest, id_lists, rows, write

CELL = 617700169958293503
COUNT = 60


def moment(ticks):
    time = datetime.datetime(1970, 1, 1) + datetime.timedelta(microseconds=ticks)
    return time.isoformat(timespec="microseconds" if ticks % 1000 else "milliseconds")


def columns():
    """By name: the type, some values, and how each is stored in a GeoPackage."""
    def same(value):
        return value

    def as_json(value):
        return json.dumps(value, separators=(",", ":"))

    words = ["a", "b", "東京", ""]
    return {
        "category": (pa.dictionary(pa.int8(), pa.string()), words, same),
        "wide_category": (pa.dictionary(pa.uint32(), pa.string()), words, same),
        "cell": (pa.uint64(), [CELL, CELL + 1, 0], same),
        "huge": (pa.uint64(), [2**64 - 1, 2**63, 1], str),
        "cells": (pa.list_(pa.uint64()), [[CELL, 1], []], as_json),
        "nested": (pa.struct([("cell", pa.uint64())]), [{"cell": CELL}], lambda each: each["cell"]),
        "digits": (pa.decimal128(20, 0), [Decimal(CELL), Decimal(-256)], int),
        "money": (pa.decimal128(24, 4), [Decimal("-12345678901234567890.1234"), Decimal("0.0100")],
                  str),
        "price": (pa.decimal128(6, 2), [Decimal("1.15"), Decimal("-0.07")], float),
        "seen": (pa.timestamp("us"), [1600000000123456, -1, -1000, 0], moment),
        "utc": (pa.timestamp("us", "Europe/Zurich"), [1, 10**15], lambda each: moment(each) + "Z"),
        "long_text": (pa.large_string(), words, same),
        **{f"int{bits}": (getattr(pa, f"int{bits}")(), [-2**(bits - 1), 1], same)
           for bits in (8, 16, 32)},
        **{f"uint{bits}": (getattr(pa, f"uint{bits}")(), [2**bits - 1, 1], same)
           for bits in (8, 16, 32)},
    }


@unittest.skipUnless(pa, "this GDAL is tested without pyarrow")
class ArrowTypes(ToolTest):
    def setUp(self):
        super().setUp()
        if not run_tool("cover", INPUT=write_table("probe.parquet", 1), OUTPUT="out.gpkg").ok:
            self.skipTest("this GDAL has no such driver")

    def test_every_way_gives_the_true_values(self):
        random = seeded_random()
        arrays, expected = {}, {}
        for name, (kind, some, stored) in columns().items():
            values = some + random.choices([*some, None], k=COUNT - len(some))
            arrays[name] = in_groups(values, kind, 7)
            expected[name.replace("nested", "nested.cell")] = [
                None if value is None else stored(value) for value in values]
        ways = [({}, slice(COUNT))]
        if HOST == "command":  # QGIS has no such parameters.
            ways += [({"WHERE": "n >= 20"}, slice(20, COUNT)),
                     ({"BBOX": "39.5,0,61,1"}, slice(20, 31))]
        for path in ("in.parquet", "in.arrows"):
            write_table(path, COUNT, n=list(range(COUNT)), **arrays)
            for options, kept in ways:
                self.cover(path, LABELLED="l.gpkg", **options)
                with closing(sqlite3.connect("l.gpkg")) as database:
                    for name, values in expected.items():
                        with self.subTest(name, path=path, **options):
                            found = database.execute(f'SELECT l."{name}" FROM l ORDER BY n')
                            self.assertEqual([value for value, in found], values[kept])

    def test_groups_ids_and_filters(self):
        source = write_table("in.parquet", 4, kind=categories(),
                             cell=pa.array(range(CELL, CELL + 4), pa.uint64()))
        self.cover(source, GROUP_FIELDS="kind", ID_FIELD="cell", GAP=100)
        self.assertEqual(rows("out.gpkg", "kind"), [("a",), ("b",)])
        self.assertEqual(id_lists("out.gpkg"), [[CELL, CELL + 3], [CELL + 1, CELL + 2]])
        self.assertEqual(self.covers_of(f"{source}|subset=kind = 'a'"), [[0], [3]])
        self.assertEqual(self.covers_of(f"{source}|subset=cell = {CELL + 1}"), [[1]])

    def test_a_column_after_the_geometry_is_not_taken_for_it(self):
        source = write_table("in.parquet", 2, name=["mill", "barn"], unread=[1, 2])
        self.assertEqual(self.covers_of(source, ID_FIELD="name"), [["mill"], ["barn"]])

    def test_behind_a_vrt_the_misread_columns_are_named(self):
        write_table("in.parquet", 4, kind=categories(), n=[1, 2, 3, 4],
                    cell=pa.array([CELL] * 4, pa.uint64()))
        write("in.vrt", '<OGRVRTDataSource><OGRVRTLayer name="in"><SrcDataSource>in.parquet'
                        "</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>")
        self.assertIn("may be wrong: kind, cell.", self.cover("in.vrt", "new.gpkg").warnings)

    def test_without_batches_nothing_is_wrong_in_silence(self):
        source = write_table("in.parquet", 4, kind=categories(),
                             cell=pa.array([CELL] * 4, pa.uint64()),
                             span=pa.array([1] * 4, pa.duration("s")))
        self.assert_refused("only the codes", source, GROUP_FIELDS="kind")
        self.assertIn("over 15 digits", self.cover(source, GROUP_FIELDS="cell").warnings)
