"""The vehicles that are taken to wait at a stop line that has no sound loop."""

from math import ceil

from sumo_lookahead._jit import Record, kernel
from sumo_lookahead._model.tuning import Tuning
from sumo_lookahead._sensing.arrays import NONE, QUEUED, SOUND, Forecast, Roads
from sumo_lookahead._sensing.forecast import new_arrival


@kernel
def presume(
    tuning: Tuning, roads: Roads, forecast: Forecast, now_s: float, elapsed_s: float
) -> None:
    for number in range(len(forecast.lines)):
        line = forecast.lines[number]
        if line.loop == NONE or roads.loops[line.loop].state == SOUND:
            line.presumed = 0.0
            continue
        waiting = _by_the_timer(tuning, roads, forecast, number, now_s, elapsed_s)
        for place in range(ceil(waiting - tuning.least_share)):
            arrival = new_arrival(forecast, number, now_s)
            arrival.share, arrival.status = min(1.0, waiting - place), QUEUED
            arrival.length_m, arrival.is_transit = tuning.car_m, False


@kernel
def is_blind(tuning: Tuning, roads: Roads, line: Record) -> bool:
    """Whether a lane is served on a timer, for lack of a sound loop that tells about it."""
    for source in roads.sources[line.first_source : line.end_source]:
        if roads.loops[source.loop].state == SOUND and source.share >= tuning.sighted_share:
            return False
    return bool(line.loop != NONE)


@kernel
def _by_the_timer(
    tuning: Tuning, roads: Roads, forecast: Forecast, number: int, now_s: float, elapsed_s: float
) -> float:
    """A queue grows while it is red: slowly, if loops upstream report most of the traffic."""
    line, per_s = forecast.lines[number], tuning.unwatched_per_s
    if is_blind(tuning, roads, line):
        per_s = tuning.blind_per_s
        forecast.unseen[number, :] = per_s * tuning.unseen_slot_s
    if now_s > line.open_since_s + tuning.start_up_s:
        per_s -= 1.0 / tuning.unwatched_headway_s
    line.presumed = min(max(0.0, line.presumed + per_s * elapsed_s), tuning.most_backlog)
    return float(line.presumed)
