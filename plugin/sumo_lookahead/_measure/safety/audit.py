"""Checks a signal log against the programs as written. It shares no code with the sequencer."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from sumo_lookahead._measure.safety.times import (
    ROUNDING_S,
    Shown,
    Timeline,
    least_times,
    timed,
    together,
)
from sumo_lookahead._model.junction import LETTERS, Geometry, freedom
from sumo_lookahead._model.timetable import Timetable
from sumo_lookahead._scenario.files.xml import elements
from sumo_lookahead._scenario.programs.junctions import own_changes
from sumo_lookahead._scenario.programs.program import Program
from sumo_lookahead._scenario.reader import Scenario

_CHANGEOVER_S = 60.0  # after a time-of-day switch, what either program allows is safe


class _Breach(NamedTuple):
    time_s: float
    subject: tuple[str, int]  # the kind, and the link
    words: str


def read_signal_log(path: Path) -> dict[str, list[Shown]]:
    log: dict[str, list[Shown]] = defaultdict(list)
    for entry in elements(path, ["tlsState"]):
        shown = Shown(float(entry.attrib["time"]), entry.attrib["state"], entry.attrib["programID"])
        timeline = log[entry.attrib["id"]]
        if timeline and timeline[-1].time_s == shown.time_s:
            timeline.pop()  # replaced before any vehicle saw it
        timeline.append(shown)
    return dict(log)


def audit(
    scenario: Scenario, log: Mapping[str, Timeline], *, is_run_by_sumo: bool = False
) -> list[str]:
    """Every breach, in words. None means safe.

    SUMO makes a time-of-day switch with no intergreen, and its logics are not charged with that.
    """
    found = []
    for junction in scenario.junctions:
        signal, geometry = junction.signal, junction.geometry
        if signal not in log:
            own = ["it is not in the log"]
        elif signal in scenario.timetables:
            programs, timetable = scenario.written[signal], scenario.timetables[signal]
            breaches = _timed_breaches(programs, timetable, log[signal], geometry)
            own = [b.words for b in breaches if not (is_run_by_sumo and _is_cut(b, timetable))]
        else:
            own = faults(scenario.program_of(junction), log[signal], geometry)
        found += [f"{signal}: {fault}" for fault in own]
    return found


def faults(program: Program, timeline: Timeline, geometry: Geometry | None = None) -> list[str]:
    """No state grants more than some stage does, no time is shorter than the program's, and there
    is no yellow trap that the program does not set itself.
    """
    breaches = list(_breaches(program, timeline, geometry or Geometry()))
    strange = [breach.words for breach in breaches if breach.subject[0] == "state"]
    return list(dict.fromkeys(strange)) or [breach.words for breach in breaches]


def _is_cut(breach: _Breach, timetable: Timetable) -> bool:
    return timetable.next_switch_s(breach.time_s - _CHANGEOVER_S) <= breach.time_s


def _timed_breaches(
    programs: Mapping[str, Program], timetable: Timetable, timeline: Timeline, geometry: Geometry
) -> Iterator[_Breach]:
    breaches = {name: list(_breaches(own, timeline, geometry)) for name, own in programs.items()}
    moments = {name: {breach[:2] for breach in own} for name, own in breaches.items()}
    for name, own in breaches.items():
        for breach in own:
            earlier = timetable.program_at(breach.time_s - _CHANGEOVER_S)
            if name == timetable.program_at(breach.time_s) and breach[:2] in moments[earlier]:
                yield breach


def _breaches(program: Program, timeline: Timeline, geometry: Geometry) -> Iterator[_Breach]:
    if not program.phases:
        return
    changes = own_changes(program)
    states = {state for change in changes for state in change}
    strange = {s for s in {shown.state for shown in timeline} if not _is_within(s, states)}
    for shown in timeline:
        if shown.state in strange:
            yield _Breach(shown.time_s, ("state", 0), f"the state {shown.state} is within no phase")
    links = len(program.phases[0].state)
    if any(len(state) != links for state in strange):
        return
    least = least_times(program, geometry)
    for kind, link, time_s, length_s in timed(timeline, together(states)):
        if length_s < (least_s := least.get((kind, link), 0.0)) - ROUNDING_S:
            words = f"at {time_s:g} s link {link} had {length_s:g} s of {kind}, not {least_s:g} s"
            yield _Breach(time_s, (kind, link), words)
    own_traps = set[tuple[int, int]]().union(*(geometry.traps(*change) for change in changes))
    for before, after in pairwise(timeline):
        for turn, oncoming in sorted(geometry.traps(before.state, after.state) - own_traps):
            words = f"at {after.time_s:g} s link {turn} was in a yellow trap: {oncoming} kept green"
            yield _Breach(after.time_s, ("trap", turn), words)


def _is_within(state: str, states: set[str]) -> bool:
    return set(state) <= set(LETTERS) and any(
        len(state) == len(other)
        and all(freedom(own) <= freedom(most) for own, most in zip(state, other, strict=True))
        for other in states
    )
