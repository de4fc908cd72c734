"""Every option by its key, as `_model/settings.py` declares it."""

from dataclasses import fields
from typing import Any, NamedTuple

from sumo_lookahead._model.settings import Declaration, Launch, Options, Settings, SignalSettings


class Option(NamedTuple):
    holder: type  # the class of settings
    field: str
    default: Any
    declared: Declaration


OPTIONS = {
    declared.key: Option(holder, field.name, field.default, declared)
    for holder in (Options, Launch, Settings, SignalSettings)
    for field in fields(holder)
    if (declared := field.metadata.get("option"))
}
