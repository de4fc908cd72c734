"""While a loop is out of use or lacking, vehicles seen upstream are assumed to pass it on time."""

from math import inf

from sumo_lookahead._jit import Record, Records, kernel
from sumo_lookahead._model.vehicles import CRAWL_MPS, START_UP_S
from sumo_lookahead._sensing.arrays import NONE
from sumo_lookahead._sensing.health.arrays import SOUND
from sumo_lookahead._sensing.layout.arrays import Graph
from sumo_lookahead._sensing.tracking.arrays import KINDS, Traffic
from sumo_lookahead._sensing.tracking.motion import STRAY, due_s, lateness_s, likelihood
from sumo_lookahead._sensing.tracking.tracks import advance, forget, next_track, remove
from sumo_lookahead._sensing.tracking.uncounted_lines import OWN_SHARE

_OPEN_ODDS = 0.5  # of turning up at a sound loop; below them a track crosses a bad one
_HOPELESS = 0.05
_CAUTION = 1.2  # on a share that no loop can count
_UNDECIDED = -2
_GOLDEN = 0.6180339887  # its multiples spread evenly over the unit interval


@kernel
def bypass_bad_loops(
    graph: Graph, traffic: Traffic, health: Records, aspects: Records, now_s: float
) -> None:
    for loop in range(len(graph.loops)):
        if traffic.readings[loop].is_in_use and health[loop].state != SOUND:
            _set_aside(graph, traffic, health, loop)
    for loop in range(len(graph.loops)):
        place = 0
        while place < traffic.readings[loop].tracks and _leads_to_a_gap(graph, traffic, loop):
            hop = _presumed_hop(graph, traffic, aspects, loop, traffic.tracks[loop, place], now_s)
            if hop == NONE and _is_checked(graph, traffic, loop):
                forget(graph, traffic, loop, place)
            elif hop == NONE:
                remove(traffic, loop, place)
            elif hop == _UNDECIDED or not _cross(graph, traffic, aspects, hop, place, now_s):
                place += 1


@kernel
def _set_aside(graph: Graph, traffic: Traffic, health: Records, number: int) -> None:
    """Some of the vehicles that were counted as lost before it have passed it after all."""
    reading, loop = traffic.readings[number], graph.loops[number]
    reading.is_in_use, reading.tracks, reading.occupants = False, 0, 0
    reading.new_per_s, reading.queued_until_s = 0.0, -inf
    for inflow in graph.inflows[loop.first_inflow : loop.end_inflow]:
        hop = graph.hops[inflow]
        for kind in KINDS:
            lost, unwatched = traffic.counted[kind, hop.source], 1.0
            for other in range(graph.loops[hop.source].first_hop, graph.loops[hop.source].end_hop):
                lost -= traffic.habits[kind, other].count
                is_suspect = other != inflow and health[graph.hops[other].target].suspicion > 1.0
                unwatched -= 0.0 if is_suspect else graph.hops[other].prior
            traffic.habits[kind, inflow].count += lost * hop.prior / (hop.prior + max(unwatched, 0))


@kernel
def _leads_to_a_gap(graph: Graph, traffic: Traffic, loop: int) -> bool:
    for hop in graph.hops[graph.loops[loop].first_hop : graph.loops[loop].end_hop]:
        if not traffic.readings[hop.target].is_in_use:
            return True
    return False


@kernel
def _is_checked(graph: Graph, traffic: Traffic, loop: int) -> bool:
    """Whether a sound loop tells anything about where its traffic goes."""
    for hop in graph.hops[graph.loops[loop].first_hop : graph.loops[loop].end_hop]:
        if traffic.readings[hop.target].is_in_use:
            return True
    return False


@kernel
def _presumed_hop(
    graph: Graph, traffic: Traffic, aspects: Records, number: int, track: Record, now_s: float
) -> int:
    """Once a track is unlikely to turn up at a sound loop, it is dealt one of its other ways."""
    loop, open_share, sound_share, gap_share = graph.loops[number], 0.0, 0.0, 0.0
    for hop in range(loop.first_hop, loop.end_hop):
        share = traffic.habits[track.kind, hop].share
        if traffic.readings[graph.hops[hop].target].is_in_use:
            open_share += share * likelihood(lateness_s(graph, traffic, aspects, hop, track, now_s))
            sound_share += share
        else:
            gap_share += share
    if track.off_s == inf or open_share > _OPEN_ODDS * gap_share:
        return _UNDECIDED
    # The time of its pulse is as good as a die, and gives the same answer each second.
    lot = (track.on_s * 1e3 * _GOLDEN) % 1.0 * (1.0 - sound_share)
    for hop in range(loop.first_hop, loop.end_hop):
        if not traffic.readings[graph.hops[hop].target].is_in_use:
            lot -= traffic.habits[track.kind, hop].share
            if lot < 0:
                return int(hop)
    return NONE if open_share < _HOPELESS else _UNDECIDED


@kernel
def _cross(
    graph: Graph, traffic: Traffic, aspects: Records, dealt: int, place: int, now_s: float
) -> bool:
    """Takes a track to the end of a hop when it is due; over a stop line, only in its turn.

    Where it may be at one of several lines, it crosses the first that lets it. Its share of each
    of the others is left waiting there.
    """
    source, total = graph.hops[dealt].source, 0.0
    track, loop = traffic.tracks[source, place], graph.loops[source]
    for number in range(loop.first_hop, loop.end_hop):
        total += _share(graph, traffic, dealt, number, track.kind)
    for number in range(loop.first_hop, loop.end_hop):
        hop, line = graph.hops[number], graph.loops[graph.hops[number].target].line
        on_s = due_s(track, loop.length_m, hop.distance_m, hop.travel_s, now_s)
        on_s += traffic.habits[track.kind, number].dwell_s
        is_likely = _share(graph, traffic, dealt, number, track.kind) >= OWN_SHARE * total
        if is_likely and on_s <= now_s and _lets_pass(traffic, aspects, line, on_s, now_s):
            for other in range(loop.first_hop, loop.end_hop if line != NONE else 0):
                share = _share(graph, traffic, dealt, other, track.kind) / total
                if share > 0:
                    own = traffic.lines[graph.loops[graph.hops[other].target].line]
                    own.room -= min(1.0, _CAUTION * share) * (other == number)
                    own.presumed += min(1.0, _CAUTION * share) * (other != number)
            _pass(graph, traffic, number, place, max(on_s, now_s - 1.0))
            return True
    return False


@kernel
def _share(graph: Graph, traffic: Traffic, dealt: int, number: int, kind: int) -> float:
    """Of a hop that a track may have taken, if it was dealt that one or another."""
    target, share = graph.hops[number].target, traffic.habits[kind, number].share
    are_lines = NONE not in (graph.loops[target].line, graph.loops[graph.hops[dealt].target].line)
    is_likely = are_lines and share >= OWN_SHARE and not traffic.readings[target].is_in_use
    return float(share if is_likely else STRAY * (number == dealt))


@kernel
def _lets_pass(traffic: Traffic, aspects: Records, number: int, due: float, now_s: float) -> bool:
    if number == NONE:
        return True
    line = traffic.lines[number]
    is_green = now_s >= aspects[number].open_since_s + START_UP_S
    is_on_amber = now_s - 1 < due <= line.open_s + 1
    return bool((is_green or is_on_amber) and line.head_since_s == inf and line.room >= 1)


@kernel
def _pass(graph: Graph, traffic: Traffic, number: int, place: int, on_s: float) -> None:
    hop = graph.hops[number]
    before, target = traffic.tracks[hop.source, place], graph.loops[hop.target]
    if target.line != NONE:
        traffic.lines[target.line].last_departure_s = on_s
    track, reading = next_track(traffic, hop.target), traffic.readings[hop.target]
    track.on_s, track.length_m, track.kind = on_s, before.length_m, before.kind
    track.transponder = before.transponder
    advance(graph, traffic, number, place, track, _is_checked(graph, traffic, hop.source))
    track.speed_mps = max(track.speed_mps, CRAWL_MPS)
    track.off_s = on_s + (track.length_m + target.length_m) / track.speed_mps
    reading.passing_per_s += 1.0 / traffic.clock[0].memory_s
    reading.tracks += 1
