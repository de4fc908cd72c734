"""Where a loop is bad or lacking, its neighbours stand in: their tracks are taken across it."""

from math import inf

from sumo_lookahead._jit import Record, Records, kernel
from sumo_lookahead._model.tuning import Tuning
from sumo_lookahead._sensing.arrays import NONE, SOUND, Roads
from sumo_lookahead._sensing.motion import due_s, lateness_s, likelihood
from sumo_lookahead._sensing.tracking import carry_over, forget

_UNDECIDED = -2
_GOLDEN = 0.6180339887  # its multiples spread evenly over the unit interval


@kernel
def stand_in(tuning: Tuning, roads: Roads, lines: Records, now_s: float) -> None:
    for number in range(len(roads.loops)):
        if roads.loops[number].tracks == 0 or not _leads_to_a_gap(roads, number):
            continue
        place = 0
        while place < roads.loops[number].tracks:
            hop = _presumed_hop(tuning, roads, lines, number, roads.tracks[number, place], now_s)
            if hop == NONE:
                forget(tuning, roads, number, place)
            elif hop == _UNDECIDED or not _cross(tuning, roads, lines, hop, place, now_s):
                place += 1


@kernel
def _leads_to_a_gap(roads: Roads, number: int) -> bool:
    loop = roads.loops[number]
    for hop in range(loop.first_hop, loop.end_hop):
        if roads.loops[roads.hops[hop].target].state != SOUND:
            return True
    return False


@kernel
def _presumed_hop(
    tuning: Tuning, roads: Roads, lines: Records, number: int, track: Record, now_s: float
) -> int:
    """Once a track is unlikely to turn up at a sound loop, it is dealt one of its other ways."""
    loop, open_share, sound_share, gap_share = roads.loops[number], 0.0, 0.0, 0.0
    for hop in range(loop.first_hop, loop.end_hop):
        share = roads.habits[track.kind, hop].share
        if roads.loops[roads.hops[hop].target].state == SOUND:
            late_s = lateness_s(tuning, roads, lines, hop, track, now_s)
            open_share += share * likelihood(tuning, late_s)
            sound_share += share
        else:
            gap_share += share
    if track.off_s == inf or open_share > tuning.open_odds * gap_share:
        return _UNDECIDED
    # The time of its pulse is as good as a die, and gives the same answer each second.
    lot = (track.on_s * 1e3 * _GOLDEN) % 1.0 * (1.0 - sound_share)
    for hop in range(loop.first_hop, loop.end_hop):
        if roads.loops[roads.hops[hop].target].state != SOUND:
            lot -= roads.habits[track.kind, hop].share
            if lot < 0:
                return int(hop)
    return NONE if open_share < tuning.least_share else _UNDECIDED


@kernel
def _cross(
    tuning: Tuning, roads: Roads, lines: Records, number: int, place: int, now_s: float
) -> bool:
    """Takes a track to the end of a hop when it is due; over a stop line, only in its turn."""
    hop = roads.hops[number]
    source, target = roads.loops[hop.source], roads.loops[hop.target]
    track = roads.tracks[hop.source, place]
    on_s = due_s(tuning, source, track, hop.distance_m, hop.travel_s, now_s)
    on_s = max(on_s + roads.habits[track.kind, number].dwell_s, now_s - 1.0)
    if target.line != NONE:
        line = lines[target.line]
        turn_s = line.last_departure_s + tuning.unwatched_headway_s
        on_s = max(on_s, line.open_since_s + tuning.start_up_s, turn_s)
        if on_s <= now_s:
            line.last_departure_s = on_s
    if on_s <= now_s:
        carry_over(tuning, roads, number, place, on_s)
    return bool(on_s <= now_s)
