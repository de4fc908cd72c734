"""Finds the stages of a program that lists its phases one after another."""

from collections.abc import Collection, Iterable, Iterator

from sumo_lookahead._model.junction import GREEN, Stage
from sumo_lookahead._scenario.programs.program import MIN_GREEN_S, Program

Run = tuple[int, ...]  # phases in a row that show one green state


def find_stages(written: Program, crossings: Collection[int] = ()) -> tuple[Stage, ...]:
    """One stage for each green state. A phase in which crossings clear is part of its stage."""
    program = written.without_flashing(crossings)
    families = _families(program, lasting_runs(program), crossings)
    number = {phase: n for n, runs in enumerate(families) for run in runs for phase in run}
    stages = []
    for own, runs in enumerate(families):
        declaring = (r for r in runs if any(program.phases[p].min_duration_s for p in r))
        least_s = max(least_green_s(program, run) for run in (runs[0], *declaring))
        reached = (number[p] for run in runs for p in _next_among(program, run[-1], set(number)))
        successors = tuple(dict.fromkeys(stage for stage in reached if stage != own))
        phases = tuple(phase for run in runs for phase in run)
        stages.append(Stage(program.phases[phases[0]].state, least_s, phases, successors))
    return tuple(stages)


def unserved_links(program: Program, stages: Collection[Stage]) -> list[int]:
    """Those that have green in some phase, but in no stage."""

    def greens(states: Iterable[str]) -> set[int]:
        return {link for state in states for link, letter in enumerate(state) if letter in GREEN}

    return sorted(greens(p.state for p in program.phases) - greens(s.state for s in stages))


def least_green_s(program: Program, run: Run) -> float:
    """A phase that declares nothing may be cut short, but not left out."""
    declared = [s for phase in run if (s := program.phases[phase].min_duration_s) is not None]
    return max(sum(declared), MIN_GREEN_S if len(declared) < len(run) else 0.0)


def lasting_runs(program: Program) -> list[Run]:
    """A brief green is part of an intergreen, unless it can stretch or a link has no other."""
    runs = list(_green_runs(program))

    def lasts(run: Run) -> bool:
        phases = [program.phases[phase] for phase in run]
        stretches = any(
            (p.min_duration_s or p.duration_s) != p.duration_s
            or (p.min_duration_s and (p.max_duration_s or 0) > p.duration_s)
            for p in phases
        )
        return stretches or sum(p.duration_s for p in phases) >= MIN_GREEN_S

    def greens(run: Run) -> set[int]:
        return {i for i, letter in enumerate(program.phases[run[0]].state) if letter in GREEN}

    chosen = [run for run in runs if lasts(run)]
    unserved = set[int]().union(*map(greens, runs)).difference(*map(greens, chosen))
    while unserved:
        chosen.append(max(runs, key=lambda run: len(greens(run) & unserved)))
        unserved -= greens(chosen[-1])
    return sorted(chosen)


def _families(program: Program, runs: list[Run], crossings: Collection[int]) -> list[list[Run]]:
    """A run joins the one before or after it, if it only lacks some of that one's crossings."""
    head_of = {run: run for run in runs}

    def is_part_of(run: Run, head: Run) -> bool:
        own, most = program.phases[run[0]].state, program.phases[head[0]].state
        differing = [link for link in range(len(own)) if own[link] != most[link]]
        return bool(differing) and all(k in crossings and own[k] == "r" for k in differing)

    in_a_row = [(a, b) for a in runs for b in runs if b[0] in program.after(a[-1])]
    for neighbour, run in [*in_a_row, *in_a_row, *((b, a) for a, b in in_a_row)]:
        if head_of[run] == run and is_part_of(run, head := head_of[neighbour]):
            head_of = {own: head if old == run else old for own, old in head_of.items()}
    heads = [run for run in runs if head_of[run] == run]
    return [[head, *(r for r in runs if r != head and head_of[r] == head)] for head in heads]


def _green_runs(program: Program) -> Iterator[Run]:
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
            yield tuple(run)


def _next_among(program: Program, phase: int, wanted: set[int]) -> Iterator[int]:
    pending, seen = list(program.after(phase)), set()
    while pending:
        phase = pending.pop(0)
        if phase in wanted:
            yield phase
        elif phase not in seen:
            seen.add(phase)
            pending += program.after(phase)
