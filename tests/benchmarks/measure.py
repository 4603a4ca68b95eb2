"""Takes the measurements: of the core through core_benchmark, and of whole qgis_process runs."""

import json
import os
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

QGIS_PROCESS = Path(__file__).resolve().parents[2] / "scripts" / "qgis-process"


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float


@dataclass(frozen=True)
class Bench:
    """A source is a file or FAMILY:VARIANT:SHAPES. Each figure is the best of `repeats` runs."""

    build: Path
    scratch: Path
    repeats: int
    chosen_families: list[str]

    def families(self) -> list[str]:
        return self.chosen_families or self.tool("families").split()

    def tool(self, *arguments: str) -> str:
        program = self.build / "tests" / "benchmarks" / "core_benchmark"
        return subprocess.run([str(program), *arguments], check=True, text=True,
                              stdout=subprocess.PIPE).stdout

    def core(self, source: str, *options: str) -> dict[str, float]:
        """Fails if the peer, when asked for, finds another number of covers."""
        figures = json.loads(self.tool("time", source, "--repeats", str(self.repeats), *options))
        return dict(figures)

    def file(self, source: str) -> str:
        if os.path.exists(source):
            return source
        path = self.scratch / f"{source.replace(':', '-')}.gpkg"
        if not path.exists():
            self.tool("write", source, str(path))
        return str(path)

    def process(self, source: str, *parameters: str, algorithm: str = "convexcover:cover") -> Cost:
        """From GeoPackage to GeoPackage, start-up included."""
        output = self.scratch / "output.gpkg"
        command = [str(QGIS_PROCESS), "run", algorithm, "--", f"INPUT={self.file(source)}",
                   f"OUTPUT={output}", *parameters]
        if algorithm == "convexcover:cover":
            command += [f"OUTPUT_{kind}={self.scratch}/{kind}.gpkg" for kind in ("LINES", "POINTS")]
        runs = []
        for _ in range(self.repeats):
            output.unlink(missing_ok=True)
            start = time.perf_counter()
            child = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
            _, status, usage = os.wait4(child.pid, 0)
            if status != 0:
                raise RuntimeError(f"failed: {command}")
            runs.append(Cost(time.perf_counter() - start, usage.ru_maxrss * 1024 / 1e6))
        return Cost(min(run.seconds for run in runs), min(run.megabytes for run in runs))
