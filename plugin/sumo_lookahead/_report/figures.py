"""The figures that are reported for every run."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from operator import itemgetter

from sumo_lookahead._comparison.standings import Entry, Reading, Result
from sumo_lookahead._model.classes import ON_BOARD, PUBLIC

_HOUR_S = 3600


@dataclass(frozen=True)
class Figure:
    column: str
    title: str
    read: Reading
    digits: int = 1
    more_is_better: bool = False


def _plain(column: str, title: str, digits: int = 1, *, more_is_better: bool = False) -> Figure:
    return Figure(column, title, itemgetter(column), digits, more_is_better)


def _people_delay_h(result: Result) -> float:
    walks = result["pedestrians"]
    riding_s = sum(
        own["vehicles"] * own["mean_delay_s"] * (ON_BOARD if name in PUBLIC else 1)
        for name, own in result["by_class"].items()
    )
    return float(riding_s + walks["walks"] * (walks["mean_delay_s"] or 0)) / _HOUR_S


def _longest_wait_s(result: Result) -> float | None:
    rows = (row for own in result["signals"].values() for row in (own["total"], *own["crossings"]))
    return max((row["longest_wait_s"] for row in rows), default=None)


DELAY, P99 = _plain("mean_delay_s", "Delay (s)"), _plain("p99_delay_s", "99th percentile (s)", 0)
STOPS = _plain("mean_stops", "Stops for each vehicle", 2)
TELEPORTS = _plain("teleports", "Teleports")
CO2, FUEL = _plain("co2_kg", "CO₂ (kg)", 0), _plain("fuel_kg", "Fuel (kg)", 0)
PEOPLE = Figure("people_delay_h", "Hours lost by all people", _people_delay_h)
LONGEST_WAIT = Figure("longest_wait_s", "Longest wait (s)", _longest_wait_s, 0)
COMMON = (
    *(DELAY, _plain("p95_delay_s", "95th percentile (s)", 0), P99),
    *(_plain("mean_waiting_s", "Waiting (s)"), STOPS),
    _plain("arrived_per_h", "Arrived per hour", 0, more_is_better=True),
    *(CO2, TELEPORTS, _plain("collisions", "Collisions")),
)
LAST_COLUMNS = (FUEL, PEOPLE, LONGEST_WAIT)  # of results.csv


def by_class(entries: Sequence[Entry]) -> Iterator[Figure]:
    results = [result for entry in entries for result in entry.results.values()]
    for name in sorted({name for result in results for name in result["by_class"]}):
        yield Figure(f"delay_{name}_s", f"Delay, {name} (s)", partial(_class_delay_s, name))
    if any(result["pedestrians"]["walks"] for result in results):
        yield Figure(
            "delay_on_foot_s", "Delay, on foot (s)", lambda r: r["pedestrians"]["mean_delay_s"]
        )


def by_corridor(entry: Entry) -> Iterator[Figure]:
    for place, own in enumerate(entry.first["corridors"]):
        yield Figure("", travel_title(own), partial(_travel_s, place), 0)


def travel_title(corridor: Result) -> str:
    return "Travel time on {length_m} m of {corridor} (s)".format_map(corridor)


def described(parameters: Mapping[str, str]) -> str:
    return " ".join(f"{key}={value}" for key, value in parameters.items())


def _class_delay_s(name: str, result: Result) -> float | None:
    return float(result["by_class"][name]["mean_delay_s"]) if name in result["by_class"] else None


def _travel_s(place: int, result: Result) -> float | None:
    return next((own["travel_s"] for own in result["corridors"][place:]), None)
