"""The figures of a finished run, from SUMO's own output files."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil, inf
from pathlib import Path
from statistics import fmean
from typing import Any
from xml.etree.ElementTree import Element

from sumo_lookahead._performance.safety_times import ROUNDING_S
from sumo_lookahead._scenario.configuration import Configuration
from sumo_lookahead._scenario.route_order import out_of_order
from sumo_lookahead._scenario.xml import elements
from sumo_lookahead._simulation.outputs import STATISTICS, TRIPS
from sumo_lookahead._simulation.session import LOG, Session
from sumo_lookahead._simulation.sumo_warnings import demand_changes


@dataclass(frozen=True, slots=True)
class Trip:
    vehicle_class: str
    delay_s: float  # time lost on the road, and waiting to get onto it
    waiting_s: float
    stops: int
    has_departed: bool
    has_arrived: bool
    was_removed: bool  # on its way, as after a collision or by a calibrator
    co2_g: float  # 0 unless SUMO was asked for emissions
    due_s: float  # to set out
    is_counted: bool  # it was due to set out after the warm-up


def read_trips(folder: Path, session: Session[Any]) -> tuple[list[Trip], list[float]]:
    """Every vehicle, whether it arrived, is under way or never got in; and the delay of each walk
    that began after the warm-up.
    """
    trips, walks = [], list[float]()
    from_s = session.counted_from_s if session.counted_from_s > session.begin_s else 0.0
    for element in elements(folder / TRIPS, ("tripinfo", "personinfo")):
        if element.tag == "tripinfo":
            trip = element.attrib
            depart_s, late_s = float(trip["depart"]), float(trip["departDelay"])
            due_s = (depart_s if depart_s >= 0 else session.end_s) - late_s
            trips.append(
                Trip(
                    session.vehicle_classes.get(trip["vType"].partition("@")[0], "unknown"),
                    float(trip["timeLoss"]) + late_s,
                    float(trip["waitingTime"]),
                    int(trip["waitingCount"]),
                    depart_s >= 0,
                    float(trip["arrival"]) >= 0,
                    trip.get("vaporized", "") not in ("", "end"),
                    sum(float(e.attrib["CO2_abs"]) for e in element.iter("emissions")) / 1000,
                    due_s,
                    is_counted=not from_s or due_s >= from_s - ROUNDING_S,
                )
            )
        begun = (walk for walk in element.iter("walk") if float(walk.attrib["depart"]) >= from_s)
        walks += map(_walk_delay_s, begun)
    return trips, walks


def _walk_delay_s(walk: Element) -> float:
    """SUMO gives an unfinished walk no time loss, but it does give its waiting time."""
    return max(0.0, float(walk.attrib["timeLoss"]), float(walk.get("waitingTime", 0)))


def measure(
    configuration: Configuration,
    folder: Path,
    session: Session[Any],
    trips: Sequence[Trip],
    walks: Sequence[float],
) -> dict[str, Any]:
    """Means and percentiles are None where there is nobody to take them over."""
    listed = sum(trip.has_departed for trip in trips)
    trips, early = [trip for trip in trips if trip.is_counted], session.warm_up_events
    delays = sorted(trip.delay_s for trip in trips)
    by_class = defaultdict(list)
    for trip in trips:
        by_class[trip.vehicle_class].append(trip.delay_s)
    totals = {
        element.tag: dict(element.attrib)
        for element in elements(folder / STATISTICS, ("teleports", "safety"))
    }
    unsorted = _unsorted(configuration, session)
    return {
        "vehicles": len(trips),
        "arrived": sum(trip.has_arrived for trip in trips),
        "never_inserted": sum(not trip.has_departed for trip in trips),
        "dropped": session.dropped + unsorted["vehicles"],
        "out_of_order": unsorted,
        "demand_changes": demand_changes(folder / LOG),
        "removed": sum(trip.was_removed for trip in trips),
        "unlisted": max(0, session.driven - listed),
        "mean_delay_s": _mean(delays),
        "p95_delay_s": _percentile(delays, 0.95),
        "p99_delay_s": _percentile(delays, 0.99),
        "mean_waiting_s": _mean([trip.waiting_s for trip in trips]),
        "mean_stops": _mean([trip.stops for trip in trips]),
        "teleports": int(totals["teleports"]["total"]) - early["teleports"],
        "collisions": int(totals["safety"]["collisions"]) - early["collisions"],
        "by_class": {
            name: {"vehicles": len(own), "mean_delay_s": _mean(own)}
            for name, own in sorted(by_class.items())
        },
        "pedestrians": {"walks": len(walks), "mean_delay_s": _mean(walks)},
    }


def _unsorted(configuration: Configuration, session: Session[Any]) -> dict[str, Any]:
    end_s, scale = session.end_s if session.has_end else inf, configuration.text("scale", "1")
    ignored = list(out_of_order(configuration, session.begin_s, end_s))
    return {
        "vehicles": ceil(float(scale) * sum(own.count for own in ignored if own.is_vehicle)),
        "people": ceil(float(scale) * sum(own.count for own in ignored if not own.is_vehicle)),
        "first": ignored[0].id if ignored else None,
    }


def _mean(values: Sequence[float]) -> float | None:
    return round(fmean(values), 3) if values else None


def _percentile(ordered: Sequence[float], share: float) -> float | None:
    return round(ordered[int(share * (len(ordered) - 1))], 3) if ordered else None
