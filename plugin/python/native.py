"""Loads the C++ provider, which is a library in the plugin's folder."""

import ctypes
import json
import os
import tempfile
from pathlib import Path
from typing import Callable

from qgis.core import Qgis
from qgis.PyQt.QtCore import qVersion

from .errors import Unusable


def _open_library(path: Path) -> ctypes.CDLL:
    """The plugin manager upgrades by writing over each file, which would crash a QGIS that runs
    code from it. So this maps a copy that has no name."""
    if os.name != "posix" or not os.access(path.parent, os.W_OK):
        return ctypes.CDLL(str(path))
    with tempfile.NamedTemporaryFile(dir=path.parent, prefix=".loading-") as copy:
        copy.write(path.read_bytes())
        copy.flush()
        return ctypes.CDLL(copy.name)


def load_native_provider(folder: Path) -> Callable[[], None]:
    """Returns what unloads it. A library for another QGIS or Qt could crash this one."""
    if not (folder / "build.json").exists():
        raise Unusable("this package holds no C++ provider")
    try:
        build = json.loads((folder / "build.json").read_text(encoding="utf-8"))
        built_for = f"QGIS {build['qgis']} with Qt {build['qt']}"
        running = f"QGIS {Qgis.version().split('-')[0]} with Qt {qVersion().split('.')[0]}"
        if built_for != running:
            raise Unusable(f"the C++ provider was built for {built_for}, and this is {running}")
        library = _open_library(folder / build["library"])
    except (OSError, ValueError, KeyError) as error:
        raise Unusable(f"the C++ provider does not load: {error}") from error
    library.convex_cover_load.argtypes = [ctypes.c_char_p]
    library.convex_cover_load.restype = ctypes.c_bool
    library.convex_cover_unload.restype = None
    if not library.convex_cover_load(str(folder).encode("utf-8")):
        raise Unusable("QGIS refused the C++ provider")
    return library.convex_cover_unload
