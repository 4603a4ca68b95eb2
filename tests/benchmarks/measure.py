"""Takes the measurements: of the core through core_benchmark, and of whole programs."""

import json
import os
import subprocess
import time
from dataclasses import dataclass, field
from pathlib import Path

QGIS_PROCESS = Path(__file__).resolve().parents[2] / "scripts" / "qgis-process"


@dataclass(frozen=True)
class Job:
    """A program to run. Files in the scratch folder with the stem of `output` go first."""

    words: list[str]
    output: Path
    environment: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float
    printed: str


@dataclass(frozen=True)
class Bench:
    """A source is a file or FAMILY:VARIANT:SHAPES. Each figure is the best of `repeats` runs."""

    build: Path
    scratch: Path
    repeats: int
    chosen_families: list[str]
    chosen_variants: list[str]
    chosen_runs: list[str]

    def families(self) -> list[str]:
        return self.chosen_families or self.tool("families").split()

    def tool(self, *arguments: str, program: str = "core_benchmark") -> str:
        return subprocess.run([str(self.build / "tests" / "benchmarks" / program), *arguments],
                              check=True, text=True, stdout=subprocess.PIPE).stdout

    def core(self, source: str, *options: str) -> dict[str, float]:
        """Fails if the peer, when asked for, finds another number of covers."""
        figures = json.loads(self.tool("time", source, "--repeats", str(self.repeats), *options))
        return dict(figures)

    def file(self, source: str) -> str:
        if os.path.exists(source) or source.endswith(".gpkg"):
            return source
        path = self.scratch / f"{source.replace(':', '-')}.gpkg"
        if not path.exists():
            self.tool("write", source, str(path))
        return str(path)

    def command(self, source: str, *options: str, tool: str = "cover",
                output: str = "output.gpkg") -> Job:
        path = self.scratch / output
        return Job([str(self.build / "bin" / "convex-cover"), tool, "--threads", "2", "--json",
                    *options, self.file(source), str(path)], path)

    def bound_command(self) -> str:
        """The plugin's copy of the command, which takes the GDAL that CONVEX_COVER_GDAL names."""
        return str(next(self.build.glob("plugins/convex_cover/bin/*/convex-cover")))

    def process(self, source: str, *parameters: str, algorithm: str = "convexcover:cover",
                output: str = "output.gpkg") -> Job:
        path = self.scratch / output
        return Job([str(QGIS_PROCESS), "run", algorithm, "--", f"INPUT={self.file(source)}",
                    f"OUTPUT={path}", *parameters], path)

    def copy(self, source: str, output: str) -> Job:
        return Job(["ogr2ogr", str(self.scratch / output), source], self.scratch / output)

    def clear(self, job: Job) -> None:
        for path in self.scratch.glob(f"{job.output.stem}.*"):
            path.unlink()
        os.sync()  # So that no run pays for the writes of the one before.

    def once(self, job: Job) -> Cost:
        """Start-up is included."""
        self.clear(job)
        peak = self.scratch / "peak"
        start = time.perf_counter()
        # A child of this process would start with its peak.
        done = subprocess.run(["/usr/bin/time", "-f", "%M", "-o", str(peak), *job.words], text=True,
                              capture_output=True, env={**os.environ, **job.environment})
        seconds = time.perf_counter() - start
        if done.returncode != 0:
            raise RuntimeError(f"{job.words} failed: {done.stderr}")
        return Cost(seconds, int(peak.read_text()) * 1024 / 1e6, done.stdout)

    def race(self, *jobs: Job) -> list[Cost]:
        """Runs the jobs in turn, so that a drift in the machine's speed reaches all alike."""
        rounds = [[self.once(job) for job in jobs] for _ in range(self.repeats)]
        return [best_of(list(runs)) for runs in zip(*rounds)]


def best_of(runs: list[Cost]) -> Cost:
    return Cost(min(run.seconds for run in runs), min(run.megabytes for run in runs),
                runs[0].printed)
