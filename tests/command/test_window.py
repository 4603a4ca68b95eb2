"""--bbox chooses the features to read."""

from command_test import CommandTest
from tool_test import convert, id_lists, make_layer, shapes, square


class Window(CommandTest):
    def setUp(self):
        super().setUp()
        make_layer("in.gpkg", [square(-20, -20), square(-15, -15), square(50, 0),
                               "POLYGON ((-40 9,-40 -40,-39 -40,-39 8,9 8,9 9,-40 9))"],
                   name=list("abcd"))

    def test_each_feature_that_meets_it_is_read_whole(self):
        for source in ("in.gpkg", convert("in.gpkg", "in.shp"), convert("in.gpkg", "in.fgb"),
                       convert("in.gpkg", "in.csv", "-lco", "GEOMETRY=AS_WKT")):
            for window in (["--bbox", "-8,-8,50,1"], ["--bbox=-8,-8,50,1"],
                           ["-spat", "-8", "-8", "50", "1"]):
                self.command("cover", "--overwrite", "--id-field", "name", *window, source,
                             "out.gpkg")
                self.assertEqual(id_lists("out.gpkg"), [["b"], ["c"]], source)
                self.assertEqual([each.GetArea() for each in shapes("out.gpkg")], [100, 100])

    def test_one_box_cannot_serve_layers_in_two_crss(self):
        convert("in.gpkg", "two.gpkg")
        convert("in.gpkg", "two.gpkg", "-update", "-nln", "other", "-t_srs", "EPSG:4326")
        self.assertIn("one box cannot serve for all", self.error_of(
            "cover", "--all-layers", "--bbox=0,0,9,9", "two.gpkg", "out.gpkg"))

    def test_a_box_that_is_none(self):
        for box in ("1,2,3", "3,0,1,1", "0,0,1,x", "0,0,inf,1"):
            self.assertIn("Give four numbers",
                          self.error_of("cover", "--bbox", box, "in.gpkg", "out.gpkg"))
