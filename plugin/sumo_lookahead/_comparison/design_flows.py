"""The flows that a fixed plan is timed for: those of each signal's own peak."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Collection, Sequence
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from sumo_lookahead._model.network import Network
from sumo_lookahead._model.settings import Launch
from sumo_lookahead._scenario.files.configuration import Configuration
from sumo_lookahead._scenario.files.spelling import HOUR_S
from sumo_lookahead._scenario.files.tools import run_tool
from sumo_lookahead._scenario.files.xml import elements

_ROUTE_OPTIONS = ("write-unfinished", "last-route", "intended-depart")
_SHORTEST_S = 60.0  # of a demand that is scaled up to an hour


class Journey(NamedTuple):
    depart_s: float
    vehicle_class: str
    edges: tuple[str, ...]


Flows = Counter[tuple[str, tuple[str, ...]]]  # vehicles an hour, by class and movement


def routed_demand(configuration: Configuration, launch: Launch, folder: Path) -> list[Journey]:
    """From a quick run with no delays, in order of departure."""
    driven = folder / "driven.xml"
    options = {"mesosim": "true", "time-to-teleport": "10", "seed": str(launch.seed or 0)}
    options |= {"meso-junction-control": "false", "human-readable-time": "false"}
    options |= {f"vehroute-output.{key}": "true" for key in _ROUTE_OPTIONS}
    options |= {"end": str(launch.end_s)} if launch.end_s else {}
    quick = configuration.updated(options).with_files("vehroute-output", driven)
    run_tool("sumo", quick.arguments(folder), about="the demand", own=configuration.sumo)
    inputs = configuration.files("route-files") + configuration.files("additional-files")
    kinds = {t.get("id"): t.get("vClass", "") for p in inputs for t in elements(p, ["vType"])}
    return sorted(
        Journey(float(depart), kinds.get(vehicle.get("type"), ""), tuple(edges.split()))
        for vehicle in elements(driven, ["vehicle"])
        for edges in [route.attrib["edges"] for route in vehicle.iter("route")][-1:]
        if (depart := vehicle.attrib["depart"])[0].isdigit()
    )


def design_hour(
    demand: Sequence[Journey], network: Network, signals: Collection[str], peak_s: float
) -> dict[str, Flows]:
    """By signal: its busiest `peak_s`, or all of a shorter demand, as an hour at that rate."""
    signal_of = {
        (network.lanes[way.source].edge, network.lanes[way.target].edge): way.signal
        for way in network.connections
        if way.signal in signals
    }
    passing: dict[str, list[Journey]] = {signal: [] for signal in signals}
    for journey in demand:
        for movement in pairwise(journey.edges):
            if signal := signal_of.get(movement):
                passing[signal].append(journey._replace(edges=movement))
    span_s = max(demand[-1].depart_s - demand[0].depart_s, _SHORTEST_S) if demand else peak_s
    return {signal: _hourly(own, peak_s, min(peak_s, span_s)) for signal, own in passing.items()}


def _hourly(passing: Sequence[Journey], peak_s: float, span_s: float) -> Flows:
    times_s = [journey.depart_s for journey in passing]
    windows = (range(n, bisect_left(times_s, t + peak_s)) for n, t in enumerate(times_s))
    busiest = max(windows, key=len, default=range(0))
    counts = Counter(passing[number][1:] for number in busiest)
    return Counter({key: round(count * HOUR_S / span_s) for key, count in counts.items()})
