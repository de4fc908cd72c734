"""Writes signal and loop events in the Indiana high-resolution codes."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime, timedelta
from itertools import count, groupby
from math import inf
from pathlib import Path

from sumo_lookahead._files import write_csv
from sumo_lookahead._model.junction import AMBER, GREEN
from sumo_lookahead._performance.channels import Channel
from sumo_lookahead._performance.records import Observations
from sumo_lookahead._performance.safety_times import Timeline
from sumo_lookahead._performance.sites import Site
from sumo_lookahead._scenario.reader import Scenario

EVENTS, DETECTORS = "events.csv", "event-detectors.csv"
_GREEN, _END_GREEN, _AMBER, _END_AMBER, _RED, _END_RED = 1, 7, 8, 9, 10, 11
_WALK, _DONT_WALK, _OFF, _ON, _BUTTON = 21, 23, 81, 82, 90
_MIDNIGHT = datetime(2000, 1, 1)  # the simulation's time 0
_TICK_S = 0.1
_NEMA_PHASES = 8

Event = tuple[float, int, int]  # time, code and parameter


def write_events(
    scenario: Scenario,
    sites: Sequence[Site],
    channels: Mapping[str, Sequence[Channel]],
    seen: Observations,
    log: Mapping[str, Timeline],
    folder: Path,
) -> None:
    """Signals are numbered from 1 in the order of `sites`."""
    events, sheet = [], []
    for device, site in enumerate(sites, 1):
        timeline = log.get(site.signal, [])
        phases = phase_numbers(scenario, site, timeline)
        own = list(_signal_events(site, phases, timeline, seen))
        for number, (loop, function, line) in enumerate(channels[site.signal], 1):
            phase = phases.get(line.link, 0) if line else 0
            sheet.append((device, phase, number, function, site.signal, loop))
            for on_s, off_s in seen.pulses.get(loop, {}).items():
                own += [(on_s, _ON, number), *[(off_s, _OFF, number)] * (off_s < inf)]
        events += [(round(time_s, 1), device, code, number) for time_s, code, number in own]
    events.sort(key=lambda event: event[:2])
    rows = ((_stamp(time_s), *rest) for time_s, *rest in events)
    write_csv(folder / EVENTS, ("TimeStamp", "DeviceId", "EventId", "Parameter"), rows)
    header = ("DeviceId", "Phase", "Parameter", "Function", "Signal", "Loop")
    write_csv(folder / DETECTORS, header, sheet)


def phase_numbers(scenario: Scenario, site: Site, timeline: Timeline) -> dict[int, int]:
    """By link: its signal group, counted from 1. A NEMA program keeps its own numbers."""
    junction = next(iter(scenario.models.get(site.signal, {}).values()), None)
    states = sorted({shown.state for shown in timeline})
    is_crossing = {line.link for line in site.lines if line.is_crossing}
    groups = defaultdict(list)
    for link in range(min(map(len, states), default=0)):
        planned = junction.group_of[link : link + 1] if junction else ()
        groups[planned, link in is_crossing, *(state[link] for state in states)].append(link)
    named: dict[int, int] = {}  # by a group's first link
    if junction and junction.is_nema:
        main = {line.link for line in site.lines if not line.is_crossing}
        for phase in scenario.program_of(junction).phases:
            own = [g for g in groups.values() if phase.state[g[0]] == "G" and g[0] not in named]
            if own and phase.name:
                named[max(own, key=lambda links: len(main & {*links}))[0]] = int(phase.name)
    spare = count(max([_NEMA_PHASES, *named.values()]) + 1 if named else 1)
    numbers = [(links, named.get(links[0]) or next(spare)) for links in groups.values()]
    return {link: number for links, number in numbers for link in links}


def _signal_events(
    site: Site, phases: Mapping[int, int], timeline: Timeline, seen: Observations
) -> Iterator[Event]:
    crossings = {phases[c.link]: c for c in site.lines if c.is_crossing and c.link in phases}
    aspects = {phase: _aspects(timeline, link) for link, phase in phases.items()}
    openings_s = sorted({t for own in aspects.values() for t, code in own if code == _GREEN})
    for phase, own in aspects.items():
        if phase in crossings:
            yield from ((t, _WALK if code == _GREEN else _DONT_WALK, phase) for t, code in own)
        else:
            yield from ((time_s, code, phase) for time_s, code in _cycles(own, openings_s))
    for line in site.lines:
        if line.is_crossing and line.link in phases:
            yield from ((t, _BUTTON, phases[line.link]) for t in seen.presses_s.get(line.lane, ()))


def _aspects(timeline: Timeline, link: int) -> list[tuple[float, int]]:
    codes = dict.fromkeys(GREEN, _GREEN) | dict.fromkeys(AMBER, _AMBER)
    runs = groupby(timeline, lambda shown: codes.get(shown.state[link], _RED))
    return [(next(run).time_s, code) for code, run in runs]


def _cycles(
    aspects: Sequence[tuple[float, int]], openings_s: Sequence[float]
) -> Iterator[tuple[float, int]]:
    """Readers need every code once for each green, even where an interval takes no time."""
    before = _RED
    for time_s, code in aspects:
        if before == _GREEN:
            yield from ((time_s, _END_GREEN), (time_s, _AMBER))
        if before != _RED and code != _AMBER:
            red_s = time_s - _TICK_S * (code == _GREEN)
            yield from ((red_s, _END_AMBER), (red_s, _RED))
            following = bisect_left(openings_s, time_s)
            if following < len(openings_s):  # the red clearance ends as another group opens
                is_own = (openings_s[following], _GREEN) in aspects
                yield openings_s[following] - _TICK_S * is_own, _END_RED
        if code == _GREEN:
            yield time_s, _GREEN
        before = _RED if (before, code) == (_RED, _AMBER) else code


def _stamp(time_s: float) -> str:
    return (_MIDNIGHT + timedelta(seconds=time_s)).isoformat(" ", "milliseconds")
