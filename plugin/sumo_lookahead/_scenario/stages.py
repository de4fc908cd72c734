"""Finds a program's stages, and the safety times that it gives each link."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain

from sumo_lookahead._model.junction import AMBER, GREEN, LinkTimes, Stage, freedom, gains
from sumo_lookahead._scenario.program import Phase, Program

MIN_GREEN_S = 5.0  # where a program declares none


def find_stages(program: Program) -> tuple[Stage, ...]:
    """One stage for each green state, however many phases in a row show it."""
    runs = _stage_runs(program)
    first_of = {phase: run[0] for run in runs for phase in run}
    number = {run[0]: index for index, run in enumerate(runs)}
    stages = []
    for run in runs:
        phases = [program.phases[phase] for phase in run]
        declared = [p.min_duration_s for p in phases if p.min_duration_s is not None]
        # A phase that declares nothing may be cut short, but not left out of its stage.
        least_s = max(sum(declared), MIN_GREEN_S if len(declared) < len(phases) else 0.0)
        successors = (number[first_of[p]] for p in _next_among(program, run[-1], set(first_of)))
        stages.append(Stage(phases[0].state, least_s, tuple(run), tuple(dict.fromkeys(successors))))
    return tuple(stages)


def _stage_runs(program: Program) -> list[list[int]]:
    """A brief green is part of an intergreen, unless it can stretch or a link has no other."""
    runs = list(_green_runs(program))

    def lasts(run: list[int]) -> bool:
        phases = [program.phases[phase] for phase in run]
        stretches = any((p.min_duration_s or p.duration_s) != p.duration_s for p in phases)
        return stretches or sum(p.duration_s for p in phases) >= MIN_GREEN_S

    def greens(run: list[int]) -> set[int]:
        return {i for i, letter in enumerate(program.phases[run[0]].state) if letter in GREEN}

    chosen = [run for run in runs if lasts(run)]
    unserved = set[int]().union(*map(greens, runs)).difference(*map(greens, chosen))
    while unserved:
        chosen.append(max(runs, key=lambda run: len(greens(run) & unserved)))
        unserved -= greens(chosen[-1])
    return sorted(chosen)


def _green_runs(program: Program) -> Iterator[list[int]]:
    phases = program.phases
    continues = {
        phase: following[0]
        for phase in range(len(phases))
        if len(following := program.after(phase)) == 1
        and phases[following[0]].state == phases[phase].state
    }
    starts = [phase for phase in range(len(phases)) if phase not in continues.values()] or [0]
    for start in starts:
        run = [start]
        while run[-1] in continues and continues[run[-1]] not in run:
            run.append(continues[run[-1]])
        if phases[start].is_green:
            yield run


def _next_among(program: Program, phase: int, wanted: set[int]) -> Iterator[int]:
    pending, seen = list(program.after(phase)), set()
    while pending:
        phase = pending.pop(0)
        if phase in wanted:
            yield phase
        elif phase not in seen:
            seen.add(phase)
            pending += program.after(phase)


@dataclass(frozen=True)
class _Closing:
    """What follows one end of one link's green, up to the next stage that serves someone new."""

    amber_s: float
    total_s: float
    until_gain_s: dict[int, float]


def find_link_times(program: Program, stages: tuple[Stage, ...]) -> tuple[LinkTimes, ...]:
    """Where a program treats a link differently in two places, the longer time is taken."""
    closings, states = _find_closings(program, stages), [stage.state for stage in stages]
    rivals = [_rivals_of(link, states) for link in range(len(states[0]))]
    to_rivals = {
        link: [closing for closing in own if rivals[link] & closing.until_gain_s.keys()]
        for link, own in closings.items()
    }
    times = []
    for link, own_rivals in enumerate(rivals):
        own = closings.get(link, [])
        # A link whose green never ends may still lose its priority, and needs amber for that.
        amber_s = max((c.amber_s for c in own or chain(*closings.values())), default=0.0)
        # If no rival ever follows it directly, it takes the time of the other links of its kind.
        alike = [c for c in chain(*to_rivals.values()) if bool(c.amber_s) == bool(amber_s)]
        usual_s = max([amber_s, *(c.total_s for c in own + (to_rivals.get(link) or alike))])
        direct_s: dict[int, float] = {}
        for closing in own:
            for other, wait_s in closing.until_gain_s.items():
                direct_s[other] = max(wait_s, direct_s.get(other, 0.0))
        clearance_s = dict.fromkeys(own_rivals, usual_s) | direct_s
        times.append(LinkTimes(amber_s, _red_amber_s(program, link), clearance_s))
    return tuple(times)


def _find_closings(program: Program, stages: tuple[Stage, ...]) -> dict[int, list[_Closing]]:
    starts, closings = {stage.phases[0] for stage in stages}, defaultdict(list)
    for before, phase in enumerate(program.phases):
        for after in program.after(before):
            for link, letter in enumerate(program.phases[after].state):
                if phase.state[link] in GREEN and letter not in GREEN:
                    for path in _paths_to_a_gain(program, starts, [before, after]):
                        closings[link].append(_closing(program, link, path))
    return closings


def _rivals_of(link: int, states: Sequence[str]) -> set[int]:
    """The links that never have their best right of way while this one is green."""
    beside = [state for state in states if state[link] in GREEN]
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


def _closing(program: Program, link: int, path: list[int]) -> _Closing:
    phases = [program.phases[phase] for phase in path]
    ends_abruptly = phases[1].state[link] not in AMBER
    amber_s = clock_s = 0.0
    until_gain_s: dict[int, float] = {}
    for place in range(1, len(phases)):
        for other in gains(phases[place - 1].state, phases[place].state):
            until_gain_s.setdefault(other, clock_s)
        if place < len(phases) - 1:
            if phases[place].state[link] in AMBER and amber_s == clock_s:
                amber_s += phases[place].duration_s
            # A green that runs on after a crossing has closed is that crossing's clearance.
            clock_s += phases[place].duration_s if ends_abruptly else _shortest_s(phases[place])
    return _Closing(amber_s, clock_s, until_gain_s)


def _shortest_s(phase: Phase) -> float:
    if not phase.is_green:
        return phase.duration_s
    declared_s = phase.min_duration_s
    return min(phase.duration_s, MIN_GREEN_S) if declared_s is None else declared_s


def _red_amber_s(program: Program, link: int) -> float:
    longest_s = 0.0
    for start in range(len(program.phases)):
        run: list[int] = []
        phase = start
        while program.phases[phase].state[link] == "u" and phase not in run:
            run.append(phase)
            phase = program.after(phase)[0]
        longest_s = max(longest_s, sum(program.phases[p].duration_s for p in run))
    return longest_s
