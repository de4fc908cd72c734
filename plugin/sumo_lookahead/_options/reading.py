"""Checks options, from a TOML file or the command line, and turns them into settings."""

import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import asdict, dataclass, fields, replace
from enum import StrEnum
from math import isfinite
from os import PathLike
from pathlib import Path
from typing import Any

from sumo_lookahead._model.detectors import Faults
from sumo_lookahead._model.errors import InputError, unknown
from sumo_lookahead._model.settings import (
    Backend,
    Launch,
    Objective,
    Sensing,
    Settings,
    SignalSettings,
    Strategy,
)
from sumo_lookahead._scenario.detectors import LAYOUTS, read_detectors
from sumo_lookahead._scenario.files.spelling import expanded, seconds
from sumo_lookahead._scenario.files.tools import find_sumo
from sumo_lookahead._text import read_toml

CONFIG_FORMAT = 1
_SHARES = ("miss", "false", "dead", "stuck", "length")
_TIMES = ("tick", "from", "until")
_LONGEST_S = 1e9
_MOST_NODES = 100_000  # for each signal, memory grows with the budget


@dataclass(frozen=True)
class Options:
    settings: Settings
    launch: Launch
    out: Path | None
    report: bool
    controller: str | type | None  # in place of the look-ahead
    sumo: Path | None  # the user's own program
    unused: tuple[str, ...]  # the keys of the config file that the command has no use for


def _flag(value: Any) -> bool:
    if not isinstance(value, bool):
        raise ValueError("must be true or false")
    return value


def _whole(least: int, most: int) -> Callable[[Any], int]:
    def check(value: Any) -> int:
        if type(value) not in (int, float) or not least <= value <= most or value % 1:
            raise ValueError(f"must be a whole number from {least} to {most}")
        return int(value)

    return check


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


def _one_of(kind: type[StrEnum]) -> Callable[[Any], StrEnum]:
    def check(value: Any) -> StrEnum:
        try:
            return kind(str(value).strip().lower())
        except ValueError:
            raise ValueError(f"must be one of {', '.join(kind)}") from None

    return check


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


def _controller(value: Any) -> str | type | None:
    if not isinstance(value, str | type):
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


# For each key: the field that it sets, and the check of its value.
_KEYS: dict[str, tuple[str, Callable[[Any], Any]]] = {
    "objective": ("objective", _one_of(Objective)),
    "strategy": ("strategy", _one_of(Strategy)),
    "max-wait": ("max_wait_s", _time),
    "max-walk-wait": ("max_walk_wait_s", _time),
    "fixed-order": ("fixed_order", _flag),
    "priority": ("priority", _flag),
    "budget": ("budget", _whole(0, _MOST_NODES)),
    "signals": ("signals", _names),
    "sensing": ("sensing", _one_of(Sensing)),
    "detectors": ("detectors", _layout_or_path),
    "faults": ("faults", _faults),
    "coupling": ("coupling", _flag),
    "seed": ("seed", _whole(0, 2**31 - 1)),
    "end": ("end_s", _time),
    "warm-up": ("warm_up_s", _time_from_zero),
    "report": ("report", _flag),
    "backend": ("backend", _one_of(Backend)),
    "gui": ("gui", _flag),
    "controller": ("controller", _controller),
    "out": ("out", _path),
    "sumo": ("sumo", _path),
}


def read_options(
    config: Path | None, given: Mapping[str, Any], ignored: Collection[str] = ()
) -> Options:
    """What is `given`, and not None, overrides the top level of the config file."""
    table = read_toml(config, CONFIG_FORMAT) if config else {}
    by_signal = table.pop("signal", {})
    if not isinstance(by_signal, dict) or not all(isinstance(t, dict) for t in by_signal.values()):
        raise InputError(f'{config}: settings for one signal go in a table, as in [signal."J1"]')
    values = _checked(table, f"{config}: ")
    unused = tuple(key for key in ignored if values.pop(_KEYS[key][0], None) is not None)
    if config:  # as in SUMO, a path in a file starts from that file
        values |= {name: config.parent / v for name, v in values.items() if isinstance(v, Path)}
    values |= _checked({key: value for key, value in given.items() if value is not None}, "")
    if "detectors" in values:
        values["detectors"] = read_detectors(values["detectors"])
    default = SignalSettings(**_fields_of(SignalSettings, values))
    special = {
        signal: replace(default, **_for_one_signal(own, f"{config}: signal '{signal}': "))
        for signal, own in by_signal.items()
    }
    settings = Settings(default=default, by_signal=special, **_fields_of(Settings, values))
    sumo = find_sumo(values["sumo"]) if "sumo" in values else None
    launch = Launch(**_fields_of(Launch, values))
    out, report, controller = (
        values.get("out"),
        values.get("report", False),
        values.get("controller"),
    )
    return Options(settings, launch, out, report, controller, sumo, unused)


def described_settings(settings: Settings) -> str:
    """Those that differ from the defaults, as KEY=VALUE."""
    own = {"": settings.default, **{f"{name}.": s for name, s in settings.by_signal.items()}}
    compared: list[tuple[str, Any, Any]] = [("", settings, Settings())]
    compared += [(p, s, settings.default if p else SignalSettings()) for p, s in own.items()]
    return " ".join(
        f"{prefix}{key}={_written(getattr(value, name))}"
        for prefix, value, default in compared
        for key, (name, _) in _KEYS.items()
        if getattr(value, name, None) != getattr(default, name, None)
    )


def _written(value: Any) -> str:
    if isinstance(value, Faults):
        shares = ((key.removesuffix("_s"), own) for key, own in asdict(value).items() if own)
        return ",".join(f"{key}={_written(own)}" for key, own in shares)
    if isinstance(value, tuple):
        return ",".join(value)
    if isinstance(value, bool | float):
        return str(value).lower().removesuffix(".0")
    return value if isinstance(value, str) else str(getattr(value, "name", value))


def _checked(table: Mapping[str, Any], where: str) -> dict[str, Any]:
    values, faults = {}, []
    for written, value in table.items():
        key = written.strip().lower().replace("_", "-")
        if key not in _KEYS:
            faults.append(unknown("key", written, [*_KEYS, "signal"]))
            continue
        name, check = _KEYS[key]
        try:
            values[name] = check(value)
        except ValueError as error:
            faults.append(f"{key} {error}, not {value!r}")
    if faults:
        raise InputError(where + "; ".join(faults))
    return values


def _for_one_signal(table: Mapping[str, Any], where: str) -> dict[str, Any]:
    values = _checked(table, where)
    for key, (name, _) in _KEYS.items():
        if name in values and name not in _fields_of(SignalSettings, values):
            raise InputError(f"{where}{key} holds for the whole run, so it goes at the top")
    return values


def _fields_of(kind: Any, values: Mapping[str, Any]) -> dict[str, Any]:
    return {field.name: values[field.name] for field in fields(kind) if field.name in values}
