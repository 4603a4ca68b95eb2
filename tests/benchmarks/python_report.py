"""The Python package, in a new virtual environment, against GeoPandas and against the command."""

import json
import subprocess
import sys
from pathlib import Path

from measure import Bench
from tables import family, header, row

HERE = Path(__file__).parent


def python_table(bench: Bench, _: list[str]) -> None:
    venv = bench.scratch / "venv"
    wheel = subprocess.check_output(
        [sys.executable, "-B", HERE.parents[1] / "scripts/lib/wheel_backend.py", bench.scratch,
         bench.bound_command(), bench.bound_command()], text=True).strip()
    subprocess.run([sys.executable, "-m", "venv", venv], check=True)
    subprocess.run([venv / "bin/pip", "install", "--quiet", wheel], check=True)
    printed = subprocess.check_output(
        [str(venv / "bin/python"), str(HERE / "python_calls.py"), bench.file(family("town")),
         str(bench.scratch / "output.gpkg"), str(bench.repeats)], text=True)
    header("Call", "Time", "Compared with", "Ratio")
    for name, seconds, peer, peer_seconds in json.loads(printed):
        unit, scale = ("ms", 1000) if peer_seconds < 0.1 else ("s", 1)
        row(name, f"{seconds * scale:.2f} {unit}", f"{peer}, {peer_seconds * scale:.2f} {unit}",
            f"{seconds / peer_seconds:.2f}")


PARTS = {"python": python_table}
