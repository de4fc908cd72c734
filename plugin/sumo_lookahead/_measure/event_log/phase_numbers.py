"""Numbers a signal's links as the phases of a cabinet, for its event log."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import count
from typing import NamedTuple

from sumo_lookahead._measure.safety.times import Timeline
from sumo_lookahead._measure.sites import Site
from sumo_lookahead._model.junction import GREEN, Junction
from sumo_lookahead._scenario.programs.program import Program
from sumo_lookahead._scenario.reader import Scenario

_NEMA_PHASES = 8


class CabinetPhase(NamedTuple):
    number: int
    links: Sequence[int]
    green: str = GREEN  # the letters that mean that it is running


def cabinet_phases(scenario: Scenario, site: Site, timeline: Timeline) -> list[CabinetPhase]:
    """Each signal group and each crossing, counted from 1. A NEMA program keeps its own numbers."""
    junction = next(iter(scenario.models.get(site.signal, {}).values()), None)
    states = sorted({shown.state for shown in timeline})
    crossings = {line.link for line in site.lines if line.is_crossing}
    alike = defaultdict(list)
    for link in range(min(map(len, states), default=0)):
        planned = junction.group_of[link : link + 1] if junction else ()
        alike[planned, link in crossings and (link,), *(s[link] for s in states)].append(link)
    groups, named = list(alike.values()), {}
    if junction and junction.is_nema:
        driven = [links for links in groups if links[0] not in crossings]
        named = _nema_phases(scenario.program_of(junction), junction, site, driven)
    spare = count(max([_NEMA_PHASES, *(own.number for own in named.values())]) + 1 if named else 1)
    return [named.get(links[0]) or CabinetPhase(next(spare), links) for links in groups]


def _nema_phases(
    program: Program, junction: Junction, site: Site, groups: Sequence[list[int]]
) -> dict[int, CabinetPhase]:
    """By first link. A phase goes by a group that shows its letter only while that phase runs.

    So a protected turn is not taken to run while it merely yields beside the through phase.
    """
    main, named = {line.link for line in site.lines}, dict[int, CabinetPhase]()
    for number, phase in enumerate(program.phases):
        others = [stage.state for stage in junction.stages if number not in stage.phases]
        telling = [
            CabinetPhase(int(phase.name), links, green)
            for links in groups
            for green in (GREEN, "G")
            if phase.name
            and links[0] not in named
            and phase.state[links[0]] in green
            and all(state[links[0]] not in green for state in others)
        ]
        if telling and len(others) < len(junction.stages):
            best = max(
                telling,
                key=lambda own: (phase.state[own.links[0]] == "G", len(main & {*own.links})),
            )
            named[best.links[0]] = best
    return named
