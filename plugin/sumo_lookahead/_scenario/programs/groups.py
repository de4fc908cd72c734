"""Finds a program's signal groups, and the safety times that its sequence of phases gives them."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain

from sumo_lookahead._model.junction import (
    AMBER,
    FLASHING,
    GREEN,
    SignalGroup,
    Stage,
    freedom,
    gains,
)
from sumo_lookahead._scenario.programs.program import MIN_GREEN_S, Phase, Program
from sumo_lookahead._scenario.programs.stages import Run, lasting_runs, least_green_s

MOST_ALL_RED_S = 3.0  # a longer one is for somebody in particular, whose clearance covers it


def linked_groups(program: Program, crossings: Collection[int]) -> list[tuple[int, ...]]:
    """The links that show the same aspect in every phase. Crossings keep to themselves."""
    alike = defaultdict(list)
    for link, letters in enumerate(zip(*(phase.state for phase in program.phases), strict=True)):
        alike[letters, link in crossings].append(link)
    return [tuple(links) for links in alike.values()]


def by_group(program: Program, groups: Sequence[Sequence[int]]) -> Program:
    """The same program, with one letter for each group."""
    phases = (
        replace(phase, state="".join(phase.state[links[0]] for links in groups))
        for phase in program.phases
    )
    return replace(program, phases=tuple(phases))


def find_groups(
    written: Program, stages: Sequence[Stage], crossings: Collection[int]
) -> tuple[SignalGroup, ...]:
    """Where a program treats a group differently in two places, the longer time is taken."""
    members = linked_groups(written, crossings)
    program = by_group(written.without_flashing(crossings), members)
    runs = lasting_runs(program)
    states = [program.phases[run[0]].state for run in runs]
    closings = _find_closings(program, {run[0] for run in runs})
    rivals = [_rivals_of(group, states) for group in range(len(members))]
    to_rivals = {
        group: [closing for closing in own if rivals[group] & closing.until_gain_s.keys()]
        for group, own in closings.items()
    }
    # A crossing may have green for a part of a stage; for vehicles, a stage is the least.
    walks = [(written.phases[run[0]].state, least_green_s(program, run)) for run in runs]
    drives = [(stage.state, stage.min_green_s) for stage in stages]
    groups = []
    for group, links in enumerate(members):
        own = closings.get(group, [])
        # A group whose green never ends may still lose its priority, and needs amber for that.
        amber_s = max((c.amber_s for c in own or chain(*closings.values())), default=0.0)
        # If no rival ever follows it directly, it takes the time of the other groups of its kind.
        alike = [c for c in chain(*to_rivals.values()) if bool(c.amber_s) == bool(amber_s)]
        usual_s = max([amber_s, *(c.total_s for c in own + (to_rivals.get(group) or alike))])
        direct_s: dict[int, float] = {}
        for closing in own:
            for other, wait_s in closing.until_gain_s.items():
                direct_s[other] = max(wait_s, direct_s.get(other, 0.0))
        greens = walks if links[0] in crossings else drives
        least_s = min((own_s for state, own_s in greens if state[links[0]] in GREEN), default=0.0)
        groups.append(
            SignalGroup(
                links,
                is_crossing=links[0] in crossings and bool(own),
                min_green_s=max(least_s, *(written.link_min_green_s.get(k, 0.0) for k in links)),
                amber_s=amber_s,
                red_amber_s=_longest_s(written, links[0], "u"),
                all_red_s=_all_red_s(program, runs, group),
                clearance_s=dict.fromkeys(rivals[group], usual_s) | direct_s,
                flashing_s=_longest_s(written, links[0], FLASHING) if own else 0.0,
            )
        )
    return tuple(groups)


@dataclass(frozen=True)
class _Closing:
    """What follows one end of one group's green, up to the next stage that serves someone new."""

    amber_s: float
    total_s: float
    until_gain_s: dict[int, float]


def _find_closings(program: Program, starts: set[int]) -> dict[int, list[_Closing]]:
    closings = defaultdict(list)
    for before, phase in enumerate(program.phases):
        for after in program.after(before):
            for group, letter in enumerate(program.phases[after].state):
                if phase.state[group] in GREEN and letter not in GREEN:
                    for path in _paths_to_a_gain(program, starts, [before, after]):
                        closings[group].append(_closing(program, group, path))
    return closings


def _rivals_of(group: int, states: Sequence[str]) -> set[int]:
    """The groups that never have their best right of way while this one is green."""
    beside = [state for state in states if state[group] in GREEN]
    return {
        other
        for other in range(len(states[0]))
        if max((freedom(s[other]) for s in beside), default=0)
        < max(freedom(s[other]) for s in states)
    }


def _paths_to_a_gain(program: Program, starts: set[int], path: list[int]) -> Iterator[list[int]]:
    states = [program.phases[phase].state for phase in path]
    has_gained = any(map(gains, states, states[1:]))
    if (has_gained and path[-1] in starts) or path[-1] in path[1:-1]:
        yield path
    else:
        for after in program.after(path[-1]):
            yield from _paths_to_a_gain(program, starts, [*path, after])


def _closing(program: Program, group: int, path: list[int]) -> _Closing:
    phases = [program.phases[phase] for phase in path]
    ends_abruptly = phases[1].state[group] not in AMBER
    amber_s = clock_s = 0.0
    until_gain_s: dict[int, float] = {}
    for place in range(1, len(phases)):
        for other in gains(phases[place - 1].state, phases[place].state):
            until_gain_s.setdefault(other, clock_s)
        if place < len(phases) - 1:
            if phases[place].state[group] in AMBER and amber_s == clock_s:
                amber_s += phases[place].duration_s
            # A green that runs on after a crossing has closed is that crossing's clearance.
            clock_s += phases[place].duration_s if ends_abruptly else _shortest_s(phases[place])
    return _Closing(amber_s, clock_s, until_gain_s)


def _shortest_s(phase: Phase) -> float:
    if not phase.is_green:
        return phase.duration_s
    declared_s = phase.min_duration_s
    return min(phase.duration_s, MIN_GREEN_S) if declared_s is None else declared_s


def _longest_s(program: Program, link: int, letter: str) -> float:
    """The longest that a link shows one letter on end."""
    longest_s = 0.0
    for start in range(len(program.phases)):
        run: list[int] = []
        phase = start
        while program.phases[phase].state[link] == letter and phase not in run:
            run.append(phase)
            phase = program.after(phase)[0]
        longest_s = max(longest_s, sum(program.phases[p].duration_s for p in run))
    return longest_s


def _all_red_s(program: Program, runs: Sequence[Run], group: int) -> float:
    """The least that the program leaves between the latest amber and this group's green."""
    phases, in_stages = program.phases, set(chain(*runs))
    before = defaultdict(list)
    for phase in range(len(phases)):
        for after in program.after(phase):
            before[after].append(phase)

    def since_amber_s(phase: int, passed: tuple[int, ...]) -> float:
        """At the end of a phase."""
        if set(phases[phase].state) & set(AMBER) or phase in passed:
            return 0.0
        if phase in in_stages:  # only the red just before the green counts
            return MOST_ALL_RED_S if passed else 0.0
        earlier_s = (since_amber_s(other, (*passed, phase)) for other in before[phase])
        return _shortest_s(phases[phase]) + min(earlier_s, default=0.0)

    openings = (
        phase
        for after, own in before.items()
        for phase in own
        if phases[after].state[group] in GREEN and phases[phase].state[group] not in GREEN
    )
    return min(MOST_ALL_RED_S, min((since_amber_s(phase, ()) for phase in openings), default=0.0))
