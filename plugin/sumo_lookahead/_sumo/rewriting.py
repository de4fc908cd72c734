"""Rewrites SUMO's XML outputs line by line. Some of them are not well-formed before that."""

import gzip
import re
import zlib
from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from xml.sax.saxutils import escape, unescape

from sumo_lookahead._model.errors import WriteError
from sumo_lookahead._scenario.files.spelling import seconds
from sumo_lookahead._scenario.files.xml import is_packed

_CLOCK_TIME = re.compile(rb'\b(?!id=|programID=|name=)(\w+)="(-?(?:\d+:)?\d+:\d\d:\d\d[.\d]*)"')
# SUMO writes a signal's id, its program's id and the phase's name unescaped.
_SIGNAL_TEXT = re.compile(rb'\b(id|programID|name)="(.*?)"(?= programID="| phase="|/>)')
_QUOTES = {"&quot;": '"', "&apos;": "'"}
_ROOT = re.compile(rb"<(?!\w*[cC]onfiguration)[a-zA-Z]")
_ROW = re.compile(rb"    <(tripinfo|personinfo|containerinfo) ")
_NEVER = rb'="-(1|1\.0*|00:00:01[.0]*)"'
_UNDEPARTED = re.compile(rb"\A.* depart" + _NEVER)
_UNFINISHED = re.compile(rb"\A.* (arrival|duration)" + _NEVER)


def require_complete(path: Path, name: str) -> None:
    """SUMO does not notice when a write fails."""
    with suppress(OSError, EOFError, zlib.error):
        if b"".join(deque(_lines(path), 1)).startswith(b"</"):
            return
    raise WriteError(
        f"cannot write {name}: SUMO's output in {path.parent} is cut off. "
        "Is the disk full, or the size of files limited?"
    )


def join_plainly(sources: Sequence[Path], target: Path, has_clock_times: bool) -> None:
    """The rows of all under the first one's root: unpacked, well-formed, with times in seconds."""
    with target.open("wb") as file:
        ending = b""
        for number, source in enumerate(sources):
            lines = _lines(source)
            for line in lines:
                if number == 0:
                    file.write(line)
                if _ROOT.match(line):
                    break
            for line in lines:
                if line.startswith(b"</"):
                    ending = ending or line
                    continue
                if b"<tlsState " in line:
                    line = _SIGNAL_TEXT.sub(_escaped, line)
                file.write(_CLOCK_TIME.sub(_in_seconds, line) if has_clock_times else line)
        file.write(ending)


def copy_trips(source: Path, target: Path, *, unfinished: bool, undeparted: bool) -> None:
    """In the same format, less the kinds of trips that were not asked for."""
    with (gzip.open if _is_packed(source) else open)(target, "wb") as file:
        is_kept = True
        for line in _lines(source):
            if _ROW.match(line):
                is_kept = unfinished or not _UNFINISHED.match(line)
                is_kept &= undeparted or not _UNDEPARTED.match(line)
            if is_kept or line.startswith(b"</"):
                file.write(line)


def _is_packed(path: Path) -> bool:
    with path.open("rb") as file:
        return is_packed(file.read(2))


def _lines(path: Path) -> Iterator[bytes]:
    with gzip.open(path) if _is_packed(path) else path.open("rb") as file:
        yield from file


def _escaped(match: re.Match[bytes]) -> bytes:
    text = escape(unescape(match[2].decode("latin1"), _QUOTES), {'"': "&quot;"})
    return b'%s="%s"' % (match[1], text.encode("latin1"))


def _in_seconds(match: re.Match[bytes]) -> bytes:
    return b'%s="%.2f"' % (match[1], seconds(match[2].decode()))
