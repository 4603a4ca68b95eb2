"""The manual's way to cover a layer in partitions, on a local Dask cluster."""

import subprocess
import sys

import convexcover
import geopandas
import manual
import numpy
import shapely
from package_test import ISLANDS, MANUAL, PackageTest, needs

SEED = 20261225


def content(covers):
    return sorted(zip(covers.geometry.to_wkb(), map(sorted, covers.source_ids)))


class Dask(PackageTest):
    def test_the_package_does_not_need_it(self):
        subprocess.run([sys.executable, "-c", "import sys; sys.modules['dask'] = None; "
                        "import convexcover; convexcover.cover([(0, 0)], margin=1)"], check=True)

    @needs("dask_geopandas")
    def test_partitions_give_the_covers_of_one_run(self):
        from dask.distributed import Client
        from dask_geopandas import from_geopandas

        example = manual.examples_in(MANUAL)[-1]
        gathered = []

        class Watched:
            def cover(frame, **options):
                gathered.append(len(frame) * ("ids_are_lists" in options))
                return convexcover.cover(frame, **options)

        names = {"__name__": "example", "convexcover": Watched}
        exec(example.code, names)
        print("seed", SEED)
        chance = numpy.random.default_rng(SEED)
        starts = chance.uniform(0, 1000, (3000, 2))
        starts = starts[starts[:, 0].argsort()]
        sticks = shapely.linestrings(numpy.stack(
            [starts, starts + chance.uniform(-12, 12, starts.shape)], axis=1))
        # The two long lines merge across partitions, and only their hull reaches the point.
        reached = shapely.from_wkt(["LINESTRING (0 0, 60 0)", "POINT (30 20)",
                                    "LINESTRING (59 -1, 61 99)", "LINESTRING (200 0, 201 0)"])
        with Client(n_workers=2, threads_per_worker=2, dashboard_address=None):
            for shapes, partitions, options in ((reached, 2, {}), (sticks, 5, {}),
                                                (sticks, 5, dict(gap=1.5, margin=0.5))):
                frame = geopandas.GeoDataFrame(geometry=shapes, crs=32633)
                gathered.clear()
                covers = names["cover_in_parts"](from_geopandas(frame, partitions), **options)
                expected = convexcover.cover(frame, **options)
                self.assertEqual(content(covers.compute()), content(expected))
                self.assertGreater(len(gathered), 1, "no merged cover reached another")
                self.assertLess(max(gathered), max(4, len(expected) / 3))
            islands = from_geopandas(geopandas.read_file(ISLANDS), 4)
            self.assertEqual(f"{len(names['cover_in_parts'](islands))} covers\n",
                             example.printed)
