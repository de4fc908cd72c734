"""Writes a file whole or not at all, and says why not."""

import csv
import errno
import hashlib
import os
import re
import xml.etree.ElementTree as ET
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from sumo_lookahead._model.errors import InputError, LookaheadError, WriteError

NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
_BAD_PLACE = (errno.ENOENT, errno.ENOTDIR, errno.EISDIR, errno.EACCES, errno.EROFS, errno.EEXIST)
_NUMBER = re.compile(r"[+-]?\d+(\.\d+)?")


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A draft to write to, which takes the place of `path` only once it is complete."""
    is_device = path.exists() and not path.is_file()
    target = path.resolve()
    draft = path if is_device else target.with_name(f".{os.getpid()}-{target.name}")
    try:
        yield draft
        if not is_device:
            draft.replace(target)
    except OSError as error:
        raise cannot_write(path, error) from error
    finally:
        if not is_device:
            with suppress(OSError):
                draft.unlink()


def write_text(path: Path, text: str) -> None:
    with replacing(path) as draft:
        draft.write_bytes(text.encode(errors="backslashreplace"))


def write_xml(path: Path, root: ET.Element) -> None:
    ET.indent(root)
    with replacing(path) as draft:
        ET.ElementTree(root).write(draft, encoding="utf-8", xml_declaration=True)


def checksum(contents: Iterable[bytes]) -> str:
    return hashlib.sha256(b"".join(hashlib.sha256(own).digest() for own in contents)).hexdigest()


def cannot_write(what: Path | str, error: OSError) -> LookaheadError:
    kind = InputError if error.errno in _BAD_PLACE else WriteError
    return kind(f"cannot write {what}: {error.strerror}")


def make_way_for(path: Path) -> None:
    """For a file that users edit, and that is therefore never written over."""
    if path.exists():
        raise InputError(f"{path} exists, and may hold your edits: remove it, or choose another")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise cannot_write(path, error) from error


def write_csv(
    path: Path, header: Sequence[str], rows: Iterable[Sequence[object]], encoding: str = "utf-8"
) -> None:
    with replacing(path) as draft, draft.open("w", encoding=encoding, newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(map(_as_text, header))
        writer.writerows(map(_as_text, row) for row in rows)


def _as_text(cell: object) -> object:
    """A spreadsheet would run a text that begins like a formula."""
    is_formula = isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{cell}" if is_formula and not _NUMBER.fullmatch(str(cell)) else cell
