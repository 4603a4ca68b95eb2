"""Chooses a provider, and says which."""

from __future__ import annotations

import os
import sys
from pathlib import Path
from typing import Any, Callable

from qgis.core import Qgis, QgsMessageLog

from .errors import Unusable
from .native import load_native_provider

FOLDER = Path(__file__).resolve().parent
TITLE = "Convex Cover"


class ConvexCoverPlugin:
    """The method names are those that QGIS calls."""

    def __init__(self, iface: Any) -> None:
        self._iface = iface
        self._unload: Callable[[], None] | None = None

    def initProcessing(self) -> None:
        if self._unload is not None:
            return
        try:
            QgsMessageLog.logMessage(self._load(), TITLE, Qgis.MessageLevel.Info)
        except Unusable as error:
            self._report(str(error))

    def initGui(self) -> None:
        self.initProcessing()

    def unload(self) -> None:
        if self._unload is not None:
            self._unload()
            self._unload = None

    def _load(self) -> str:
        """Returns the line for the log."""
        reason = "CONVEX_COVER_PORTABLE is set"
        if os.environ.get("CONVEX_COVER_PORTABLE", "") in ("", "0"):
            try:
                self._unload = load_native_provider(FOLDER)
                return "Using the C++ provider."
            except Unusable as error:
                reason = str(error)
        from .portable.provider import load_portable_provider
        self._unload = load_portable_provider(FOLDER, in_desktop=self._iface is not None)
        return f"Using the portable provider, since {reason}."

    def _report(self, message: str) -> None:
        QgsMessageLog.logMessage(message, TITLE, Qgis.MessageLevel.Critical)
        if self._iface is not None:
            self._iface.messageBar().pushCritical(TITLE, message)
        elif sys.__stderr__ is not None:
            print(message, file=sys.__stderr__, flush=True)
