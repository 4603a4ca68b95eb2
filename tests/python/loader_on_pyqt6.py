"""Runs the built loader under PyQt6, against the real library and the real QGIS library.

The Qt6 build of QGIS has no Python bindings, so the few names that the loader takes from them are
stand-ins here. Usage: loader_on_pyqt6.py PLUGIN_FOLDER
"""

import ctypes
import importlib
import json
import sys
import unittest
from pathlib import Path
from typing import Any
from unittest import mock

from PyQt6 import QtCore, sip

PLUGIN = Path(sys.argv[1])
BUILD = json.loads((PLUGIN / "build.json").read_text())


def providers() -> list[str]:
    find_registry = ctypes.CDLL("libqgis_core.so")["_ZN14QgsApplication18processingRegistryEv"]
    find_registry.restype = ctypes.c_void_p
    registry: Any = sip.wrapinstance(find_registry(), QtCore.QObject)
    return [child.metaObject().className() for child in registry.children()]


class Loader(unittest.TestCase):
    def setUp(self) -> None:
        self.core = mock.Mock()
        self.core.Qgis.version.return_value = BUILD["qgis"] + "-Name"
        modules = {"qgis": mock.Mock(), "qgis.core": self.core, "qgis.PyQt": mock.Mock(),
                   "qgis.PyQt.QtCore": QtCore}
        self.enterContext(mock.patch.dict(sys.modules, modules))
        self.enterContext(mock.patch.object(sys, "path", [str(PLUGIN.parent), *sys.path]))
        self.loader = importlib.import_module(PLUGIN.name)
        self.iface = mock.Mock()
        self.plugin = self.loader.classFactory(self.iface)

    def test_loads_and_unloads_the_provider(self) -> None:
        for _ in range(2):
            self.plugin.initGui()
            self.assertEqual(providers(), ["QgsProcessingProvider"])
            self.plugin.unload()
            self.assertEqual(providers(), [])
        self.iface.messageBar.assert_not_called()

    def test_passes_over_a_build_for_qt5(self) -> None:
        portable = sys.modules[f"{PLUGIN.name}.portable.provider"] = mock.Mock()
        with mock.patch.object(json, "loads", return_value={**BUILD, "qt": 5}):
            self.plugin.initGui()
        self.assertEqual(providers(), [])
        portable.load_portable_provider.assert_called_once()
        message = self.core.QgsMessageLog.logMessage.call_args.args[0]
        self.assertRegex(message, "portable.*built for .* with Qt 5, and this is .* with Qt 6")


if __name__ == "__main__":
    application = QtCore.QCoreApplication([])
    print("PyQt", QtCore.PYQT_VERSION_STR)
    unittest.main(argv=sys.argv[:1], verbosity=2)
