"""Vehicles that stand upstream while their line is green and empty wait for something else.

Usually the first of them wants another lane, and that lane's queue is in its way. So they are not
expected soon at their own line, and they add to the urgency of the other.
"""

from math import inf

from sumo_lookahead._jit import Record, Records, kernel
from sumo_lookahead._model.vehicles import WAVE_MPS
from sumo_lookahead._sensing.arrays import NONE
from sumo_lookahead._sensing.forecast.arrays import BLOCKING_SHARE, LEAST_SHARE, Forecast
from sumo_lookahead._sensing.layout.arrays import Graph
from sumo_lookahead._sensing.tracking.arrays import Traffic
from sumo_lookahead._sensing.tracking.motion import STANDING_S

UNUSED_S = 3.5  # of green, after which a vehicle that still stands is stranded


@kernel
def count_unused_green(
    graph: Graph,
    traffic: Traffic,
    aspects: Records,
    forecast: Forecast,
    now_s: float,
    elapsed_s: float,
) -> None:
    """A red light stops the count, but only a vehicle that moves resets it."""
    for number in range(len(graph.lines)):
        line = traffic.lines[number]
        for index in range(graph.lines[number].first_source, graph.lines[number].end_source):
            loop, approach = graph.sources[index].loop, forecast.approaches[index]
            reading = traffic.readings[loop]
            has_moved = reading.last_on_s > now_s - elapsed_s
            is_busy = line.head_since_s < inf or line.last_departure_s > now_s - elapsed_s
            moved_off_s = max(
                traffic.readings[graph.lines[number].loop].stood_s, aspects[number].open_since_s
            )
            is_wave_past = now_s > moved_off_s + graph.sources[index].distance_m / WAVE_MPS
            is_in_queue = graph.loops[loop].line != NONE or (is_busy and not is_wave_past)
            if has_moved or reading.occupants == 0 or is_in_queue:
                approach.unused_s = 0.0
            elif aspects[number].open_since_s < now_s:
                approach.unused_s += elapsed_s


@kernel
def charge_blocking_queues(
    graph: Graph, traffic: Traffic, forecast: Forecast, now_s: float
) -> None:
    """Charges those stranded behind a loop to each standing queue that the loop leads to."""
    for prospect in forecast.prospects:
        prospect.stranded = 0.0
    for line in graph.lines:
        _count_stranded(graph, traffic, forecast, line)
    for number in range(len(graph.lines)):
        outlook = forecast.lines[number]
        outlook.holds_back = 0.0
        if now_s - traffic.lines[number].head_since_s > STANDING_S:
            for index in range(graph.lines[number].first_source, graph.lines[number].end_source):
                if forecast.approaches[index].share >= LEAST_SHARE:
                    outlook.holds_back += forecast.prospects[graph.sources[index].loop].stranded


@kernel
def _count_stranded(graph: Graph, traffic: Traffic, forecast: Forecast, line: Record) -> None:
    foremost = NONE
    for index in range(line.first_source, line.end_source):
        loop, approach = graph.sources[index].loop, forecast.approaches[index]
        if (
            approach.held_s > 0
            and approach.share > BLOCKING_SHARE
            and graph.loops[loop].line == NONE
        ):
            foremost = loop if foremost == NONE else foremost
            forecast.prospects[foremost].stranded += approach.share * traffic.readings[loop].tracks
