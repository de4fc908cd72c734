"""Lists the vehicles that are taken to wait at a stop line that has no sound loop."""

from math import ceil

from sumo_lookahead._jit import kernel
from sumo_lookahead._model.classes import CAR
from sumo_lookahead._model.vehicles import CAR_M
from sumo_lookahead._sensing.arrays import NONE
from sumo_lookahead._sensing.forecast.arrays import (
    LEAST_SHARE,
    QUEUED,
    SLOT_S,
    Forecast,
    new_arrival,
)
from sumo_lookahead._sensing.layout.arrays import Graph
from sumo_lookahead._sensing.tracking.arrays import Traffic
from sumo_lookahead._sensing.tracking.uncounted_lines import BLIND_PER_S, is_told_about


@kernel
def presume(graph: Graph, traffic: Traffic, forecast: Forecast, now_s: float) -> None:
    for number, line in enumerate(traffic.lines):
        forecast.lines[number].presumed = line.presumed
        if is_blind(graph, traffic, number):
            forecast.unseen[number, :] = BLIND_PER_S * SLOT_S
        for place in range(
            0 if graph.lines[number].loop == NONE else ceil(line.presumed - LEAST_SHARE)
        ):
            arrival = new_arrival(forecast, number, now_s)
            arrival.share, arrival.status = min(1.0, line.presumed - place), QUEUED
            arrival.length_m, arrival.vehicle_class = CAR_M, CAR


@kernel
def is_blind(graph: Graph, traffic: Traffic, number: int) -> bool:
    """Whether a lane is served on a timer, for lack of a sound loop that tells about it."""
    own = graph.lines[number]
    if own.loop == NONE or (own.zone != NONE and traffic.readings[own.zone].is_in_use):
        return False
    return not (traffic.readings[own.loop].is_in_use or is_told_about(graph, traffic, number))
