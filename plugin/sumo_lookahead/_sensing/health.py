"""Judges each loop from the pulses alone, against the rows before and after it.

A vehicle that vanishes, or comes from nowhere, casts suspicion on the silent loops that it must
have crossed. One true pulse clears a loop.
"""

from math import inf

from sumo_lookahead._jit import Record, Records, kernel
from sumo_lookahead._model.tuning import Tuning
from sumo_lookahead._sensing.arrays import DEAD, KINDS, NONE, SOUND, STUCK, Roads

_MAIN_WAY, _RARE_WAY = 0.5, 0.05  # of a loop's traffic


@kernel
def note_vanished(tuning: Tuning, roads: Roads, number: int, track: Record) -> None:
    loop, silent = roads.loops[number], 0.0
    for hop in roads.hops[loop.first_hop : loop.end_hop]:
        silent += hop.prior * _is_silent(roads.loops[hop.target], track.on_s)
    for hop in roads.hops[loop.first_hop : loop.end_hop]:
        target = roads.loops[hop.target]
        # A track that was only presumed to pass here is evidence only on the way straight on.
        is_telling = loop.state == SOUND or (hop.is_on_one_road and hop.prior > _MAIN_WAY)
        if is_telling and _is_silent(target, track.on_s):
            target.suspicion += _blame(tuning, hop, silent, tuning.turning_off)


@kernel
def note_unannounced(tuning: Tuning, roads: Roads, number: int, now_s: float) -> None:
    loop, silent, since_s = roads.loops[number], 0.0, now_s - tuning.silence_s
    for inflow in roads.inflows[loop.first_inflow : loop.end_inflow]:
        hop = roads.hops[inflow]
        silent += hop.prior * _is_silent(roads.loops[hop.source], since_s - hop.travel_s)
    for inflow in roads.inflows[loop.first_inflow : loop.end_inflow]:
        hop = roads.hops[inflow]
        source = roads.loops[hop.source]
        if _is_silent(source, since_s - hop.travel_s):
            source.suspicion += _blame(tuning, hop, silent, tuning.turning_in)


@kernel
def note_passage(tuning: Tuning, roads: Roads, number: int) -> None:
    """A track has made a hop. That makes up for the blame which chance misses cast on others."""
    source, target = roads.loops[roads.hops[number].source], roads.loops[roads.hops[number].target]
    for hop in roads.hops[source.first_hop : source.end_hop]:
        _acquit(tuning, roads.loops[hop.target], _blame(tuning, hop, hop.prior, tuning.turning_off))
    for inflow in roads.inflows[target.first_inflow : target.end_inflow]:
        hop = roads.hops[inflow]
        _acquit(tuning, roads.loops[hop.source], _blame(tuning, hop, hop.prior, tuning.turning_in))


@kernel
def note_pulse(tuning: Tuning, roads: Roads, number: int) -> None:
    """If more drive towards an occupied loop than the road can hold, nobody stands on it."""
    loop = roads.loops[number]
    loop.suspicion = loop.silence_s = 0.0
    if loop.inside != NONE:
        # Where the lane is full of turners, few may go straight on for a long time.
        inside = roads.loops[loop.inside]
        inside.suspicion += _MAIN_WAY if inside.last_on_s == -inf else _RARE_WAY
    for hop in roads.hops[loop.first_hop : loop.end_hop]:
        target = roads.loops[hop.target]
        if target.occupants > 0 and hop.is_on_one_road and hop.prior > _MAIN_WAY:
            cars = hop.distance_m / (tuning.car_m + tuning.gap_m)
            target.suspicion += tuning.conviction / (2 * cars + 4)


@kernel
def judge(tuning: Tuning, roads: Roads, lines: Records, elapsed_s: float, now_s: float) -> None:
    for number in range(len(roads.loops)):
        loop = roads.loops[number]
        loop.silence_s += elapsed_s
        if loop.state != SOUND:
            continue
        if loop.occupants > 0 and _has_queue_behind(roads, loop, now_s):
            loop.silence_s -= elapsed_s  # somebody really stands there, it seems
        elif loop.occupants > 0 and _is_free_to_go(roads, lines, loop, now_s):
            loop.suspicion += tuning.conviction * elapsed_s / tuning.stuck_s
        if loop.suspicion >= _needed(tuning, roads, loop):
            _leave_out(roads, number)


@kernel
def _needed(tuning: Tuning, roads: Roads, loop: Record) -> float:
    """A quiet lane is often silent while its neighbours lose count, but seldom for long."""
    if loop.occupants > 0:
        return 0.0 if loop.silence_s > tuning.longest_stand_s else tuning.conviction
    least = tuning.conviction
    if loop.last_on_s == -inf and loop.suspicion > 0:
        has_heard, could_hear = _ask_neighbours(roads, loop)
        if has_heard:
            least = tuning.unheard_conviction
        elif could_hear:
            return inf  # the lane is idle
    fading = 1.0 - float(loop.silence_s) / tuning.longest_silence_s
    return max(least, tuning.quick_conviction * fading)


@kernel
def _ask_neighbours(roads: Roads, loop: Record) -> tuple[bool, bool]:
    """Whether a loop before or after it on its way has seen a vehicle, and whether one could."""
    has_heard = could_hear = False
    for hop in roads.hops[loop.first_hop : loop.end_hop]:
        if hop.prior > _MAIN_WAY:
            has_heard |= roads.loops[hop.target].last_off_s > -inf
            could_hear |= _is_listening(roads.loops[hop.target])
    for inflow in roads.inflows[loop.first_inflow : loop.end_inflow]:
        hop = roads.hops[inflow]
        if hop.prior > _MAIN_WAY:
            has_heard |= roads.loops[hop.source].last_off_s > -inf
            could_hear |= _is_listening(roads.loops[hop.source])
    return has_heard, could_hear


@kernel
def _is_listening(loop: Record) -> bool:
    return bool(loop.state == SOUND and loop.occupants == 0)


@kernel
def take_back(roads: Roads, number: int) -> None:
    loop = roads.loops[number]
    loop.state, loop.suspicion, loop.silence_s, loop.occupants = SOUND, 0.0, 0.0, 0


@kernel
def _is_silent(loop: Record, since_s: float) -> bool:
    return bool(loop.state == SOUND and loop.last_on_s < since_s)


@kernel
def _blame(tuning: Tuning, hop: Record, silent: float, at_junction: float) -> float:
    """This hop's part among the silent ways, against an innocent cause."""
    innocent = tuning.straying if hop.is_on_one_road else at_junction
    return float(hop.prior / (silent + innocent))


@kernel
def _acquit(tuning: Tuning, loop: Record, blame: float) -> None:
    if loop.occupants == 0:
        loop.suspicion = max(0.0, loop.suspicion - tuning.acquittal * blame)


@kernel
def _has_queue_behind(roads: Roads, loop: Record, now_s: float) -> bool:
    for inflow in roads.inflows[loop.first_inflow : loop.end_inflow]:
        hop = roads.hops[inflow]
        if hop.prior > _MAIN_WAY and roads.loops[hop.source].queued_until_s > now_s:
            return True
    return False


@kernel
def _is_free_to_go(roads: Roads, lines: Records, loop: Record, now_s: float) -> bool:
    """Whether neither a red light nor a queue ahead explains a vehicle that stands on a loop."""
    if loop.line != NONE and lines[loop.line].open_since_s > now_s:
        return False
    for hop in roads.hops[loop.first_hop : loop.end_hop]:
        if roads.loops[hop.target].queued_until_s > now_s:
            return False
    return True


@kernel
def _leave_out(roads: Roads, number: int) -> None:
    loop = roads.loops[number]
    loop.state = STUCK if loop.occupants > 0 else DEAD
    loop.tracks, loop.occupants, loop.new_per_s, loop.queued_until_s = 0, 0, 0.0, -inf
    for inflow in roads.inflows[loop.first_inflow : loop.end_inflow]:
        _recount(roads, inflow)
    loop.suspicion = 0.0


@kernel
def _recount(roads: Roads, number: int) -> None:
    """Some of the vehicles that were counted as lost before this hop have taken it after all."""
    hop = roads.hops[number]
    source = roads.loops[hop.source]
    for kind in KINDS:
        lost, unwatched = roads.counted[kind, hop.source], 1.0
        for other in range(source.first_hop, source.end_hop):
            lost -= roads.habits[kind, other].count
            is_suspect = other != number and roads.loops[roads.hops[other].target].suspicion > 1.0
            unwatched -= 0.0 if is_suspect else roads.hops[other].prior
        roads.habits[kind, number].count += lost * hop.prior / (hop.prior + max(unwatched, 0.0))
