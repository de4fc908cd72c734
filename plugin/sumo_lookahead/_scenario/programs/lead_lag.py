"""Stages in which one approach runs while the oncoming one is held, so that its turners get away.

Before the whole stage that is a late release, and after it an early cut-off. Each is only a part
of a stage of the program, so no link gains a right of way that the program does not give it.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from sumo_lookahead._model.junction import GREEN, Junction, Stage, freedom
from sumo_lookahead._model.network import Connection, Network

_Approach = dict[int, frozenset[int]]  # by link: those that it yields to


def lead_lag_stages(
    junction: Junction, ways: Sequence[Connection], network: Network
) -> tuple[Stage, ...]:
    """Leaves out those for which the program has a stage that is as good."""
    approaches: dict[str, _Approach] = defaultdict(dict)
    for way in ways:
        if way.link >= 0 and way.link not in junction.geometry.crossings:
            own = approaches[network.lanes[way.source].edge]
            own[way.link] = way.yields_to.union(own.get(way.link, ()))
    found = {
        part.state: part
        for number in range(len(junction.stages))
        for part in _parts(junction, number, approaches.values())
        if not any(_is_as_good(stage, part) for stage in junction.stages)
    }
    return tuple(found.values())


def _parts(junction: Junction, number: int, approaches: Collection[_Approach]) -> Iterator[Stage]:
    """All that the turners give way to is held: also a crossing, or a turn into the same road."""
    whole, geometry = junction.stages[number], junction.geometry
    green = {link for link, letter in enumerate(whole.state) if letter in GREEN}
    for own in approaches:
        turns = frozenset(own.keys() & geometry.waiting_turns(whole.state))
        oncoming = green & {other for turn, other in geometry.opposed if turn in turns}
        held = green & {link for other in approaches if other.keys() & oncoming for link in other}
        foes = {foe for turn in turns for foe in own[turn]}
        yielding = {link for link in held - foes if whole.state[link] == "g"}
        held -= {link for link in yielding if _has_own_head(junction, link, oncoming)}
        if held and held.isdisjoint(own):
            held |= geometry.crossings & foes
            state = "".join("r" if k in held else letter for k, letter in enumerate(whole.state))
            yield replace(whole, state=state, successors=(number,), unopposed=turns)


def _has_own_head(junction: Junction, turn: int, beside: set[int]) -> bool:
    """Only such a turn can go on yielding while the links beside it are red."""
    return any(
        stage.state[turn] in GREEN and not any(stage.state[link] in GREEN for link in beside)
        for stage in junction.stages
    )


def _is_as_good(stage: Stage, part: Stage) -> bool:
    letters = zip(stage.state, part.in_effect, strict=True)
    return all(freedom(own) >= freedom(other) for own, other in letters)
