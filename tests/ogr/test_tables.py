"""Tables of points and of WKT, as people save them."""

from osgeo import ogr
from samples import WELLS
from seeded import many_runs
from tool_test import THREE, ToolTest, crs_of, id_lists, shapes, write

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
    yield "comments.csv", f'# {", ".join(header)}, "so" ordered\n# by hand, "2024\n{plain}# end\n'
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

    @many_runs
    def test_text_cells_of_a_sheet_stay_text(self):
        for suffix in ("xlsx", "ods"):
            for ids in (["12.1", "12.10"], ["12", "13"], [1.0, 2.5]):
                table = [["parcel", "x", "y"], *([each, 0.0, 0.0] for each in ids)]
                self.assertEqual(self.covers_of(make_sheet(f"{ids}.{suffix}", table),
                                                ID_FIELD="parcel"), [ids])

    @many_runs
    def test_declared_types_options_and_filters(self):
        write("a.csv", "n,code,e,s\n7,7,1,2\n8,x,3,4\n")
        write("a.csvt", "Integer,Integer,CoordX,CoordY\n")
        self.assertEqual(self.covers_of("a.csv", ID_FIELD="n"), [[7], [8]])
        self.assertEqual(self.covers_of("a.csv", ID_FIELD="code"), [["7"], ["x"]])
        self.assertEqual(self.covers_of("a.csv|subset=n > 7 OR FID = 5"), [[2]])
        options = ("HEADERS=NO", "AUTODETECT_TYPE=YES", "X_POSSIBLE_NAMES=*_2",
                   "Y_POSSIBLE_NAMES=field_3")
        source = "|option:".join([write("b.csv", "7,1,2\n8,3,4\n"), *options])
        self.assertEqual(self.covers_of(source, ID_FIELD="field_1"), [[7], [8]])


class Guesses(ToolTest):
    def points_of(self, *lines, **parameters):
        """In the order of the rows. Sets self.outcome."""
        self.outcome = self.cover(write("t.csv", "".join(f"{line}\n" for line in lines)),
                                  OUTPUT_POINTS="p.gpkg", **parameters)
        self.doubts = [line for line in self.outcome.warnings.splitlines()
                       if "No cover is a polygon" not in line]
        return [(round(point.GetX(), 9), round(point.GetY(), 9)) for _, point in
                sorted(zip(id_lists("p.gpkg"), shapes("p.gpkg")), key=lambda pair: pair[0])]

    def assert_points(self, expected, *lines, doubt=None):
        with self.subTest(lines):
            self.assertEqual(self.points_of(*lines), expected)
            self.assertEqual([doubt in each for each in self.doubts] if doubt else self.doubts,
                             [True] if doubt else [])

    def test_stray_quotes(self):
        self.assert_points([(8.5, 47.1), (8.6, 47.2), (8.5, 47.3), (8.7, 47.4)],
                           "id\tlocality\tdecimalLatitude\tdecimalLongitude",
                           'a\t"Old mill\t47.1\t8.5', "b\tpond\t47.2\t8.6",
                           'c\tpost 12"\t47.3\t8.5', 'd\t"The" ford\t47.4\t8.7')
        self.assert_points([(8, 49), (8, 50)], "name,lat,lon", '"a,47,8', 'b 12",49,8',
                           '"c, d",50,8', doubt="Line 2 of INPUT opens a quoted value")
        self.assert_points([(1, 2)], "x,y,note", '1,2,"see\na;lon;lat;b"')
        self.assert_refused("line 2 opens a quote", write("cut.csv", 'x,y,name\n1,2,"Old mi'))

    @many_runs
    def test_angles(self):
        spellings = {"47°15'00\"N;8°30'00\"E": (8.5, 47.25), "33.5S;70.5W": (-70.5, -33.5),
                     "S 33 15,0;W70° 15′": (-70.25, -33.25), "1d30m36s;2d30m36sW": (-2.51, 1.51),
                     "-0:30;-7:30:00": (-7.5, -0.5), "5-30-00 south;9º 0' 36'' e": (9.01, -5.5)}
        self.assert_points(list(spellings.values()), "lat;lon", *spellings)
        for row in ("8E,47N", "47 61,8", "-47N,8", "47.5 30,8", "47°30\",8", "47,8°30'15S"):
            self.assert_refused("Line 2 ", write("bad.csv", f"lat,lon\n{row}\n"))

    @many_runs
    def test_angles_in_several_columns(self):
        self.assert_points([(70.6, 33.5), (70.2, -33.75)], "id,lat_deg,lat_min,lon_deg,lon_min",
                           "a,33,30,70,36", "b,-33,45,70,12")
        self.assert_points([(-70.51, -33.5)], "lat_d,lat_m,lat_s,lat_h,lon_d,lon_m,lon_s,lon_h",
                           "33,30,,S,70,30,36,W")
        for header in ("LATITUDE,N/S,LONGITUDE,E/W", "lat,a,lon,b"):
            self.assert_points([(-70.5, -33.5)], header, "33.5,S,70.5,W")
        self.assert_points([(8.5, 47.5)], "lat,lat_min,lon,lon_min", "47.5,40,8.5,8")
        self.assert_points([(8, 47)], "lat,size,lon", "47,S,8", doubt="may hold hemispheres")

    @many_runs
    def test_rows_that_may_be_no_points(self):
        self.assert_points([(8.5, 47.1), (12, 8.6)], "id,name,lat,lon,height", "a,mill,47.1,8.5,10",
                           "b,47.2,8.6,12", doubt="line 3")
        start, points = ("id,lat,lon", "a,7.1,8.5", "b,7.2,8.6"), [(8.5, 7.1), (8.6, 7.2)]
        self.assert_points(points, *start, "Total,14.3,17.1", doubt="Line 4")
        self.assert_points([*points, (17.1, 14.3)], *start, ",14.3,17.1", doubt="Line 4")
        self.assert_points([*points, (0, 0)], *start, "c,0,0", doubt="Line 4")
        self.assert_points(points, *start, "c,NA,NA", "d,-999,-999", "e,\\N,null",
                           doubt="Skipped 3 features")
        self.assert_points(points, start[0], ",degrees_north,degrees_east", *start[1:])

    def test_a_column_of_geometries_or_of_their_kind(self):
        self.assert_points([(7.1, 43.1)], "id,geometry,lon,lat", "a,Point,7.1,43.1")
        point = ogr.CreateGeometryFromWkt("POINT (9 48)").ExportToWkb(ogr.wkbNDR).hex()
        self.assert_points([(8.5, 47.1), (9, 48)], "id,geom", "a,SRID=4326;POINT(8.5 47.1)",
                           f"b,0101000020E6100000{point[10:]}")
        self.assertEqual(crs_of("p.gpkg").GetAuthorityCode(None), "4326")
        self.assert_points([(1, 2)], "geom;n", '{"type": "Point", "coordinates": [1, 2]};1')
        self.assert_refused("Line 3 of INPUT has SRID 3857", write(
            "two.csv", "n,geom\n1,SRID=4326;POINT(1 2)\n2,SRID=3857;POINT(1 2)\n"))
