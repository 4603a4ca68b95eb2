"""An output replaces nothing but its own dataset, and a failed run changes no file."""

import os
import resource
import signal
import sqlite3
import subprocess
import zipfile
from contextlib import closing, contextmanager
from pathlib import Path

from osgeo import ogr
from other_program import editor
from samples import make_kml, make_vrt
from seeded import many_runs
from tool_test import (THREE, ToolTest, convert, crs_of, id_lists, make_layer, row_of_squares,
                       rows, snapshot, square, write)


@contextmanager
def file_size_limit(size):
    """Writing past the size fails, as on a full disk."""
    signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)


def sql(path, script):
    with closing(sqlite3.connect(path)) as database:
        database.executescript(script)


def query(path, statement):
    with closing(sqlite3.connect(path)) as database:
        return database.execute(statement).fetchall()


class SafetyTest(ToolTest):
    def setUp(self):
        super().setUp()
        self.three = make_layer("three.gpkg", THREE, name=["mill", "barn", "shed"])


class Inputs(SafetyTest):
    def assert_spared(self, source, output, **parameters):
        with self.subTest(source=source, output=output):
            self.assert_refused("would overwrite INPUT", source, output, **parameters)

    def test_however_the_name_is_spelled(self):
        os.mkdir("sub")
        os.symlink("three.gpkg", "soft.gpkg")
        os.symlink(".", "here")
        os.link("three.gpkg", "hard.gpkg")
        for output in ("three.gpkg", "sub/../three.gpkg", "soft.gpkg", "hard.gpkg",
                       "here/three.gpkg", "soft.gpkg|layername=THREE"):
            self.assert_spared(self.three, output)
        self.assert_refused("LINKS would overwrite OUTPUT", self.three, "a.gpkg",
                            LINKS="here/a.gpkg")

    def test_any_input_of_any_tool(self):
        self.assert_refused("would overwrite COVERS", make_layer("in.gpkg", THREE), self.three,
                            tool="check", COVERS=self.three)

    def test_a_part_of_a_shapefile(self):
        convert(self.three, "in.shp")
        self.assert_spared("in.shp", "out.gpkg", LINKS="in.dbf")
        self.assert_spared("in.shp", "out.gpkg", LINKS="in.shp")

    def test_another_layer_of_a_file_that_is_written_whole(self):
        make_kml("folders.kml", north=[(15, 60)], south=[(15.25, 59.75), (17, 59)])
        self.assert_spared("folders.kml|layername=south", "folders.kml|layername=covers")

    def test_the_table_under_a_view(self):
        sql(self.three, """
            CREATE VIEW inner_view AS SELECT fid, geom FROM "THREE";
            CREATE VIEW seen AS SELECT fid, geom FROM inner_view;
            INSERT INTO gpkg_contents (table_name, data_type, srs_id)
              VALUES ('seen', 'features', 32633);
            INSERT INTO gpkg_geometry_columns VALUES ('seen', 'geom', 'POLYGON', 32633, 0, 0)""")
        self.assert_spared("three.gpkg|layername=seen", "three.gpkg|layername=three")
        self.cover("three.gpkg|layername=seen", "three.gpkg|layername=covers", ID_FIELD="fid")
        self.assertEqual(id_lists("three.gpkg|layername=covers"), [[1, 2], [3]])

    def test_the_source_of_a_virtual_layer(self):
        for name, source in (("a", "three.gpkg"), ("b", "a.vrt")):
            write(f"{name}.vrt", '<OGRVRTDataSource><OGRVRTLayer name="three"><SrcDataSource '
                  f'relativeToVRT="1">{source}</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>')
            self.assert_spared(f"{name}.vrt", "three.gpkg|layername=three")

    def test_the_archive_or_the_folder_that_holds_it(self):
        convert(self.three, "in.shp.zip", "-f", "ESRI Shapefile")
        self.assert_spared("/vsizip/in.shp.zip/three.shp", "in.shp.zip")
        convert(self.three, "folder", "-f", "ESRI Shapefile")
        self.assert_spared("folder", "folder/three.shp")

    def test_by_the_file_of_links(self):
        convert(make_layer("row.gpkg", row_of_squares(200, 1)), "a_links.csv",
                "-lco", "GEOMETRY=AS_WKT", "-lco", "GEOMETRY_NAME=WKT")
        self.assert_spared("a_links.csv", "a.shp")
        self.cover("row.gpkg", "b.shp", LINKS="b_links.csv")
        self.assertEqual(len(rows("b_links.csv", "source_id")), 200)


class HiddenInputs(SafetyTest):
    def test_the_members_of_a_union(self):
        make_vrt("both.vrt", convert(self.three, "east.shp"), convert(self.three, "west.shp"))
        self.assert_refused("would overwrite", "both.vrt", "east.shp")
        # Here no file list, and not the VRT's own text, names it.
        make_vrt("outer.vrt", ("both.vrt", "all"))
        self.assert_refused("no earlier output", "outer.vrt", "west.shp")
        self.assert_refused("no earlier output", "outer.vrt", LINKS="west.dbf")

    def test_a_view_or_a_query_replaces_only_our_own_tables(self):
        make_layer("theirs.gpkg", THREE, cover_id=[1, 2, 3])
        for output in ("OUTPUT", "LINKS", "LABELLED"):
            outputs = {"output": "theirs.gpkg"} if output == "OUTPUT" else {output: "theirs.gpkg"}
            self.assert_refused("no earlier output", make_vrt("v.vrt", self.three), **outputs)
        self.assert_refused("no earlier output", "three.gpkg|subset=fid IN (SELECT 1)",
                            "theirs.gpkg")
        self.cover("v.vrt", "theirs.gpkg|layername=new", LINKS=write("empty.csv", ""))
        self.cover(self.three, "theirs.gpkg")

    @many_runs
    def test_a_rerun_works_in_every_format(self):
        source = make_vrt("v.vrt", make_layer("in.gpkg", [square(15, 60, 1)], "EPSG:4326",
                                              **{"long field name": ["a"]}))
        for suffix in "gpkg sqlite shp fgb geojson csv gml kml xlsx tab".split():
            outputs = {name: f"{name}.{suffix}" for name in ("OUTPUT_POINTS", "LABELLED")}
            with self.subTest(suffix):
                self.cover(source, f"o.{suffix}", GROUP_FIELDS="long field name", **outputs)
                self.cover(source, f"o.{suffix}", **outputs)

    def test_a_missing_member_is_an_error(self):
        self.assert_refused("gone.shp", make_vrt("v.vrt", self.three, "gone.shp"))


class Databases(SafetyTest):
    def test_the_tables_of_qgis_and_of_an_index_are_no_outputs(self):
        sql(self.three, "CREATE TABLE qgis_projects (name TEXT PRIMARY KEY, content BLOB);"
                        "CREATE TABLE layer_styles (id INTEGER PRIMARY KEY, style TEXT);"
                        "CREATE VIRTUAL TABLE words USING fts4 (word)")
        for name in ("qgis_projects", "Layer_Styles", "words_content"):
            self.assert_refused("no table to replace", make_layer(f"{name}.shp", THREE),
                                f"three.gpkg|layername={name}")
        for _ in range(2):
            self.cover("words_content.shp", "three.gpkg|layername=words_covers")

    def test_a_spatialite_table_takes_its_new_crs(self):
        convert(self.three, "s.sqlite", "-dsco", "SPATIALITE=YES")
        for system in ("32633", "3035"):
            self.cover(self.three, "s.sqlite|layername=Blocks", CRS=f"EPSG:{system}")
            self.assertEqual(crs_of("s.sqlite|layername=Blocks").GetAuthorityCode(None), system)
            self.assertEqual(query("s.sqlite", "SELECT count(*) FROM idx_Blocks_geom"), [(2,)])

    def test_tables_that_gdal_does_not_list_stay(self):
        convert(write("people.csv", "name,age\nann,3\n"), "owners.sqlite", "-nln", "people")
        for output in ("owners.sqlite|layername=covers", "owners.sqlite"):
            self.cover(self.three, output)
            self.assertEqual(query("owners.sqlite", "SELECT name FROM people"), [("ann",)])
        self.assertEqual(id_lists("owners.sqlite|layername=covers"), [[1, 2], [3]])

    def test_geometry_goes_into_a_plain_database(self):
        sql("plain.sqlite", "CREATE TABLE people (name); INSERT INTO people VALUES ('ann')")
        self.assertIn("no spatial database",
                      self.cover(self.three, "plain.sqlite|layername=covers").warnings)
        self.assertEqual(query("plain.sqlite", "SELECT name FROM people"), [("ann",)])
        self.assertEqual(id_lists("plain.sqlite|layername=covers"), [[1, 2], [3]])
        wkb, = query("plain.sqlite", "SELECT geom FROM covers")[0]
        self.assertEqual(ogr.CreateGeometryFromWkb(wkb).GetArea(), 200)

    def test_any_name_of_a_file_makes_a_table(self):
        for name in ("2024 covers", "(a) b", "it's", 'a"b', "-x", "gpkg_mine", "rtree_x", "é.b"):
            with self.subTest(name):
                self.cover(self.three, f"{name}.gpkg".replace("-x", "./-x"))
                self.assertEqual(id_lists(f"{name}.gpkg"), [[1, 2], [3]])

    def test_a_locked_file_is_an_error(self):
        for name in ("locked.sqlite", "locked.gpkg"):
            convert(self.three, name)
            with editor(name, "BEGIN EXCLUSIVE"):
                self.assert_refused("Could not write OUTPUT", self.three, f"{name}|layername=c")

    def test_the_journal_of_a_deleted_file_is_not_applied(self):
        for mode in ("WAL", "DELETE"):
            make_layer("w.gpkg", row_of_squares(3000, 2), name=["old"] * 3000)
            with editor("w.gpkg", f"PRAGMA journal_mode = {mode}", "PRAGMA cache_size = 1",
                        *(["BEGIN"] if mode == "DELETE" else []),
                        "CREATE TABLE notes AS SELECT * FROM w") as other:
                other.kill()
            os.remove("w.gpkg")
            self.assertTrue(list(Path().glob("w.gpkg-*")))
            self.cover(self.three, "w.gpkg")
            self.assertEqual(query("w.gpkg", "PRAGMA integrity_check"), [("ok",)])
            self.assertEqual(id_lists("w.gpkg"), [[1, 2], [3]])
            os.remove("w.gpkg")

    def test_a_program_that_has_the_file_open_sees_the_result_and_can_go_on(self):
        for name in ("a.gpkg", "b.sqlite"):
            for mode in ("WAL", "DELETE"):
                self.cover(self.three, f"{name}|layername=covers", GAP=100)
                with editor(name, f"PRAGMA journal_mode = {mode}") as other:
                    self.cover(self.three, f"{name}|layername=covers")
                    self.assertEqual(other.ask("SELECT count(*) FROM covers"), "[(2,)]")
                    self.assertEqual(other.ask(f"CREATE TABLE in_{mode} (x)"), "[]")
                self.assertEqual(query(name, f"SELECT count(*) FROM in_{mode}"), [(0,)])

    def test_new_tables_beside_the_input(self):
        for _ in range(2):
            self.cover("three.gpkg|layername=three", "three.gpkg|layername=covers",
                       LINKS="three.gpkg|layername=links", LABELLED="three.gpkg|layername=all")
        self.assertEqual(rows("three.gpkg|layername=links", "source_id"), [(1,), (2,), (3,)])
        self.assertEqual(rows("three.gpkg|layername=all", "name", "cover_id"),
                         [("mill", 1), ("barn", 1), ("shed", 2)])
        self.assertEqual(len(rows("three.gpkg|layername=three", "name")), 3)

    def test_a_plain_path_keeps_other_layers(self):
        convert(self.three, "data.gpkg", "-nln", "kept")
        self.assertIn("keeps its other layers", self.cover(self.three, "data.gpkg").log)
        self.assertEqual(id_lists("data.gpkg|layername=data"), [[1, 2], [3]])
        self.assertEqual(len(rows("data.gpkg|layername=kept", "name")), 3)

    def test_two_tables_share_a_new_file(self):
        self.cover(self.three, "new.gpkg|layername=a", LINKS="new.gpkg|layername=b")
        self.assertEqual(sorted(snapshot()), ["new.gpkg", "three.gpkg"])
        self.assertEqual(len(rows("new.gpkg|layername=b", "source_id")), 3)

    def test_what_is_no_layer_is_not_replaced(self):
        subprocess.run(["gdal_create", "-q", "-outsize", "8", "8", "-a_ullr", "0", "8", "8", "0",
                        "-a_srs", "EPSG:3857", "relief.gpkg"], check=True)
        sql("relief.gpkg", "CREATE VIEW seen AS SELECT 1")
        for name in ("relief", "seen", "gpkg_contents"):
            self.assert_refused("no table to replace", self.three, f"relief.gpkg|layername={name}")

    def test_a_file_of_another_kind_under_the_name(self):
        for name in ("notes.gpkg", "notes.sqlite", "notes.kml", "notes.xlsx", "notes.gml"):
            self.assert_refused("what it holds is not known", self.three, write(name, "my notes"))


class SetsOfFiles(SafetyTest):
    def test_a_table_with_no_geometry_over_a_shapefile(self):
        convert(self.three, "l.shp")
        self.cover(self.three, LINKS="l.shp")
        self.assertEqual(sorted(str(path) for path in Path().glob("l.*")), ["l.cpg", "l.dbf"])
        self.assertEqual(rows("l.dbf", "source_id"), [(1,), (2,), (3,)])

    def test_a_shapefile_in_capitals(self):
        convert(self.three, "OLD.shp")
        for path in Path().glob("OLD.*"):
            path.rename(path.name.upper())
        for output in ("OLD.SHP", "OLD.shp"):
            self.cover(self.three, output)
            suffixes = [path.suffix.lower() for path in Path().glob("OLD.*")]
            self.assertEqual(sorted(suffixes), [".cpg", ".dbf", ".prj", ".shp", ".shx"])
            self.assertEqual(id_lists(output), [[1, 2], [3]])

    def test_a_link_stays_and_a_stale_index_goes(self):
        self.cover(self.three, "out.shp", GAP=100)
        write("out.qix", "stale")
        os.symlink("out.shp", "link.shp")
        self.cover(self.three, "link.shp")
        self.assertEqual(id_lists("out.shp"), [[1, 2], [3]])
        self.assertTrue(Path("link.shp").is_symlink())
        self.assertFalse(Path("out.qix").exists())

    def test_a_file_of_another_dataset(self):
        convert(self.three, "roads.shp")
        self.assert_refused("is a part of roads.shp", self.three, LINKS="roads.dbf")
        convert(write("t.csv", "name,age\nann,3\n"), "people.dbf")
        self.assert_refused("people.dbf", self.three, "people.shp")

    def test_a_file_that_holds_more_than_one_layer(self):
        make_kml("two.kml", north=[(15, 60)], south=[(17, 59)])
        self.assert_refused("north, south", self.three, "two.kml")
        for name in ("book.xlsx", "book.ods"):
            convert(self.three, name, "-nln", "first")
            convert(self.three, name, "-update", "-nln", "second")
            self.assert_refused("first, second", self.three, name)
        convert(self.three, "pack.shp.zip", "-f", "ESRI Shapefile")
        with zipfile.ZipFile("pack.shp.zip", "a") as archive:
            archive.writestr("report.pdf", "mine")
        self.assert_refused("report.pdf", self.three, "pack.shp.zip")

    def test_a_file_under_the_name_of_the_links(self):
        write("a_links.csv", "url\nmine\n")
        self.assert_refused("no table of links", make_layer("row.gpkg", row_of_squares(200, 1)),
                            "a.shp")

    def test_places_that_are_no_ordinary_file(self):
        os.mkdir("folder.gpkg")
        for output in ("no/folder.gpkg", "folder.gpkg", "/vsimem/out.gpkg"):
            self.assert_refused("folder that exists", self.three, output)
        os.chmod(write("kept.csv", "a\n"), 0o444)
        self.assert_refused("read-only", self.three, "kept.csv")


class Failures(SafetyTest):
    def test_a_full_disk_changes_nothing(self):
        large = make_layer("large.gpkg", row_of_squares(8000, 2))
        for suffix in ("gpkg", "sqlite", "shp", "fgb", "geojson", "geojsonl", "csv", "gml", "kml"):
            self.cover(self.three, f"out.{suffix}")
            with self.subTest(suffix), file_size_limit(200_003):
                self.assert_refused("Could not write OUTPUT", large, f"out.{suffix}")
                self.assert_refused("Could not write OUTPUT", large, f"new.{suffix}")

    def test_a_failure_in_a_later_output_spares_the_first(self):
        source = make_layer("long.gpkg", [square(0, 0)], note=["x" * 300])
        for first in ("out.gpkg", "out.fgb"):
            self.cover(self.three, first)
            self.assert_refused("longer than the 254", source, first, LABELLED="labelled.shp")
