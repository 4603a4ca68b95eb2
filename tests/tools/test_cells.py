"""The tool cells: what it reads, writes and says. The core's tests judge its geometry."""

from fractions import Fraction

from osgeo import ogr
from tool_test import ToolTest, make_layer, rows, shapes, square

YARD = "POLYGON ((10 10, 40 10, 40 40, 10 40, 10 10), (20 20, 30 20, 30 30, 20 30, 20 20))"


class Cells(ToolTest):
    def cells(self, source, **parameters):
        self.outcome = self.run_tool("cells", source, **parameters)
        return shapes("out.gpkg")

    def test_cells_portals_and_half_planes_round_a_closed_yard(self):
        cells = self.cells(make_layer("in.gpkg", [YARD]),
                           BOUNDARY=make_layer("site.gpkg", [square(0, 0, 50)]),
                           PORTALS="portals.gpkg", HALF_PLANES="planes.gpkg")
        table = rows("out.gpkg", "cell_id", "region_id", "area")
        self.assertEqual([(cell, area) for cell, _, area in table],
                         [(i + 1, cell.Area()) for i, cell in enumerate(cells)])
        areas = [sum(area for _, region, area in table if region == each) for each in (1, 2)]
        self.assertEqual((len(cells), areas), (5, [1600, 100]))
        portals = rows("portals.gpkg", "cell_a", "cell_b", "width")
        self.assertEqual(len(portals), 4)
        for (a, b, width), line in zip(portals, shapes("portals.gpkg")):
            self.assertTrue(cells[a - 1].Intersection(cells[b - 1]).Equals(line)
                            or cells[a - 1].Intersection(cells[b - 1]).Within(line))
            self.assertAlmostEqual(width, line.Length())
        for cell, a, b, c in rows("planes.gpkg", "cell_id", "a", "b", "c"):
            for x, y in cells[cell - 1].GetGeometryRef(0).GetPoints():
                self.assertLessEqual(Fraction(a) * Fraction(x) + Fraction(b) * Fraction(y), c)

    def test_with_no_boundary_they_fill_a_box_with_some_room(self):
        cells = self.cells(make_layer("in.gpkg", [square(0, 0, 16)]))
        self.assertAlmostEqual(sum(cell.Area() for cell in cells), 18 * 18 - 16 * 16)

    def test_a_boundary_may_stand_alone_and_a_line_is_a_wall(self):
        site = make_layer("site.gpkg", [square(0, 0, 50)])
        self.assertEqual(len(self.cells(None, BOUNDARY=site)), 1)
        self.cells(make_layer("in.gpkg", ["LINESTRING (20 -5, 20 55)"]), BOUNDARY=site)
        self.assertEqual(rows("out.gpkg", "region_id"), [(1,), (2,)])

    def test_the_margin_is_kept_with_a_tolerance_and_a_cap(self):
        source = make_layer("in.gpkg", [square(20, 20)])
        options = {"BOUNDARY": make_layer("site.gpkg", [square(0, 0, 50)]), "MARGIN": 3}
        exact = len(self.cells(source, **options))
        cells = self.cells(source, TOLERANCE=2, MAX_CORNERS=4, **options)
        self.assertLess(len(cells), exact / 2)
        for cell in cells:
            self.assertGreaterEqual(cell.Distance(ogr.CreateGeometryFromWkt(square(20, 20))), 3)
            self.assertLessEqual(cell.GetGeometryRef(0).GetPointCount(), 5)

    def test_no_free_space_gives_a_warning(self):
        self.assertEqual(self.cells(make_layer("in.gpkg", [square(0, 0, 50)]),
                                    BOUNDARY=make_layer("site.gpkg", [square(5, 5)])), [])
        self.assertIn("No free space is left", self.outcome.log)
