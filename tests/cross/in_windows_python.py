"""Runs in Python for Windows: the parts of the portable provider that need no QGIS.

Its arguments are the folder that holds the plugin, and an unpacked wheel that holds GDAL.
"""

import ctypes
import os
import subprocess
import sys
import unittest
from pathlib import Path
from unittest import mock

PLUGINS, WHEEL = map(Path, sys.argv[1:])
sys.path.insert(0, str(PLUGINS))

from convex_cover.errors import Unusable  # noqa: E402
from convex_cover.portable.command import Command, environment_for  # noqa: E402
from convex_cover.portable.conversation import Conversation  # noqa: E402
from convex_cover.portable.gdal_library import GdalLibrary  # noqa: E402

LIBRARY, = WHEEL.glob("pyogrio.libs/gdal*.dll")
LOADED = ctypes.CDLL(str(LIBRARY))


class OnWindows(unittest.TestCase):
    def setUp(self):
        self.command = Command(PLUGINS / "convex_cover")
        self.gdal = GdalLibrary(sys.executable)

    def cover(self, output, cancel_at=None):
        source = {"text": os.path.abspath("îles.geojson"), "limit": -1, "layer": None,
                  "isSelection": False, "hasFilter": False}
        request = {"tool": "cover", "values": {}, "inputs": {"INPUT": source},
                   "outputs": {"OUTPUT": {"text": output, "isAppended": False,
                                          "isForProject": False}},
                   "projectLayers": {}, "threadLimits": [], "isInDesktop": False,
                   "isInBackground": False}
        provider = mock.Mock()
        provider.chosen_operation.return_value = {"definition": "", "isReversed": False}
        environment = environment_for(self.gdal.path, [str(WHEEL / "pyogrio/proj_data")])
        talk = Conversation(provider, lambda: mock.call(cancel_at) in provider.show_step.mock_calls)
        return talk.run(self.command, environment, self.gdal.options(), request)

    def test_finds_the_loaded_gdal_and_its_options(self):
        self.assertTrue(os.path.samefile(self.gdal.path, LIBRARY))
        LOADED.CPLSetConfigOption(b"A_SETTING", b"on")
        self.assertIn("A_SETTING=on", self.gdal.options())

    def test_describes_its_tools(self):
        self.assertEqual(self.command.path.parent.name, "windows-x86_64")
        self.assertEqual(self.command.describe()["tools"][0]["name"], "cover")

    def test_runs_with_no_console_window(self):
        with mock.patch.object(subprocess, "Popen", wraps=subprocess.Popen) as start:
            self.assertEqual(self.cover("côtes.gpkg")["scalars"], {"COVER_COUNT": 41})
        self.assertEqual(start.call_args.kwargs["creationflags"], subprocess.CREATE_NO_WINDOW)

    def test_a_cancel_changes_nothing(self):
        Path("old.geojson").write_text('{"type": "FeatureCollection", "features": []}')
        before = sorted(os.listdir()), Path("old.geojson").read_text()
        self.assertRaisesRegex(Unusable, "Cancelled", self.cover, "old.geojson", "Writing OUTPUT…")
        self.assertEqual((sorted(os.listdir()), Path("old.geojson").read_text()), before)

    def test_a_program_that_will_not_run(self):
        self.command.path = self.command.path.with_name("damaged.exe")
        self.command.path.write_bytes(b"MZ")
        self.assertRaisesRegex(Unusable, "will not run.*virus scanner", self.command.describe)


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1], verbosity=2)
