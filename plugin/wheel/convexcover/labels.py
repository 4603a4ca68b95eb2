"""Stands numbers in for pandas's values, which never leave Python, and brings the values back."""

from __future__ import annotations

import re
from typing import Any

import numpy
import pandas

# A code is FIRST, plus BOOK times the number of its book, plus its place in that book. So it shows
# what it stands for in whichever column or message a tool puts it.
FIRST = 8765 * 10**15
BOOK = 10**10
IN_TEXT = re.compile(r"\b8765\d{15}\b")


class Labels:
    """The codes of one run."""

    def __init__(self) -> None:
        self._books: list[pandas.Index] = []
        self._indexes: dict[int, str] = {}
        self._used: set[int] = set()

    def add_index(self, index: pandas.Index, layer: str) -> int:
        """Returns the code of the first row."""
        self._indexes[len(self._books)] = layer
        return self._add(index)

    def encode(self, values: pandas.Series, *, codes_missing: bool = False) -> Any:
        """Codes that sort as the values do. A missing value gets the least, or else 0."""
        if values.dtype == "float16":  # No index holds that.
            values = values.astype("float32")
        try:
            places = _places_of(values)
        except TypeError:
            places = _places_of(values.map(hashable))
        if codes_missing:
            places = places + (places < 0).any()
        rows = numpy.flatnonzero(places >= 0)[::-1]
        firsts = numpy.zeros(places.max(initial=-1) + 1, "int64")
        firsts[places[rows]] = rows
        book = pandas.Index(values.iloc[firsts], dtype=values.dtype, tupleize_cols=False)
        return numpy.where(places < 0, 0, places + self._add(book))

    def decode(self, codes: Any, missing: Any = None) -> pandas.Series | None:
        """In the values' own type. None if they are plain numbers."""
        known = codes if missing is None else codes[~missing]
        if not len(known) or known.max() < FIRST:
            return None
        least, most = self._find(int(known.min())), self._find(int(known.max()))
        if least is None or most is None or least[0] != most[0]:
            if not any(map(self._find, known.tolist())):
                return None
            cells = codes.astype(object) if missing is None else numpy.where(missing, None, codes)
            return pandas.Series(list(map(self.value_of, cells)), dtype=object).infer_objects()
        self._used.add(least[0])
        places = codes - (FIRST + BOOK * least[0])
        if missing is None or not missing.any():
            values = self._books[least[0]].take(places).to_flat_index()
            return pandas.Series(values, dtype=values.dtype)
        values = self._books[least[0]].take(places[~missing]).to_flat_index()
        found = pandas.Series(values, numpy.flatnonzero(~missing), values.dtype)
        if found.dtype.kind in "biu":  # These would turn into floats.
            found = found.convert_dtypes()
        return found.reindex(range(len(codes)))

    def value_of(self, cell: Any) -> Any:
        """That of a code; anything else as it is."""
        found = self._find(cell) if isinstance(cell, int) else None
        if found is None:
            return cell
        self._used.add(found[0])
        return self._at(*found)

    def spell(self, message: str) -> str:
        def label(match: re.Match[str]) -> str:
            found = self._find(int(match[0]))
            value = self._at(*found) if found else int(match[0])
            return f"“{value}”" if isinstance(value, str) else str(value)

        return IN_TEXT.sub(label, message)

    def doubts(self) -> list[str]:
        """A warning for each index that has repeats, and has named rows in a result."""
        return [f"The index of {layer} has repeats, so its labels in the result do not tell the "
                "rows apart. Call reset_index() first, or choose an ID field."
                for book, layer in self._indexes.items()
                if book in self._used and not self._books[book].is_unique]

    def _add(self, book: pandas.Index) -> int:
        self._books.append(book)
        return FIRST + BOOK * (len(self._books) - 1)

    def _find(self, code: int) -> tuple[int, int] | None:
        book, place = divmod(code - FIRST, BOOK)
        is_code = 0 <= book < len(self._books) and place < len(self._books[book])
        return (book, place) if is_code else None

    def _at(self, book: int, place: int) -> Any:
        return self._books[book][place:place + 1].tolist()[0]


def _places_of(values: pandas.Series) -> Any:
    """-1 for a missing value."""
    try:
        return pandas.factorize(values, sort=True)[0].astype("int64")
    except TypeError:  # They have no order.
        return pandas.factorize(values)[0].astype("int64")


def hashable(value: Any) -> Any:
    """With tuples for lists, arrays and dictionaries."""
    if isinstance(value, numpy.ndarray):
        value = pandas.Series(value).tolist()
    if isinstance(value, dict):
        value = list(value.items())
    return tuple(map(hashable, value)) if isinstance(value, (list, tuple)) else value
