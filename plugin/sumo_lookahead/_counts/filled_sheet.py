"""Reads a sheet that has been filled in."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

from sumo_lookahead._counts.blank_sheet import SHEET_FORMAT
from sumo_lookahead._counts.cells import Cell, Row, decimal_mark, folded, number, read_table
from sumo_lookahead._counts.periods import Period, in_order, period
from sumo_lookahead._measure.sites import Movement, Site
from sumo_lookahead._model.errors import InputError, unknown

Counts = dict[Period, dict[Movement, float]]  # vehicles an hour
_Value = TypeVar("_Value")
_Result = TypeVar("_Result")
_Cells = Mapping[str, Cell]  # by column
_NEEDED = ("signal", "approach", "turn", "count")
_OPTIONAL = ("junction", "period", "begin", "end", "format")
_ALSO_CALLED = {"counts": "count", "start": "begin", "until": "end"}
_NOT_COUNTED = ("", "-", "--", "?", "n/a", "#n/a", "na", "n.a.", "nan", "null", "none")
_SUMS = re.compile(r"(grand |sub)?totals?:?|sum:?|all")
_MOST_PER_HOUR = 20_000
_FAULTS_SHOWN = 8


def read_counts(path: Path, sites: Sequence[Site], usual: Period) -> Counts:
    """A sheet without periods is for the `usual` one. All its faults are reported together."""
    rows = list(_rows(path))
    mark, faults = decimal_mark(cells["count"] for _, cells in rows), []
    counts: Counts = defaultdict(dict)
    first_rows, finder = dict[tuple[Period, Movement], int](), _Finder(sites)
    has_periods = any(_period_text(cells) for _, cells in rows)
    for row, cells in rows:
        try:
            count = _read(cells["count"], "the count", lambda cell: _count(cell, mark))
            when = _read(_period_text(cells), "the period", period) if has_periods else usual
            movement = finder.movement(cells)
            first = first_rows.setdefault((when, movement), row)
            if counts[when].setdefault(movement, count) != count:
                raise ValueError(f"row {first} has another count for the same movement")
        except ValueError as error:
            faults.append(f"row {row}: {error}")
    if faults:
        more = f"\n  and {len(faults) - _FAULTS_SHOWN} more" * (len(faults) > _FAULTS_SHOWN)
        raise InputError(f"{path}:" + "".join(f"\n  {f}" for f in faults[:_FAULTS_SHOWN]) + more)
    if not any(count for own in counts.values() for count in own.values()):
        raise InputError(f"{path} has no traffic: fill in the column `count`, in vehicles an hour")
    order = {m: n for n, m in enumerate(m for site in sites for m in site.movements)}
    return {
        when: dict(sorted(counts[when].items(), key=lambda item: order[item[0]]))
        for when in in_order(counts, str(path))
    }


def _column(title: Cell) -> str:
    """Less a unit in brackets."""
    name = re.sub(r" ?[(\[].*|[:*]$", "", folded(title)).strip("# ")
    return _ALSO_CALLED.get(name, name)


def _is_header(row: Row) -> bool:
    return len(row) >= len(_NEEDED) and set(_NEEDED) <= set(map(_column, row))


def _rows(path: Path) -> Iterator[tuple[int, _Cells]]:
    """Those with a count. A signal or approach that is left blank is that of the row above."""
    if not (table := read_table(path, _is_header)):
        raise InputError(f"{path} has no row with the titles {', '.join(_NEEDED)}")
    (title_row, header), *body = table
    names, above = list(map(_column, header)), dict[str, Cell]()
    if twice := [name for name in (*_NEEDED, *_OPTIONAL) if names.count(name) > 1]:
        raise InputError(f"{path}, row {title_row}: two columns are called `{twice[0]}`")
    for row, values in body:
        cells = dict.fromkeys((*_NEEDED, *_OPTIONAL), "") | dict(zip(names, values, strict=False))
        words = [word for name in _NEEDED[:3] if (word := folded(cells[name]))]
        is_sum = _SUMS.fullmatch(folded(cells["turn"]) or next(iter(words[::-1]), "total"))
        if is_sum or _is_header(values):
            continue
        if any(map(folded, values[len(names) :])) or not _has_our_format(cells["format"]):
            raise InputError(
                f"{path}, row {row}: its cells do not fit the titles, or it is not of format "
                f"{SHEET_FORMAT}. Is a comma in a name or a count left without quotes?"
            )
        above |= {name: cells[name] for name in ("signal", "approach") if folded(cells[name])}
        if folded(cells["count"]) not in _NOT_COUNTED:
            yield row, cells | above


def _has_our_format(cell: Cell) -> bool:
    return bool(re.fullmatch(rf"(0*{SHEET_FORMAT}([.,]0*)?)?", folded(cell)))


def _read(cell: _Value, what: str, read: Callable[[_Value], _Result]) -> _Result:
    try:
        return read(cell)
    except ValueError as error:
        raise ValueError(f"{what} '{str(cell)[:40]}' {error}") from error


def _count(cell: Cell, mark: str | None) -> float:
    if not 0 <= (count := number(cell, mark)) <= _MOST_PER_HOUR:
        raise ValueError(f"is not from 0 to {_MOST_PER_HOUR} vehicles an hour")
    return count


def _period_text(cells: _Cells) -> str:
    return folded(cells["period"]) or "-".join(
        filter(None, (folded(cells[k]) for k in ("begin", "end")))
    )


class _Finder:
    def __init__(self, sites: Sequence[Site]) -> None:
        self._sites: dict[str, list[Site]] = defaultdict(list)
        for site in sites:
            for name in {folded(site.signal), folded(site.name)}:
                self._sites[name].append(site)
        self._all = sites

    def movement(self, cells: _Cells) -> Movement:
        """Raises `ValueError` with the cause."""
        signal, approach, turn = (folded(cells[name]) for name in _NEEDED[:3])
        if not (sites := self._sites.get(signal) or list(self._as_numbers(signal))):
            raise ValueError(unknown("signal", signal, (site.signal for site in self._all)))
        movements = [movement for site in sites for movement in site.movements]
        if not (own := [m for m in movements if approach in (folded(m.approach), folded(m.edge))]):
            raise ValueError(unknown("approach", approach, (m.approach for m in movements)))
        turn = "through" if turn in ("straight", "ahead", "thru") else turn
        if not (found := [m for m in own if folded(m.turn) == turn]):
            raise ValueError(
                f"{own[0].approach} has no turn '{turn}', only {', '.join(m.turn for m in own)}"
            )
        exact = [m for m in found if (m.signal, m.approach) == (cells["signal"], cells["approach"])]
        if len(found := exact or found) > 1:
            raise ValueError(f"'{signal}' could be {' or '.join(m.signal for m in found)}")
        return found[0]

    def _as_numbers(self, signal: str) -> Iterator[Site]:
        """A spreadsheet drops the zeros before an id of digits, and rounds a long one."""
        for site in self._all:
            with suppress(ValueError):
                digits = len(re.sub(r"e.*|\D", "", signal)) if "e" in signal else 15
                if float(f"{float(site.signal):.{digits}g}") == number(signal, "."):
                    yield site
