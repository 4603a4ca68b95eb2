"""Runs one job in the command. plugin/command/hosted/hosted_job.h says how. Needs no QGIS."""

from __future__ import annotations

import json
import subprocess
import tempfile
from contextlib import suppress
from typing import Any, Callable, Dict

from ..errors import Refusal, Unusable
from .command import Command

Json = Dict[str, Any]


class Conversation:
    """The command calls the methods of `provider`. What one returns, or the Refusal that it raises,
    goes back. `is_cancelled` is asked at least ten times a second."""

    def __init__(self, provider: Any, is_cancelled: Callable[[], bool]) -> None:
        self._provider = provider
        self._is_cancelled = is_cancelled
        self._is_in_last_step = False
        self._has_cancelled = False

    def run(self, command: Command, environment: dict[str, str], gdal_options: list[str],
            request: Json) -> Json:
        """Returns the reply, or raises Unusable. The process has ended by then."""
        with tempfile.TemporaryFile() as errors:
            process = command.start("--hosted", errors, environment)
            try:
                _send(process, gdal_options)
                _send(process, request)
                reply = self._follow(process)
            finally:
                _hang_up(process)
                assert process.stdout is not None
                with process.stdout:
                    process.stdout.read()
                process.wait()
            if reply is not None:
                return reply
            errors.seek(0)
            raise Unusable(self._sudden_end(process, errors.read()))

    def _follow(self, process: subprocess.Popen[bytes]) -> Json | None:
        assert process.stdout is not None
        for line in process.stdout:
            if not line.endswith(b"\n"):
                break
            call: Json = json.loads(line)
            name, arguments = call.get("ask") or call["tell"], call["arguments"]
            if name == "done":
                return dict(arguments[0])
            if name == "failed":
                raise Unusable(arguments[0])
            if not self._is_in_last_step and self._is_cancelled():
                self._has_cancelled = True
                _hang_up(process)
            elif name == "note_last_step":
                self._is_in_last_step = True
                _send(process, {"answer": None})
            elif "ask" in call:
                try:
                    _send(process, {"answer": getattr(self._provider, name)(*arguments)})
                except Refusal as refusal:
                    _send(process, {"refusal": str(refusal)})
            elif name != "pulse":
                getattr(self._provider, name)(*arguments)
        return None

    def _sudden_end(self, process: subprocess.Popen[bytes], errors: bytes) -> str:
        if self._has_cancelled:
            return "Cancelled. No output was changed."
        words = errors.decode("utf-8", "replace").strip()[-500:]
        outputs = ("It was putting the outputs in place, so some may be new and some old"
                   if self._is_in_last_step else "No output was changed")
        return (f"Convex Cover's program was stopped, with status {process.returncode}. {outputs}. "
                f"If memory ran out, cover the layer in parts; otherwise run it again.\n{words}")


def _send(process: subprocess.Popen[bytes], message: Any) -> None:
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
