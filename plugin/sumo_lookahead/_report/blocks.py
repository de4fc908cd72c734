"""The parts that a page is put together from."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

Json = dict[str, Any]


@dataclass(frozen=True)
class Table:
    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    caption: str = ""
    text_columns: int = 1
    kind: str = "table"


@dataclass(frozen=True)
class Chart:
    title: str
    caption: str
    figure: Json  # for Plotly
    kind: str = "chart"


@dataclass(frozen=True)
class SignalView:
    """What opens when a signal is chosen."""

    id: str
    name: str
    note: str  # beside its name
    color: str
    tables: Sequence[Table]
    traces: Json  # by controller


@dataclass(frozen=True)
class Explorer:
    """A map of signals, the one to look at first at the front."""

    caption: str
    signals: Sequence[SignalView]
    span_s: Sequence[float]
    map: Json | None
    title: str = "Signals"
    kind: str = "explorer"


@dataclass(frozen=True)
class Section:
    title: str
    verdict: str
    outcome: str = ""
    problems: Sequence[str] = ()
    notes: Sequence[str] = ()
    blocks: Sequence[Table | Chart | Explorer] = ()


@dataclass(frozen=True)
class Page:
    title: str
    sections: Sequence[Section]
    method: Sequence[Table] = ()
    command: str = ""
    versions: Json = field(default_factory=dict)
    summary: Sequence[Chart] = ()  # across the sections


def number(value: float | str | None, digits: int = 1) -> str:
    if value is None or isinstance(value, str):
        return value or "-"
    return f"{value:.{digits}f}"
