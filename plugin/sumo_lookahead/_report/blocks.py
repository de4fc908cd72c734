"""The parts that a page is put together from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

Json = dict[str, Any]


class Link(NamedTuple):
    """To a signal of the same section."""

    text: str
    signal: str


class Line(NamedTuple):
    """Of a verdict."""

    text: str
    outcome: str = ""
    links: Sequence[Link] = ()


@dataclass(frozen=True)
class Table:
    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    caption: str = ""
    text_columns: int = 1
    signals: Sequence[str] = ()  # to which the rows' first cells link
    controller: str = ""  # whose figures these are
    against: str = ""  # it is shown only while the page is set against this controller
    kind: str = "table"


@dataclass(frozen=True)
class Chart:
    title: str
    caption: str
    figure: Json  # for Plotly
    against: str = ""
    kind: str = "chart"


class Mark(NamedTuple):
    """A signal on the map."""

    note: str  # beside its name
    color: str


@dataclass(frozen=True)
class SignalView:
    """What opens when a signal is chosen."""

    id: str
    name: str
    marks: Mapping[str, Mark]  # by the controller that the page is set against, or under ""
    tables: Sequence[Table]
    traces: Json  # by controller, the most wanted first


@dataclass(frozen=True)
class Explorer:
    """A map of signals, the one to look at first at the front."""

    caption: str
    key: Mapping[str, str]  # by colour
    signals: Sequence[SignalView]
    span_s: Sequence[float]
    map: Json | None
    kind: str = "explorer"


@dataclass(frozen=True)
class Section:
    title: str
    conditions: str
    verdict: Sequence[Line]
    problems: Sequence[str] = ()
    summary: Sequence[Table] = ()  # with the verdict, it can stand alone
    notes: Sequence[str] = ()
    rivals: Sequence[str] = ()  # that the detail can be set against, the default first
    blocks: Sequence[Table | Chart | Explorer] = ()


@dataclass(frozen=True)
class Page:
    title: str
    sections: Sequence[Section]
    method: Sequence[Table] = ()
    command: str = ""
    versions: Json = field(default_factory=dict)
    summary: Sequence[Table | Chart] = ()  # across the sections


def number(value: float | str | None, digits: int = 1) -> str:
    if value is None or isinstance(value, str):
        return value or "-"
    return f"{value:z.{digits}f}"
