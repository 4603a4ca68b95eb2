"""Tables of points and of WKT, as people save them."""

from osgeo import ogr
from samples import WELLS
from tool_test import THREE, ToolTest, crs_of, shapes, write

GROUPS = [["p1", "p2", "p3"], ["p4", "p5", "p6"]]
POINTS = [["name", "longitude", "latitude"], *([str(cell) for cell in well] for well in WELLS)]
POLYGONS = [["name", "WKT"], *([name, wkt] for name, wkt in zip("abc", THREE))]


def text(table, separator=",", end="\n", quote=False, pad=""):
    def cell(value):
        return pad + (f'"{value}"' if quote or separator in value else value) + pad
    return "".join(separator.join(map(cell, row)) + end for row in table)


def variants(table):
    """Names and contents of files that all mean `table`."""
    header, *body = table
    plain, blank = text(table), [""] * len(header)
    title = ["Survey, 2024", *blank[1:]]
    yield "plain.csv", plain
    yield "CAPITALS.CSV", text([[name.upper() for name in header], *body])
    yield "lower.csv", text([[name.lower() for name in header], *body])
    yield "no_last_break.csv", plain.rstrip()
    yield "windows.csv", text(table, end="\r\n").encode("utf-8-sig")
    yield "mac.csv", text(table, end="\r")
    yield "quoted.csv", text(table, quote=True)
    yield "spaced.csv", text(table, pad=" ")
    yield "semicolons.csv", text(table, ";")
    yield "sep.csv", "sep=;\r\n" + text(table, ";", "\r\n")
    yield "bars.txt", text(table, "|")
    yield "tabs.tsv", text(table, "\t")
    yield "trailing.csv", text([[*row, ""] for row in table])
    yield "reversed.csv", text([row[::-1] for row in table])
    yield "title.csv", text([title, blank, *table])
    yield "bare_title.csv", "Survey of 2024\n\n" + text(table, ";")
    yield "empty_rows.csv", text([header, body[0], [], blank, *body[1:], blank, []])
    for encoding in ("utf-16", "utf-16-le", "utf-16-be", "utf-32"):
        yield f"{encoding}.csv", text(table, "\t", "\r\n").encode(encoding)


def make_sheet(path, table):
    """Cells that are numbers are stored as such. The first row of `table` becomes the header."""
    dataset = ogr.GetDriverByName(path.rpartition(".")[2].upper()).CreateDataSource(path)
    layer = dataset.CreateLayer("Sheet1", geom_type=ogr.wkbNone)
    for name, sample in zip(table[0], table[-1]):
        layer.CreateField(ogr.FieldDefn(name, ogr.OFTReal if isinstance(sample, float) else
                                        ogr.OFTString))
    for row in table[1:]:
        feature = ogr.Feature(layer.GetLayerDefn())
        for column, value in enumerate(row):
            feature[column] = value
        layer.CreateFeature(feature)
    return path


class Tables(ToolTest):
    def assert_wells(self, path, **parameters):
        with self.subTest(path):
            self.assertEqual(self.covers_of(path, ID_FIELD="name", GAP=200, UNITS="meters",
                                            **parameters), GROUPS)
            self.assertEqual(self.outcome.warnings, "")
            self.assertAlmostEqual(shapes("out.gpkg")[0].GetArea(), 1553, delta=3)

    def test_variants_of_a_table_of_wkt(self):
        for name, content in variants(POLYGONS):
            with self.subTest(name):
                self.assertEqual(self.covers_of(write(name, content), ID_FIELD="name"),
                                 [["a", "b"], ["c"]])
                self.assertEqual([shape.GetArea() for shape in shapes("out.gpkg")], [200, 100])

    def test_a_column_of_wkt_alone(self):
        for header in ("WKT\n", "WKT,\n"):
            self.assertEqual(self.covers_of(write("a.csv", header + text([[w] for w in THREE]))),
                             [[1, 2], [3]])

    def test_variants_of_a_table_of_degrees(self):
        for name, content in variants(POINTS):
            self.assert_wells(write(name, content))
        commas = [[cell.replace(".", ",") for cell in row] for row in POINTS]
        for separator in ";,\t":
            self.assert_wells(write("commas.csv", text(commas, separator)))
        for x, y in (("lon", "lat"), ("Long", "Lat"), ("LNG", "LAT"),
                     ("decimalLongitude", "decimalLatitude"), ("Longitude (°)", "Latitude (°)")):
            self.assert_wells(write("named.csv", text([["name", x, y], *POINTS[1:]])))

    def test_spreadsheets(self):
        for suffix in ("xlsx", "ods"):
            self.assert_wells(make_sheet(f"numbers.{suffix}", [POINTS[0], *WELLS]))
            self.assert_wells(
                make_sheet(f"title.{suffix}", [["Survey", "of", "2024"], [], *POINTS]))
            self.assertEqual(self.covers_of(make_sheet(f"wkt.{suffix}", POLYGONS), ID_FIELD="name"),
                             [["a", "b"], ["c"]])

    def test_other_names_and_systems(self):
        write("odd.csv", text([["name", "a", "b"], *POINTS[1:]]))
        self.assert_refused("set X_FIELD and Y_FIELD", "odd.csv")
        self.assert_refused("Set both", "odd.csv", X_FIELD="a")
        self.assert_refused("SOURCE_CRS", "odd.csv", X_FIELD="a", Y_FIELD="b", UNITS="meters")
        self.assert_wells("odd.csv", X_FIELD="a", Y_FIELD="b", SOURCE_CRS="EPSG:4326")
        write("grid.csv", "Easting;Northing\n500 000,5;6650000\n500010,5;6650000\n")
        self.assertEqual(self.covers_of("grid.csv", SOURCE_CRS="EPSG:32633", GAP=10), [[1, 2]])
        self.assertEqual(crs_of("out.gpkg").GetAuthorityCode(None), "32633")

    def test_encodings(self):
        write("ru.csv", "имя,lon,lat\nлес,15,60\n", "cp1251")
        self.assertEqual(self.covers_of("ru.csv", ID_FIELD="имя", ENCODING="CP1251"), [["лес"]])
        write("de.csv", "name,lon,lat\nMüller,15,60\n", "cp1252")
        self.assertEqual(self.covers_of("de.csv", ID_FIELD="name"), [["Müller"]])
        self.assertIn("ENCODING", self.outcome.warnings)

    def test_a_row_that_cannot_be_read_gives_its_line(self):
        start = 'Wells\n\nname,lon,lat\n"two\nlines",15,60\n'
        for row in ("b,15,north", "b,15,", "b,15", "b,15,5,60,5", "b,60,115", "b,15,nan",
                    '"b,15,60', "b\0,15,60"):
            with self.subTest(row):
                self.assert_refused("ine 6 ", write("bad.csv", start + row + "\n"))
        self.assert_refused("line 3 ", write("bad.csv", 'WKT,id\nPOINT (1 2),1\nPOINT (1,2\n'))

    def test_what_is_ambiguous_is_refused(self):
        self.assert_refused("several columns", write("a.csv", "lon,lat,latitude\n15,60,61\n"))
        self.assert_refused("thousands", write("b.csv", 'x,y\n"1,234","5,678"\n'))

    def test_a_row_with_no_place_is_counted(self):
        self.assertEqual(self.covers_of(write("a.csv", "id,lon,lat\na,,\nb,15,60\n")), [[2]])
        self.assertIn("Skipped 1 feature", self.outcome.warnings)
