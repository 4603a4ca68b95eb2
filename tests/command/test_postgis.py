from command_test import CommandTest
from postgres import WithPostGis
from tool_test import ISLANDS, shapes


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

    def test_a_read_that_fails_midway_is_an_error(self):
        self.sql("CREATE VIEW failing AS SELECT id, ST_Point(id, 0, 3857)::geometry(Point, 3857) "
                 "AS geom, 1 / (id - 8000) AS name FROM generate_series(1, 9000) AS id")
        self.assertIn("Could not read all", self.error_of(
            "cover", "-l", "failing", "--id-field", "name", self.database, "out.gpkg"))

    def test_no_message_shows_the_password(self):
        missing = self.database.replace("'postgres'", "'missing'")
        for words in ([missing, "a.gpkg"], [ISLANDS, missing], [ISLANDS, "a.gpkg", missing]):
            self.assertNotRegex(self.error_of("cover", *words), "s3cret|word'")
