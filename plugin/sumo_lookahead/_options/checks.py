"""Turns a value as a user wrote it into the value of an option."""

import re
from collections.abc import Callable
from enum import StrEnum
from functools import partial
from math import isfinite
from os import PathLike
from pathlib import Path
from typing import Any

from sumo_lookahead._model.detectors import Faults
from sumo_lookahead._model.errors import unknown
from sumo_lookahead._model.settings import Declaration, Takes
from sumo_lookahead._model.values import plain
from sumo_lookahead._scenario.detectors import LAYOUTS
from sumo_lookahead._scenario.files.spelling import expanded, seconds

_SHARES = ("miss", "false", "dead", "stuck", "length")
_TIMES = ("tick", "from", "until")
_LONGEST_S = 1e9


def checked_value(option: Declaration, value: Any) -> Any:
    """Raises `ValueError` with what the value must be."""
    takes, value = option.takes, plain(value)
    if isinstance(takes, Takes):
        return _CHECKS[takes](value)
    if isinstance(takes, range):
        return _whole(takes[0], takes[-1], value)
    return _one_of(takes, value) if issubclass(takes, StrEnum) else _flag(value)


def _flag(value: Any) -> bool:
    if not isinstance(value, bool):
        raise ValueError("must be true or false")
    return value


def _whole(least: int, most: int, value: Any) -> int:
    if type(value) not in (int, float) or not least <= value <= most or value % 1:
        raise ValueError(f"must be a whole number from {least} to {most}")
    return int(value)


def _time(value: Any) -> float:
    try:
        time_s = seconds(str(value))
    except ValueError:
        raise ValueError("must be a time, in seconds or as H:M:S") from None
    if not isfinite(time_s) or time_s <= 0:
        raise ValueError("must be a time above 0")
    return time_s


def _time_from_zero(value: Any) -> float:
    return 0.0 if re.fullmatch(r"[0:.]+", str(value).strip()) else _time(value)


def _one_of(kind: type[StrEnum], value: Any) -> StrEnum:
    try:
        return kind(str(value).strip().lower())
    except ValueError:
        raise ValueError(f"must be one of {', '.join(kind)}") from None


def _names(value: Any) -> tuple[str, ...]:
    items = value if isinstance(value, list | tuple) else str(value).split(",")
    if names := tuple(name for item in items if (name := str(item).strip())):
        return names
    raise ValueError("must name at least one signal")


def _path(value: Any) -> Path:
    if not isinstance(value, str | PathLike):
        raise ValueError("must be a path")
    if not str(value).strip():
        raise ValueError("is empty, but must be a name or a path")
    return Path(expanded(value) if isinstance(value, str) else value)


def _controller(value: Any) -> Any:
    if not isinstance(value, str | type | partial):
        raise ValueError("must be FILE.py:CLASS, module:CLASS or a class")
    return None if value == "lookahead" else value


def _layout_or_path(value: Any) -> str | Path:
    name = value.strip().lower() if isinstance(value, str) else None
    return name if name in LAYOUTS else _path(value)


def _faults(value: Any) -> Faults:
    """From "miss=0.05,dead=0.1", or from a table with the same keys."""
    items = (item.partition("=")[::2] for item in str(value).split(",") if item.strip())
    found: dict[str, float] = {}
    for written, number in value.items() if isinstance(value, dict) else items:
        key = written.strip().lower()
        if key not in (*_SHARES, *_TIMES):
            raise ValueError(f"has an {unknown('key', written, [*_SHARES, *_TIMES])}")
        try:
            amount = float(str(number)) if key in _SHARES else seconds(str(number))
        except ValueError:
            amount = -1.0
        if not 0 <= amount <= (1 if key in _SHARES else _LONGEST_S):
            raise ValueError(
                f"needs {'a share from 0 to 1' if key in _SHARES else 'a time'} for {key}"
            )
        found[key if key in _SHARES else f"{key}_s"] = amount
    faults = Faults(**found)
    if faults.dead + faults.stuck > 1 + 1e-9:
        raise ValueError("must not make more than all loops dead or stuck")
    if faults.until_s is not None and faults.until_s <= faults.from_s:
        raise ValueError("must have `until` after `from`")
    return faults


_CHECKS: dict[Takes, Callable[[Any], Any]] = {
    Takes.TIME: _time,
    Takes.TIME_OR_ZERO: _time_from_zero,
    Takes.NAMES: _names,
    Takes.PATH: _path,
    Takes.CONTROLLER: _controller,
    Takes.DETECTORS: _layout_or_path,
    Takes.FAULTS: _faults,
}
