"""A vehicle that vanishes, or comes from nowhere, casts suspicion on the silent loops that it must
have crossed. One true pulse clears a loop.
"""

from math import sqrt

from sumo_lookahead._jit import Record, Records, kernel
from sumo_lookahead._model.vehicles import PLACE_M
from sumo_lookahead._sensing.arrays import NONE
from sumo_lookahead._sensing.health.arrays import ENOUGH_EVIDENCE, SOUND
from sumo_lookahead._sensing.layout.arrays import MAIN_SHARE, Graph
from sumo_lookahead._sensing.tracking.arrays import HEARD, PASSED, UNANNOUNCED, Traffic

# The odds of an innocent cause, against a loop that has missed the vehicle
_ON_ONE_ROAD = 0.4  # it changed lanes, or parked
_TURNED_OFF, _TURNED_IN = 1.0, 3.0  # at a junction
_WAIT_S = 45.0  # between two loops, as at a red light
_PARDON = 0.02  # of such blame, for each vehicle that the loops beside it do see
_SILENCE_S = 10.0  # a loop that has reported since then is above suspicion


@kernel
def weigh_clues(graph: Graph, traffic: Traffic, health: Records) -> None:
    for clue in traffic.clues[: traffic.clock[0].clues]:
        if clue.kind == HEARD:
            _note_pulse(graph, traffic, health, clue.subject)
        elif clue.kind == PASSED:
            _note_passage(graph, traffic, health, graph.hops[clue.subject])
        elif clue.kind == UNANNOUNCED:
            _note_unannounced(graph, traffic, health, graph.loops[clue.subject], clue.time_s)
        else:
            _note_vanished(graph, traffic, health, clue.subject, clue.time_s)


@kernel
def _note_pulse(graph: Graph, traffic: Traffic, health: Records, number: int) -> None:
    """If more drive towards an occupied loop than the road can hold, nobody stands on it."""
    loop, own = graph.loops[number], health[number]
    own.cleared = max(own.cleared, own.suspicion * (traffic.readings[number].pulses > 0))
    own.state, own.suspicion, own.silence_s, own.skips = SOUND, 0.0, 0.0, 0.0
    for hop in graph.hops[loop.first_hop : loop.end_hop]:
        is_occupied = traffic.readings[hop.target].occupants > 0
        if is_occupied and hop.is_on_one_road and hop.prior > MAIN_SHARE:
            health[hop.target].suspicion += ENOUGH_EVIDENCE / (2 * hop.distance_m / PLACE_M + 4)


@kernel
def _note_passage(graph: Graph, traffic: Traffic, health: Records, taken: Record) -> None:
    """It makes up for the blame that chance misses cast on the loops beside its way."""
    source, target = graph.loops[taken.source], graph.loops[taken.target]
    is_over_it = taken.prior > MAIN_SHARE and taken.may_wait == source.is_for_turners
    if source.inside != NONE and is_over_it:
        health[source.inside].suspicion += 1.0
        health[source.inside].skips += 1.0
    for hop in graph.hops[source.first_hop : source.end_hop]:
        _pardon(traffic, health, hop.target, _blame(hop, hop.prior, _TURNED_OFF))
    for inflow in graph.inflows[target.first_inflow : target.end_inflow]:
        hop = graph.hops[inflow]
        _pardon(traffic, health, hop.source, _blame(hop, hop.prior, _TURNED_IN))


@kernel
def _note_unannounced(
    graph: Graph, traffic: Traffic, health: Records, loop: Record, time_s: float
) -> None:
    silent, since_s = 0.0, time_s - _SILENCE_S
    for inflow in graph.inflows[loop.first_inflow : loop.end_inflow]:
        hop = graph.hops[inflow]
        silent += hop.prior * _is_silent(traffic.readings[hop.source], since_s - hop.travel_s)
    for inflow in graph.inflows[loop.first_inflow : loop.end_inflow]:
        hop = graph.hops[inflow]
        if _is_silent(traffic.readings[hop.source], since_s - hop.travel_s):
            own = health[hop.source]
            own.suspicion += _blame(hop, silent, _TURNED_IN)
            own.found_s, own.found = time_s - hop.travel_s, hop.prior
            _pair(own)


@kernel
def _note_vanished(
    graph: Graph, traffic: Traffic, health: Records, number: int, seen_s: float
) -> None:
    loop, silent = graph.loops[number], 0.0
    for hop in graph.hops[loop.first_hop : loop.end_hop]:
        silent += hop.prior * _is_silent(traffic.readings[hop.target], seen_s)
    for hop in graph.hops[loop.first_hop : loop.end_hop]:
        # A track that was only presumed to pass here is evidence only on the way straight on.
        is_straight_on = hop.is_on_one_road and hop.prior > MAIN_SHARE
        is_telling = traffic.readings[number].is_in_use or is_straight_on
        if is_telling and _is_silent(traffic.readings[hop.target], seen_s):
            own = health[hop.target]
            own.suspicion += _blame(hop, silent, _TURNED_OFF)
            own.lost_s, own.lost = seen_s + hop.travel_s, hop.prior
            _pair(own)


@kernel
def _pair(own: Record) -> None:
    """One that parks and one that sets out seldom look like the same vehicle."""
    if -_SILENCE_S / 2 < own.found_s - own.lost_s < _WAIT_S:
        own.skips += sqrt(own.lost * own.found)
        own.lost = own.found = 0.0


@kernel
def _is_silent(reading: Record, since_s: float) -> bool:
    return bool(reading.is_in_use and reading.last_on_s < since_s)


@kernel
def _blame(hop: Record, silent: float, at_junction: float) -> float:
    """This hop's part among the silent ways, against an innocent cause."""
    return float(hop.prior / (silent + (_ON_ONE_ROAD if hop.is_on_one_road else at_junction)))


@kernel
def _pardon(traffic: Traffic, health: Records, loop: int, blame: float) -> None:
    if traffic.readings[loop].occupants == 0:
        health[loop].suspicion = max(0.0, health[loop].suspicion - _PARDON * blame)
        health[loop].skips = max(0.0, health[loop].skips - _PARDON * blame)
