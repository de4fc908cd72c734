"""Streams SUMO's XML files, packed or not, in whatever encoding they declare."""

import gzip
import xml.etree.ElementTree as ET
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from sumo_lookahead._model.errors import InputError

_GZIP_MAGIC = b"\x1f\x8b"
_MAX_INCLUDE_DEPTH = 20


def elements(path: Path, _depth: int = 0) -> Iterator[ET.Element]:
    """Each child of the file's root, whole, with `<include>` files in their place."""
    if _depth > _MAX_INCLUDE_DEPTH:
        raise InputError(f"{path} includes itself")
    with _parsing(path) as events:
        _, root = next(events)
        level = int(root.tag == "tlLogic")  # SUMO also takes a file that is one bare program
        for event, element in events:
            level += 1 if event == "start" else -1
            if event == "end" and level == 0:
                if element.tag == "include":
                    yield from elements(path.parent / element.attrib["href"], _depth + 1)
                else:
                    yield element
                root.clear()


def is_xml(path: Path) -> bool:
    """Or packed. In every encoding, XML's first character past the blanks is `<`."""
    with reading(path), path.open("rb") as file:
        head = file.read(4096)
    return is_packed(head) or head.lstrip(b"\x00\t\n\r \xef\xbb\xbf\xfe\xff").startswith(b"<")


def is_packed(head: bytes) -> bool:
    return head.startswith(_GZIP_MAGIC)


def is_true(text: str) -> bool:
    return text.lower() in ("true", "1", "yes", "on", "x", "t")


def root_tag(path: Path) -> str:
    with _parsing(path) as events:
        return next(events)[1].tag


@contextmanager
def _parsing(path: Path) -> Iterator[Iterator[tuple[str, ET.Element]]]:
    with reading(path), path.open("rb") as raw:
        file = gzip.GzipFile(fileobj=raw) if is_packed(raw.peek(2)) else raw
        yield ET.iterparse(file, ("start", "end"))


@contextmanager
def reading(path: Path) -> Iterator[None]:
    """Turns what can go wrong with a file into an error that names it."""
    try:
        yield
    except InputError:
        raise
    except (ET.ParseError, EOFError, zlib.error, gzip.BadGzipFile) as error:
        raise InputError(f"{path} is not well-formed XML: {error}") from error
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from error
    except KeyError as error:
        raise InputError(f"{path}: {error} is needed, but missing or not defined") from error
    except (ValueError, LookupError) as error:
        raise InputError(f"{path}: {error}") from error


def seconds(text: str) -> float:
    """A time as SUMO spells it: seconds, H:M:S or D:H:M:S."""
    parts = [float(part) for part in text.split(":")]
    if len(parts) not in (1, 3, 4):
        raise ValueError(f"'{text}' is not a time: write seconds, H:M:S or D:H:M:S")
    return sum(part * unit for part, unit in zip(parts[::-1], (1, 60, 3600, 86400), strict=False))
