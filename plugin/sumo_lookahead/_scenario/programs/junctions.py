"""Joins a signal's programs and its lanes into junction models, or says why it cannot."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

from sumo_lookahead._model.junction import GREEN, LETTERS, Geometry, Junction, Queue, Stage, freedom
from sumo_lookahead._model.network import Connection, Network, Use
from sumo_lookahead._model.vehicles import STUB_M
from sumo_lookahead._scenario.programs.groups import find_groups
from sumo_lookahead._scenario.programs.inside import (
    barred_links,
    is_median,
    trap_for_through_traffic,
    traps_for_turners,
)
from sumo_lookahead._scenario.programs.lead_lag import lead_lag_stages
from sumo_lookahead._scenario.programs.nema import ring_groups, ring_stages
from sumo_lookahead._scenario.programs.program import NEMA, Program, UncontrollableError
from sumo_lookahead._scenario.programs.stages import find_stages

_CONTROLLABLE = ("static", "actuated", "delay_based", NEMA)


def build_junctions(
    programs: Iterable[Program], ways: Sequence[Connection], network: Network
) -> list[Junction]:
    """One for each program that can be controlled, all with the same queues.

    `ways` are the connections that the programs' signal controls.
    """
    geometry, junctions, reasons = _geometry(ways, network), [], []
    for program in programs:
        try:
            _check(program, ways, geometry.crossings)
            junctions.append(as_junction(program, geometry))
        except UncontrollableError as reason:
            reasons.append(reason)
    if not junctions:
        raise reasons[0]
    stages = [stage for junction in junctions for stage in junction.stages]
    crossings = _crossings(ways, network, stages)
    walks = frozenset(link for crossing in crossings for link in crossing.links)
    queues = (*_lane_queues(ways, network, stages, walks, geometry), *crossings)
    if not queues:
        raise UncontrollableError("its program gives green to no lane")
    return [
        replace(junction, queues=queues, lead_lags=lead_lag_stages(junction, ways, network))
        for junction in junctions
    ]


def as_junction(program: Program, geometry: Geometry) -> Junction:
    """All that a program tells: as yet there are no queues."""
    is_nema, crossings = program.kind == NEMA, geometry.crossings
    stages = ring_stages(program) if is_nema else find_stages(program, crossings)
    if len({stage.state for stage in stages}) < 2:
        raise UncontrollableError("its program has fewer than two stages, so there is no choice")
    groups = (ring_groups if is_nema else find_groups)(program, stages, crossings)
    states = [stage.state for stage in stages]
    for group in groups:  # one that is green in only one stage makes that last as long
        own = [number for number, state in enumerate(states) if state[group.links[0]] in GREEN]
        if len(own) == 1 and not group.is_crossing:
            least_s = max(stages[own[0]].min_green_s, group.min_green_s)
            longer = replace(stages[own[0]], min_green_s=least_s)
            stages = (*stages[: own[0]], longer, *stages[own[0] + 1 :])
    traps = (geometry.traps(*change) for change in own_changes(program))
    own_traps = frozenset[tuple[int, int]]().union(*traps)
    return Junction(program.signal, program.id, stages, groups, (), geometry, own_traps, is_nema)


def own_changes(program: Program) -> list[tuple[str, str]]:
    """The pairs of states that a program shows one after the other."""
    if program.kind == NEMA:
        stages = ring_stages(program)
        return [(stage.state, stages[n].state) for stage in stages for n in stage.successors]
    phases = program.phases
    return [(p.state, phases[n].state) for at, p in enumerate(phases) for n in program.after(at)]


def _geometry(ways: Sequence[Connection], network: Network) -> Geometry:
    on_foot, driven, straight = set[int](), set[int](), defaultdict(set)
    for way in ways:
        is_crossing = Use.CROSSING in (network.lanes[end].use for end in (way.source, way.target))
        (on_foot if is_crossing else driven).update((way.link, way.second_link))
        if way.direction == "s" and not is_crossing:
            straight[way.link].add(network.lanes[way.source].edge)
    across = "r" if network.is_left_hand else "l"
    opposed = {
        (way.link, foe)
        for way in ways
        for foe in way.yields_to
        if way.direction == across and straight[foe] - {network.lanes[way.source].edge}
    }
    return Geometry(frozenset(on_foot - driven - {-1}), frozenset(opposed))


def _check(program: Program, ways: Sequence[Connection], crossings: frozenset[int]) -> None:
    if program.kind not in _CONTROLLABLE:
        raise UncontrollableError(f"its program is of type '{program.kind}'")
    if program.id == "off":
        raise UncontrollableError("it is switched off")
    if program.unknown_time:
        raise UncontrollableError(f"its safety times are not known: {program.unknown_time}")
    if unknown := {letter for phase in program.phases for letter in phase.state} - set(LETTERS):
        raise UncontrollableError(f"its program has the unknown letter '{min(unknown)}'")
    lengths = {len(phase.state) for phase in program.phases}
    needed = 1 + max((max(way.link, way.second_link) for way in ways), default=0)
    if len(lengths) > 1 or min(lengths) < needed:
        raise UncontrollableError(f"its states do not all have one length of at least {needed}")
    for link in range(min(lengths)):
        is_partly_off = len({phase.state[link] in "oO" for phase in program.phases}) > 1
        if is_partly_off and not (link in crossings and _only_ends_its_walk(program, link)):
            raise UncontrollableError("its program switches some links off for part of the cycle")


def _only_ends_its_walk(program: Program, link: int) -> bool:
    """Whether a crossing flashes between its green and its red, and is dark at no other time."""
    steps = {before[link] + after[link] for before, after in own_changes(program)}
    dark = {step for step in steps if set(step) & set("oO")}
    return program.kind != NEMA and "or" in dark and dark <= {"Go", "go", "oo", "or"}


def _is_ever_open(link: int, stages: Sequence[Stage]) -> bool:
    return link >= 0 and any(freedom(stage.state[link]) for stage in stages)


def _lane_queues(
    ways: Sequence[Connection],
    network: Network,
    stages: Sequence[Stage],
    walks: frozenset[int],
    geometry: Geometry,
) -> list[Queue]:
    by_lane = defaultdict(list)
    for way in ways:
        if network.lanes[way.source].use.is_carriageway and _is_ever_open(way.link, stages):
            by_lane[way.source].append(way)
    for_cars = {k: own for k, own in by_lane.items() if network.lanes[k].use is not Use.CYCLEWAY}
    queues, traps = [], traps_for_turners(for_cars.values(), ways, stages, network, geometry)
    has_turners = any(way.waiting_m and geometry.is_opposed(way.link) for way in ways)
    for lane, own in by_lane.items():
        odds: dict[int, float] = defaultdict(float)
        for way in own:
            odds[way.link] += way.odds
        second = {way.second_link for way in own if _is_ever_open(way.second_link, stages)}
        # Cyclists who turn in two stages, like those at a second stop line, wait for a green.
        waiting_m = 0.0 if lane not in for_cars or second else max(way.waiting_m for way in own)
        meets_turners = has_turners and lane in for_cars
        through = trap_for_through_traffic(own, waiting_m, walks, meets_turners=meets_turners)
        is_stub = network.lanes[lane].line_m < STUB_M
        barred = barred_links(lane, ways, network, from_beside=True) if is_stub else frozenset()
        queue = Queue(
            lane,
            links=tuple(odds),
            link_shares=tuple(share / sum(odds.values()) for share in odds.values()),
            yields_to=frozenset().union(*(way.yields_to for way in own)),
            across_m=max((way.odds, way.length_m) for way in own)[1],
            waiting_m=waiting_m,
            trap=traps.get(lane) or through,
            second_links=tuple(sorted(second)),
            is_stub=is_stub,
            barred_links=barred,
            bars_exit=bool(barred and barred_links(lane, ways, network, from_beside=False)),
            is_median=is_median(lane, ways, network, geometry),
        )
        queues.append(queue)
    return queues


def _crossings(
    ways: Sequence[Connection], network: Network, stages: Sequence[Stage]
) -> list[Queue]:
    links: dict[str, set[int]] = defaultdict(set)
    for way in ways:
        for end in (way.source, way.target):
            if network.lanes[end].use is Use.CROSSING:
                links[end] |= {k for k in (way.link, way.second_link) if _is_ever_open(k, stages)}
    return [
        Queue(
            lane,
            tuple(sorted(own)),
            (1 / len(own),) * len(own),
            frozenset(),
            across_m=network.lanes[lane].length_m,
            waiting_areas=network.kerbs[lane],
        )
        for lane, own in links.items()
        if own
    ]
