"""Replacing a table in a GeoPackage or SQLite file changes its rows, and nothing built on it."""

import sqlite3
from contextlib import closing

from osgeo import ogr
from seeded import many_runs
from tool_test import THREE, ToolTest, convert, id_lists, make_layer, open_layer, row_of_squares

BUILT = {
    "index": "CREATE INDEX by_area ON covers (area)",
    "unique": "CREATE UNIQUE INDEX by_id ON covers (cover_id)",
    "trigger": "CREATE TRIGGER noting AFTER INSERT ON covers BEGIN "
               "INSERT INTO log VALUES (NULL); END",
    "default": "ALTER TABLE covers ADD state TEXT NOT NULL DEFAULT 'new'",
    "check": "ALTER TABLE covers ADD rank INTEGER CHECK (rank > 0)",
    "view": "ALTER TABLE covers ADD note TEXT\nCREATE VIEW noted AS SELECT note FROM covers",
    "foreign key": "ALTER TABLE covers ADD owner INTEGER REFERENCES log",
}


def change(path, script):
    """Through GDAL, whose functions the format's triggers call."""
    dataset = ogr.Open(path, 1)
    for statement in script.splitlines():
        dataset.ExecuteSQL(statement)


def query(path, statement):
    with closing(sqlite3.connect(path)) as database:
        return database.execute(statement).fetchall()


def schema(path):
    return query(path, "SELECT name, sql FROM sqlite_master ORDER BY name")


class StandingTables(ToolTest):
    def setUp(self):
        super().setUp()
        self.three = make_layer("three.gpkg", THREE, name=["mill", "barn", "shed"])

    def start(self, path, *scripts):
        """A table of one cover, with those things built on it."""
        self.cover(self.three, f"{path}|layername=covers", GAP=100)
        for script in ("CREATE TABLE IF NOT EXISTS log (n INTEGER PRIMARY KEY)", *scripts):
            change(path, script)
        return f"{path}|layername=covers"

    @many_runs
    def test_each_thing_alone_stays(self):
        for number, (what, script) in enumerate(BUILT.items()):
            for path in (f"{number}.gpkg", f"{number}.sqlite"):
                with self.subTest(what, path=path):
                    table = self.start(path, script)
                    before = schema(path)
                    self.cover(self.three, table)
                    self.assertEqual((schema(path), id_lists(table)), (before, [[1, 2], [3]]))

    def test_all_stay_and_work_in_every_kind_of_database(self):
        convert(self.three, "spatial.sqlite", "-dsco", "SPATIALITE=YES")
        query("plain.sqlite", "CREATE TABLE people (name)")
        many = make_layer("many.gpkg", row_of_squares(300, 2))
        for path in ("a.gpkg", "a.sqlite", "spatial.sqlite", "plain.sqlite"):
            with self.subTest(path):
                table = self.start(path, *BUILT.values())
                before = schema(path)
                self.assertIn("state, rank, note, owner", self.cover(many, table).log)
                self.assertEqual(schema(path), before)
                self.assertEqual(query(path, "SELECT count(*), max(rowid), max(state), count(geom) "
                                             "FROM covers"), [(300, 300, "new", 300)])
                self.assertEqual(query(path, "SELECT count(*) FROM log"), [(300,)])
                if path != "plain.sqlite":
                    dataset, layer = open_layer(table)
                    self.assertEqual((len(layer), layer.GetExtent()), (300, (0, 599, 0, 1)))
                    layer.SetSpatialFilterRect(9.5, 0, 13.5, 1)
                    self.assertEqual([each["cover_id"] for each in layer], [6, 7])

    def test_a_description_stays_and_a_column_is_added(self):
        table = self.start("a.gpkg", "UPDATE gpkg_contents SET description = 'ours'")
        self.assertIn("new columns: name", self.cover(self.three, table, GROUP_FIELDS="name").log)
        self.assertEqual(query("a.gpkg", "SELECT description, name FROM gpkg_contents, covers"),
                         [("ours", "barn"), ("ours", "mill"), ("ours", "shed")])

    def test_a_bare_table_takes_the_columns_and_the_crs_of_the_result(self):
        convert(self.three, "spatial.sqlite", "-dsco", "SPATIALITE=YES")
        for path in ("a.gpkg", "a.sqlite", "spatial.sqlite"):
            for table in (f"{path}|layername=data", f"{path}|layername=a"):
                self.cover(self.three, table, GROUP_FIELDS="name")
                self.cover(self.three, table, CRS="EPSG:3035")
                dataset, layer = open_layer(table)
                self.assertEqual(layer.FindFieldIndex("name", True), -1)
                del layer, dataset

    def test_rows_that_do_not_suit_change_nothing(self):
        for words, script in {
            "UNIQUE constraint": "CREATE UNIQUE INDEX once ON covers (area > 0)",
            "only 1 of 2": "CREATE TRIGGER picky BEFORE INSERT ON covers WHEN new.cover_id = 2 "
                           "BEGIN SELECT RAISE (IGNORE); END",
            "foreign key": "ALTER TABLE log ADD cover INTEGER REFERENCES covers",
        }.items():
            table = self.start(f"{words}.gpkg", script, "UPDATE covers SET fid = 9")
            if words == "foreign key":
                change(f"{words}.gpkg", "INSERT INTO log VALUES (1, 9)")
            self.assert_refused(words, self.three, table)
        table = self.start("a.gpkg", BUILT["index"], "ALTER TABLE covers ADD name REAL")
        self.assert_refused("another CRS", self.three, table, CRS="EPSG:3035")
        self.assert_refused("“name” is for values", self.three, table, GROUP_FIELDS="name")
        self.assert_refused("type of geometry", self.three, OUTPUT_POINTS=table)
