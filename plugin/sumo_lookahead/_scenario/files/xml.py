"""Streams XML files as SUMO reads them: packed or not, in any encoding, with their includes."""

import codecs
import gzip
import re
import xml.etree.ElementTree as ET
import zlib
from collections.abc import Container, Iterator
from contextlib import contextmanager
from pathlib import Path
from xml.parsers import expat

from sumo_lookahead._model.errors import InputError

_GZIP_MAGIC = b"\x1f\x8b"
_MAX_INCLUDE_DEPTH = 20
_CHUNK = 1 << 16
# How `<` or a byte order mark begins a file. UTF-32's marks begin with UTF-16's.
_STARTS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
    b"<\0\0\0": "utf-32-le",
    b"\0\0\0<": "utf-32-be",
    b"<\0": "utf-16-le",
    b"\0<": "utf-16-be",
}
_EBCDIC_START = "<?xm".encode("cp037")
_DECLARED = re.compile(r"""<\?xml[^>]*encoding\s*=\s*["']([^"']+)""")
# Names that Python lacks, and those under which editors save a larger set of characters.
_CODECS = {"windows-31j": "cp932", "windows-874": "cp874", "gb2312": "gb18030", "gbk": "gb18030"}

_Event = tuple[str, dict[str, str] | None]  # a tag begins with these attributes, or ends


def elements(path: Path, tags: Container[str]) -> Iterator[ET.Element]:
    """Each element with one of these tags, whole. As in SUMO, what encloses it does not matter."""
    builder, depth = ET.TreeBuilder(), 0
    for tag, attributes in _with_includes(path, 0):
        if attributes is not None and (depth or tag in tags):
            builder.start(tag, attributes)
            depth += 1
        elif attributes is None and depth:
            element = builder.end(tag)
            depth -= 1
            if not depth:
                yield element
                builder = ET.TreeBuilder()


def tree(path: Path) -> ET.Element:
    """The file's own elements, with any `<include>` left as it is."""
    builder = ET.TreeBuilder()
    for tag, attributes in _events(path):
        builder.end(tag) if attributes is None else builder.start(tag, attributes)
    return builder.close()


def root(path: Path) -> ET.Element:
    """Without its children."""
    tag, attributes = next(_events(path))
    return ET.Element(tag, attributes or {})


def mentions(path: Path, *words: str) -> bool:
    """Much quicker than parsing."""
    before, overlap = "", max(map(len, words))
    with reading(path):
        for text in _text(path):
            if any(word in before + text for word in words):
                return True
            before = text[-overlap:]
    return False


def is_xml(path: Path) -> bool:
    """Or packed. In every encoding, XML's first character past the blanks is `<`."""
    with reading(path), path.open("rb") as file:
        head = file.read(4096)
    return is_packed(head) or head.lstrip(b"\x00\t\n\r \xef\xbb\xbf\xfe\xff").startswith(b"<")


def is_packed(head: bytes) -> bool:
    return head.startswith(_GZIP_MAGIC)


def _with_includes(path: Path, depth: int) -> Iterator[_Event]:
    if depth > _MAX_INCLUDE_DEPTH:
        raise InputError(f"{path} includes itself")
    for tag, attributes in _events(path):
        if tag != "include":
            yield tag, attributes
        elif attributes is not None:
            with reading(path):
                included = path.parent / attributes["href"]
            yield from _with_includes(included, depth + 1)


def _events(path: Path) -> Iterator[_Event]:
    """Expat is used bare because SUMO, too, takes names as they are, with no namespaces."""
    parser, found = expat.ParserCreate(), list[_Event]()
    parser.StartElementHandler = lambda tag, attributes: found.append((tag, attributes))
    parser.EndElementHandler = lambda tag: found.append((tag, None))
    with reading(path):
        for text in _text(path):
            parser.Parse(text)
            yield from found
            found.clear()
        parser.Parse("", True)
        yield from found


def _text(path: Path) -> Iterator[str]:
    with path.open("rb") as raw:
        file = gzip.GzipFile(fileobj=raw) if is_packed(raw.peek(2)) else raw
        data = file.read(_CHUNK)
        if not data.strip():
            raise InputError(f"{path} is empty")
        decoder = codecs.getincrementaldecoder(_encoding(data))()
        while data:
            yield decoder.decode(data)
            data = file.read(_CHUNK)


def _encoding(head: bytes) -> str:
    for start, encoding in _STARTS.items():
        if head.startswith(start):
            return encoding
    declared = _DECLARED.match(head.decode("cp037" if head.startswith(_EBCDIC_START) else "latin1"))
    return _CODECS.get(declared[1].lower(), declared[1]) if declared else "utf-8"


@contextmanager
def reading(path: Path) -> Iterator[None]:
    """Turns what can go wrong with a file into an error that names it."""
    try:
        yield
    except InputError:
        raise
    except (expat.ExpatError, UnicodeError, EOFError, zlib.error, gzip.BadGzipFile) as error:
        raise InputError(f"{path} is not well-formed XML: {error}") from error
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from error
    except KeyError as error:
        raise InputError(f"{path}: {error} is needed, but missing or not defined") from error
    except (ValueError, LookupError) as error:
        raise InputError(f"{path}: {error}") from error
