"""Reads a table as people save it, and the numbers and times in its cells."""

import csv
import io
import re
import zipfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import datetime, time, timedelta
from itertools import islice
from pathlib import Path
from typing import Any
from unicodedata import normalize

from sumo_lookahead._model.errors import InputError
from sumo_lookahead._scenario.files.spelling import HOUR_S
from sumo_lookahead._text import read_text

Cell = str | float  # only a workbook has numbers
Row = Sequence[Cell]
_MOST_BYTES, _MOST_UNPACKED_BYTES, _MOST_ROWS = 20_000_000, 200_000_000, 100_000
_MOST_COLUMNS = 100
_SEPARATORS = ",;\t|"
_GROUPED = r"[1-9]\d{0,2}(%s\d{3})+"
_CLOCK = re.compile(r"(\d{1,2})(?:[:.h](\d\d))?(?::(\d\d))? ?(?:([ap])\.?m\.?)?")


def folded(cell: Cell) -> str:
    """Without what a spreadsheet or a typist adds: case, blanks, and a mark that it is text."""
    text = f"{cell:.15g}" if isinstance(cell, float) else normalize("NFKC", cell)
    text = re.sub("[\u2010-\u2015\u2212]", "-", re.sub("[\u200b\ufeff]", "", text))
    text = re.sub("[\u2018\u2019]", "'", re.sub(r'^="(.*)"$', r"\1", text.strip()))
    return " ".join(text.removeprefix("'").casefold().split())


def read_table(path: Path, is_header: Callable[[Row], bool]) -> list[tuple[int, Row]] | None:
    """From the header on, each row that is not empty with its number. None if it has no header."""
    found = []
    for rows in _sheets(path) if zipfile.is_zipfile(path) else _splittings(path):
        if len(rows) > _MOST_ROWS:
            raise InputError(f"{path} has more than the limit of {_MOST_ROWS:,} rows")
        first = next((place for place, row in enumerate(rows) if is_header(row)), None)
        if first is not None:
            found.append(
                [(n, r) for n, r in enumerate(rows, 1) if n > first and any(map(folded, r))]
            )
    if len(found) > 1:
        raise InputError(f"{path} has counts on {len(found)} sheets: put them all on one")
    return found[0] if found else None


def _splittings(path: Path) -> Iterator[list[Row]]:
    if path.suffix.lower() in (".xls", ".ods") or path.is_dir():
        raise InputError(f"cannot read {path}: save the sheet as .xlsx or as CSV")
    text = read_text(path, limit_bytes=_MOST_BYTES)
    for separator in (own for own in _SEPARATORS if own in text):
        reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
        try:
            yield list(islice(reader, _MOST_ROWS + 1))
        except csv.Error as error:
            raise InputError(f"{path}, row {reader.line_num}: {error}") from error


def _sheets(path: Path) -> list[list[Row]]:
    from openpyxl import load_workbook

    try:
        with zipfile.ZipFile(path) as packed:
            if sum(part.file_size for part in packed.infolist()) > _MOST_UNPACKED_BYTES:
                raise ValueError(f"it unpacks to over {_MOST_UNPACKED_BYTES:,} bytes")
        values, formulas = (
            load_workbook(io.BytesIO(path.read_bytes()), read_only=True, data_only=is_worked_out)
            for is_worked_out in (True, False)
        )
        return [
            list(_rows(*sheets))
            for sheets in zip(values.worksheets, formulas.worksheets, strict=True)
        ]
    except Exception as error:  # openpyxl passes on whatever its parsers raise
        raise InputError(
            f"cannot read {path} as .xlsx ({error}): save it as that, or as CSV"
        ) from error


def _rows(*sheets: Any) -> Iterator[Row]:
    """A formula that was never worked out stays as it is, so that it is not taken for a blank."""
    limits = {"max_col": _MOST_COLUMNS, "values_only": True}
    for sheet in sheets:
        sheet.reset_dimensions()
    for values, formulas in islice(
        zip(*(s.iter_rows(**limits) for s in sheets), strict=True), _MOST_ROWS + 1
    ):
        yield [
            _cell(formula if value is None else value)
            for value, formula in zip(values, formulas, strict=True)
        ]


def _cell(value: object) -> Cell:
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    if isinstance(value, datetime | time):
        return value.strftime("%H:%M:%S")
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return "" if value is None else str(value)


def decimal_mark(cells: Iterable[Cell]) -> str | None:
    """The one that some number gives away, as 12,5 does. None if none does, or if both occur."""
    texts = [_digits(cell) for cell in cells if isinstance(cell, str)]
    marks = {mark for text in texts for mark in ".," if _readings(text).keys() == {mark}}
    return marks.pop() if len(marks) == 1 else None


def number(cell: Cell, mark: str | None) -> float:
    """Raises `ValueError` with the cause."""
    if isinstance(cell, float):
        return cell
    readings = _readings(_digits(cell))
    if not readings:
        raise ValueError("is not a number")
    if len(values := sorted(set(readings.values()))) == 1:
        return values[0]
    if mark is None:
        raise ValueError(
            f"could be {values[0]:g} or {values[1]:g}: write it with no mark for thousands"
        )
    return readings[mark]


def _digits(text: str) -> str:
    return re.sub(r"(?<=\d)[ '](?=\d{3}(\D|$))", "", folded(text))


def _readings(text: str) -> dict[str, float]:
    """By the decimal mark that it would have."""
    found = {}
    for mark, other in (".,", ",."):
        whole, point = rf"(\d+|{_GROUPED % re.escape(other)})", re.escape(mark)
        if re.fullmatch(rf"[+-]?({whole}({point}\d*)?|{point}\d+)(e[+-]?\d{{1,2}})?", text):
            found[mark] = float(text.replace(other, "").replace(mark, "."))
    return found


def clock_s(text: str) -> float:
    """From 7:30, 07.30, 7:30:00, 7:30 pm or 7. Raises `ValueError`."""
    found = _CLOCK.fullmatch(folded(text))
    hours, minutes, seconds = (int(own or 0) for own in found.groups()[:3]) if found else (0, 60, 0)
    if not found or max(minutes, seconds) >= 60 or hours > (12 if found[4] else 48):
        raise ValueError("is not a time of day, such as 07:30")
    if found[4]:
        hours = hours % 12 + 12 * (found[4] == "p")
    return float(hours * HOUR_S + minutes * 60 + seconds)
