"""Loads the Convex Cover provider, which is a C++ library beside this file."""

import ctypes
import json
import sys
from pathlib import Path
from typing import Any, Optional

from qgis.core import Qgis, QgsMessageLog
from qgis.PyQt.QtCore import qVersion

FOLDER = Path(__file__).resolve().parent
REMEDY = (
    "Install the package made for this QGIS, or rebuild the plugin from its source with "
    "scripts/install."
)


class LoadError(Exception):
    """The library cannot be used. The message names the cause and the remedy."""


def open_library() -> ctypes.CDLL:
    """Checks the versions first: a library built for another QGIS or Qt can crash this one."""
    try:
        build = json.loads((FOLDER / "build.json").read_text(encoding="utf-8"))
        built_for = f"QGIS {build['qgis']} with Qt {build['qt']}"
        running = f"QGIS {Qgis.version().split('-')[0]} with Qt {qVersion().split('.')[0]}"
        if built_for != running:
            raise LoadError(
                f"Convex Cover was built for {built_for}, but this is {running}. {REMEDY}"
            )
        library = ctypes.CDLL(str(FOLDER / build["library"]))
    except (OSError, ValueError, KeyError) as error:
        raise LoadError(f"Convex Cover cannot load its library: {error}. {REMEDY}") from error
    library.convex_cover_load.argtypes = [ctypes.c_char_p]
    library.convex_cover_load.restype = ctypes.c_bool
    library.convex_cover_unload.restype = None
    return library


class ConvexCoverPlugin:
    """The method names are those that QGIS calls."""

    def __init__(self, iface: Any) -> None:
        self._iface = iface
        self._library: Optional[ctypes.CDLL] = None

    def initProcessing(self) -> None:
        try:
            library = open_library()
            if not library.convex_cover_load(str(FOLDER).encode("utf-8")):
                raise LoadError(f"QGIS refused the Convex Cover provider. {REMEDY}")
            self._library = library
        except LoadError as error:
            self._report(str(error))

    def initGui(self) -> None:
        self.initProcessing()

    def unload(self) -> None:
        if self._library is not None:
            self._library.convex_cover_unload()
            self._library = None

    def _report(self, message: str) -> None:
        QgsMessageLog.logMessage(message, "Convex Cover", Qgis.MessageLevel.Critical)
        if self._iface is not None:
            self._iface.messageBar().pushCritical("Convex Cover", message)
        elif sys.__stderr__ is not None:
            print(message, file=sys.__stderr__, flush=True)


def classFactory(iface: Any) -> ConvexCoverPlugin:
    return ConvexCoverPlugin(iface)
