"""Python's collector of cycles would take as long as all else, when a million rows come in."""

import gc
import os
from contextlib import contextmanager
from typing import Iterator

_pauses: set[object] = set()


@contextmanager
def collector_paused() -> Iterator[None]:
    """Only a thread that finds it on turns it off, and that thread turns it on again."""
    if not gc.isenabled():
        yield
        return
    _pauses.add(own := object())
    try:
        gc.disable()
        yield
    finally:
        gc.enable()
        _pauses.discard(own)


def _resume_in_child() -> None:
    if _pauses:
        _pauses.clear()
        gc.enable()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_resume_in_child)
