"""Answers from an exact implementation on CGAL. Set CONVEX_COVER_DATA to the folders, separated by
colons, that hold the OpenStreetMap extracts; a test whose file is absent is skipped."""

import os
from pathlib import Path

from harness import QGIS_PROCESS, ProcessTest, rows, shapes

FOLDERS = [*os.environ.get("CONVEX_COVER_DATA", "").split(":"), "/usr/share/qgis/resources/data"]


class Answers(ProcessTest):
    def find(self, name):
        for folder in filter(None, FOLDERS):
            if Path(folder, name).exists():
                return Path(folder, name).resolve()
        self.skipTest(f"{name} is not in CONVEX_COVER_DATA")

    def expect(self, source, covers, segments, most_features, corners, **options):
        results = self.cover(INPUT=source, OUTPUT="a.gpkg", OUTPUT_LINES="b.gpkg", **options)
        polygons, lines = self.folder / "a.gpkg", self.folder / "b.gpkg"
        self.assertEqual(
            (results["COVER_COUNT"], len(shapes(lines)),
             max(rows(polygons, "n_sources") + rows(lines, "n_sources"))[0],
             sum(p.GetGeometryRef(0).GetPointCount() - 1 for p in shapes(polygons)) + 2 * segments),
            (covers, segments, most_features, corners),
        )
        if not options:
            verdict = self.process("convexcover:check", INPUT=source, COVERS=polygons,
                                   COVER_LINES=lines, OUTPUT="faults.gpkg")
            self.assertIs(verdict["VALID"], True)

    def test_countries(self):
        source = f"{self.find('world_map.gpkg')}|layername=countries"
        if "QGIS 3.22." not in self.call(QGIS_PROCESS, "--version").stdout:
            self.skipTest("the answers are for the map that QGIS 3.22 ships")
        self.expect(source, 511, 0, 166, 3545)
        self.expect(source, 2, 0, 239, 61, KEEP_PARTS_TOGETHER="true")

    def test_buildings(self):
        source = self.find("buildings.gpkg")
        self.expect(source, 10732, 5, 2697, 67453)
        self.expect(source, 8572, 5, 3802, 56149, GAP=2)
        self.expect(source, 5079, 4, 4078, 34902, GAP=5)

    def test_barriers(self):
        self.expect(self.find("barriers.gpkg"), 287, 106, 12, 1119)

    def test_land(self):
        self.expect(self.find("land.gpkg"), 1925, 0, 29134, 13877)
