"""Makes a scenario whose cars and lorries are those that were counted."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, partial
from itertools import pairwise
from pathlib import Path

from sumo_lookahead._counts.candidates import candidates
from sumo_lookahead._counts.filled_sheet import Counts, read_counts
from sumo_lookahead._counts.fit import (
    GOOD_GEH,
    Fit,
    disagreements,
    simulated_fit,
    turn_of,
    write_fit,
)
from sumo_lookahead._counts.periods import Period
from sumo_lookahead._counts.roads import Roads, Route
from sumo_lookahead._counts.sampling import PREFIX, sample, write_flows
from sumo_lookahead._files import replacing
from sumo_lookahead._measure.sites import Movement, Site, find_sites
from sumo_lookahead._model.names import counted, first_few
from sumo_lookahead._scenario.files.bundle import pack
from sumo_lookahead._scenario.files.configuration import Configuration, write_options
from sumo_lookahead._scenario.files.spelling import HOUR_S
from sumo_lookahead._scenario.files.vehicle_types import without_cars
from sumo_lookahead._scenario.reader import Scenario

SCENARIO, FIT, _FLOWS = "scenario.sumocfg", "fit.csv", "counted.rou.xml"
_NAMED = 5


@dataclass(frozen=True)
class Imported:
    fits: Sequence[Fit]
    warnings: Sequence[str]
    names: Mapping[str, str]  # of the signals


def import_counts(
    scenario: Scenario, sheet: Path, folder: Path, *, lorries: float, seed: int
) -> Imported:
    configuration, sites = scenario.configuration, find_sites(scenario)
    begin_s = configuration.time_s("begin", 0.0)
    counts = read_counts(sheet, sites, Period(begin_s, begin_s + HOUR_S))
    roads = Roads(configuration.files("net-file")[0])
    signalled = [turn_of(movement) for site in sites for movement in site.movements]
    drivable, demand = [turn for turn in signalled if turn[1] in roads.onward[turn[0]]], {}
    odds_for = cache(partial(candidates, roads, set(signalled), seed=seed))
    for period, own in counts.items():
        wanted = {turn_of(m): count for m, count in own.items() if turn_of(m) in drivable}
        demand[period] = sample(odds_for(tuple(wanted)), wanted, seed)
    _copy_all_but_the_cars(configuration, list(counts), folder)
    write_flows(demand, roads, lorries, folder / _FLOWS)
    fits = simulated_fit(folder / SCENARIO, counts, configuration.sumo)
    write_fit(fits, folder / FIT)
    warnings = list(_warnings(sites, roads, counts, demand, fits))
    return Imported(fits, warnings, {site.signal: site.name for site in sites})


def _copy_all_but_the_cars(source: Configuration, periods: Sequence[Period], folder: Path) -> None:
    """The files keep their names, unless those clash or would need escaping."""
    bundle, emptied = without_cars(pack(source.name, source))
    names = {name: name for name in bundle.files}
    for option, packed in bundle.inputs.items():
        for name, path in zip(packed, source.files(option), strict=True):
            is_packed = bundle.files[name].startswith(b"\x1f\x8b")
            plain = re.sub(
                r"[^\w.-]", "_", path.name if is_packed else path.name.removesuffix(".gz")
            )
            emptied |= {name} if f'id="{PREFIX}car"'.encode() in bundle.files[name] else set()
            names[name] = name if plain in (*names.values(), SCENARIO, FIT, _FLOWS) else plain
    lists = {key: [names[n] for n in own if n not in emptied] for key, own in bundle.inputs.items()}
    dropped = emptied & {name for own in bundle.inputs.values() for name in own}
    for name in bundle.files.keys() - dropped:
        with replacing(folder / names[name]) as draft:
            draft.write_bytes(bundle.files[name])
    lists["route-files"] = [*lists.get("route-files", ()), _FLOWS]
    options = {key: value for key, value in bundle.options.items() if key != "scale"}
    options |= {key: ",".join(own) for key, own in lists.items() if own}
    times = {"begin": f"{periods[0].begin_s:g}", "end": f"{periods[-1].end_s:g}"}
    write_options(options | times, folder / SCENARIO)


def _warnings(
    sites: Sequence[Site],
    roads: Roads,
    counts: Counts,
    demand: Mapping[Period, Mapping[Route, float]],
    fits: Sequence[Fit],
) -> Iterator[str]:
    names, movements = {s.signal: s.name for s in sites}, [m for s in sites for m in s.movements]

    def named(movement: Movement) -> str:
        return f"{movement.approach}, {movement.turn}, at {names[movement.signal]}"

    for before, after in pairwise(counts):
        if before.end_s < after.begin_s:
            gap = Period(before.end_s, after.begin_s)
            yield f"nothing was counted in {gap}, so no car sets out then."
    for period, own in counts.items():
        when, flows = f" in {period}" * (len(counts) > 1), Counter[tuple[str, str]]()
        for route, flow in demand[period].items():
            flows.update(dict.fromkeys(pairwise(route), round(flow)))
        for sender, sent, receiver, received in disagreements(roads, movements, own):
            yield (
                f"neighbours disagree{when}: {names[sender.signal]} sends {sent:g} an hour "
                f"to {names[receiver.signal]}, which counts {received:g} on {receiver.approach}. "
                f"The other {abs(sent - received):g} {'end' if sent > received else 'begin'} their "
                "trip between the two."
            )
        for fit in (fit for fit in fits if fit.period == period and fit.geh >= GOOD_GEH):
            cause = "no car may take that way"
            if flows[turn_of(fit.movement)]:
                cause = f"the scenario's own signals and roads let {fit.simulated:.0f} through"
            count = f"the count of {fit.counted:g}{when}"
            yield f"{count} for {named(fit.movement)} cannot be met: {cause}."
        blank = (m for m in movements if m not in own and m.to_edge in roads.onward[m.edge])
        if idle := [f"({named(m)})" for m in blank if not flows[turn_of(m)]]:
            yield (
                f"no count{when} calls for traffic on {counted(len(idle), 'movement')} left blank, "
                f"so none was put there: {first_few(idle, _NAMED)}."
            )
