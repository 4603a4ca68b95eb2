"""Runs a tool. pandas keeps the table: the tool gets shapes, and codes for IDs and groups."""

from __future__ import annotations

import os
import sys
import warnings
import weakref
from contextlib import ExitStack
from typing import Any, Iterable, Optional, Sequence, TypeVar, Union

import pandas
import shapely

from .collector import collector_paused
from .exceptions import Error
from .frames import frame_of
from .request import Json, Request, is_path
from .results import Table
from .workers import Worker, Workers

Layer = Union[pandas.DataFrame, shapely.Geometry, Iterable[Optional[shapely.Geometry]],
              Iterable[Sequence[float]], str, "os.PathLike[str]"]
Self = TypeVar("Self", bound="KeptObstacles")

PROCESSORS = os.cpu_count() or 1
# One that stays holds no folder of the user's. One for files starts in the working folder, with no
# file in GDAL's caches, and ends with the call.
_for_frames = Workers(os.path.abspath(os.sep), PROCESSORS)
_for_files = Workers(None, 0)


def run(tool: Json, values: Json, keeper: Workers | None = None) -> Any:
    """`values` are by the keywords of the tool's function."""
    request = Request(tool, values)
    message = request.message(keeper is not None)
    call = _Call(request, _Bar(bool(values["progress"])))
    with ExitStack() as until_result:
        with (keeper or (_for_files if request.uses_files else _for_frames)).lend() as worker:
            worker.send(message)
            call.follow(worker, until_result)
        result = None if call.failure else call.result(values)
    for warning in call.warnings + request.labels.doubts():
        warnings.warn(warning, stacklevel=3 if keeper is None else 4)
    if call.failure:
        raise Error(call.failure)
    return result


class KeptObstacles:
    """The arguments that all calls share, and the workers that keep the mesh of them."""

    def __init__(self, values: Json, layers: list[str]) -> None:
        self._values = {name: value for name, value in values.items()
                        if name not in ("self", "__class__")}
        for name in layers:
            if values[name] is not None and not is_path(values[name]):
                self._values[name] = frame_of(name, values[name]).copy()
        self._workers = Workers(os.getcwd(), PROCESSORS)
        weakref.finalize(self, self._workers.close)

    def close(self) -> None:
        """Frees the mesh. A later call builds it again."""
        self._workers.close()

    def __enter__(self: Self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _run(self, tool: Json, values: Json) -> Any:
        return run(tool, {**self._values, **values}, self._workers)


class _Call:
    def __init__(self, request: Request, bar: _Bar) -> None:
        self.warnings: list[str] = []
        self.failure = ""
        self._request, self._bar = request, bar
        self._tables: dict[str, Table] = {}
        self._scalars: Json = {}

    def follow(self, worker: Worker, until_result: ExitStack) -> None:
        frames, labels = self._request.frames, self._request.labels
        name = ""
        while name not in ("done", "failed"):
            name, arguments, blocks = worker.receive()
            if name == "column":
                answer, blocks = frames[arguments[0]].give_column(arguments[1])
                worker.send({"answer": answer}, blocks)
            elif name == "shapes":
                worker.send({"answer": None}, frames[arguments[0]].give_shapes())
            elif name == "table":
                until_result.enter_context(collector_paused())
                table = self._tables[arguments[0]] = Table(labels, *arguments[1:])
            elif name == "rows":
                table.add(arguments[0], iter(blocks))
            elif name == "done":
                self._scalars = {scalar.lower(): value for scalar, value in arguments[0]}
            elif name == "failed":
                self.failure = labels.spell(arguments[0])
            elif name == "warn":
                self.warnings.append(labels.spell(arguments[0]))
            elif name == "show_progress":
                self._bar.show(percent=arguments[0])
            elif name == "show_step":
                self._bar.show(step=arguments[0])
            else:
                self._bar.print(labels.spell(arguments[0]))
        self._bar.clear()

    def result(self, values: Json) -> Any:
        request = self._request

        def frame_for(table: Table) -> pandas.DataFrame:
            if table.copies_rows():
                return table.to_labelled(request.frames["INPUT"], not values.get("x_field"))
            return table.to_frame(request.group_names)

        tables = [self._tables[name] for name in request.main_tables]
        parts = [frame_for(table) for table in list(filter(len, tables)) or tables[:1]]
        main = parts[0] if len(parts) == 1 else pandas.concat(parts, ignore_index=True)
        for column, ids in request.matched_ids.items():
            if column != "to_id" or not is_path(values["to"]):
                main[column] = ids.loc[main[column].astype(object)].set_axis(main.index)
        main.attrs = self._scalars
        further = [frame_for(self._tables[name]) for name in request.further_tables]
        return (main, *further) if further else main


class _Bar:
    """The log, and a last line that is drawn again and again."""

    def __init__(self, is_on: bool) -> None:
        self._is_on = is_on
        self._percent, self._step, self._width = 0.0, "", 0

    def show(self, percent: float | None = None, step: str | None = None) -> None:
        self._percent, self._step = percent or self._percent, step or self._step
        line = f"{self._percent:3.0f}% {self._step}".ljust(self._width)
        self._width = len(line)
        self._write("\r" + line)

    def print(self, message: str) -> None:
        self.clear()
        self._write(message + "\n")

    def clear(self) -> None:
        self._write(f"\r{' ' * self._width}\r" if self._width else "")
        self._width = 0

    def _write(self, text: str) -> None:
        if self._is_on and sys.stderr is not None:
            sys.stderr.write(text)
            sys.stderr.flush()
