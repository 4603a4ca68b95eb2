from harness import ISLANDS, ProcessTest, rows, shapes
from postgres import WithPostGis


class PostGis(WithPostGis, ProcessTest):
    def table(self, name, schema='"public".'):
        return f"postgres://{self.connection} key='id' table={schema}\"{name}\" (geom)"

    def test_reads_the_same_covers_as_from_a_file(self):
        self.cover(INPUT=self.table("islands"), OUTPUT="database.gpkg")
        self.cover(INPUT=ISLANDS, OUTPUT="file.gpkg")
        from_database, from_file = (
            [shape.ExportToWkb() for shape in shapes(self.folder / name)]
            for name in ("database.gpkg", "file.gpkg")
        )
        self.assertEqual(from_database, from_file)
        self.assertEqual(sum(n for n, in rows(self.folder / "database.gpkg", "n_sources")), 47)

    def test_replaces_a_table_whole_or_not_at_all(self):
        parameters = dict(INPUT=self.table("islands"), OUTPUT=self.table("My covers"))
        summary = 'SELECT count(*), sum(n_sources), min(ST_SRID(geom)) FROM "My covers"'
        self.cover(GAP=100, **parameters)
        self.assertEqual(self.sql(summary), "1|47|4326")
        self.sql("""ALTER TABLE "My covers" ALTER area SET NOT NULL, ALTER area SET DEFAULT 1,
              ADD CHECK (n_sources < 47) NOT VALID, REPLICA IDENTITY FULL;
            CREATE PUBLICATION large FOR TABLE "My covers" WHERE (area > 0.01);
            CREATE VIEW dependent AS TABLE "My covers" """)
        before = self.sql(r'\d+ "My covers"')
        self.cover(LINKS=self.table("links"), **parameters)
        self.assertEqual(self.sql(r'\d+ "My covers"'), before)
        self.assertEqual(self.sql(summary), "41|47|4326")
        self.assertEqual(self.sql("SELECT count(DISTINCT source_id) FROM links"), "47")

        self.assertIn("database refused", self.refusal(GAP=100, **parameters))
        self.assertEqual(self.sql(summary), "41|47|4326")
        self.assertEqual(self.sql("SELECT * FROM pg_tables WHERE tablename ~ 'partial'"), "")

    def test_refuses_to_overwrite_its_input(self):
        self.assertIn("would overwrite INPUT",
                      self.refusal(INPUT=self.table("islands"), OUTPUT=self.table("islands", "")))
        self.assertEqual(self.sql("SELECT count(*) FROM islands"), "47")

    def test_a_read_that_fails_midway_is_an_error(self):
        self.sql("CREATE TABLE numbers AS SELECT generate_series(1, 9000) AS id;"
                 "CREATE VIEW failing AS SELECT id, "
                 "ST_Point(id, 0, 3857)::geometry(Point, 3857) AS geom, 1 / (id - 8000) AS name "
                 "FROM numbers")
        self.assertIn("Could not read all",
                      self.refusal(INPUT=self.table("failing"), ID_FIELD="name", OUTPUT="out.gpkg"))
