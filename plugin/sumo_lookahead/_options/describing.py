"""Settings as a user would write them."""

from dataclasses import asdict
from typing import Any

from sumo_lookahead._model.detectors import Faults
from sumo_lookahead._model.settings import Settings, SignalSettings
from sumo_lookahead._options.table import OPTIONS


def described_settings(settings: Settings) -> str:
    """Those that differ from the defaults, as KEY=VALUE."""
    own = {"": settings.default, **{f"{name}.": s for name, s in settings.by_signal.items()}}
    compared: list[tuple[str, Any, Any]] = [("", settings, Settings())]
    compared += [(p, s, settings.default if p else SignalSettings()) for p, s in own.items()]
    return " ".join(
        f"{prefix}{key}={_written(getattr(value, option.field))}"
        for prefix, value, default in compared
        for key, option in OPTIONS.items()
        if getattr(value, option.field, None) != getattr(default, option.field, None)
    )


def _written(value: Any) -> str:
    if isinstance(value, Faults):
        shares = ((key.removesuffix("_s"), own) for key, own in asdict(value).items() if own)
        return ",".join(f"{key}={_written(own)}" for key, own in shares)
    if isinstance(value, dict):
        return ",".join(f"{key}={_written(own)}" for key, own in value.items())
    if isinstance(value, tuple):
        return ",".join(value)
    if isinstance(value, bool | float):
        return str(value).lower().removesuffix(".0")
    return value if isinstance(value, str) else str(getattr(value, "name", value))
