"""Runs one job in the command. plugin/command/hosted holds the other side. Needs no QGIS."""

from __future__ import annotations

import json
import subprocess
import tempfile
from contextlib import suppress
from typing import Any, Callable, Dict

from ..errors import Refusal, Unusable
from .command import Command

Json = Dict[str, Any]
Handlers = Dict[str, Callable[[Json], Any]]


class Conversation:
    """`notices` and `questions` hold a handler for each event by its name. What a question's
    handler returns, or the Refusal that it raises, goes back. `is_cancelled` is asked at least ten
    times a second.
    """

    def __init__(self, notices: Handlers, questions: Handlers,
                 is_cancelled: Callable[[], bool]) -> None:
        self._notices = notices
        self._questions = {**questions, "last_step": self._enter_last_step}
        self._is_cancelled = is_cancelled
        self._is_in_last_step = False
        self._has_cancelled = False

    def run(self, command: Command, environment: dict[str, str], job: Json) -> Json:
        """Returns the event "done", or raises Unusable. The process has ended by then."""
        with tempfile.TemporaryFile() as errors:
            process = command.start("--hosted", errors, environment)
            try:
                last = self._follow(process, job)
            finally:
                _hang_up(process)
                assert process.stdout is not None
                with process.stdout:
                    process.stdout.read()
                process.wait()
            if last is not None and last["event"] == "done":
                return last
            errors.seek(0)
            raise Unusable(last["text"] if last else self._sudden_end(process, errors.read()))

    def _follow(self, process: subprocess.Popen[bytes], job: Json) -> Json | None:
        assert process.stdout is not None
        _send(process, job)
        for line in process.stdout:
            if not line.endswith(b"\n"):
                break
            event: Json = json.loads(line)
            name = event["event"]
            if name in ("done", "failed"):
                return event
            if not self._is_in_last_step and self._is_cancelled():
                self._has_cancelled = True
                _hang_up(process)
            elif name in self._notices:
                self._notices[name](event)
            elif name != "pulse":
                try:
                    _send(process, {"answer": self._questions[name](event)})
                except Refusal as refusal:
                    _send(process, {"refusal": str(refusal)})
        return None

    def _enter_last_step(self, _: Json) -> None:
        self._is_in_last_step = True

    def _sudden_end(self, process: subprocess.Popen[bytes], errors: bytes) -> str:
        if self._has_cancelled:
            return "Cancelled. No output was changed."
        words = errors.decode("utf-8", "replace").strip()[-500:]
        outputs = ("It was putting the outputs in place, so some may be new and some old"
                   if self._is_in_last_step else "No output was changed")
        return (f"Convex Cover's program was stopped, with status {process.returncode}. {outputs}. "
                f"If memory ran out, cover the layer in parts; otherwise run it again.\n{words}")


def _send(process: subprocess.Popen[bytes], message: Json) -> None:
    assert process.stdin is not None
    line = json.dumps(message, ensure_ascii=False, separators=(",", ":")) + "\n"
    # If the process has ended, its last event or its status says why.
    with suppress(OSError):
        process.stdin.write(line.encode("utf-8", "replace"))
        process.stdin.flush()


def _hang_up(process: subprocess.Popen[bytes]) -> None:
    assert process.stdin is not None
    with suppress(OSError):
        process.stdin.close()
