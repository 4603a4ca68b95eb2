"""The GDAL that this process has loaded. Needs no QGIS."""

from __future__ import annotations

import ctypes
import itertools
import os
import re
import sys
from contextlib import contextmanager
from typing import Any, Iterator

from ..errors import Unusable

ErrorHandler = ctypes.CFUNCTYPE(None, ctypes.c_int, ctypes.c_int, ctypes.c_char_p)
CE_FAILURE = 3
TO_UPDATE_VECTORS = 0x01 | 0x04


class GdalLibrary:
    def __init__(self, user: str) -> None:
        """`user` is the file of a loaded library that links GDAL."""
        path = _among_modules() if sys.platform == "win32" else _linked_by(user)
        if not path:
            raise Unusable("Convex Cover cannot find the GDAL library of this QGIS. Build the "
                           "plugin from its source, with scripts/install.")
        self.path = path
        self._library = ctypes.CDLL(path)
        self._library.CPLGetConfigOptions.restype = ctypes.POINTER(ctypes.c_char_p)

    def options(self) -> list[str]:
        """Its configuration, as KEY=VALUE. It may hold the password of a proxy."""
        options = self._library.CPLGetConfigOptions()
        texts = [text.decode("utf-8", "replace")
                 for text in itertools.takewhile(bool, options if options else [])]
        self._library.CSLDestroy(options)
        return texts

    def roll_back(self, database: str) -> None:
        """SQLite undoes a killed writer's work only for the next writer, and refuses readers."""
        self._library.GDALOpenEx.restype = ctypes.c_void_p
        with self.failures():
            dataset = self._library.GDALOpenEx(database.encode(), TO_UPDATE_VECTORS, *[None] * 3)
            if dataset:
                self._library.GDALClose(ctypes.c_void_p(dataset))

    @contextmanager
    def failures(self) -> Iterator[list[str]]:
        """Gathers those on this thread. QGIS ends a failed read as if it were complete."""
        found: list[str] = []

        def keep(severity: int, _: int, message: bytes) -> None:
            if severity >= CE_FAILURE:
                found.append(message.decode("utf-8", "replace").strip().rstrip("."))

        handler = ErrorHandler(keep)
        self._library.CPLPushErrorHandler(handler)
        try:
            yield found
        finally:
            self._library.CPLPopErrorHandler()


def _linked_by(user: str) -> str | None:
    """Other plugins may have loaded other copies, so it asks the linker which one `user` has."""
    function = getattr(ctypes.CDLL(user), "GDALAllRegister", None)
    place: Any = (ctypes.c_char_p * 4)()  # A Dl_info, which starts with the path.
    if function is None or not ctypes.CDLL(None).dladdr(function, place):
        return None
    return os.path.abspath(os.fsdecode(place[0]))


def _among_modules() -> str | None:
    """Another copy comes from a wheel, and then has a hash in its name."""
    system: Any = getattr(ctypes, "WinDLL")("kernel32")
    handle = ctypes.c_void_p
    system.GetProcAddress.restype = handle
    modules, size = (handle * 4096)(), ctypes.c_uint32()
    this_process = handle(-1)
    system.K32EnumProcessModules(this_process, modules, ctypes.sizeof(modules), ctypes.byref(size))
    paths: list[str] = []
    for module in modules:
        if module and system.GetProcAddress(handle(module), b"GDALAllRegister"):
            path = ctypes.create_unicode_buffer(32768)
            system.GetModuleFileNameW(handle(module), path, len(path))
            paths.append(path.value)
    paths.sort(key=lambda path: re.search(r"-[0-9a-f]{8,}\.dll$", path) is not None)
    return paths[0] if paths else None
