"""The ways to run a tool, behind one call. CONVEX_COVER_HOST names the one that a suite uses."""

import functools
import json
import os
import re
import subprocess
import sys
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("CONVEX_COVER_BUILD", ROOT / "build"))
COMMAND = Path(os.environ.get("CONVEX_COVER_COMMAND", BUILD / "bin/convex-cover"))


@dataclass
class Outcome:
    """In `log` and `warnings`, a parameter has its name, such as GAP, in every host."""

    ok: bool
    log: str
    warnings: str
    figures: dict = field(default_factory=dict)


def command_line(tool, **parameters):
    words = [COMMAND, tool]
    for name, value in parameters.items():
        option = "--" + name.lower().replace("_", "-")
        if name not in ("INPUT", "OUTPUT") and value is not False:
            words.append(option if value is True else f"{option}={value}")
    return [*words, *filter(None, [parameters["INPUT"], parameters["OUTPUT"]])]


def in_command(tool, **parameters):
    done = subprocess.run(command_line(tool, OVERWRITE=True, JSON=True, **parameters),
                          capture_output=True, encoding="utf-8", errors="replace", timeout=600)
    assert done.returncode in (0, 1, 2), f"exit {done.returncode}: {done.stderr}"
    log = re.sub(r"--([a-z-]+)", lambda m: m[1].upper().replace("-", "_"), done.stderr)
    warnings = "".join(line for line in log.splitlines(True) if line.startswith("Warning: "))
    return Outcome(done.returncode != 1, log, warnings, json.loads(done.stdout or "{}"))


def with_new_profile(folder):
    """The environment for a QGIS whose profile is in the folder, and has the built plugin on."""
    settings = Path(folder, "profiles/default/QGIS")
    settings.mkdir(parents=True)
    for name in ("QGIS3.ini", "QGIS4.ini"):
        (settings / name).write_text("[PythonPlugins]\nconvex_cover=true\n")
    return dict(os.environ, QGIS_CUSTOM_CONFIG_PATH=folder, XDG_RUNTIME_DIR=folder,
                QGIS_PLUGINPATH=str(BUILD / "plugins"), LC_ALL="C.UTF-8",
                PYTHONDONTWRITEBYTECODE="1")


@functools.cache
def start_qgis():
    """Starts QGIS in this process, with the built plugin."""
    profile = tempfile.TemporaryDirectory()
    os.environ.update(QT_QPA_PLATFORM="offscreen", QGIS_CUSTOM_CONFIG_PATH=profile.name,
                      XDG_RUNTIME_DIR=profile.name, XDG_CONFIG_HOME=profile.name)
    from qgis.core import QgsApplication
    application = QgsApplication([], False, profile.name)
    application.initQgis()
    sys.path.insert(0, os.environ.get("CONVEX_COVER_PLUGINS", str(BUILD / "plugins")))
    import convex_cover
    plugin = convex_cover.classFactory(None)
    plugin.initProcessing()
    return application, plugin, profile


def in_qgis(tool, **parameters):
    registry = start_qgis()[0].processingRegistry()
    from qgis.core import QgsProcessingContext, QgsProcessingFeedback

    class Feedback(QgsProcessingFeedback):
        warnings = ""

        def pushWarning(self, warning):
            self.warnings += warning + "\n"
            super().pushWarning(warning)

    values = {name: str(value) if isinstance(value, Path) else value
              for name, value in parameters.items()}
    feedback, context = Feedback(False), QgsProcessingContext()
    results, ok = registry.algorithmById(f"convexcover:{tool}").run(values, context, feedback)
    figures = {name: value for name, value in (results or {}).items() if name not in parameters}
    return Outcome(ok, feedback.textLog(), feedback.warnings, figures)


HOST = os.environ.get("CONVEX_COVER_HOST") or "command"
run_tool = {"command": in_command, "qgis": in_qgis}[HOST]
