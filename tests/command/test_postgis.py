import re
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

        self.sql('CREATE VIEW dependent AS SELECT * FROM "My covers"')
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

    def test_a_replaced_table_keeps_its_rights(self):
        self.command(*self.into("kept"))
        self.sql("""CREATE ROLE keeper; CREATE ROLE "Reader"; ALTER TABLE kept OWNER TO keeper;
            GRANT SELECT, INSERT ON kept TO "Reader"; GRANT UPDATE (area) ON kept TO "Reader";
            GRANT USAGE ON ALL SEQUENCES IN SCHEMA public TO "Reader";
            COMMENT ON TABLE kept IS 'it''s kept'; COMMENT ON COLUMN kept.area IS 'square';
            CREATE INDEX by_area ON kept (area); ALTER TABLE kept ADD CHECK (area >= 0);
            ALTER TABLE kept ENABLE ROW LEVEL SECURITY;
            CREATE POLICY few ON kept TO "Reader", keeper USING (cover_id < 3);
            CREATE POLICY anyone ON kept AS RESTRICTIVE FOR INSERT WITH CHECK (area > 0);
            ALTER DEFAULT PRIVILEGES GRANT SELECT ON TABLES TO PUBLIC""")
        self.addCleanup(self.sql, "ALTER DEFAULT PRIVILEGES REVOKE SELECT ON TABLES FROM PUBLIC")

        def description():
            listings = [self.sql(command) for command in (r"\d+ kept", r"\dp kept", r"\dt+ kept")]
            text = re.sub(r"convex_cover_partial_[a-z]{10}|\d+ [kb]\w+", "", "\n".join(listings))
            return sorted(re.split(r"[|\n]", text))

        before = description()
        self.command(*self.into("kept"), "--gap", "0.1")
        self.assertEqual(description(), before)
        self.sql('SET ROLE "Reader"; INSERT INTO kept (cover_id, area) VALUES (1, 1)')
        self.assertEqual(self.sql('SET ROLE "Reader"; SELECT count(*) FROM kept').split()[-1], "3")
        self.sql("ALTER TABLE kept ADD secret bool; CREATE POLICY hide ON kept USING (secret)")
        self.assertIn("database refused", self.error_of(*self.into("kept")))

    def test_files_wait_for_a_commit(self):
        self.command(*self.into("late"), "--links", "links.csv")
        before = Path("links.csv").stat().st_ino
        # The second swap is the real one, after its trial.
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
