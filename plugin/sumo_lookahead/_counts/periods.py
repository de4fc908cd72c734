"""The times of day for which traffic was counted."""

import re
from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

from sumo_lookahead._counts.cells import clock_s, folded
from sumo_lookahead._model.errors import InputError
from sumo_lookahead._model.names import clock
from sumo_lookahead._scenario.files.spelling import HOUR_S

_MOST_PERIODS = 96


class Period(NamedTuple):
    begin_s: float
    end_s: float

    def __str__(self) -> str:
        return f"{clock(self.begin_s)}-{clock(self.end_s)}"

    @property
    def hours(self) -> float:
        return (self.end_s - self.begin_s) / HOUR_S


def period(text: str) -> Period:
    """Raises `ValueError` with the cause."""
    if len(ends := re.split(r" ?(?:-|to) ?", folded(text))) != 2:
        raise ValueError("is not a period, such as 07:00-08:00")
    begin_s, end_s = map(clock_s, ends)
    if (end_s := end_s or 24 * HOUR_S) <= begin_s:
        raise ValueError("does not end after it begins")
    return Period(begin_s, end_s)


def in_order(periods: Iterable[Period], where: str) -> list[Period]:
    ordered = sorted(set(periods))
    if len(ordered) > _MOST_PERIODS:
        raise InputError(f"{where} has more than the limit of {_MOST_PERIODS} periods")
    for before, after in pairwise(ordered):
        if after.begin_s < before.end_s:
            raise InputError(f"{where}: the periods {before} and {after} overlap")
    return ordered


def listed_periods(text: str) -> list[Period]:
    periods = []
    for part in text.split(","):
        try:
            periods.append(period(part))
        except ValueError as error:
            raise InputError(f"--periods: '{part}' {error}") from error
    return in_order(periods, "--periods")
