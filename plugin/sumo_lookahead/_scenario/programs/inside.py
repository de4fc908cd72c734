"""Where a lane's vehicles can be caught inside a junction, and so lock it."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import chain

from sumo_lookahead._model.junction import GREEN, Geometry, Stage, Trap
from sumo_lookahead._model.network import Connection, Network
from sumo_lookahead._model.vehicles import PLACE_M

_TURNER_M = 4.0  # the least that a car takes of the room for turners
_HALF_A_LANE_M = 1.6
_MEDIAN_M = 3 * PLACE_M
_WIDE_M = 3 * PLACE_M  # across a junction in which several cars can be left standing
_IN_THE_WAY_M = 3.0  # nearer to the line, a vehicle is in nobody's way
_AT_A_WALK_M = 10.0  # from the line: where one halts behind a turner at a crossing


def trap_for_through_traffic(
    ways: Sequence[Connection], waiting_m: float, walks: frozenset[int], *, meets_turners: bool
) -> Trap | None:
    """It follows a turner who waits deep inside, or who halts late at a crossing. In a wide
    junction it also `meets_turners` from other lanes, who can stand across its way.
    """
    straight = next((way for way in ways if way.direction == "s" and not way.waiting_m), None)
    if not straight:
        return None
    is_deep = waiting_m > PLACE_M
    meets_walk = waiting_m and any(way.waiting_m and way.yields_to & walks for way in ways)
    end_m = max(
        waiting_m - _TURNER_M if is_deep else 0.0,
        _AT_A_WALK_M if meets_walk and not is_deep and straight.length_m > 2 * PLACE_M else 0.0,
        straight.length_m / 2 if meets_turners and straight.length_m > _WIDE_M else 0.0,
    )
    return Trap(straight.via, 0.0 if is_deep else _IN_THE_WAY_M, end_m) if end_m else None


def traps_for_turners(
    lanes: Iterable[Sequence[Connection]],
    ways: Sequence[Connection],
    stages: Sequence[Stage],
    network: Network,
    geometry: Geometry,
) -> dict[str, Trap]:
    """By lane, the waiting places that lie across the way out from another road's."""
    turns = [turn for own in lanes if (turn := _deep_turn(own, geometry))]
    waiting = {stage.state: geometry.waiting_turns(stage.state) for stage in stages}
    turns = [turn for turn in turns if any(turn.link in links for links in waiting.values())]
    rivals = set[Connection]()
    for state, links in waiting.items():
        entering = [turn for turn in turns if turn.link in links]
        left_inside = [turn for turn in turns if state[turn.link] == "r"]
        if entering and left_inside:
            rivals.update(entering, left_inside)
    return {
        turn.source: Trap(
            turn.via,
            start_m=0.0,
            end_m=turn.waiting_m,
            is_for_turners=True,
            stops_all=_is_cut_off(turn, ways, stages, network),
        )
        for turn in rivals
    }


def _is_cut_off(
    turn: Connection, ways: Sequence[Connection], stages: Sequence[Stage], network: Network
) -> bool:
    """Whether its turners wait short of the cross traffic's lanes, which then never lets them out.

    Most wait in those lanes, and so keep a gap open.
    """
    from sumolib.geomhelper import distancePointToPolygon, intersectsPolygon

    closed = [stage.state for stage in stages if stage.state[turn.link] == "r"]
    straight = (way for way in ways if way.direction == "s" and way.via)
    across = [way for way in straight if any(state[way.link] in GREEN for state in closed)]
    own, others = network.lanes[turn.via].points, [network.lanes[o.via].points for o in across]
    return bool(own and others) and not any(
        intersectsPolygon(own, other) or distancePointToPolygon(own[-1], other) < _HALF_A_LANE_M
        for other in others
    )


def is_median(lane: str, ways: Sequence[Connection], network: Network, geometry: Geometry) -> bool:
    """Whether it crosses a dual carriageway from another signal, with turners who give way.

    Once such a road is full, the turners of both directions can bar each other's way out. A lane
    beside theirs counts only if drivers must change lanes there, and so can shut each other in.
    """
    own = network.lanes[lane]
    if own.line_m >= _MEDIAN_M:
        return False
    road = {other.id for other in network.carriageways[own.edge]}
    lanes = road if _needs_lane_changes(road, network) else {lane}
    links = {way.link for way in ways if way.source in lanes}
    is_fed = any(way.signal not in (None, ways[0].signal) for way in network.entering(lane))
    return is_fed and any(map(geometry.is_opposed, links))


def _needs_lane_changes(road: set[str], network: Network) -> bool:
    """Whether those from some road are let into no lane that leads where they may want to go."""
    goals = defaultdict[str, set[str]](set)
    for lane in road:
        onward = {network.lanes[way.target].edge for way in network.leaving(lane)}
        for way in network.entering(lane):
            if not way.is_u_turn:
                goals[network.lanes[way.source].edge] |= onward
    return len(set(map(frozenset, goals.values()))) > 1


def barred_links(
    lane: str, ways: Sequence[Connection], network: Network, *, from_beside: bool
) -> frozenset[int]:
    """Those across whose way out the first to wait at a stub stands, in the junction before.

    Whoever takes one stops in the signal's junction, where the one who waits may have to pass.
    Drivers change lanes even on a stub, so one who waits may have come in `from_beside`.
    """
    from sumolib.geomhelper import intersectsPolygon

    def road_of(one: str) -> list[str]:
        return [own.id for own in network.carriageways.get(network.lanes[one].edge, ())]

    def points(way: Connection) -> list[tuple[float, float]]:
        return [point for own in way.inside for point in network.lanes[own].points]

    stub = road_of(lane)
    entering = chain(*map(network.entering, stub if from_beside else [lane]))
    ways_in = [way for way in entering if way.via and not way.is_u_turn]
    return frozenset(
        way.link
        for way in ways
        if way.link >= 0 and network.lanes[way.target].length_m < PLACE_M
        for way_out in chain(*map(network.leaving, road_of(way.target)))
        if way_out.via and way_out.target not in stub
        if any(intersectsPolygon(points(way_in), points(way_out)) for way_in in ways_in)
    )


def _deep_turn(ways: Sequence[Connection], geometry: Geometry) -> Connection | None:
    """Of a turning lane, if more than one car can wait inside for the oncoming traffic."""
    main = max(ways, key=lambda way: way.odds)
    is_for_turners = all(way.waiting_m and way.second_link < 0 for way in ways)
    is_deep = geometry.is_opposed(main.link) and main.waiting_m > PLACE_M
    return main if is_for_turners and is_deep else None
