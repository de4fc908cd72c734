"""What neighbouring signals tell each other: planned departures down, free storage up.

Only last second's plans and this second's own arrivals are read, never what was just relayed,
so the order of the signals makes no difference.
"""

from math import inf

from sumo_lookahead._jit import Record, kernel
from sumo_lookahead._model.tuning import BoxedTuning, Tuning
from sumo_lookahead._sensing.arrays import ARRIVALS_PER_QUEUE, NONE, RELAYED, Forecast, Roads
from sumo_lookahead._sensing.forecast import new_arrival


@kernel
def relay(constants: BoxedTuning, roads: Roads, forecast: Forecast, now_s: float) -> None:
    tuning = constants[0]
    for number in range(len(forecast.lines)):
        forecast.lines[number].room = inf
    for number in range(len(forecast.lines)):
        line = forecast.lines[number]
        for index in range(line.first_source, line.end_source):
            source = roads.sources[index]
            feeder = roads.loops[source.loop].line
            is_neighbour = feeder != NONE and feeder != number and not source.is_joint
            if is_neighbour and source.share >= tuning.least_share:
                _pass_departures_down(tuning, forecast, feeder, number, source, now_s)
                if source.share >= tuning.blocking_share:
                    _pass_storage_up(tuning, forecast, feeder, number, source, now_s)


@kernel
def storage(tuning: Tuning, distance_m: float, junction_m: float) -> float:
    """How many cars fit between two stop lines, with the first junction kept clear."""
    return max((distance_m - junction_m) / (tuning.car_m + tuning.gap_m), tuning.least_storage)


@kernel
def _pass_departures_down(
    tuning: Tuning, forecast: Forecast, feeder: int, number: int, source: Record, now_s: float
) -> None:
    upstream = forecast.lines[feeder]
    ready_s = max(now_s, upstream.opens_s + tuning.start_up_s)
    for place in range(upstream.arrivals):
        arrival = forecast.arrivals[feeder, place]
        if arrival.status == RELAYED:
            continue
        departure_s = max(ready_s, arrival.time_s)
        time_s = departure_s + tuning.relay_delay_s + tuning.relay_slowness * source.travel_s
        # The amber lets through whoever is within a second of the line.
        if departure_s > upstream.closes_s + 1.0 or time_s > now_s + tuning.relay_horizon_s:
            break
        ready_s = departure_s + arrival.share * tuning.headway_s
        share = arrival.share * source.share
        if share >= tuning.least_share and forecast.lines[number].arrivals < ARRIVALS_PER_QUEUE:
            onward = new_arrival(forecast, number, time_s)
            onward.share, onward.status = share, RELAYED
            onward.length_m, onward.is_transit = arrival.length_m, arrival.is_transit


@kernel
def _pass_storage_up(
    tuning: Tuning, forecast: Forecast, feeder: int, number: int, source: Record, now_s: float
) -> None:
    """Tells the feeder how many more it can send before this line's queue reaches it."""
    line, upstream = forecast.lines[number], forecast.lines[feeder]
    free_m = storage(tuning, source.distance_m, upstream.junction_m) * (tuning.car_m + tuning.gap_m)
    for place in range(line.arrivals):
        arrival = forecast.arrivals[number, place]
        if arrival.status != RELAYED:
            free_m -= arrival.share * (arrival.length_m + tuning.gap_m)
    room = max(0.0, free_m / (tuning.car_m + tuning.gap_m)) / source.share
    opens_s = min(line.opens_s, now_s + tuning.relay_horizon_s)
    moves_s = opens_s + source.distance_m / tuning.wave_mps
    if moves_s > now_s and (room, -moves_s) < (upstream.room, -upstream.room_until_s):
        upstream.room, upstream.room_until_s = room, moves_s
