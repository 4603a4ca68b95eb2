"""Names inputs, and prints Markdown tables."""

from pathlib import Path

MILLION = 1_000_000


def family(name: str, shapes: int = MILLION, variant: str = "plain") -> str:
    return f"{name}:{variant}:{shapes}"


def label(source: str) -> str:
    return f"`{Path(source).stem.split(':')[0]}`"


def header(*titles: str) -> None:
    print()
    row(*titles)
    row(*["---"] * len(titles))


def row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)
