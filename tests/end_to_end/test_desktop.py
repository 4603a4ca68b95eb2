"""CONVEX_COVER_ZIP names the package to install. Without it, the built plugin is packed."""

import os
import shutil
from pathlib import Path

from harness import BUILD, ISLANDS, ROOT, ProcessTest, rows


class Desktop(ProcessTest):
    def test_installing_running_upgrading_and_removing(self):
        package = os.environ.get("CONVEX_COVER_ZIP") or shutil.make_archive(
            self.folder / "plugin", "zip", BUILD / "plugins", "convex_cover")
        self.call(
            "timeout", "240", "xvfb-run", "-a", ROOT / "scripts/lib/qgis-desktop",
            Path(__file__).with_name("in_desktop.py"), QGIS_PLUGINPATH="", PLUGIN_ZIP=package,
            QGIS_CUSTOM_CONFIG_PATH=str(self.folder / "config"), ISLANDS=str(ISLANDS),
        )
        loaded = "loaded: Covers 41 graduatedSymbol"
        self.assertEqual((self.folder / "seen.txt").read_text().splitlines(), [
            "installed: ['cover', 'cover_statistics']", "unloaded: None", loaded, loaded,
            "upgraded: 99.0 41", "removed: None False"])
        counts = [len(rows(self.folder / f"batch{gap}.gpkg", "cover_id")) for gap in (0, 100)]
        self.assertEqual(counts, [41, 1])
