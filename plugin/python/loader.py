"""Chooses a provider, and says which."""

from __future__ import annotations

import os
import sys
from pathlib import Path
from typing import Any, Callable

from qgis.core import Qgis, QgsMessageLog
from qgis.PyQt.QtCore import QCoreApplication

from .errors import Unusable
from .native import load_native_provider

FOLDER = Path(__file__).resolve().parent
TITLE = "Convex Cover"


def _name_widgets(widget_type: str) -> None:
    """Tells either provider the name of the factory, or "plain" if dialog.py is of no use. A
    parameter that named a factory or a class that is not there would get no widget at all."""
    QCoreApplication.instance().setProperty("convexCoverWidgetType", widget_type)


class ConvexCoverPlugin:
    """The method names are those that QGIS calls."""

    def __init__(self, iface: Any) -> None:
        self._iface = iface
        self._unload: Callable[[], None] | None = None
        self._factory: Any = None

    def initProcessing(self) -> None:
        if self._unload is not None:
            return
        try:
            QgsMessageLog.logMessage(self._load(), TITLE, Qgis.MessageLevel.Info)
        except Unusable as error:
            self._report(str(error))

    def initGui(self) -> None:
        self.initProcessing()
        try:
            from .dialog import register_factory
            self._factory = self._factory or register_factory()
            _name_widgets(self._factory.parameterType() if self._factory else "")
        except Exception as error:
            QgsMessageLog.logMessage(f"The dialogs have plain widgets: {error!r}", TITLE)
            _name_widgets("plain")

    def unload(self) -> None:
        _name_widgets("")
        if self._factory is not None:
            from .dialog import remove_factory
            remove_factory(self._factory)
            self._factory = None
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
