"""Stages and signal groups of a NEMA program, whose phases are the parts of two rings."""

from collections.abc import Collection, Iterator, Sequence
from itertools import product

from sumo_lookahead._model.junction import GREEN, SignalGroup, Stage, freedom
from sumo_lookahead._scenario.programs.groups import by_group, linked_groups
from sumo_lookahead._scenario.programs.program import (
    MIN_GREEN_S,
    Phase,
    Program,
    UncontrollableError,
)

_SIDES = (slice(0, 2), slice(2, 4))  # of the barrier, among a ring's four slots
_PRECEDENCE = "GgyuOos"  # where two phases differ on a link, the first of these holds


def ring_stages(program: Program) -> tuple[Stage, ...]:
    """A phase of each ring, on one side. Its successors are those that keep the rings' order."""
    sides = list(_sides(program))
    slots = [
        (side, a, b)
        for side, (one, two) in enumerate(sides)
        for a, b in product(range(len(one)), range(len(two)))
    ]
    stages = []
    for side, a, b in slots:
        own = sides[side][0][a], sides[side][1][b]
        later = [(side, c, d) for c in (a, a + 1) for d in (b, b + 1) if (c, d) != (a, b)]
        successors = [slots.index(slot) for slot in later if slot in slots]
        across = [slots.index(((side + 1) % len(sides), 0, 0))]
        phases = [program.phases[phase] for phase in own]
        # Each group keeps its own minimum, so one ring may move on while the other stays.
        least_s = min(map(_min_green_s, phases))
        stages.append(Stage(_overlay(phases), least_s, own, tuple(successors or across)))
    return tuple(stages)


def ring_groups(
    written: Program, stages: Sequence[Stage], crossings: Collection[int]
) -> tuple[SignalGroup, ...]:
    members = linked_groups(written, crossings)
    program = by_group(written, members)
    states = [[stage.state[links[0]] for links in members] for stage in stages]
    best = [max(freedom(state[group]) for state in states) for group in range(len(members))]
    sides = [
        ([program.phases[n] for n in one + two], [program.phases[ring[-1]] for ring in (one, two)])
        for one, two in _sides(program)
    ]
    groups = []
    for group, links in enumerate(members):
        own = [phase for phase in program.phases if phase.state[group] in GREEN]
        at_best = [state for state in states if freedom(state[group]) == best[group]]
        rivals = (
            other
            for other in range(len(members))
            if all(freedom(state[other]) < best[other] for state in at_best)
        )
        protected = [phase for phase in own if phase.state[group] == "G"]
        usual_s = max(map(_clearance_s, own), default=0.0)
        clearance_s = dict.fromkeys(rivals, usual_s)
        for side, last in sides:  # the rings cross the barrier together, once both have cleared
            if any(phase.state[group] in GREEN for phase in last):
                beyond = (k for k in clearance_s if all(p.state[k] not in GREEN for p in side))
                clearance_s |= dict.fromkeys(beyond, max(usual_s, *map(_clearance_s, last)))
        groups.append(
            SignalGroup(
                links,
                is_crossing=links[0] in crossings and bool(own),
                min_green_s=min(map(_min_green_s, protected or own), default=0.0),
                amber_s=max((phase.amber_s for phase in own), default=0.0),
                red_amber_s=0.0,
                all_red_s=0.0,
                clearance_s=clearance_s,
            )
        )
    return tuple(groups)


def _sides(program: Program) -> Iterator[tuple[list[int], list[int]]]:
    """Each ring's phases on each side. A ring that has none there follows the other."""
    number = {phase.name: n for n, phase in reversed(list(enumerate(program.phases)))}
    rings = [[c for c in program.parameters.get(f"ring{n}", "") if c.isdigit()] for n in (1, 2)]
    if missing := {*rings[0], *rings[1]} - {"0", *number}:
        raise UncontrollableError(f"its rings name the phase {min(missing)}, which it lacks")
    if max(map(len, rings)) > _SIDES[-1].stop:
        raise UncontrollableError("one of its rings has more than four phases")
    for side in _SIDES:
        one, two = ([number[name] for name in ring[side] if name != "0"] for ring in rings)
        one, two = list(dict.fromkeys(one)), list(dict.fromkeys(two))
        if one or two:
            yield one or two, two or one


def _overlay(phases: Sequence[Phase]) -> str:
    columns = zip(*(phase.state for phase in phases), strict=True)
    return "".join(next((c for c in _PRECEDENCE if c in column), "r") for column in columns)


def _min_green_s(phase: Phase) -> float:
    return MIN_GREEN_S if phase.min_duration_s is None else phase.min_duration_s


def _clearance_s(phase: Phase) -> float:
    return phase.amber_s + phase.red_s
