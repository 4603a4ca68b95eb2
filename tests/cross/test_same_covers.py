"""CONVEX_COVER_COMMAND, built for another platform, gives the corners and IDs of this machine's."""

import subprocess

from hosts import BUILD, COMMAND, command_line
from tool_test import ISLANDS, ToolTest, make_layer, rows, shapes, square, write

OUTPUTS = "OUTPUT", "OUTPUT_LINES", "OUTPUT_POINTS"


class SameCovers(ToolTest):
    def covers_by(self, program, source, options):
        files = {name: f"résultat {name}.gpkg" for name in OUTPUTS}
        words = command_line("cover", INPUT=source, OVERWRITE=True, **files, **options)
        done = subprocess.run([program, *words[1:]], capture_output=True, encoding="utf-8")
        self.assertEqual(done.returncode, 0, done.stderr)
        return [(*values, bytes(shape.ExportToIsoWkb())) for file in files.values()
                for values, shape in zip(rows(file, "cover_id", "source_ids"), shapes(file))]

    def expect(self, count, source, **options):
        here = self.covers_by(BUILD / "bin/convex-cover", source, options)
        there = self.covers_by(COMMAND, source, options)
        self.assertEqual((len(here), len(there)), (count, count))
        self.assertEqual([mine[0] for mine, theirs in zip(here, there) if mine != theirs], [])

    def test_solomon_islands(self):
        self.expect(41, ISLANDS)

    def test_countries(self):
        source = f"{self.find('world_map.gpkg')}|layername=countries"
        self.expect(511, source)
        self.expect(2, source, KEEP_PARTS_TOGETHER=True)

    def test_buildings(self):
        for gap, count in ((0, 10732), (2, 8572), (5, 5079)):
            self.expect(count, self.find("buildings.gpkg"), GAP=gap)

    def test_barriers(self):
        self.expect(287, self.find("barriers.gpkg"))

    def test_land(self):
        self.expect(1925, self.find("land.gpkg"))

    def test_inputs_that_break_other_tools(self):
        points = [f"{x} {y}" for y in (-0.1, 0.1) for x in (-0.2, 1.38777878e-17, 0.2, "-0")]
        for wkt in (f"LINESTRING ({','.join(points)})", "LINESTRING (12 45, 10 45, 11 45)",
                    "CIRCULARSTRING (0 0, 0.5 0.1, 1 0)", "CIRCULARSTRING (5 0, 0 5, -5 0)",
                    "CURVEPOLYGON (CIRCULARSTRING (0 0, 4 0, 0 0))"):
            self.expect(1, write("in.csv", f'id,WKT\n1,"{wkt}"\n'))
        self.expect(2, make_layer("points.gpkg", ["POINT (0 1)", "POINT (1 2)", "POINT EMPTY"]))
        self.expect(0, make_layer("empty.gpkg", [None, "POLYGON EMPTY"]))
        self.expect(2, make_layer("in.shp", [square(0, 0), square(50, 0)], fid=[1, 1]),
                    ID_FIELD="fid")

    def test_a_margin(self):
        self.expect(41, ISLANDS, MARGIN=1e-9, SEGMENTS=9)
