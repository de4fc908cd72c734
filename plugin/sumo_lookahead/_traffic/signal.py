"""The signal in a play-out, and the simple actuated rule that follows a candidate's first move."""

from math import inf

from sumo_lookahead._jit import kernel
from sumo_lookahead._model.junction import RIGHT_OF_WAY
from sumo_lookahead._traffic.arrays import Logic, Traffic

_STOPPING = 3.0  # the price of stopping a vehicle, in vehicles that are let go; more in a queue
_LEAST_GAIN = 0.3


@kernel
def begin_change(logic: Logic, traffic: Traffic, stage: int, now_s: float) -> None:
    phase = traffic.phase[0]
    phase.before, phase.stage = phase.stage, stage
    phase.start_s = now_s + logic.intergreen_s[phase.before, stage]
    phase.earliest_end_s = phase.start_s + logic.min_green_s[stage]


@kernel
def show(logic: Logic, traffic: Traffic, now_s: float) -> float:
    """Sets the links' aspects. Returns the price of a second for those who wait on foot.

    Amber is red to a driver who can halt, and one who cannot drives on at either.
    """
    phase, waiting = traffic.phase[0], 0.0
    phase.now_s = now_s
    if now_s < max(phase.start_s, 0.0) + 1:
        _set_aspects(logic, traffic, now_s)
    for crossing in traffic.crossings:
        link = traffic.links[crossing.link]
        crossing.waiting += crossing.per_s
        crossing.waited_s += crossing.waiting >= 1
        shown_s = now_s - phase.start_s
        is_due = 0 <= shown_s < 1 or min(shown_s, crossing.waited_s) > crossing.needs_s
        if crossing.waiting >= 1 and link.freedom and is_due:
            crossing.waiting, crossing.busy_until_s = 0.0, now_s + crossing.across_s
            crossing.waited_s = 0.0
            phase.earliest_end_s = max(phase.earliest_end_s, now_s + crossing.needs_s)
        link.due_s = 0.0 if crossing.busy_until_s > now_s else inf
        link.lost_s += link.urgency * crossing.waiting
        waiting += link.urgency * crossing.waiting
    return waiting


@kernel
def _set_aspects(logic: Logic, traffic: Traffic, now_s: float) -> None:
    phase = traffic.phase[0]
    for number, link in enumerate(traffic.links):
        link.freedom = logic.freedoms[phase.stage, number]
        if now_s < phase.start_s:
            lead_s = logic.lead_s[phase.before, phase.stage, number]
            before = logic.freedoms[phase.before, number]
            link.freedom = (
                before * (now_s < phase.start_s - lead_s) if lead_s else min(before, link.freedom)
            )


@kernel
def follow_on(logic: Logic, traffic: Traffic, now_s: float) -> None:
    """Changes once those who would be let go outweigh those who would be stopped (Miller, 1963)."""
    phase = traffic.phase[0]
    best, most = phase.stage, _LEAST_GAIN
    for crossing in traffic.crossings:
        traffic.links[crossing.link].demand = crossing.waiting * (crossing.waiting >= 1)
    if now_s < phase.earliest_end_s or not _is_anybody_held(traffic):
        return
    for stage in range(len(logic.min_green_s)):
        if logic.intergreen_s[phase.stage, stage] < inf:
            gain = _gain(logic, traffic, stage)
            best, most = (stage, gain) if gain > most else (best, most)
    if best != phase.stage:
        begin_change(logic, traffic, best, now_s)


@kernel
def _is_anybody_held(traffic: Traffic) -> bool:
    is_held = False
    for link in traffic.links:
        is_held |= (link.demand > 0) & (link.freedom < RIGHT_OF_WAY)
    return is_held


@kernel
def _gain(logic: Logic, traffic: Traffic, stage: int) -> float:
    gain = 0.0
    for number, link in enumerate(traffic.links):
        freedom = logic.freedoms[stage, number]
        if freedom > link.freedom and not (link.freedom and link.is_flowing):
            gain += link.demand
        elif freedom < link.freedom:
            gain -= link.flow * (_STOPPING + link.demand / 2)
    return gain
