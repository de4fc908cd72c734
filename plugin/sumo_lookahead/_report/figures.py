"""The figures that are reported for every run."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from operator import itemgetter

from sumo_lookahead._comparison.standings import Entry, Reading, Result


@dataclass(frozen=True)
class Figure:
    column: str
    title: str
    read: Reading
    digits: int = 1
    more_is_better: bool = False


def _plain(column: str, title: str, digits: int = 1, *, more_is_better: bool = False) -> Figure:
    return Figure(column, title, itemgetter(column), digits, more_is_better)


COMMON = (
    _plain("mean_delay_s", "Delay (s)"),
    _plain("p95_delay_s", "95th percentile (s)", 0),
    _plain("p99_delay_s", "99th percentile (s)", 0),
    _plain("mean_waiting_s", "Waiting (s)"),
    _plain("mean_stops", "Stops", 2),
    _plain("arrived_per_h", "Arrived per hour", 0, more_is_better=True),
    _plain("co2_kg", "CO₂ (kg)", 0),
    _plain("teleports", "Teleports"),
    _plain("collisions", "Collisions"),
)


def by_class(entries: Sequence[Entry]) -> Iterator[Figure]:
    results = [result for entry in entries for result in entry.results.values()]
    for name in sorted({name for result in results for name in result["by_class"]}):
        yield Figure(f"delay_{name}_s", f"Delay, {name} (s)", partial(_class_delay_s, name))
    if any(result["pedestrians"]["walks"] for result in results):
        yield Figure(
            "delay_on_foot_s", "Delay, on foot (s)", lambda r: r["pedestrians"]["mean_delay_s"]
        )


def described(parameters: Mapping[str, str]) -> str:
    return " ".join(f"{key}={value}" for key, value in parameters.items())


def _class_delay_s(name: str, result: Result) -> float | None:
    return float(result["by_class"][name]["mean_delay_s"]) if name in result["by_class"] else None
