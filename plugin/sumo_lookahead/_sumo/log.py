"""Sends what a run prints to its log."""

import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from threading import get_ident
from typing import Any, TextIO


@contextmanager
def output_to(log: Path) -> Iterator[None]:
    """SUMO's C++ writes past `sys.stdout`, so the descriptors themselves are redirected."""
    with ExitStack() as undo:
        for descriptor, name in ((1, "stdout"), (2, "stderr")):
            stream, copy = getattr(sys, name), os.dup(descriptor)
            undo.callback(os.close, copy)
            undo.callback(os.dup2, copy, descriptor)
            if _writes_to(stream, descriptor):
                stream.flush()
                undo.callback(stream.flush)
                undo.callback(setattr, sys, name, stream)
                setattr(sys, name, _ByThread(stream, copy))
            with log.open("ab") as output:
                os.dup2(output.fileno(), descriptor)
        yield


def _writes_to(stream: Any, descriptor: int) -> bool:
    with suppress(AttributeError, OSError, ValueError):
        return bool(stream.fileno() == descriptor)
    return False


class _ByThread:
    """What other threads print goes where it went before."""

    def __init__(self, stream: TextIO, former: int) -> None:
        self._stream, self._former, self._thread = stream, former, get_ident()

    def write(self, text: str) -> int:
        if get_ident() == self._thread or self not in (sys.stdout, sys.stderr):
            return self._stream.write(text)
        os.write(self._former, text.encode(self._stream.encoding, "backslashreplace"))
        return len(text)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)
