"""Writes signal and loop events in the Indiana high-resolution codes."""

from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime, timedelta
from itertools import groupby, pairwise
from math import inf
from pathlib import Path
from typing import NamedTuple

from sumo_lookahead._files import write_csv
from sumo_lookahead._measure.event_log.channels import ADVANCE, PRESENCE, Channel
from sumo_lookahead._measure.event_log.phase_numbers import CabinetPhase, cabinet_phases
from sumo_lookahead._measure.records import Observations, Passage, Span
from sumo_lookahead._measure.safety.times import Timeline
from sumo_lookahead._measure.sites import Site
from sumo_lookahead._model.junction import AMBER, FLASHING, gains
from sumo_lookahead._model.views import Reason
from sumo_lookahead._scenario.reader import Scenario

EVENTS, DETECTORS = "events.csv", "event-detectors.csv"
_GREEN, _END_GREEN, _AMBER, _END_AMBER, _RED, _END_RED = 1, 7, 8, 9, 10, 11
_GAP_OUT, _MAX_OUT, _FORCE_OFF, _CALL, _END_CALL = 4, 5, 6, 43, 44
_WALK, _END_WALK, _DONT_WALK, _OFF, _ON, _BUTTON = 21, 22, 23, 81, 82, 90
_PREEMPT_CALL, _END_PREEMPT_CALL, _ENTRY, _DWELL, _EXIT = 102, 104, 105, 107, 111
_MIDNIGHT = datetime(2000, 1, 1)  # the simulation's time 0
_INSTANT_S = 0.001  # an interval that takes no time: readers order events by their stamps alone
_LONGEST_RED_CLEARANCE_S = 10.0  # as readers have it; for a signal whose program is not known
_TIME_LIMITS = (Reason.LONGEST_WAIT, Reason.RATIONING)

Event = tuple[float, int, int]  # time, code and parameter


class _Green(NamedTuple):
    """Each time is infinite if the run ended before it."""

    start_s: float
    end_s: float
    red_s: float  # after its amber, or its flashing
    next_s: float  # the start of the next


def write_events(
    scenario: Scenario,
    sites: Sequence[Site],
    channels: Mapping[str, Sequence[Channel]],
    seen: Observations,
    log: Mapping[str, Timeline],
    end_s: float,
    folder: Path,
) -> None:
    """Signals are numbered from 1 in the order of `sites`."""
    events, sheet = [], []
    for device, site in enumerate(sites, 1):
        cabinet = _Cabinet(scenario, site, channels[site.signal], seen, log.get(site.signal, []))
        own = list(cabinet.events())
        for number, (loop, function, line) in enumerate(channels[site.signal], 1):
            phase = cabinet.number_of.get(line.link, 0) if line else 0
            sheet.append((device, phase, number, function, site.signal, loop))
            for on_s, off_s in seen.pulses.get(loop, {}).items():
                on_s = round(on_s, 1)
                own += [
                    (on_s, _ON, number),
                    (max(round(off_s, 1), on_s + _INSTANT_S), _OFF, number),
                ]
        events += [(round(at_s, 3), device, *rest) for at_s, *rest in own if at_s <= end_s]
    events.sort(key=lambda event: event[:2])
    rows = ((_stamp(time_s), *rest) for time_s, *rest in events)
    write_csv(folder / EVENTS, ("TimeStamp", "DeviceId", "EventId", "Parameter"), rows)
    header = ("DeviceId", "Phase", "Parameter", "Function", "Signal", "Loop")
    write_csv(folder / DETECTORS, header, sheet)


class _Cabinet:
    def __init__(
        self,
        scenario: Scenario,
        site: Site,
        channels: Sequence[Channel],
        seen: Observations,
        timeline: Timeline,
    ) -> None:
        self._site, self._channels, self._seen, self._timeline = site, channels, seen, timeline
        self._junctions = list(scenario.models.get(site.signal, {}).values())
        self._phases = cabinet_phases(scenario, site, timeline)
        self.number_of = {link: phase.number for phase in self._phases for link in phase.links}
        self._passages = [p for p in seen.passages if p.movement.signal == site.signal]
        self._openings_s = [
            after.time_s
            for before, after in pairwise(timeline)
            if len(before.state) == len(after.state) and gains(before.state, after.state)
        ]
        programs = scenario.written[site.signal]
        fixed = {name for name, program in programs.items() if program.kind == "static"}
        self._forced_s = {shown.time_s for shown in timeline if shown.program in fixed}
        changes = seen.changes.get(site.signal, [])
        self._changes = [(c.time_s, c.reason in _TIME_LIMITS) for c in changes]

    def events(self) -> Iterator[Event]:
        crossings = {line.link: line for line in self._site.lines if line.is_crossing}
        for phase in self._phases:
            greens = _greens(self._timeline, phase)
            if crossing := crossings.get(phase.links[0]):
                own = _walks(greens, self._seen.presses_s.get(crossing.lane, ()))
            else:
                own = self._cycles(phase, greens)
            yield from ((time_s, code, phase.number) for time_s, code in own)
        for call in self._seen.calls.get(self._site.signal, ()):
            times_s = call.since_s, call.since_s, call.served_s, call.until_s, call.until_s
            codes = _PREEMPT_CALL, _ENTRY, _DWELL, _END_PREEMPT_CALL, _EXIT
            yield from ((time_s, code, 1) for time_s, code in zip(times_s, codes, strict=True))

    def _cycles(self, phase: CabinetPhase, greens: Sequence[_Green]) -> Iterator[tuple[float, int]]:
        """Readers need every code once for each green, even where an interval takes no time."""
        own = [p for p in self._passages if not set(phase.links).isdisjoint(p.movement.links)]
        cut_short = _leaving_a_queue(greens, own)
        for number, (start_s, end_s, red_s, next_s) in enumerate(greens):
            red_s = min(max(red_s, end_s + _INSTANT_S), next_s - 2 * _INSTANT_S)
            cleared_s = max(self._cleared_s(phase, greens[number]), red_s + _INSTANT_S)
            yield from ((start_s, _GREEN), (end_s, self._termination(end_s, number in cut_short)))
            yield from ((end_s, _END_GREEN), (end_s, _AMBER), (red_s, _END_AMBER), (red_s, _RED))
            yield min(cleared_s, next_s - _INSTANT_S), _END_RED
        for since_s, until_s in self._calls(phase, greens):
            yield from ((since_s, _CALL), (until_s, _END_CALL))

    def _termination(self, end_s: float, leaves_a_queue: bool) -> int:
        if end_s in self._forced_s:
            return _FORCE_OFF
        latest = bisect_left(self._changes, (end_s + _INSTANT_S,))
        is_overdue = latest > 0 and self._changes[latest - 1][1]
        return _MAX_OUT if is_overdue else _FORCE_OFF if leaves_a_queue else _GAP_OUT

    def _cleared_s(self, phase: CabinetPhase, green: _Green) -> float:
        """When another phase opens, or else when its program would let any."""
        following = bisect_left(self._openings_s, green.red_s)
        opens_s = self._openings_s[following] if following < len(self._openings_s) else inf
        clearances_s = [
            clearance_s
            for junction in self._junctions
            for group in junction.groups
            for clearance_s in group.clearance_s.values()
            if phase.links[0] in group.links
        ]
        if not self._junctions:
            return opens_s if opens_s - green.red_s <= _LONGEST_RED_CLEARANCE_S else green.red_s
        return min(opens_s, green.end_s + max(clearances_s, default=0.0))

    def _calls(self, phase: CabinetPhase, greens: Sequence[_Green]) -> Iterator[Span]:
        """While a stop line's loop is occupied on red.

        Where there is none, a call from an advance loop lasts until green.
        """
        wired = [own for own in self._channels if own.line and own.line.link in phase.links]
        function = PRESENCE if any(own.function == PRESENCE for own in wired) else ADVANCE
        loops = (self._seen.pulses.get(own.loop, {}) for own in wired if own.function == function)
        first = _Green(-inf, -inf, -inf, greens[0].start_s if greens else inf)
        reds = [(green.red_s, green.next_s) for green in (first, *greens)]
        calls = []
        for on_s, off_s in (pulse for own in loops for pulse in own.items()):
            place = bisect_left(reds, on_s, key=lambda red: red[1])
            for red_s, next_s in reds[place:]:
                if red_s >= off_s:
                    break
                is_served = function == ADVANCE or off_s > next_s
                since_s = min(max(round(on_s, 1), red_s), next_s - _INSTANT_S)
                calls.append((since_s, next_s + _INSTANT_S if is_served else round(off_s, 1)))
        return _merged([call for call in calls if call[0] < call[1]])


def _greens(timeline: Timeline, phase: CabinetPhase) -> list[_Green]:
    aspects = dict.fromkeys(phase.green, _GREEN) | dict.fromkeys(AMBER + FLASHING, _AMBER)
    runs = groupby(timeline, lambda shown: aspects.get(shown.state[phase.links[0]], _RED))
    starts = [*((code, next(run).time_s) for code, run in runs), (_RED, inf), (_RED, inf)]
    found = [
        (start_s, end_s, later_s if after == _AMBER else end_s)
        for (code, start_s), (after, end_s), (_, later_s) in zip(
            starts, starts[1:], starts[2:], strict=False
        )
        if code == _GREEN
    ]
    return [_Green(*own, after[0]) for own, after in pairwise([*found, (inf, inf, inf)])]


def _walks(greens: Sequence[_Green], presses_s: Sequence[float]) -> Iterator[tuple[float, int]]:
    for start_s, end_s, red_s, next_s in greens:
        yield from ((start_s, _WALK), (end_s, _END_WALK))
        yield min(max(red_s, end_s + _INSTANT_S), next_s - _INSTANT_S), _DONT_WALK
    starts_s, ends_s = {green.start_s for green in greens}, {green.end_s for green in greens}
    for at_s in presses_s:  # one in the step of a change comes before a walk, and after its end
        yield at_s + _INSTANT_S * ((at_s in ends_s) - (at_s in starts_s)), _BUTTON


def _leaving_a_queue(greens: Sequence[_Green], passages: Sequence[Passage]) -> set[int]:
    """The greens during which a vehicle stood that did not get away."""
    ends_s, reds_s = [green.end_s for green in greens], [green.red_s for green in greens]
    return {
        number
        for p in passages
        for number in range(bisect_left(ends_s, p.halted_s), bisect_left(reds_s, p.crossed_s))
    }


def _merged(spans: Sequence[Span]) -> Iterator[Span]:
    merged: list[Span] = []
    for since_s, until_s in sorted(spans):
        if merged and since_s <= merged[-1][1]:
            merged[-1] = merged[-1][0], max(merged[-1][1], until_s)
        else:
            merged.append((since_s, until_s))
    return iter(merged)


def _stamp(time_s: float) -> str:
    return (_MIDNIGHT + timedelta(seconds=time_s)).isoformat(" ", "milliseconds")
