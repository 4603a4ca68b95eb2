import re
import signal
import subprocess
import time
from pathlib import Path

from harness import ISLANDS, QGIS_PROCESS, ROOT, ProcessTest, rows, shapes
from osgeo import ogr

RELEASED = Path(__file__).with_name("released")  # Of 1.0.0, unless named for another release.
MODELS = ROOT / "resources/models"
SQUARES = (
    ("POLYGON((0 0,2 0,2 2,0 2,0 0))", {"name": "a", "height": 3}),
    ("POLYGON((2 2,4 2,4 4,2 4,2 2))", {"name": "b", "height": 5}),
    ("POLYGON((10 0,12 0,12 2,10 2,10 0))", {"name": "c", "height": 7}),
)


class Runs(ProcessTest):
    def test_solomon_islands(self):
        self.assertEqual(self.cover(INPUT=ISLANDS, OUTPUT="out.gpkg")["COVER_COUNT"], 41)
        covers = shapes(self.folder / "out.gpkg")
        self.assertEqual(sum(c.GetGeometryRef(0).GetPointCount() - 1 for c in covers), 283)
        self.assertEqual(max(rows(self.folder / "out.gpkg", "n_sources")), (4,))

    def test_an_error_exits_non_zero(self):
        source = self.geojson(*SQUARES)
        self.assertIn("would overwrite INPUT", self.refusal(INPUT=source, OUTPUT=source))
        self.assertEqual(len(rows(source, "name")), 3)


class Models(ProcessTest):
    @classmethod
    def setUpClass(cls):
        """QGIS 3.22 puts the step's name before that of an output, and later versions do not."""
        super().setUpClass()
        usage = subprocess.check_output([QGIS_PROCESS, "help", "convexcover:cover_statistics"],
                                        env=cls.environment, text=True)
        cls.spelling = re.search(r"^(\S*statistics): ", usage, re.M | re.I)[1]

    def run_model(self, model, features=SQUARES, **parameters):
        file = model if isinstance(model, Path) else MODELS / f"{model.split(':')[1]}.model3"
        outputs = re.findall(r'name="(\w+:(\w+))"', file.read_text("utf-8"))
        for name in parameters.pop("outputs"):
            whole, own = next(each for each in outputs if each[1].lower() == name)
            spelled = {"join:Statistics": whole, "Statistics": own, "statistics": name}
            parameters[spelled[self.spelling]] = self.folder / f"{name}.gpkg"
        source = features if isinstance(features, Path) else self.geojson(*features)
        done = self.call(*self.command(model, input=source, **parameters))
        self.assertNotIn("Aliases are not", done.stdout + done.stderr)

    def test_between_native_algorithms(self):
        self.run_model(Path(__file__).with_name("between_natives.model3"), outputs=["centres"])
        centres = self.folder / "centres.gpkg"
        self.assertEqual(rows(centres, "source_ids"), [('["a","b"]',), ('["c"]',)])
        self.assertEqual([c.GetPoint_2D() for c in shapes(centres)], [(2, 2), (11, 1)])

    def test_statistics_example(self):
        for model, gap, expected in (
                (RELEASED / "cover_statistics.model3", {}, [(2, 8, 4), (1, 7, 7)]),
                (RELEASED / "cover_statistics_1.2.0.model3", {}, [(2, 8, 4), (1, 7, 7)]),
                ("convexcover:cover_statistics", {"gap": 7, "meters": "true"}, [(3, 15, 5)])):
            self.run_model(model, field="height", outputs=["statistics"], **gap)
            self.assertEqual(rows(self.folder / "statistics.gpkg", "n_sources", "sum", "mean"),
                             expected)

    def test_statistics_with_no_field(self):
        larger = "POLYGON((2 2,5 2,5 5,2 5,2 2))", {"name": "b", "height": 5}
        self.run_model("convexcover:cover_statistics", [SQUARES[0], larger, SQUARES[2]],
                       outputs=["statistics"])
        (area, share, largest), alone = rows(self.folder / "statistics.gpkg", "source_area",
                                             "fill_share", "largest_source_id")
        self.assertEqual((area, str(largest), alone[:2], str(alone[2])), (13, "1", (4, 1), "2"))
        self.assertAlmostEqual(share, 13 / 19)
        self.assertEqual(rows(self.folder / "statistics.gpkg", "cover_id"), [(1,), (2,)])

    def test_statistics_of_an_invalid_geometry(self):
        bow = "POLYGON((20 0,22 2,22 0,20 2,20 0))", {"name": "d", "height": 1}
        self.run_model("convexcover:cover_statistics", [bow], field="height",
                       outputs=["statistics"])
        self.assertEqual(rows(self.folder / "statistics.gpkg", "sum"), [(1,)])

    def test_obstacles_example(self):
        for model, waypoints in ((RELEASED / "path_planning_obstacles.model3", 9),
                                 (MODELS / "path_planning_obstacles.model3", 8)):
            self.run_model(model, clearance=1, passage=3.9, outputs=["obstacles", "waypoints"])
            first, second = shapes(self.folder / "obstacles.gpkg")
            self.assertEqual(first.Distance(second), 4)
            self.assertEqual(second.GetEnvelope(), (9, 13, -1, 3))
            self.assertEqual(rows(self.folder / "waypoints.gpkg", "cover_id").count((2,)),
                             waypoints)

    def test_the_planner_gets_the_pieces_of_the_tutorial(self):
        town = ROOT / "resources/town.geojson"
        self.process("convexcover:decompose", INPUT=town, MARGIN=2, TOLERANCE=1, MAX_CORNERS=8,
                     SEGMENTS=2, UNITS="meters", OUTPUT="pieces.gpkg")
        # QGIS 3.22 gives a model no default for what is left out, so its steps have them too.
        self.run_model("convexcover:planner_obstacles", town,
                       outputs=["obstacles", "planes", "faults"])
        pieces = shapes(self.folder / "pieces.gpkg")
        self.assertEqual([*map(str, shapes(self.folder / "obstacles.gpkg"))], [*map(str, pieces)])
        self.assertEqual(len(rows(self.folder / "planes.gpkg")),
                         sum(each.GetGeometryRef(0).GetPointCount() - 1 for each in pieces))
        self.assertEqual(rows(self.folder / "faults.gpkg"), [])

    def test_obstacles_that_leave_a_harbour_open(self):
        harbour = "POLYGON((0 0,30 0,30 30,20 30,20 10,10 10,10 30,0 30,0 0))", {}
        for model, repeats in ((RELEASED / "path_planning_obstacles_1.2.0.model3", True),
                               ("convexcover:path_planning_obstacles", False)):
            self.run_model(model, [harbour], tolerance=1, outputs=["obstacles", "waypoints"])
            obstacles = shapes(self.folder / "obstacles.gpkg")
            berth = ogr.Geometry(wkt="POINT (15 20)")
            self.assertEqual([each.Intersects(berth) for each in obstacles], [False] * 3)
            corners = [p for each in obstacles for p in each.GetGeometryRef(0).GetPoints()[1:]]
            self.assertCountEqual([p.GetPoint_2D() for p in shapes(self.folder / "waypoints.gpkg")],
                                  corners if repeats else set(corners))

    def test_obstacles_with_few_corners(self):
        self.run_model("convexcover:path_planning_obstacles", max_corners=4,
                       outputs=["obstacles", "waypoints"])
        self.assertEqual(rows(self.folder / "waypoints.gpkg", "cover_id"), [(1,)] * 4 + [(2,)] * 4)


class Interruptions(ProcessTest):
    def setUp(self):
        super().setUp()
        self.town("in.gpkg", 60000)
        self.cover(INPUT=ISLANDS, OUTPUT="out.fgb")
        self.earlier = (self.folder / "out.fgb").read_bytes()

    def interrupt_while_writing(self, number):
        command = self.command("convexcover:cover", INPUT="in.gpkg", OUTPUT="out.fgb",
                               LABELLED="labelled.geojson")
        with subprocess.Popen(command, env=self.environment, cwd=self.folder,
                              stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
            while process.poll() is None and not list(self.folder.glob(".convex*/new/*")):
                time.sleep(0.005)
            process.send_signal(number)
            self.assertNotEqual(process.wait(timeout=120), 0)
        self.assertEqual((self.folder / "out.fgb").read_bytes(), self.earlier)
        return sorted(path.name for path in self.folder.iterdir())

    def test_ctrl_c_leaves_nothing(self):
        self.assertEqual(self.interrupt_while_writing(signal.SIGINT), ["in.gpkg", "out.fgb"])

    def test_a_kill_leaves_only_a_folder_named_partial(self):
        left = self.interrupt_while_writing(signal.SIGKILL)
        self.assertEqual([n for n in left if "partial" not in n], ["in.gpkg", "out.fgb"])

    def test_a_job_that_does_not_fit_in_memory(self):
        command = self.command("convexcover:cover", INPUT="in.gpkg", OUTPUT="out.fgb", MARGIN=0.01,
                               SEGMENTS=1000)  # The margins take 3.8 GB.
        done = self.call("sh", "-c", 'ulimit -v 2500000; exec "$0" "$@"', *command, ok=False)
        self.assertIn("Out of memory. Take the layer in parts", done.stdout + done.stderr)
        self.assertEqual((self.folder / "out.fgb").read_bytes(), self.earlier)
        self.assertEqual(sorted(p.name for p in self.folder.iterdir()), ["in.gpkg", "out.fgb"])

    def test_a_disk_that_really_fills(self):
        if subprocess.run(["unshare", "--mount", "true"], capture_output=True).returncode:
            self.skipTest("mounting a small disk needs root")
        script = """mkdir disk; mount -t tmpfs -o size=600k tmpfs disk
            for suffix in gpkg fgb geojson csv shp; do
              "$0" run convexcover:cover -- INPUT=in.gpkg OUTPUT=disk/o.$suffix >log 2>&1 && exit 1
              grep -q "Could not write OUTPUT" log && echo $suffix
              test -z "$(ls -A disk)"
            done"""
        done = self.call("unshare", "--mount", "sh", "-ec", script, QGIS_PROCESS)
        self.assertEqual(done.stdout.split(), ["gpkg", "fgb", "geojson", "csv", "shp"])
