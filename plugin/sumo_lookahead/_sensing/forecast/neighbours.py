"""What neighbouring signals tell each other: planned departures down, free storage up.

Only last second's plans and this second's own arrivals are read, never what was just relayed,
so the order of the signals makes no difference.
"""

from math import inf

from sumo_lookahead._jit import Record, Records, kernel
from sumo_lookahead._model.vehicles import GAP_M, HEADWAY_S, PLACE_M, START_UP_S, WAVE_MPS
from sumo_lookahead._sensing.arrays import NONE
from sumo_lookahead._sensing.forecast.arrays import (
    ARRIVALS_PER_QUEUE,
    BLOCKING_SHARE,
    LEAST_SHARE,
    RELAYED,
    Forecast,
    new_arrival,
)
from sumo_lookahead._sensing.layout.arrays import Graph
from sumo_lookahead._sensing.layout.couplings import storage

RELAYED_S = 8.0  # the departures of about this long are known from a neighbour's plan
_MOVING_OFF_S = 3.4  # lost at the junction before
_PLATOON_SLOWNESS = 1.15  # times the free travel time, as the slowest lead a platoon
_HORIZON_S = 45.0  # a plan says little about later times


@kernel
def relay(graph: Graph, aspects: Records, forecast: Forecast, now_s: float) -> None:
    for outlook in forecast.lines:
        outlook.room, outlook.holds_back = inf, 0.0
    for number in range(len(graph.lines)):
        for index in range(graph.lines[number].first_source, graph.lines[number].end_source):
            source, share = graph.sources[index], forecast.shares[index]
            feeder = graph.loops[source.loop].line
            if feeder not in (NONE, number) and share >= LEAST_SHARE:
                _pass_down(forecast, aspects[feeder], feeder, number, source, share, now_s)
                if share >= BLOCKING_SHARE:
                    cars = storage(source.distance_m, graph.lines[feeder].junction_m)
                    opens_s = min(aspects[number].opens_s, now_s + _HORIZON_S)
                    moves_s = opens_s + START_UP_S + source.distance_m / WAVE_MPS
                    room = _room(forecast, number, cars)
                    if moves_s > now_s:
                        _pass_up(forecast, feeder, room / share, moves_s)
                    if room < 1:
                        forecast.lines[number].holds_back += share * _coming(forecast, feeder)


@kernel
def _pass_down(
    forecast: Forecast,
    aspect: Record,
    feeder: int,
    number: int,
    source: Record,
    share: float,
    now_s: float,
) -> None:
    """The feeder's planned departures become arrivals at the line."""
    ready_s = max(now_s, aspect.opens_s + START_UP_S)
    for arrival in forecast.arrivals[feeder, : forecast.lines[feeder].arrivals]:
        if arrival.status == RELAYED:
            continue
        departure_s = max(ready_s, arrival.time_s)
        time_s = departure_s + _MOVING_OFF_S + _PLATOON_SLOWNESS * source.travel_s
        # The amber lets through whoever is within a second of the line.
        if departure_s > aspect.closes_s + 1.0 or time_s > now_s + _HORIZON_S:
            break
        ready_s = departure_s + arrival.share * HEADWAY_S
        has_room = forecast.lines[number].arrivals < ARRIVALS_PER_QUEUE
        if has_room and arrival.share * share >= LEAST_SHARE:
            onward = new_arrival(forecast, number, time_s)
            onward.share, onward.status = arrival.share * share, RELAYED
            onward.length_m, onward.serial = arrival.length_m, arrival.serial
            onward.vehicle_class = arrival.vehicle_class


@kernel
def _coming(forecast: Forecast, number: int) -> float:
    count = 0.0
    for arrival in forecast.arrivals[number, : forecast.lines[number].arrivals]:
        count += arrival.share * (arrival.status != RELAYED)
    return count


@kernel
def _room(forecast: Forecast, number: int, cars: float) -> float:
    for arrival in forecast.arrivals[number, : forecast.lines[number].arrivals]:
        if arrival.status != RELAYED:
            cars -= arrival.share * (arrival.length_m + GAP_M) / PLACE_M
    return max(0.0, cars)


@kernel
def _pass_up(forecast: Forecast, feeder: int, room: float, moves_s: float) -> None:
    """Tells the feeder how many more it can send before a queue reaches it."""
    upstream = forecast.lines[feeder]
    if (room, -moves_s) < (upstream.room, -upstream.room_until_s):
        upstream.room, upstream.room_until_s = room, moves_s
