"""Finds the trips that SUMO ignores because they stand out of order in a route file.

SUMO warns only of those that it comes to read before the end, and of a whole flow as one.
"""

import xml.etree.ElementTree as ET
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from math import ceil, inf
from pathlib import Path

from sumo_lookahead._scenario.files.configuration import Configuration
from sumo_lookahead._scenario.files.spelling import HOUR_S, seconds
from sumo_lookahead._scenario.files.xml import elements, reading

_VEHICLES = ("vehicle", "trip", "flow")
_TAGS = (*_VEHICLES, "person", "personFlow", "container", "containerFlow")
_HOURLY = ("vehsPerHour", "personsPerHour", "containersPerHour", "perHour")
_ENDLESS_S = 24 * HOUR_S  # the length of a flow where nothing gives an end


@dataclass(frozen=True)
class Ignored:
    id: str
    is_vehicle: bool  # or else a person or a container
    count: float  # due within the run; for a random flow, the mean


def out_of_order(configuration: Configuration, begin_s: float, end_s: float) -> Iterator[Ignored]:
    """`end_s` is infinite for a run that lasts until everybody has arrived."""
    if configuration.time_s("route-steps", 1.0) <= 0:  # it then reads all at once, in any order
        return
    for path in configuration.files("route-files"):
        latest_s = -inf
        with reading(path):
            for tag, own in _trips(path):
                is_flow = tag.lower().endswith("flow")
                start = own.get("begin", str(begin_s)) if is_flow else own["depart"]
                if start.strip()[:1].isalpha():  # such as `triggered`
                    continue
                start_s = seconds(start)
                if start_s < latest_s:
                    if count := _due(own, start_s, begin_s, end_s, is_flow=is_flow):
                        yield Ignored(own["id"], tag in _VEHICLES, count)
                elif not own.get("line") and _due(own, start_s, begin_s, inf, is_flow=is_flow):
                    latest_s = start_s


def _trips(path: Path) -> Iterator[tuple[str, Mapping[str, str]]]:
    for element in elements(path, (*_TAGS, "interval")):
        if element.tag != "interval":
            yield element.tag, element.attrib
        else:
            yield from ((own.tag, _within(element, own)) for own in element if own.tag in _TAGS)


def _within(interval: ET.Element, trip: ET.Element) -> Mapping[str, str]:
    return {k: v for k, v in interval.attrib.items() if k in ("begin", "end")} | trip.attrib


def _due(
    trip: Mapping[str, str], start_s: float, begin_s: float, end_s: float, *, is_flow: bool
) -> float:
    if not is_flow:
        return float(begin_s <= start_s < end_s)
    number = float(trip.get("number", inf))
    until_s = seconds(trip["end"]) if "end" in trip else end_s
    until_s = start_s + _ENDLESS_S if until_s == inf and number == inf else until_s
    period, is_random = trip.get("period", ""), "probability" in trip
    if period.startswith("exp("):
        per_s, is_random = float(period[4:-1]), True
    elif period or is_random:
        per_s = 1 / seconds(period) if period else float(trip["probability"])
    elif hourly := [float(trip[key]) for key in _HOURLY if key in trip]:
        per_s = hourly[0] / HOUR_S
    else:
        per_s = number / max(min(until_s - start_s, _ENDLESS_S), 1e-3)

    def sent_before(time_s: float) -> float:
        sent = min(number, max(0.0, min(time_s, until_s) - start_s) * per_s) if per_s else 0.0
        return sent if is_random else ceil(sent - 1e-6)

    return sent_before(end_s) - sent_before(begin_s)
