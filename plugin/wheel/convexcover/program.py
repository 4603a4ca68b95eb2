"""Starts the command that comes with the package, on the GDAL that comes with pyogrio."""

from __future__ import annotations

import os
import signal
import subprocess
import sys
from pathlib import Path

import pyogrio
from pyogrio import _ogr

from .portable.command import Command, environment_for
from .portable.gdal_library import GdalLibrary

PROGRAM = str(Command(Path(__file__).parent).path)


def environment() -> dict[str, str]:
    beside = Path(pyogrio.__file__).parent
    variables = environment_for(GdalLibrary(_ogr.__file__).path,
                                [str(folder) for folder in beside.glob("proj_data")])
    if sys.platform == "win32":  # GDAL needs the C runtime, which may lie only beside Python.
        variables["PATH"] += os.pathsep + sys.base_prefix
    return {**variables, **{"GDAL_DATA": str(folder) for folder in beside.glob("gdal_data")}}


def main() -> None:
    """The command convex-cover."""
    if sys.platform != "win32":
        os.execve(PROGRAM, [PROGRAM, *sys.argv[1:]], environment())
    signal.signal(signal.SIGINT, lambda *_: None)  # The program hears Ctrl-C too, and cleans up.
    sys.exit(subprocess.call([PROGRAM, *sys.argv[1:]], env=environment()))
