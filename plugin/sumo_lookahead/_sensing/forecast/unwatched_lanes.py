"""The vehicles that are taken to wait at a stop line that has no sound loop."""

from math import ceil

from sumo_lookahead._jit import Records, kernel
from sumo_lookahead._model.vehicles import CAR_M, START_UP_S
from sumo_lookahead._sensing.arrays import NONE
from sumo_lookahead._sensing.forecast.arrays import (
    LEAST_SHARE,
    MOST_BACKLOG,
    QUEUED,
    SLOT_S,
    Forecast,
    new_arrival,
)
from sumo_lookahead._sensing.layout.arrays import Graph
from sumo_lookahead._sensing.tracking.arrays import Traffic
from sumo_lookahead._sensing.tracking.bypass_bad_loops import UNWATCHED_HEADWAY_S

_BLIND_PER_S = 0.08  # presumed where no loop tells anything
_UNWATCHED_PER_S = 0.01  # presumed beyond what the loops upstream tell


@kernel
def presume(
    graph: Graph,
    traffic: Traffic,
    aspects: Records,
    forecast: Forecast,
    now_s: float,
    elapsed_s: float,
) -> None:
    """A queue grows while it is red: slowly, if loops upstream report most of the traffic."""
    for number in range(len(graph.lines)):
        loop, outlook, per_s = graph.lines[number].loop, forecast.lines[number], _UNWATCHED_PER_S
        if loop == NONE or traffic.readings[loop].is_in_use:
            outlook.presumed = 0.0
            continue
        if is_blind(graph, traffic, forecast, number):
            per_s = _BLIND_PER_S
            forecast.unseen[number, :] = per_s * SLOT_S
        if now_s > aspects[number].open_since_s + START_UP_S:
            per_s -= 1.0 / UNWATCHED_HEADWAY_S
        outlook.presumed = min(max(0.0, outlook.presumed + per_s * elapsed_s), MOST_BACKLOG)
        for place in range(ceil(outlook.presumed - LEAST_SHARE)):
            arrival = new_arrival(forecast, number, now_s)
            arrival.share, arrival.status = min(1.0, outlook.presumed - place), QUEUED
            arrival.length_m, arrival.is_transit = CAR_M, False


@kernel
def is_blind(graph: Graph, traffic: Traffic, forecast: Forecast, number: int) -> bool:
    """Whether a lane is served on a timer, for lack of a sound loop that tells about it."""
    for index in range(graph.lines[number].first_source, graph.lines[number].end_source):
        is_in_use = traffic.readings[graph.sources[index].loop].is_in_use
        if is_in_use and forecast.approaches[index].share >= LEAST_SHARE:
            return False
    return bool(graph.lines[number].loop != NONE)
