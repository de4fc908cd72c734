"""Checks options, from a TOML file or the command line, and turns them into settings."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from sumo_lookahead._model.errors import InputError, unknown
from sumo_lookahead._model.settings import Launch, Options, Settings, SignalSettings
from sumo_lookahead._options.checks import checked_value
from sumo_lookahead._options.table import OPTIONS
from sumo_lookahead._scenario.detectors import read_detectors
from sumo_lookahead._scenario.files.tools import find_sumo
from sumo_lookahead._text import read_toml

CONFIG_FORMAT = 1


def read_options(
    config: Path | None, given: Mapping[str, Any], ignored: Collection[str] = ()
) -> Options:
    """What is `given`, and not None, overrides the top level of the config file."""
    table = read_toml(config, CONFIG_FORMAT) if config else {}
    by_signal = table.pop("signal", {})
    if not isinstance(by_signal, dict) or not all(isinstance(t, dict) for t in by_signal.values()):
        raise InputError(f'{config}: settings for one signal go in a table, as in [signal."J1"]')
    values = _checked(table, f"{config}: ")
    unused = tuple(key for key in ignored if values.pop(key, None) is not None)
    if config:  # as in SUMO, a path in a file starts from that file
        values |= {key: config.parent / v for key, v in values.items() if isinstance(v, Path)}
        if sources := values.get("detectors"):
            values["detectors"] = [config.parent / s if isinstance(s, Path) else s for s in sources]
    values |= _checked({key: value for key, value in given.items() if value is not None}, "")
    if "detectors" in values:
        values["detectors"] = read_detectors(values["detectors"])
    if "sumo" in values:
        values["sumo"] = find_sumo(values["sumo"])
    default = SignalSettings(**_fields_of(SignalSettings, values))
    special = {
        signal: _for_one_signal(default, own, f"{config}: signal '{signal}': ")
        for signal, own in by_signal.items()
    }
    return Options(
        settings=Settings(default=default, by_signal=special, **_fields_of(Settings, values)),
        launch=Launch(**_fields_of(Launch, values)),
        unused=unused,
        **_fields_of(Options, values),
    )


def _checked(table: Mapping[str, Any], where: str) -> dict[str, Any]:
    values, faults = {}, []
    for written, value in table.items():
        key = written.strip().lower().replace("_", "-")
        if key not in OPTIONS:
            faults.append(unknown("key", written, [*OPTIONS, "signal"]))
            continue
        try:
            values[key] = checked_value(OPTIONS[key].declared, value)
        except ValueError as error:
            faults.append(f"{key} {error}, not {value!r}")
    if faults:
        raise InputError(where + "; ".join(faults))
    return values


def _for_one_signal(
    default: SignalSettings, table: Mapping[str, Any], where: str
) -> SignalSettings:
    """Its weights and favours are added to those at the top."""
    values = _checked(table, where)
    for key in values:
        if OPTIONS[key].holder is not SignalSettings:
            raise InputError(f"{where}{key} holds for the whole run, so it goes at the top")
    own = _fields_of(SignalSettings, values)
    tables = {key: value for key, value in own.items() if isinstance(value, dict)}
    own |= {key: {**(getattr(default, key) or {}), **value} for key, value in tables.items()}
    return replace(default, **own)


def _fields_of(holder: type, values: Mapping[str, Any]) -> dict[str, Any]:
    return {OPTIONS[key].field: own for key, own in values.items() if OPTIONS[key].holder is holder}
