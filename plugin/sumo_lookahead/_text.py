"""Reads the text files that users write, however their editor saved them."""

import codecs
import tomllib
import warnings
from pathlib import Path
from typing import Any

from sumo_lookahead._model.errors import InputError

_TOML_BYTES = 1_000_000
# UTF-32's mark begins with UTF-16's, so it is tried first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def read_toml(path: Path, format_version: int) -> dict[str, Any]:
    """The table, less its optional key `format`."""
    try:
        table = tomllib.loads(read_text(path, limit_bytes=_TOML_BYTES))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise InputError(f"{path} is not valid TOML: {error}") from error
    if (found := table.pop("format", format_version)) != format_version:
        raise InputError(
            f"{path} has format {found!r}; this version reads the number {format_version}"
        )
    return table


def read_text(path: Path, *, limit_bytes: int) -> str:
    try:
        with path.open("rb") as file:
            data = file.read(limit_bytes + 1)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from error
    if len(data) > limit_bytes:
        raise InputError(f"{path} is larger than the limit of {limit_bytes:,} bytes")
    try:
        text = _decode(path, data)
    except UnicodeDecodeError as error:
        raise InputError(f"{path} is not text at byte {error.start}: save it as UTF-8") from error
    return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")


def _decode(path: Path, data: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return data.decode(encoding)
    if 0 in data[:2]:
        return data.decode("utf-16-le" if data[0] else "utf-16-be")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        text = data.decode("cp1252")
        warnings.warn(f"{path} is not UTF-8, so it was read as Windows-1252", stacklevel=2)
        return text
