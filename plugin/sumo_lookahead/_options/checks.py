"""Turns a value as a user wrote it into the value of an option."""

import re
from collections.abc import Callable
from enum import StrEnum
from functools import partial
from math import isfinite
from os import PathLike
from pathlib import Path
from typing import Any

from sumo_lookahead._model.classes import ON_FOOT, WEIGHED
from sumo_lookahead._model.detectors import Faults
from sumo_lookahead._model.errors import unknown
from sumo_lookahead._model.settings import Declaration, Takes
from sumo_lookahead._model.values import plain
from sumo_lookahead._scenario.detectors import LAYOUTS, OWN
from sumo_lookahead._scenario.files.spelling import expanded, seconds

_SHARES = ("miss", "false", "dead", "stuck", "length")
_TIMES = ("tick", "from", "until")
_LONGEST_S = 1e9
_LEAST_FACTOR, _MOST_FACTOR = 0.1, 1000
_ALSO_CALLED = {"car": "passenger", "lorry": "truck", "light_rail": "rail_urban"}
_ALSO_CALLED |= {"on_foot": ON_FOOT}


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


def _detectors(value: Any) -> list[str | Path]:
    """Each is a word, or a file. As in SUMO, commas part a list of files."""
    items = list(value) if isinstance(value, list | tuple) else [value]
    found: list[str | Path] = []
    for item in items or [""]:
        is_list = isinstance(item, str) and not _path(item).exists()
        for part in item.split(",") if is_list else [item]:
            word = part.strip().lower() if isinstance(part, str) else None
            found.append(
                word if word in (*LAYOUTS, OWN) else _path(part.strip() if is_list else part)
            )
    return found


def _factors(value: Any) -> dict[str, float]:
    """From "High Street=2,Mill Lane eastbound, left=3", or from a table."""
    if not isinstance(value, dict):
        pairs = re.findall(r"([^=]+)=([^,;=]*)(?:[,;]|$)", text := str(value).strip())
        if len(pairs) != text.count("=") or not re.search(r"=[^,;]*[,;]?$", text):
            raise ValueError("must be like NAME=2,OTHER=0.5")
        value = dict(pairs)
    found = {}
    for name, written in value.items():
        try:
            factor = found[str(name).strip()] = float(str(written))
        except ValueError:
            factor = 0.0
        if not _LEAST_FACTOR <= factor <= _MOST_FACTOR:
            raise ValueError(f"needs a number from {_LEAST_FACTOR} to {_MOST_FACTOR} for '{name}'")
    return found


def _weights(value: Any) -> dict[str, float]:
    found = {}
    for written, weight in _factors(value).items():
        name = re.sub(r"[ -]", "_", written.lower())
        name = _ALSO_CALLED.get(name, name)
        if name not in WEIGHED:
            raise ValueError(f"has an {unknown('class', written, WEIGHED)}")
        found[name] = weight
    return found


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
    Takes.DETECTORS: _detectors,
    Takes.WEIGHTS: _weights,
    Takes.FACTORS: _factors,
    Takes.FAULTS: _faults,
}
