"""Joins a signal's program and its lanes into a junction model, or says why it cannot."""

from collections import defaultdict
from collections.abc import Sequence

from sumo_lookahead._model.junction import LETTERS, Junction, Queue, Stage, freedom
from sumo_lookahead._model.network import Connection, Network, Use
from sumo_lookahead._scenario.program import Program
from sumo_lookahead._scenario.stages import find_link_times, find_stages

_CONTROLLABLE = ("static", "actuated", "delay_based")
_ONE_CAR_M = 7.5  # with its gap


class UncontrollableError(Exception):
    """The signal has to keep its own logic. The message says why."""


def build_junction(program: Program, ways: Sequence[Connection], network: Network) -> Junction:
    """`ways` are the connections that the program's signal controls."""
    _check(program, ways)
    stages = find_stages(program)
    if len({stage.state for stage in stages}) < 2:
        raise UncontrollableError("its program has fewer than two stages, so there is no choice")
    queues = [*_lane_queues(ways, network, stages), *_crossings(ways, network, stages)]
    if not queues:
        raise UncontrollableError("its program gives green to no lane")
    links = find_link_times(program, stages)
    return Junction(program.signal, program.id, stages, links, tuple(queues))


def _check(program: Program, ways: Sequence[Connection]) -> None:
    if program.kind == "NEMA":
        raise UncontrollableError("NEMA phases are parts of rings, not whole stages")
    if program.kind not in _CONTROLLABLE:
        raise UncontrollableError(f"its program is of type '{program.kind}'")
    if program.id == "off":
        raise UncontrollableError("it is switched off")
    if unknown := {letter for phase in program.phases for letter in phase.state} - set(LETTERS):
        raise UncontrollableError(f"its program has the unknown letter '{min(unknown)}'")
    lengths = {len(phase.state) for phase in program.phases}
    needed = 1 + max((max(way.link, way.second_link) for way in ways), default=0)
    if len(lengths) > 1 or min(lengths) < needed:
        raise UncontrollableError(f"its states do not all have one length of at least {needed}")
    if any(len({p.state[i] in "oO" for p in program.phases}) > 1 for i in range(min(lengths))):
        raise UncontrollableError("its program switches some links off for part of the cycle")


def _is_ever_open(link: int, stages: Sequence[Stage]) -> bool:
    return link >= 0 and any(freedom(stage.state[link]) for stage in stages)


def _lane_queues(
    ways: Sequence[Connection], network: Network, stages: Sequence[Stage]
) -> list[Queue]:
    by_lane = defaultdict(list)
    for way in ways:
        if network.lanes[way.source].use.is_carriageway and _is_ever_open(way.link, stages):
            by_lane[way.source].append(way)
    queues = []
    for lane, own in by_lane.items():
        odds: dict[int, float] = defaultdict(float)
        for way in own:
            odds[way.link] += way.odds
        shares = tuple(share / sum(odds.values()) for share in odds.values())
        yields_to = frozenset().union(*(way.yields_to for way in own))
        second = {way.second_link for way in own if _is_ever_open(way.second_link, stages)}
        # Cyclists who turn in two stages, like those at a second stop line, wait for a green.
        is_cycleway = network.lanes[lane].use is Use.CYCLEWAY
        waiting_m = 0.0 if is_cycleway or second else max(way.waiting_m for way in own)
        trap, inner = _trap(own, waiting_m), tuple(sorted(second))
        across_m = max((way.odds, way.length_m) for way in own)[1]
        queues.append(Queue(lane, tuple(odds), shares, yields_to, across_m, waiting_m, trap, inner))
    return queues


def _trap(ways: Sequence[Connection], waiting_m: float) -> str:
    straight = (way.via for way in ways if way.direction == "s" and not way.waiting_m)
    return next(straight, "") if waiting_m > _ONE_CAR_M else ""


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
            waiting_areas=network.kerbs[lane],
        )
        for lane, own in links.items()
        if own
    ]
