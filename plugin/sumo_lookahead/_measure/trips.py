"""The figures of a finished run, from SUMO's own output files."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil, inf
from pathlib import Path
from statistics import fmean
from typing import Any, TypedDict
from xml.etree.ElementTree import Element

from sumo_lookahead._measure.safety.times import ROUNDING_S
from sumo_lookahead._scenario.files.configuration import Configuration
from sumo_lookahead._scenario.files.xml import elements
from sumo_lookahead._scenario.route_order import out_of_order
from sumo_lookahead._sumo.demand_warnings import DemandChange, demand_changes
from sumo_lookahead._sumo.outputs import STATISTICS, TRIPS
from sumo_lookahead._sumo.session import LOG, Session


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
    fuel_g: float  # likewise
    due_s: float  # to set out
    is_counted: bool  # it was due to set out after the warm-up


@dataclass(frozen=True)
class ClassFigures:
    vehicles: int
    mean_delay_s: float | None


@dataclass(frozen=True)
class WalkFigures:
    walks: int
    mean_delay_s: float | None


class OutOfOrder(TypedDict):
    vehicles: int
    people: int
    first: str | None


@dataclass(frozen=True)
class TripFigures:
    """Under their names in summary.json. A mean or percentile of nobody is None."""

    vehicles: int
    arrived: int
    never_inserted: int
    dropped: int
    out_of_order: OutOfOrder
    demand_changes: list[DemandChange]
    removed: int
    unlisted: int
    mean_delay_s: float | None
    p95_delay_s: float | None
    p99_delay_s: float | None
    mean_waiting_s: float | None
    mean_stops: float | None
    teleports: int
    collisions: int
    by_class: dict[str, ClassFigures]
    pedestrians: WalkFigures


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
                    _emitted_g(element, "CO2_abs"),
                    _emitted_g(element, "fuel_abs"),
                    due_s,
                    is_counted=not from_s or due_s >= from_s - ROUNDING_S,
                )
            )
        begun = (walk for walk in element.iter("walk") if float(walk.attrib["depart"]) >= from_s)
        walks += map(_walk_delay_s, begun)
    return trips, walks


def _emitted_g(trip: Element, key: str) -> float:
    return sum(float(own.attrib[key]) for own in trip.iter("emissions")) / 1000


def _walk_delay_s(walk: Element) -> float:
    """SUMO gives an unfinished walk no time loss, but it does give its waiting time."""
    return max(0.0, float(walk.attrib["timeLoss"]), float(walk.get("waitingTime", 0)))


def trip_figures(
    configuration: Configuration,
    folder: Path,
    session: Session[Any],
    everybody: Sequence[Trip],
    walks: Sequence[float],
) -> TripFigures:
    trips, early = [trip for trip in everybody if trip.is_counted], session.warm_up_events
    delays = sorted(trip.delay_s for trip in trips)
    by_class = defaultdict(list)
    for trip in trips:
        by_class[trip.vehicle_class].append(trip.delay_s)
    totals = {
        element.tag: dict(element.attrib)
        for element in elements(folder / STATISTICS, ("teleports", "safety"))
    }
    unsorted = _unsorted(configuration, session)
    return TripFigures(
        vehicles=len(trips),
        arrived=sum(trip.has_arrived for trip in trips),
        never_inserted=sum(not trip.has_departed for trip in trips),
        dropped=session.dropped + unsorted["vehicles"],
        out_of_order=unsorted,
        demand_changes=demand_changes(folder / LOG),
        removed=sum(trip.was_removed for trip in trips),
        unlisted=max(0, session.driven - sum(trip.has_departed for trip in everybody)),
        mean_delay_s=_mean(delays),
        p95_delay_s=_percentile(delays, 0.95),
        p99_delay_s=_percentile(delays, 0.99),
        mean_waiting_s=_mean([trip.waiting_s for trip in trips]),
        mean_stops=_mean([trip.stops for trip in trips]),
        teleports=int(totals["teleports"]["total"]) - early["teleports"],
        collisions=int(totals["safety"]["collisions"]) - early["collisions"],
        by_class={
            name: ClassFigures(len(own), _mean(own)) for name, own in sorted(by_class.items())
        },
        pedestrians=WalkFigures(len(walks), _mean(walks)),
    )


def _unsorted(configuration: Configuration, session: Session[Any]) -> OutOfOrder:
    end_s, scale = session.end_s if session.has_end else inf, configuration.text("scale", "1")
    ignored = list(out_of_order(configuration, session.begin_s, end_s))
    return OutOfOrder(
        vehicles=ceil(float(scale) * sum(own.count for own in ignored if own.is_vehicle)),
        people=ceil(float(scale) * sum(own.count for own in ignored if not own.is_vehicle)),
        first=ignored[0].id if ignored else None,
    )


def _mean(values: Sequence[float]) -> float | None:
    return round(fmean(values), 3) if values else None


def _percentile(ordered: Sequence[float], share: float) -> float | None:
    return round(ordered[int(share * (len(ordered) - 1))], 3) if ordered else None
