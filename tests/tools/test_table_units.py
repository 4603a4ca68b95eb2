"""A margin keeps its size, and a place its hemisphere, however a table writes them."""

from hosts import run_tool
from osgeo import gdal
from seeded import many_runs, seeded_random
from tool_test import ToolTest, convert, id_lists, make_layer, moved, shapes, write

ON_THE_GROUND = {"MARGIN_FIELD": "radius", "UNITS": "meters"}


def table(*lines, name="in.csv"):
    return write(name, "".join(f"{line}\n" for line in lines))


def discs():
    """The middle and the radius of each cover, in the order of the rows."""
    boxes = [shape.GetEnvelope() for _, shape in
             sorted(zip(id_lists("out.gpkg"), shapes("out.gpkg")), key=lambda pair: pair[0])]
    return [tuple(round(number / 2, 4) for number in (west + east, south + north, east - west))
            for west, east, south, north in boxes]


class Margins(ToolTest):
    def assert_radii(self, expected, source, **parameters):
        with self.subTest(parameters or open(source, errors="replace").read(200)):
            self.outcome = self.cover(source, **{**ON_THE_GROUND, **parameters})
            self.assertEqual([radius for *_, radius in discs()], expected)

    def test_a_row_of_units(self):
        source = table("name,lat,lon,radius", ",deg,deg,NM", "range,47,8,5", "field,47.5,8,2")
        self.assert_radii([9260, 3704], source)
        self.assertIn("are in NM, as the row of units says", self.outcome.log)
        self.assert_radii([3704], source + "|subset=name = 'field'", UNITS="meters")
        self.assert_refused("Line 3 of INPUT has “5” as its margin, in “radius”, which is in NM",
                            source, MARGIN_FIELD="radius")

    def test_a_thousands_separator(self):
        self.assert_radii([1500, 800], table("name;lat;lon;radius", "mast;47,1;8,1;1.500",
                                             "kite;47,5;8,2;800"))

    def test_a_decimal_point_that_nothing_bears_out_is_warned_of(self):
        for other, is_warned in (("800", True), ("0.5", False)):
            self.assert_radii([1.852, float(other)],
                              table("lat;lon;radius", "47;8;1.852", f"48;8;{other}"))
            self.assertEqual("Line 2 of INPUT has “1.852”" in self.outcome.warnings, is_warned)

    def test_a_unit_in_the_name_is_brought_to_that_of_the_crs(self):
        source = make_layer("in.gpkg", ["POINT (1000000 200000)"], "EPSG:2263", radius_km=[1.2])
        self.assert_radii([3937], source, MARGIN_FIELD="radius_km", UNITS="crs")

    @many_runs
    def test_each_place_for_a_unit(self):
        for name in ("radius_nm", "Radius (NM)", "radius [nautical miles]", "radiusNM", "RADIUSNM",
                     "radius in nmi", "nm_radius", "radius_nm_max", "Radius (NM) (max)"):
            self.assert_radii([9260], table(f"lat,lon,{name}", "47,8,5"), MARGIN_FIELD=name)
        for name in ("m", "mi", "yard_margin", "radius (max)", "buffer_100m", "draft"):
            self.assert_radii([5], table(f"lat,lon,{name}", "47,8,5"), MARGIN_FIELD=name)
        for lines in (("lat,lon,radius", "47,8,5 NM", "48,8,2km"),
                      ("lat,lon,radius,unit", "47,8,5,NM", "48,8,2,km"),
                      ("uomRadius,lat,lon,radius,height_unit", "NM,47,8,5,ft", "KM,48,8,2,ft"),
                      ("lat,lon,radius", ",,(km)", "47,8,5 NM", "48,8,2"),
                      ("unit,lat,lon,radius", "3rd wing,47,8,9260", "m,48,8,2000")):
            self.assert_radii([9260, 2000], table(*lines))
        self.assert_radii([2000], table("WKT,radius", ",km", "POINT (8 47),2"),
                          SOURCE_CRS="EPSG:4326")
        converted = convert(table("lat,lon,radius", "deg,deg,km", "47,8,2"), "in.gpkg")
        self.assert_radii([2000], converted, UNITS="meters")

    @many_runs
    def test_a_layer_with_no_crs(self):
        for x, radius in (("x", 2), ("x_km", 0.002)):
            self.assert_radii([radius], table(f"{x},y,r_m", "0,0,2"), MARGIN_FIELD="r_m",
                              UNITS="crs")
            self.assertEqual("taken to be in metres" in self.outcome.warnings, x == "x")
        self.assert_refused("SOURCE_CRS", table("x,y,r_km", "0,0,2"), MARGIN_FIELD="r_km")

    @many_runs
    def test_what_is_in_doubt_is_refused_with_its_cell(self):
        for words, *lines in (
                ("“sm”", "lat,lon,radius", "deg,deg,sm", "47,8,5"),
                ("“1000 m”", "lat,lon,radius", "deg,deg,1000 m", "47,8,5"),
                ("“cables”", "lat,lon,radius", "47,8,0", "48,8,5 cables"),
                ("both “km” and “NM”", "lat,lon,radius,unit", "47,8,1,m", "48,8,5 km,NM"),
                ("others are in NM", "lat,lon,radius", "47,8,5 NM", "48,8,2"),
                ("others are in NM", "lat,lon,radius,unit", "47,8,5,NM", "48,8,2,"),
                ("name that column radius_unit", "height,unit,lat,lon,radius", "1,m,47,8,5",
                 "90,ft,48,8,5"),
                ("thousands", "lat;lon;radius", "47;8;800", "48;8;1.500"),
                ("thousands", "lat;lon;radius", "47.5;8;2,5", "48;8;1.852"),
                ("is a unit", "lat,lon,radius", "47,8,5", ",,km", "48,8,2")):
            with self.subTest(lines):
                self.assert_refused(words, table(*lines), **ON_THE_GROUND)
                self.assert_refused("Line 3 of INPUT has", "in.csv", **ON_THE_GROUND)
        places = ["POINT (0 0)", "POINT (0 9000)"]
        self.assert_refused("Feature 1 of INPUT has “1.852”", make_layer(
            "in.gpkg", places, radius=["1.852", "2,5"]), **ON_THE_GROUND)
        self.assert_refused("“furlongs”", table("x,y,r (furlongs)", "0,0,1"),
                            MARGIN_FIELD="r (furlongs)")

    @many_runs
    def test_layers_that_differ_in_their_units(self):
        for name, unit in (("a", "km"), ("b", "NM")):
            source = table("lat,lon,radius", f"deg,deg,{unit}", "47,8,5", name=f"{name}.csv")
            gdal.VectorTranslate("in.ods", source, layerName=name,
                                 accessMode="update" if name == "b" else None)
        self.assert_refused("different in each layer", "in.ods", ALL_LAYERS=True, **ON_THE_GROUND)

    @many_runs
    def test_a_declared_type_does_not_hide_a_separator(self):
        write("in.csvt", "Real,Real,Real")
        self.assert_radii([1852], table("lat;lon;radius", "47,1;8,1;1.852"))


class Places(ToolTest):
    def assert_place(self, x, y, *lines, **parameters):
        with self.subTest(lines):
            self.cover(table(*lines), OUTPUT_POINTS="points.gpkg", **parameters)
            point, = shapes("points.gpkg")
            self.assertEqual((round(point.GetX(), 9), round(point.GetY(), 9)),
                             (round(x, 9), round(y, 9)))

    def test_a_hemisphere_in_the_row_of_units(self):
        self.assert_place(-9.1, 53.2, "name,latitude,longitude", ",deg N,deg W", "quay,53.2,9.1")

    def test_packed_degrees(self):
        self.assert_place(8 + 15.5 / 60, 47 + 12.5 / 60, "name,lat,lon", "mast,471230N,0081530E")

    @many_runs
    def test_other_headings(self):
        for units in ("°S,°W", "degrees_south,degrees_west", "S,W", "(deg. South),degW"):
            self.assert_place(-9.1, -53.2, "lat,lon", units, "53.2,9.1")
        for units in ("N/S,E/W", "degrees_north,degrees_east", "negative south,negative west"):
            self.assert_place(-9.1, 53.2, "lat,lon", units, "53.2,-9.1")
        self.assert_place(-9.1, -53.2, "Latitude (°S),lon_w", "53.2,9.1")
        self.assert_place(9.5, 53.5, "lat,lon", "deg min s,deg W", "53 30 0,9 30 E")
        self.assert_place(500000, 6650500, "x,y", "km,km", "500,6650.5", SOURCE_CRS="EPSG:32633")
        for lines in (("lat,lon", "4730S,00815W"), ("lat,lon", "S473000.0,W0081500.0"),
                      ("lat,N/S,lon,E/W", "4730.000,S,00815.000,W")):
            self.assert_place(-8.25, -47.5, *lines)

    @many_runs
    def test_what_is_in_doubt_is_refused(self):
        for words, *lines in (("minus sign", "lat,lon", "deg N,deg W", "53,-9"),
                              ("swapped", "lat,lon", "deg E,deg N", "53,9"),
                              ("“lon rad”", "lat,lon", "rad,rad", "0.9,0.1"),
                              ("having minutes", "lat,lon", "DD.MMSS,DDD.MMSS", "47.1230,8.1530"),
                              ("fewer digits", "lat,lon", "471230N,11530E"),
                              ("fewer digits", "lat,N/S,lon,E/W", "4712.5,N,115.5,E"),
                              ("no longitude", "lat,lon", "471230N,081530E"),
                              ("no latitude", "lat,lon", "476130N,0081530E"),
                              ("thousands", "x;y;height", "1.500;2.250;2,5")):
            with self.subTest(lines):
                self.assert_refused(words, table(*lines))


def spelled_scene(chance, scene):
    """Lines of a table of (longitude, latitude, metres), and the name of its column of margins.
    The angles are in whole multiples of 9 seconds, and so have four decimals."""
    separator, mark, group = chance.choice([(",", ".", ""), (";", ",", "."), (";", ",", " "),
                                            (";", ",", ""), ("\t", ".", ",")])

    def number(value):
        plain = f"{value:,.10f}".rstrip("0").rstrip(".")
        return plain.translate({ord(","): group, ord("."): mark})

    def angle(value, letters, width):
        letter, seconds = letters[value < 0], round(abs(value) * 3600)
        d, m, s = seconds // 3600, seconds // 60 % 60, seconds % 60
        return {"signed": number(value), "lettered": number(abs(value)) + letter,
                "in the row": number(abs(value)), "in the name": number(abs(value)),
                "sexagesimal": f"{d}°{m}′{s}″ {letter}",
                "packed": f"{d:0{width}}{m:02}{s:02}{letter}"}[angles]

    def length():
        metres, *words = chance.choice([(1, "m", "metres"), (1000, "km", "Kilometers"),
                                        (1852, "NM", "nautical miles"), (0.3048, "ft", "feet"),
                                        (1609.344, "mi", "miles")])
        return metres, chance.choice(words)

    angles = chance.choice(["signed", "lettered", "in the row", "in the name", "sexagesimal",
                            "packed"])
    units = chance.choice(["name", "row", "column", "cell"])
    common = length()
    letters = "EW"[scene[0][0] < 0], "NS"[scene[0][1] < 0]
    field = chance.choice(["radius ({})", "radius_{}"]).format(common[1])
    field = field if units == "name" else "r"
    rows = [[f"{name} (°{letter})" if angles == "in the name" else name
             for name, letter in zip(("Longitude", "Latitude"), letters)] + [field, "unit"]]
    if angles == "in the row" or units == "row":
        rows.append([f"deg {letter}" if angles == "in the row" else "deg" for letter in letters]
                    + [common[1] if units == "row" else "", ""])
    for x, y, radius in scene:
        metres, word = length() if units in ("column", "cell") else common
        rows.append([angle(x, "EW", 3), angle(y, "NS", 2),
                     number(radius / metres) + f" {word}" * (units == "cell"),
                     word * (units == "column")])
    order = chance.choice([(0, 1, 2, 3), (2, 3, 1, 0)])
    return [separator.join(row[i] for i in order) for row in rows], field


class Spellings(ToolTest):
    @many_runs
    def test_one_scene_gives_one_result_or_names_its_cell(self):
        chance, refused = seeded_random(), 0
        for _ in range(30):
            x, y = (chance.choice([-1, 1]) * (chance.randrange(6, 60, 6) + 1) for _ in "xy")
            scene = [(x + chance.choice([0, 0.125, 0.2575]), y + row / 2,
                      chance.choice([800, 1500, 1852, 2250, 9260])) for row in range(3)]
            zone = f"EPSG:{32600 + 100 * (y < 0) + int(x + 180) // 6 + 1}"
            lines, field = spelled_scene(chance, scene)
            outcome = run_tool("cover", INPUT=table(*lines), OUTPUT="out.gpkg", MARGIN_FIELD=field,
                               UNITS="meters", CRS=zone)
            if not outcome.ok:
                self.assertRegex(outcome.log, "Line . of INPUT has “.*thousands separator", lines)
                refused += 1
                continue
            self.assertEqual(len(discs()), len(scene), lines)
            for found, (x, y, radius) in zip(discs(), scene):
                place = moved(f"POINT ({x} {y})", "EPSG:4326", zone)[7:-1].split()[:2]
                for number, expected in zip(found, (*map(float, place), radius)):
                    self.assertAlmostEqual(number, expected, 3, lines)
        self.assertLess(refused, 6)
