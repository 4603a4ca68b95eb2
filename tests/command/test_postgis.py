import subprocess
import time
from pathlib import Path

from command_test import CommandTest
from hosts import COMMAND
from postgres import WithPostGis
from samples import make_vrt
from tool_test import ISLANDS, id_lists, make_layer, rows, shapes, square


class PostGis(WithPostGis, CommandTest):
    def setUp(self):
        super().setUp()
        self.database = f"PG:{self.connection} password='s3cret word'"

    def test_reads_the_same_covers_as_from_a_file(self):
        self.command("cover", "-l", "islands", self.database, "database.gpkg")
        self.command("cover", ISLANDS, "file.gpkg")
        self.assertEqual(*([shape.ExportToWkb() for shape in shapes(name)]
                           for name in ("database.gpkg", "file.gpkg")))

    def test_replaces_a_table_whole_or_not_at_all(self):
        words = ["cover", "-l", "islands", self.database, self.database,
                 "--output-layer", "My covers"]
        summary = 'SELECT count(*), sum(n_sources), min(ST_SRID(geom)) FROM "My covers"'
        self.command(*words, "--gap", "100")
        self.assertIn("--overwrite", self.error_of(*words))
        self.assertEqual(self.sql(summary), "1|47|4326")
        self.command(*words, "--overwrite", "--links", self.database, "--labelled", self.database)
        self.assertEqual(self.sql(summary), "41|47|4326")
        self.assertEqual(self.sql("SELECT count(DISTINCT source_id) FROM links"), "47")
        self.assertEqual(self.sql("SELECT count(DISTINCT cover_id) FROM labelled"), "41")

        self.sql('ALTER TABLE "My covers" ADD CHECK (n_sources < 47)')
        self.assertIn("database refused", self.error_of(*words, "--overwrite", "--gap", "100"))
        self.assertEqual(self.sql(summary), "41|47|4326")
        self.assertEqual(self.sql("SELECT * FROM pg_tables WHERE tablename ~ 'partial'"), "")

    def test_refuses_to_overwrite_what_it_reads(self):
        self.sql("CREATE VIEW seen AS SELECT * FROM islands")
        for source, output, words in (("islands", "islands", "would overwrite INPUT"),
                                      ("islands", "public.islands", "would overwrite INPUT"),
                                      ("seen", "islands", "no earlier output")):
            self.assertIn(words, self.error_of("cover", "--overwrite", "-l", source, self.database,
                                               self.database, "--output-layer", output))
        self.assertEqual(self.sql("SELECT count(*) FROM islands"), "47")

    def into(self, table, *source):
        return ["cover", "--overwrite", *(source or [ISLANDS]), self.database, "--output-layer",
                table]

    def test_spares_what_lies_behind_a_name(self):
        self.sql('CREATE TABLE "sheds (2020)" AS SELECT * FROM islands')
        self.assertIn("would overwrite INPUT", self.error_of(
            *self.into("sheds (2020)", "-l", "sheds (2020)", self.database)))
        make_vrt("outer.vrt", (make_vrt("inner.vrt", (self.database, "islands")), "all"))
        self.assertIn("no earlier output", self.error_of(*self.into("islands", "outer.vrt")))
        for _ in range(2):
            self.command(*self.into("again", "outer.vrt"))
        self.assertIn("no table to replace", self.error_of(*self.into("qgis_projects")))

    def test_a_replaced_table_keeps_all_but_its_rows(self):
        self.command(*self.into("kept"), "--gap", "0.1")
        self.sql("""CREATE ROLE keeper; CREATE ROLE "Reader"; ALTER TABLE kept OWNER TO keeper;
            GRANT SELECT, INSERT ON kept TO "Reader"; GRANT UPDATE (area) ON kept TO "Reader";
            GRANT USAGE ON ALL SEQUENCES IN SCHEMA public TO "Reader";
            COMMENT ON TABLE kept IS 'it''s kept'; COMMENT ON COLUMN kept.area IS 'square';
            CREATE INDEX by_area ON kept (area); ALTER TABLE kept ADD CHECK (area >= 0);
            ALTER TABLE kept ENABLE ROW LEVEL SECURITY;
            CREATE POLICY few ON kept TO "Reader", keeper USING (cover_id < 3);
            CREATE POLICY anyone ON kept AS RESTRICTIVE FOR INSERT WITH CHECK (area > 0);
            ALTER TABLE kept ALTER area SET NOT NULL, ALTER n_sources SET DEFAULT 1,
              ALTER perimeter TYPE numeric, ALTER source_ids TYPE jsonb USING source_ids::jsonb,
              ADD state text NOT NULL DEFAULT 'new', REPLICA IDENTITY FULL, SET (fillfactor = 70);
            ALTER TABLE kept RENAME id TO gid; ALTER TABLE kept RENAME geom TO shape;
            CREATE PUBLICATION large FOR TABLE kept WHERE (area > 0.01);
            CREATE VIEW counted AS SELECT count(shape) FROM kept""")

        def description():
            listings = [self.sql(command) for command in (r"\d+ kept", r"\dp kept", r"\dRp+")]
            return listings, self.sql("SELECT obj_description('kept'::regclass)")

        before = description()
        self.assertNotIn("partial", str(before))
        self.assertIn("or their default: state.", self.command(*self.into("kept")).stderr)
        self.assertEqual(description(), before)
        self.assertEqual(self.sql("SELECT max(gid), max(state), (TABLE counted) FROM kept"),
                         "41|new|41")
        self.sql('SET ROLE "Reader"; INSERT INTO kept (cover_id, area) VALUES (1, 1)')
        self.assertEqual(self.sql('SET ROLE "Reader"; SELECT count(*) FROM kept').split()[-1], "3")

    def test_a_column_changes_only_to_hold_the_result(self):
        source = make_layer("in.gpkg", [square(0, 0, 0.1)], name=["007"])
        self.command(*self.into("grown", source))
        self.sql("ALTER TABLE grown ALTER area TYPE numeric(4, 1), ADD name int, DROP perimeter, "
                 "DROP id")
        log = self.command(*self.into("grown", source), "--group-fields", "name", "--source-crs",
                           "EPSG:3035").stderr
        self.assertIn("new columns: perimeter.", log)
        self.assertIn("to hold the result: area, geom, name.", log)
        self.assertEqual(self.sql("SELECT name, area = ST_Area(geom), ST_SRID(geom) FROM grown"),
                         "007|t|3035")

    def test_rows_that_would_be_lost_here_or_elsewhere_are_refused(self):
        for table, words, script in (
            ("parent", "foreign key", "CREATE TABLE child AS SELECT 1 AS id; "
             "ALTER TABLE child ADD FOREIGN KEY (id) REFERENCES parent ON DELETE CASCADE"),
            ("picky", "turns some of the rows away",
             "CREATE RULE few AS ON INSERT TO picky WHERE new.cover_id > 2 DO INSTEAD NOTHING"),
            ("front", "shares its rows",
             "ALTER TABLE front RENAME TO back; CREATE VIEW front AS TABLE back"),
        ):
            self.command(*self.into(table), "--gap", "100")
            self.sql(script)
            self.assertIn(words, self.error_of(*self.into(table)))
            self.assertEqual(self.sql(f"SELECT count(*) FROM {table}"), "1")

    def test_files_wait_for_a_commit(self):
        self.command(*self.into("late"), "--links", "links.csv")
        before = Path("links.csv").stat().st_ino
        # The second refill is the real one, after its trial.
        self.sql("""CREATE SEQUENCE swaps;
            CREATE FUNCTION linger() RETURNS event_trigger LANGUAGE plpgsql AS $$ BEGIN
              IF nextval('swaps') = 2 THEN PERFORM pg_advisory_lock(7), pg_sleep(60); END IF;
              END $$;
            CREATE EVENT TRIGGER linger ON sql_drop WHEN TAG IN ('DROP TABLE')
              EXECUTE FUNCTION linger()""")
        self.addCleanup(self.sql, "DROP EVENT TRIGGER linger")
        waiting = "FROM pg_locks WHERE locktype = 'advisory'"
        with subprocess.Popen([COMMAND, *self.into("late"), "--links", "links.csv"]) as run:
            while run.poll() is None and not self.sql(f"SELECT pid {waiting}"):
                time.sleep(0.05)
            run.kill()
        self.assertEqual(self.sql(f"SELECT pg_terminate_backend(pid) {waiting}"), "t")
        left = self.sql("SELECT tablename FROM pg_tables WHERE tablename ~ 'partial'")
        self.sql(f"DROP TABLE {left}")
        self.assertEqual(Path("links.csv").stat().st_ino, before)

    def test_values_keep_their_digits(self):
        self.sql("""CREATE TABLE exact (id serial PRIMARY KEY, n numeric(24, 4), few numeric(6, 2),
              t timestamp, geom geometry(Point, 3857));
            INSERT INTO exact VALUES
              (5, 12345678901234567890.1234, 1.25, '2020-01-02 03:04:05.678901', 'POINT (1 2)'),
              (9, 1, 2, NULL, 'POINT (5 2)')""")
        self.command("cover", "-l", "exact", self.database, "out.gpkg", "--labelled", "l.gpkg",
                     "--margin", "1", "--where", "few < 2")
        self.assertEqual(rows("l.gpkg", "id", "n", "few", "t"),
                         [(5, "12345678901234567890.1234", 1.25, "2020-01-02T03:04:05.678901")])
        self.assertEqual(id_lists("out.gpkg"), [[5]])

        source = make_layer("in.gpkg", [square(0, 0)], r=[0.1 + 0.2], t=["a\\b\t'"])
        done = self.command("cover", "--overwrite", source, "out.gpkg", "--labelled", self.database)
        self.assertNotIn("Warning", done.stderr)
        self.assertEqual(self.sql("SELECT r * 1, t FROM labelled"), "0.30000000000000004|a\\b\t'")

    def test_mixed_systems_are_refused(self):
        self.sql("CREATE TABLE mixed AS SELECT ST_Point(1, 2, srid) AS geom "
                 "FROM unnest('{3857, 4326}'::int[]) AS srid")
        self.assertIn("SRID 3857 and 4326",
                      self.error_of("cover", "-l", "mixed", self.database, "out.gpkg"))

    def test_a_read_that_fails_midway_is_an_error(self):
        self.sql("CREATE VIEW failing AS SELECT id, ST_Point(id, 0, 3857)::geometry(Point, 3857) "
                 "AS geom, 1 / (id - 8000) AS name FROM generate_series(1, 9000) AS id")
        self.assertIn("Could not read all", self.error_of(
            "cover", "-l", "failing", "--id-field", "name", self.database, "out.gpkg"))

    def test_no_message_shows_the_password(self):
        missing = self.database.replace("'postgres'", "'missing'")
        for words in ([missing, "a.gpkg"], [ISLANDS, missing], [ISLANDS, "a.gpkg", missing]):
            self.assertNotRegex(self.error_of("cover", *words), "s3cret|word'")
