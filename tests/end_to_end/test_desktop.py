"""CONVEX_COVER_ZIP names the package to install. Without it, the built plugin is packed."""

import os
import shutil
from pathlib import Path

from harness import ISLANDS, ProcessTest, rows
from hosts import BUILD, ROOT


class Desktop(ProcessTest):
    maxDiff = None

    def in_desktop(self, script, **environment):
        here = Path(__file__).parent
        self.call("timeout", "400", "xvfb-run", "-a", ROOT / "scripts/lib/qgis-desktop",
                  here / script, ISLANDS=str(ISLANDS), PYTHONPATH=str(here), **environment)
        return (self.folder / "seen.txt").read_text().splitlines()

    def test_a_day_of_work(self):
        layers = [f"{name} in meters, drawn" for name in (
            "Covers", "Labelled input", "Simplified covers", "Separators", "Faults", "Pieces",
            "Routes", "Centroids")]
        choices = "['Units of the CRS', 'Meters on the ground']"
        self.assertEqual(self.in_desktop("working_in_desktop.py"), [
            f"Units of distance: {choices}", "degrees, with a warning", "meters", "feet", "meters",
            f"in a batch: {choices}", f"in a model: {choices}, Meters on the ground, meters",
            *layers, "EPSG gives meters", *(f"reopened: {layer}" for layer in layers)])

    def test_installing_running_upgrading_and_removing(self):
        package = os.environ.get("CONVEX_COVER_ZIP") or shutil.make_archive(
            self.folder / "plugin", "zip", BUILD / "plugins", "convex_cover")
        seen = self.in_desktop("installing_in_desktop.py", QGIS_PLUGINPATH="", PLUGIN_ZIP=package,
                               RENDERER=str(ROOT / "scripts/lib/render_repository.py"),
                               QGIS_CUSTOM_CONFIG_PATH=str(self.folder / "config"))
        loaded = "loaded: Covers 41 graduatedSymbol"
        self.assertEqual(seen, [
            "installed: ['cover', 'cover_statistics']", "unloaded: None", loaded, loaded,
            "upgradeable: 99.0 41", "removed: None False", "not installed: 99.1 41"])
        counts = [len(rows(self.folder / f"batch{gap}.gpkg", "cover_id")) for gap in (0, 100)]
        self.assertEqual(counts, [41, 1])
