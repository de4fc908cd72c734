"""The safety times that a sequence of signal states shows, and the least that a program gives."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import cycle, groupby, pairwise

from sumo_lookahead._model.junction import AMBER, FLASHING, GREEN, Geometry, gains
from sumo_lookahead._scenario.programs.groups import MOST_ALL_RED_S
from sumo_lookahead._scenario.programs.program import MIN_GREEN_S, NEMA, Phase, Program
from sumo_lookahead._scenario.programs.stages import find_stages

ROUNDING_S = 0.011  # SUMO writes times with two decimals
_ALL_RED = "all-red before it"
_ASPECTS = dict.fromkeys(GREEN, "G") | dict.fromkeys(AMBER, "y") | {"u": "u", FLASHING: FLASHING}


@dataclass(frozen=True, slots=True)
class Shown:
    time_s: float
    state: str
    program: str = ""


Timeline = Sequence[Shown]
Aspect = tuple[int, str]  # a link and its letter
Timed = tuple[str, int, float, float]  # kind, link, when it ended, and how long it lasted


def together(states: Collection[str]) -> list[set[Aspect]]:
    """For each link, what the others may show while it is green."""
    allies: list[set[Aspect]] = [set() for _ in next(iter(states))]
    for state in states:
        aspects = {*enumerate(state), *((k, "g") for k, c in enumerate(state) if c == "G")}
        for link, letter in enumerate(state):
            if letter in GREEN:
                allies[link] |= aspects
    return allies


def least_times(program: Program, geometry: Geometry) -> dict[tuple[str, int], float]:
    """By kind and link."""
    times = _ring_times(program) if program.kind == NEMA else _listed_times(program, geometry)
    least: dict[tuple[str, int], float] = {}
    for kind, link, length_s in times:
        least[kind, link] = min(length_s, least.get((kind, link), length_s))
    for link, declared_s in program.link_min_green_s.items():
        least["green", link] = max(declared_s, least.get(("green", link), 0.0))
    return least


def timed(timeline: Timeline, allies: Sequence[set[Aspect]]) -> Iterator[Timed]:
    """Each complete green, amber, red-amber, clearance and all-red. Allies wait for nothing."""
    changes = pairwise(shown.state for shown in timeline)
    gained = [set(), *({(link, new[link]) for link in gains(old, new)} for old, new in changes)]
    for link, own in enumerate(allies):
        yield from _link_times(timeline, gained, link, own)
    amber_ended_s: dict[int, float] = {}
    for (before, after), opened in zip(pairwise(timeline), gained[1:], strict=True):
        amber_ended_s |= {k: after.time_s for k, c in enumerate(before.state) if c in AMBER}
        for aspect in opened:
            ends_s = [end_s for k, end_s in amber_ended_s.items() if aspect not in allies[k]]
            if ends_s and before.state[aspect[0]] not in GREEN:
                yield _ALL_RED, aspect[0], after.time_s, after.time_s - max(ends_s)


def _ring_times(program: Program) -> Iterator[tuple[str, int, float]]:
    for phase in program.phases:
        for link in _greens(phase.state):
            yield (
                "green",
                link,
                MIN_GREEN_S if phase.min_duration_s is None else phase.min_duration_s,
            )
            yield "amber", link, phase.amber_s
            yield "clearance", link, phase.amber_s + phase.red_s


def _listed_times(program: Program, geometry: Geometry) -> Iterator[tuple[str, int, float]]:
    stages = find_stages(program, geometry.crossings)
    for stage in stages:  # each may be shown on its own, and a crossing for a part of it
        for link in _greens(stage.state):
            own = (program.phases[number] for number in stage.phases)
            briefest_s = min(_least_s(program, p) for p in own if p.state[link] in GREEN)
            yield "green", link, briefest_s if link in geometry.crossings else stage.min_green_s
    walk = list(_quickest_walk(program, geometry))
    follows_red = {
        after.time_s for before, after in pairwise(walk) if not Phase(before.state, 0).is_green
    }
    for kind, link, time_s, length_s in timed(walk, [set()] * len(walk[0].state)):
        is_all_red = kind == _ALL_RED
        yield (
            kind,
            link,
            min(length_s, MOST_ALL_RED_S * (time_s in follows_red)) if is_all_red else length_s,
        )


def _greens(state: str) -> list[int]:
    return [link for link, letter in enumerate(state) if letter in GREEN]


def _least_s(program: Program, phase: Phase) -> float:
    if phase.min_duration_s is None:
        return min(phase.duration_s, MIN_GREEN_S) if phase.is_green else phase.duration_s
    is_heeded = program.kind != "static" and phase.is_green
    return phase.min_duration_s if is_heeded else min(phase.duration_s, phase.min_duration_s)


def _quickest_walk(program: Program, geometry: Geometry) -> Iterator[Shown]:
    """The program at its shortest times, taking each branch in turn."""
    branches = [cycle(program.after(phase)) for phase in range(len(program.phases))]
    widest = max(len(program.after(phase)) for phase in range(len(program.phases)))
    number, time_s, before = 0, 0.0, program.phases[0]
    for _ in range(3 * widest * len(program.phases)):
        phase = program.phases[number]
        yield Shown(time_s, phase.state)
        is_fixed = phase.min_duration_s is None and geometry.clears(before.state, phase.state)
        time_s += phase.duration_s if is_fixed else _least_s(program, phase)
        number, before = next(branches[number]), phase


def _link_times(
    timeline: Timeline, gained: Sequence[set[Aspect]], link: int, allies: set[Aspect]
) -> Iterator[Timed]:
    def aspect(index: int) -> str:
        letter = timeline[index].state[link]
        return _ASPECTS.get(letter, "r")

    spells = [(kind, next(run)) for kind, run in groupby(range(len(timeline)), aspect)]
    for number, ((kind, start), (following, end)) in enumerate(pairwise(spells)):
        time_s = timeline[end].time_s
        length_s = time_s - timeline[start].time_s
        if following == "G" and kind != "y" and number > 0:
            yield "red-amber", link, time_s, length_s if kind == "u" else 0.0
        if kind == "y" and following != "G" and number > 0:
            yield "amber", link, time_s, length_s
        if kind == FLASHING and number > 0:
            yield "flashing", link, time_s, length_s
        if kind != "G":
            continue
        if number > 0:
            yield "green", link, time_s, length_s
        if following != "y":
            yield "amber", link, time_s, 0.0
        if following != FLASHING:
            yield "flashing", link, time_s, 0.0
        for later in range(end, len(timeline)):
            if aspect(later) == "G":
                break
            if gained[later] - allies:
                yield "clearance", link, time_s, timeline[later].time_s - time_s
                break
