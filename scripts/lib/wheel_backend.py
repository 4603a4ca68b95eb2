"""Makes the Python package's wheel. pip calls build_wheel(), and scripts/package runs this:

wheel_backend.py FOLDER DESCRIBING_COMMAND COMMAND..., for a wheel of each cross-built command.
"""

from __future__ import annotations

import base64
import configparser
import hashlib
import io
import json
import os
import re
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import zipfile
from pathlib import Path
from typing import Any

from render_functions import render

ROOT = Path(__file__).resolve().parents[2]
TAGS = {"linux-x86_64": "manylinux_2_28_x86_64", "linux-arm64": "manylinux_2_28_aarch64",
        "windows-x86_64": "win_amd64", "macos-x86_64": "macosx_11_0_x86_64",
        "macos-arm64": "macosx_11_0_arm64"}
# The QGIS plugin finds GDAL and the command in the same way.
SHARED = "errors.py", "portable/command.py", "portable/gdal_library.py"
# All that build_wheel() needs.
SOURCES = ("CMakeLists.txt", "LICENSE", "README.md", "cmake", "core", "metadata.txt", "plugin",
           "pyproject.toml", "resources", "scripts/lib/render_functions.py",
           "scripts/lib/wheel_backend.py")


def build_sdist(sdist_directory: str, config_settings: Any = None) -> str:
    name = f"convexcover-{_about()['version']}"
    files = {path.relative_to(ROOT).as_posix(): path.read_bytes()
             for each in SOURCES for path in [ROOT / each, *sorted((ROOT / each).rglob("*"))]
             if path.is_file() and "__pycache__" not in path.parts}
    with tarfile.open(Path(sdist_directory, f"{name}.tar.gz"), "w:gz") as archive:
        for path, data in {**files, "PKG-INFO": _metadata().encode()}.items():
            entry = tarfile.TarInfo(f"{name}/{path}")
            entry.size, entry.mtime = len(data), int((ROOT / "metadata.txt").stat().st_mtime)
            archive.addfile(entry, io.BytesIO(data))
    return f"{name}.tar.gz"


def build_wheel(wheel_directory: str, config_settings: Any = None,
                metadata_directory: Any = None) -> str:
    with tempfile.TemporaryDirectory() as build:
        subprocess.run(["cmake", "-S", ROOT, "-B", build, "-DCONVEX_COVER_PLUGIN=OFF",
                        "-DCMAKE_UNITY_BUILD=ON", "-DCMAKE_UNITY_BUILD_BATCH_SIZE=32"], check=True)
        subprocess.run(["cmake", "--build", build, "--config", "Release", "--target",
                        "convex_cover_bound", "--parallel", str(os.cpu_count())], check=True)
        command, = Path(build).glob("plugins/convex_cover/bin/*/convex-cover*")
        return write_wheel(Path(wheel_directory), command, command,
                           re.sub(r"\W", "_", sysconfig.get_platform())).name


def write_wheel(folder: Path, describing: Path, command: Path, platform: str) -> Path:
    usage = json.loads(subprocess.check_output([describing, "--json-usage"]))
    name = f"convexcover-{_about()['version']}"
    program = f"convexcover/bin/{command.parent.name}/{command.name}"
    texts = {
        "convexcover/__init__.py": render(usage), "convexcover/py.typed": "",
        "convexcover/portable/__init__.py": "",
        f"{name}.dist-info/METADATA": _metadata(),
        f"{name}.dist-info/WHEEL": ("Wheel-Version: 1.0\nGenerator: convexcover\n"
                                    f"Root-Is-Purelib: false\nTag: py3-none-{platform}\n"),
        f"{name}.dist-info/entry_points.txt": (
            "[console_scripts]\nconvex-cover = convexcover.program:main\n")}
    copies = {program: command, f"{name}.dist-info/LICENSE": ROOT / "LICENSE",
              **{f"convexcover/{each}": ROOT / "plugin/python" / each for each in SHARED},
              **{f"convexcover/{each.name}": each
                 for each in ROOT.glob("plugin/wheel/convexcover/*.py")}}
    files = {**{path: source.read_bytes() for path, source in copies.items()},
             **{path: text.encode() for path, text in texts.items()}}
    record = "".join(f"{path},sha256={_digest(data)},{len(data)}\n" for path, data in files.items())
    files[f"{name}.dist-info/RECORD"] = f"{record}{name}.dist-info/RECORD,,\n".encode()

    wheel = folder / f"{name}-py3-none-{platform}.whl"
    with zipfile.ZipFile(wheel, "w") as archive:
        for path, data in files.items():
            entry = zipfile.ZipInfo(path)
            entry.external_attr = (0o100755 if path == program else 0o100644) << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return wheel


def _about() -> configparser.SectionProxy:
    about = configparser.ConfigParser()
    about.read(ROOT / "metadata.txt", encoding="utf-8")
    return about["general"]


def _metadata() -> str:
    about = _about()
    return (f"Metadata-Version: 2.2\nName: convexcover\nVersion: {about['version']}\n"
            f"Summary: {about['description']}\nLicense: {about['license']}\n"
            "Classifier: Typing :: Typed\nRequires-Python: >=3.9\n"
            "Requires-Dist: geopandas>=1.0\nRequires-Dist: pyogrio>=0.8\n")


def _digest(data: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(data).digest()).rstrip(b"=").decode()


if __name__ == "__main__":
    into, describer, *commands = map(Path, sys.argv[1:])
    for each in commands:
        print(write_wheel(into, describer, each, TAGS[each.parent.name]))
