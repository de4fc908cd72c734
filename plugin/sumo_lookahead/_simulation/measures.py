"""The figures of a finished run, from SUMO's own output files."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean
from typing import Any

from sumo_lookahead._scenario.xml import elements
from sumo_lookahead._simulation.outputs import STATISTICS, TRIPS


@dataclass(frozen=True, slots=True)
class Trip:
    vehicle_class: str
    delay_s: float  # time lost on the road, and waiting to get onto it
    waiting_s: float
    stops: int
    has_departed: bool
    has_arrived: bool
    co2_g: float  # 0 unless SUMO was asked for emissions


def read_trips(folder: Path, vehicle_classes: Mapping[str, str]) -> tuple[list[Trip], list[float]]:
    """Every vehicle, whether it arrived, is under way or never got in; and each walk's delay."""
    trips, walks = [], []
    for element in elements(folder / TRIPS):
        if element.tag == "tripinfo":
            trip = element.attrib
            trips.append(
                Trip(
                    vehicle_classes.get(trip["vType"].partition("@")[0], "unknown"),
                    float(trip["timeLoss"]) + float(trip["departDelay"]),
                    float(trip["waitingTime"]),
                    int(trip["waitingCount"]),
                    float(trip["depart"]) >= 0,
                    float(trip["arrival"]) >= 0,
                    sum(float(e.attrib["CO2_abs"]) for e in element.iter("emissions")) / 1000,
                )
            )
        begun = (walk for walk in element.iter("walk") if float(walk.attrib["depart"]) >= 0)
        walks += [max(0.0, float(walk.attrib["timeLoss"])) for walk in begun]
    return trips, walks


def measure(folder: Path, trips: Sequence[Trip], walks: Sequence[float]) -> dict[str, Any]:
    """Means and percentiles are None where there is nobody to take them over."""
    delays = sorted(trip.delay_s for trip in trips)
    by_class = defaultdict(list)
    for trip in trips:
        by_class[trip.vehicle_class].append(trip.delay_s)
    totals = {element.tag: dict(element.attrib) for element in elements(folder / STATISTICS)}
    return {
        "vehicles": len(trips),
        "arrived": sum(trip.has_arrived for trip in trips),
        "never_inserted": sum(not trip.has_departed for trip in trips),
        "mean_delay_s": _mean(delays),
        "p95_delay_s": _percentile(delays, 0.95),
        "p99_delay_s": _percentile(delays, 0.99),
        "mean_waiting_s": _mean([trip.waiting_s for trip in trips]),
        "mean_stops": _mean([trip.stops for trip in trips]),
        "teleports": int(totals["teleports"]["total"]),
        "collisions": int(totals["safety"]["collisions"]),
        "by_class": {
            name: {"vehicles": len(own), "mean_delay_s": _mean(own)}
            for name, own in sorted(by_class.items())
        },
        "pedestrians": {"walks": len(walks), "mean_delay_s": _mean(walks)},
    }


def _mean(values: Sequence[float]) -> float | None:
    return round(fmean(values), 3) if values else None


def _percentile(ordered: Sequence[float], share: float) -> float | None:
    return round(ordered[int(share * (len(ordered) - 1))], 3) if ordered else None
