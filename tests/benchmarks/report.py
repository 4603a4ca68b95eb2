"""Measures Convex Cover against today's ways, and prints Markdown tables."""

import argparse
from importlib import import_module
from pathlib import Path
from typing import Callable

from measure import Bench

PARTS: dict[str, Callable[[Bench, list[str]], None]] = {
    name: part for file in sorted(Path(__file__).parent.glob("*_report.py"))
    for name, part in import_module(file.stem).PARTS.items()}


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/benchmark", description=__doc__)
    parser.add_argument("layers", nargs="*", help="real layers; the first should be in metres")
    parser.add_argument("--part", action="append", choices=PARTS,
                        help="may be repeated; the default is core, files and hosts")
    for subject in ("--family", "--variant", "--run"):
        parser.add_argument(subject, action="append", default=[], help="may be repeated")
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--build", type=Path, required=True, help=argparse.SUPPRESS)
    parser.add_argument("--scratch", type=Path, required=True, help=argparse.SUPPRESS)
    options = parser.parse_args()
    bench = Bench(options.build, options.scratch, options.repeats, options.family, options.variant,
                  options.run)
    for part in options.part or ["core", "files", "hosts"]:
        PARTS[part](bench, options.layers)


if __name__ == "__main__":
    main()
