"""Runs the named files of the working folder, or all of them, as unittest does. It lists each skip,
and fails on one that this setting does not call for. If nothing else ran, the status is 77.

With CONVEX_COVER_SAMPLE set, a suite that runs whole elsewhere runs only the first case of each
class: see takes_sample()."""

import atexit
import inspect
import os
import re
import sys
import unittest
from pathlib import Path

from osgeo import gdal

IS_PORTABLE = bool(os.environ.get("CONVEX_COVER_PORTABLE"))
IN_QGIS = os.environ.get("CONVEX_COVER_HOST") == "qgis"
HAS_OTHER_GDAL = "CONVEX_COVER_COMMAND" in os.environ

# A pattern of a reason, and whether it can be true here.
EXPECTED = {
    "CONVEX_COVER_DATA": True,
    "the C\\+\\+ provider starts no program": not IS_PORTABLE,
    "needs both providers": not IS_PORTABLE or "CONVEX_COVER_ZIP" in os.environ,
    "the command": IN_QGIS,
    "this QGIS has no|QGIS 3.22 ships": True,
    "this GDAL": HAS_OTHER_GDAL or not gdal.GetDriverByName("Parquet"),
    "a sanitizer": "CONVEX_COVER_SANITIZED" in os.environ,
    "needs root": os.geteuid() != 0,
}


class SampleLoader(unittest.TestLoader):
    def getTestCaseNames(self, case):
        methods = {name: getattr(case, name) for name in super().getTestCaseNames(case)}
        return sorted(methods, key=lambda name: (
            getattr(methods[name], "__unittest_skip__", False),
            inspect.unwrap(methods[name]).__code__.co_firstlineno))[:1]


def takes_sample(names):
    """Hosts differ in how they pass parameters, layers and results, which tests/python, tests/hosts
    and the day in Desktop check. Sanitizers reach the geometry through tests/core and tests/hosts,
    and run the readers' suites in tests/ogr whole."""
    folder = Path.cwd().name
    if "CONVEX_COVER_SANITIZED" in os.environ:
        return folder == "tools"
    if IS_PORTABLE:
        return folder not in ("python", "hosts") and names != ["test_desktop"]
    return IN_QGIS and folder in ("tools", "ogr")


def main():
    sys.path.insert(0, os.getcwd())
    names = [Path(name).stem for name in sys.argv[1:] or sorted(Path().glob("test_*.py"))]
    is_sample = "CONVEX_COVER_SAMPLE" in os.environ and takes_sample(names)
    if not is_sample:
        os.environ.pop("CONVEX_COVER_SAMPLE", None)  # A long case may look at it, and do less.
    loader = SampleLoader() if is_sample else unittest.TestLoader()
    result = unittest.TextTestRunner(verbosity=2).run(loader.loadTestsFromNames(names))
    failed = not result.wasSuccessful() or not (result.testsRun or result.skipped)
    for test, reason in result.skipped:
        is_expected = any(holds and re.search(words, reason) for words, holds in EXPECTED.items())
        print("Skipped:" if is_expected else "UNEXPECTED SKIP:", f"{reason} ({test.id()})")
        failed |= not is_expected
    return 1 if failed else 77 if len(result.skipped) >= result.testsRun else 0


if __name__ == "__main__":
    status = main()
    if "qgis.core" in sys.modules:  # PyQt6 can crash while Python shuts down.
        atexit._run_exitfuncs()
        sys.stdout.flush()
        os._exit(status)
    sys.exit(status)
