"""Where a track goes: a walk from loop to loop, by the shares that have been counted."""

from math import inf

from sumo_lookahead._jit import Record, kernel
from sumo_lookahead._sensing.layout.arrays import Graph
from sumo_lookahead._sensing.tracking.motion import STRAY, lateness_s, likelihood
from sumo_lookahead._sensing.vehicles.arrays import ABSENT, UNBOUND, Estimate, Loops
from sumo_lookahead._traffic.arrays import NONE, Roads


@kernel
def weigh_hops(
    loops: Loops, roads: Roads, estimate: Estimate, tie: Record, track: Record
) -> tuple[float, float, float]:
    """The odds of all the hops, of a way without loops, and of there being no such vehicle.

    Each hop counts by its share, and by how long the track has failed to turn up at its end.
    """
    spot, now_s = estimate.spots[tie.spot], tie.seen_s
    loop, seen, unseen = loops.graph.loops[spot.loop], 0.0, 1.0
    for number, hop in enumerate(range(loop.first_hop, loop.end_hop)):
        share = loops.tracking.habits[track.kind, hop].share
        late_s = lateness_s(loops.graph, loops.tracking, loops.aspects, hop, track, now_s)
        estimate.odds[number] = share * likelihood(late_s)
        if not loops.graph.hops[hop].may_wait:
            estimate.odds[number] *= max(likelihood(tie.stood_s), STRAY)
        seen, unseen = seen + estimate.odds[number], max(unseen - share, 0.0)
    elsewhere = unseen * _has_unwatched_way(roads, estimate, spot)
    return seen, elsewhere, (STRAY + unseen - elsewhere) * (track.off_s < inf)


@kernel
def draw_hop(
    graph: Graph, estimate: Estimate, spot: Record, odds: tuple[float, float, float], chance: float
) -> int:
    """After `weigh_hops`, which gave the `odds`."""
    loop, left = graph.loops[spot.loop], chance * (odds[0] + odds[1] + odds[2])
    for number in range(loop.end_hop - loop.first_hop):
        left -= estimate.odds[number]
        if left < 0:
            return int(loop.first_hop + number)
    return UNBOUND if left <= odds[1] else ABSENT


@kernel
def _has_unwatched_way(roads: Roads, estimate: Estimate, spot: Record) -> bool:
    return bool(spot.is_last or (spot.is_at_line and _unwatched(roads, estimate, spot, 0.0)[0] > 0))


@kernel
def draw_goal(
    loops: Loops,
    roads: Roads,
    estimate: Estimate,
    start: tuple[int, int, int],
    chance: float,
) -> int:
    """`start` is a spot, the hop that is taken from it, and the kind of vehicle."""
    number, hop, kind = start
    for _ in estimate.spots:  # no walk passes more, unless it goes round a block
        after = spot_after(loops.graph, estimate, estimate.spots[number], hop)
        if after == NONE:
            break
        number = after
        hop, chance = _onward(loops, roads, estimate, number, kind, chance)
    spot = estimate.spots[number]
    goal = _unwatched(roads, estimate, spot, chance)[1] if spot.is_at_line else NONE
    return int(roads.segments[spot.segment].goal if goal == NONE else goal)


@kernel
def spot_after(graph: Graph, estimate: Estimate, spot: Record, hop: int) -> int:
    """NONE if the hop ends outside the model."""
    if hop == UNBOUND:
        return NONE
    return int(estimate.targets[spot.first_target + hop - graph.loops[spot.loop].first_hop])


@kernel
def _onward(
    loops: Loops,
    roads: Roads,
    estimate: Estimate,
    number: int,
    kind: int,
    chance: float,
) -> tuple[int, float]:
    """A hop, and what is left of the chance for the next draw."""
    spot, total = estimate.spots[number], 0.0
    loop = loops.graph.loops[spot.loop]
    for habit in loops.tracking.habits[kind, loop.first_hop : loop.end_hop]:
        total += habit.share
    left = chance * (1.0 if _has_unwatched_way(roads, estimate, spot) else total)
    for hop in range(loop.first_hop, loop.end_hop):
        share = loops.tracking.habits[kind, hop].share
        if left < share:
            return hop, left / share
        left -= share
    return UNBOUND, left / max(1.0 - total, STRAY)


@kernel
def _unwatched(roads: Roads, estimate: Estimate, spot: Record, chance: float) -> tuple[float, int]:
    """The odds of the ways from a stop line to roads without a loop, and one of those roads."""
    lane, total, goal = roads.segments[spot.segment], 0.0, NONE
    for way in roads.segments[lane.first_way : lane.end_way]:
        total += way.odds * (not estimate.is_watched[roads.segments[way.target].goal])
    left = chance * total
    for way in roads.segments[lane.first_way : lane.end_way]:
        if left >= 0 and not estimate.is_watched[roads.segments[way.target].goal]:
            left, goal = left - way.odds, roads.segments[way.target].goal
    return total, goal
