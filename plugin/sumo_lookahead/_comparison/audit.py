"""Checks a signal log against the programs as written. It shares no code with the sequencer."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import cycle, groupby, pairwise
from pathlib import Path

from sumo_lookahead._model.junction import AMBER, GREEN, LETTERS, freedom, gains
from sumo_lookahead._scenario.program import Phase, Program
from sumo_lookahead._scenario.stages import MIN_GREEN_S
from sumo_lookahead._scenario.xml import elements

_ROUNDING_S = 0.011  # SUMO writes times with two decimals


@dataclass(frozen=True, slots=True)
class Shown:
    time_s: float
    state: str
    program: str = ""


Timeline = Sequence[Shown]


def read_signal_log(path: Path) -> dict[str, list[Shown]]:
    log: dict[str, list[Shown]] = defaultdict(list)
    for entry in elements(path):
        shown = Shown(float(entry.attrib["time"]), entry.attrib["state"], entry.attrib["programID"])
        timeline = log[entry.attrib["id"]]
        if timeline and timeline[-1].time_s == shown.time_s:
            timeline.pop()  # replaced before any vehicle saw it
        timeline.append(shown)
    return dict(log)


def audit(programs: Mapping[str, Program], log: Mapping[str, Timeline]) -> list[str]:
    """Every breach, in words. None means safe."""
    return [
        f"{signal}: {fault}"
        for signal, program in programs.items()
        for fault in (faults(program, log[signal]) if signal in log else ["it is not in the log"])
    ]


def faults(program: Program, timeline: Timeline) -> list[str]:
    """No state grants more than some phase does, and no time is shorter than the program's."""
    strange = {s.state for s in timeline}
    strange = {state for state in strange if not any(_is_within(state, p) for p in program.phases)}
    if strange:
        return [f"the state {state} is within no phase" for state in sorted(strange)]
    reference, found = list(_quickest_walk(program)), []
    reference_gains, own_gains = _gains(reference), _gains(timeline)
    for link in range(len(program.phases[0].state)):
        least: dict[str, float] = {}
        alone = [
            ("green", 0, _least_s(p))
            for p in program.phases
            if p.is_green and p.state[link] in GREEN
        ]
        for kind, _, length_s in [*alone, *_times(reference, reference_gains, link, set())]:
            least[kind] = min(length_s, least.get(kind, length_s))
        allies = {
            (k, c) for p in program.phases if p.state[link] in GREEN for k, c in enumerate(p.state)
        }
        allies |= {(other, "g") for other, letter in allies if letter == "G"}
        found += [
            f"at {time_s:g} s link {link} had {length_s:g} s of {kind}, not {least[kind]:g} s"
            for kind, time_s, length_s in _times(timeline, own_gains, link, allies)
            if length_s < least.get(kind, 0) - _ROUNDING_S
        ]
    return found


def _is_within(state: str, phase: Phase) -> bool:
    if len(state) != len(phase.state) or not set(state) <= set(LETTERS):
        return False
    return all(freedom(own) <= freedom(most) for own, most in zip(state, phase.state, strict=True))


def _least_s(phase: Phase) -> float:
    undeclared_s = MIN_GREEN_S if phase.is_green else phase.duration_s
    return min(
        phase.duration_s, undeclared_s if phase.min_duration_s is None else phase.min_duration_s
    )


def _quickest_walk(program: Program) -> Iterator[Shown]:
    """The program at its shortest times, taking each branch in turn."""
    branches = [cycle(program.after(phase)) for phase in range(len(program.phases))]
    widest = max(len(program.after(phase)) for phase in range(len(program.phases)))
    phase, time_s = 0, 0.0
    for _ in range(3 * widest * len(program.phases)):
        yield Shown(time_s, program.phases[phase].state)
        time_s += _least_s(program.phases[phase])
        phase = next(branches[phase])


def _gains(timeline: Timeline) -> list[set[tuple[int, str]]]:
    """For each entry, the links that gain right of way with it, and their new letters."""
    changes = (pair for pair in pairwise(shown.state for shown in timeline))
    return [set(), *({(link, new[link]) for link in gains(old, new)} for old, new in changes)]


def _times(
    timeline: Timeline,
    gained: Sequence[set[tuple[int, str]]],
    link: int,
    allies: set[tuple[int, str]],
) -> Iterator[tuple[str, float, float]]:
    """One link's complete greens, ambers, red-ambers and clearances: kind, time and length."""

    def aspect(index: int) -> str:
        letter = timeline[index].state[link]
        return "G" if letter in GREEN else "y" if letter in AMBER else "u" if letter == "u" else "r"

    spells = [(kind, next(run)) for kind, run in groupby(range(len(timeline)), aspect)]
    for number, ((kind, start), (following, end)) in enumerate(pairwise(spells)):
        time_s = timeline[end].time_s
        length_s = time_s - timeline[start].time_s
        if following == "G" and kind != "y" and number > 0:
            yield "red-amber", time_s, length_s if kind == "u" else 0.0
        if kind == "y" and following != "G" and number > 0:
            yield "amber", time_s, length_s
        if kind != "G":
            continue
        if number > 0:
            yield "green", time_s, length_s
        if following != "y":
            yield "amber", time_s, 0.0
        for later in range(end, len(timeline)):
            if aspect(later) == "G":
                break
            if gained[later] - allies:
                yield "clearance", time_s, timeline[later].time_s - time_s
                break
