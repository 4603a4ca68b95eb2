"""The portable provider against the C++ one, in whole qgis_process runs."""

from dataclasses import replace

from measure import Bench
from tables import family, header, label, row


def portable_table(bench: Bench, layers: list[str]) -> None:
    header("Input", "C++ provider", "Portable provider", "Ratio")
    for source in [*layers, family("town")]:
        native, portable = bench.race(*(
            replace(bench.process(source), environment={"CONVEX_COVER_PORTABLE": choice})
            for choice in "01"))
        row(label(source), f"{native.seconds:.2f} s", f"{portable.seconds:.2f} s",
            f"{portable.seconds / native.seconds:.2f}")


PARTS = {"portable": portable_table}
