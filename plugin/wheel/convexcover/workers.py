"""Keeps the command running between calls. command/hosted/package_jobs.h has the protocol."""

from __future__ import annotations

import atexit
import io
import json
import os
import subprocess
import sys
import tempfile
import threading
from contextlib import contextmanager, suppress
from typing import Any, Iterable, Iterator

from .exceptions import Error
from .program import PROGRAM, environment

_lock = threading.RLock()  # A fork holds it, and so finds every pipe in _running.
_running: set[Worker] = set()


class Worker:
    """One process, for one thread at a time. It ends by itself if this process does."""

    def __init__(self, folder: str | None) -> None:
        self.variables = dict(os.environ)
        with _lock:
            self._errors = tempfile.TemporaryFile(buffering=0)
            try:
                # Apart from the terminal, whose Ctrl-C is for Python to act on.
                self._process = subprocess.Popen(
                    [PROGRAM, "--package"], env=environment(), cwd=folder, bufsize=0,
                    stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=self._errors,
                    start_new_session=True,
                    creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0))
            except OSError as error:
                self._errors.close()
                raise Error(f"The system will not run the package's program ({error}). Allow it "
                            "in any virus scanner, or install the package again.") from error
            self._pipes: list[Any] = [self._process.stdin, self._process.stdout]
            _running.add(self)
        self._reader = io.BufferedReader(self._pipes[1])
        if sys.platform == "linux":
            import fcntl
            for pipe in self._pipes:
                with suppress(OSError):  # So that each side can work a batch ahead of the other.
                    fcntl.fcntl(pipe, getattr(fcntl, "F_SETPIPE_SZ", 1031), 1 << 20)

    def is_usable(self) -> bool:
        return self._process.poll() is None and self.variables == dict(os.environ)

    def send(self, message: Any, blocks: Iterable[bytes] = ()) -> None:
        line = json.dumps(message, ensure_ascii=False, allow_nan=False) + "\n"
        self._write(line.encode("utf-8", "replace"))
        for block in blocks:
            self._write(b"#%d\n" % len(block))
            self._write(block)

    def _write(self, data: bytes) -> None:
        rest = memoryview(data)
        with suppress(OSError):  # If the process has ended, receive() says why.
            while rest:
                rest = rest[self._pipes[0].write(rest):]

    def receive(self) -> tuple[str, list[Any], list[bytes]]:
        """The next call, its arguments, and the blocks that came before it."""
        blocks = []
        while (line := self._reader.readline()).endswith(b"\n"):
            if line.startswith(b"#"):
                blocks.append(self._reader.read(int(line[1:])))
            elif (call := json.loads(line)).get("tell") != "pulse":
                return call.get("ask") or call["tell"], call["arguments"], blocks
        status = self._process.wait()
        self._errors.seek(0)
        words = self._errors.read().decode("utf-8", "replace").strip()[-500:]
        raise Error(f"The program was stopped, with status {status}. If memory ran out, work on "
                    f"the layer in parts; otherwise run it again. {words}".strip())

    def stop(self) -> None:
        """Cancels any run, and waits for the process to end."""
        self._close()
        if sys.platform != "win32":  # A fork outside Python may hold the pipe open.
            self._process.terminate()
        self._process.wait()

    def disown(self) -> None:
        self._close()
        self._process.returncode = 0

    def _close(self) -> None:
        with _lock:
            _running.discard(self)
            for file in (*self._pipes, self._errors):
                file.close()


class Workers:
    """Lends each thread a worker of its own, in `folder`, and keeps up to `most` for later."""

    def __init__(self, folder: str | None, most: int) -> None:
        self._folder, self._most = folder, most
        self._idle: list[Worker] = []

    @contextmanager
    def lend(self) -> Iterator[Worker]:
        """If the block raises, as on Ctrl-C, the worker is in mid-run, and is stopped."""
        while (worker := self._take()) and not worker.is_usable():
            worker.stop()
        worker = worker or Worker(self._folder)
        is_kept = False
        try:
            yield worker
            with _lock:
                if is_kept := len(self._idle) < self._most:
                    self._idle.append(worker)
        finally:
            if not is_kept:
                worker.stop()

    def close(self) -> None:
        while worker := self._take():
            worker.stop()

    def _take(self) -> Worker | None:
        with _lock:
            return self._idle.pop() if self._idle else None


@atexit.register
def _stop_all() -> None:
    for worker in list(_running):
        worker.stop()


def _disown_all() -> None:
    """They are the parent's, and would outlive it if the child held their pipes."""
    for worker in list(_running):
        worker.disown()
    _lock.release()


if sys.platform != "win32":
    os.register_at_fork(before=_lock.acquire, after_in_parent=_lock.release,
                        after_in_child=_disown_all)
