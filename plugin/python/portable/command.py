"""Finds and starts the command for this platform. Needs no QGIS."""

from __future__ import annotations

import json
import os
import platform
import subprocess
import sys
import sysconfig
from pathlib import Path
from typing import IO, Any

from ..errors import Unusable

REBUILD = "build the plugin from its source, with scripts/install"
REINSTALL = "Install the plugin's ZIP again"


def platform_name() -> str:
    """That of this process, whose GDAL the command must load. The machine's may differ."""
    system = {"win32": "windows", "darwin": "macos"}.get(sys.platform, sys.platform)
    machine = sysconfig.get_platform().split("-")[-1] if system == "windows" else platform.machine()
    machine = {"amd64": "x86_64", "aarch64": "arm64"}.get(machine, machine)
    return f"{system}-{machine}" + ("" if sys.maxsize > 2**32 else "-32bit")


def environment_for(gdal: str, proj_folders: list[str]) -> dict[str, str]:
    """Gives the command this GDAL, the libraries beside it, and the data that PROJ uses here."""
    environment = dict(os.environ, CONVEX_COVER_GDAL=gdal)
    search_path = {"win32": "PATH", "darwin": "DYLD_FALLBACK_LIBRARY_PATH"}.get(sys.platform)
    if search_path:
        folders = os.path.dirname(gdal), environment.get(search_path)
        environment[search_path] = os.pathsep.join(filter(None, folders))
    if proj_folders:
        environment["PROJ_DATA"] = environment["PROJ_LIB"] = os.pathsep.join(proj_folders)
    return environment


class Command:
    def __init__(self, plugin_folder: Path) -> None:
        folder = plugin_folder / "bin" / platform_name()
        self.path = folder / ("convex-cover.exe" if sys.platform == "win32" else "convex-cover")
        if not folder.is_dir():
            held = ", ".join(sorted(each.name for each in plugin_folder.glob("bin/*"))) or "none"
            raise Unusable(f"This package of Convex Cover has no program for {folder.name}, only "
                           f"for: {held}. Install the ZIP for any QGIS if that has one, or "
                           f"{REBUILD}.")

    def describe(self) -> dict[str, Any]:
        """Its version and its tools."""
        with self.start("--json-usage", subprocess.PIPE) as process:
            usage, errors = process.communicate()
        try:
            return dict(json.loads(usage))
        except ValueError:
            cause = errors.decode("utf-8", "replace").strip() or f"status {process.returncode}"
            raise self._will_not_run(cause) from None

    def start(self, word: str, errors: int | IO[bytes],
              environment: dict[str, str] | None = None) -> subprocess.Popen[bytes]:
        """With no shell and no console window. All but `word` goes through the pipes."""
        try:
            # QGIS unpacks a ZIP without the right to execute.
            if not os.access(self.path, os.X_OK):
                self.path.chmod(self.path.stat().st_mode | 0o111)
            return subprocess.Popen(
                [str(self.path), word], env=environment, stdin=subprocess.PIPE,
                stdout=subprocess.PIPE, stderr=errors,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0))
        except OSError as error:
            raise self._will_not_run(error.strerror or str(error)) from error

    def _will_not_run(self, cause: str) -> Unusable:
        if not self.path.exists():
            return Unusable(f"Convex Cover's program {self.path} has gone. {REINSTALL}; if a virus "
                            "scanner removed the program, allow it there first.")
        remedy = {
            "win32": "Allow it in the virus scanner and in any policy on applications",
            "darwin": "Allow it in System Settings, under Privacy & Security",
        }.get(sys.platform, "It needs glibc 2.28, and a disk that is not mounted noexec")
        return Unusable(f"The system will not run Convex Cover's program {self.path} ({cause}). "
                        f"{remedy}. {REINSTALL} if it is damaged, or {REBUILD}.")
