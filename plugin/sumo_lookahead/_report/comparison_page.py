"""What the page of a comparison says."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from sumo_lookahead._comparison.caveats import caveats
from sumo_lookahead._comparison.controllers import Logic, check_rival
from sumo_lookahead._comparison.manifest import read_manifest
from sumo_lookahead._comparison.movements import Contrast, contrasts, worse_off
from sumo_lookahead._comparison.priority import about_priority
from sumo_lookahead._comparison.remarks import remarks
from sumo_lookahead._comparison.standings import Entry, Standing, standings
from sumo_lookahead._comparison.verdicts import verdicts
from sumo_lookahead._model.names import clock, counted
from sumo_lookahead._report import charts, comparison_tables
from sumo_lookahead._report.blocks import Chart, Explorer, Line, Link, Page, Section, Table
from sumo_lookahead._report.comparison_signals import signal_blocks
from sumo_lookahead._report.figures import described
from sumo_lookahead._report.overview import overview

_NAMED = 3  # movements in a verdict
_Contrasts = Mapping[str, Sequence[Contrast]]  # by rival


def comparison_page(folder: Path, against: str | None) -> Page:
    manifest = read_manifest(folder)
    contenders = list({run.contender.name: run.contender for run in manifest.runs}.values())
    check_rival(against, contenders)
    method = Table(
        "The controllers",
        ("Controller", "May sense", "Parameters tried"),
        [
            (c.name, c.senses, "; ".join(filter(None, map(described, c.variants))))
            for c in contenders
        ],
        "Every controller has the scenario's own stages and safety times, and the same seeds. "
        "The look-ahead may also show a stage for one direction alone, unless lead-lag is off. "
        "Where there are several sets of parameters, the one with the least delay is shown. "
        "Each ± is a 95 % interval over the seeds, and differences are paired by seed.",
        text_columns=3,
    )
    results, levels = standings(manifest.runs, against or manifest.against), defaultdict(list)
    styles = charts.styles([contender.name for contender in contenders])
    for standing in results:
        if standing.scenario in manifest.levels_of:
            levels[manifest.levels_of[standing.scenario]].append(standing)
    summary: list[Table | Chart] = [overview(results)] if len(results) > 1 else []
    summary += (charts.delay_by_demand(n, own, styles) for n, own in levels.items() if len(own) > 1)
    sections = [_section(standing, styles) for standing in results]
    versions = dict(manifest.versions)
    return Page("Signal control compared", sections, [method], manifest.command, versions, summary)


def _section(standing: Standing, styles: charts.Styles) -> Section:
    problems = list(caveats(standing))
    problems += [f"{e.name} failed the safety audit." for e in standing.entries if e.unsafe]
    problems += [
        f"{run.contender.name} failed with seed {run.seed}: {run.error}"
        for run in standing.failures
    ]
    verdict = [Line(*own) for own in verdicts(standing)]
    if not standing.entries:
        return Section(standing.scenario, "", verdict, problems)
    ours, rival = standing.ours or standing.entries[0], standing.rival
    rivals = sorted((e for e in standing.entries if e is not ours), key=lambda e: e is not rival)
    found = {other.name: list(contrasts(ours, other)) for other in rivals}
    summary = [comparison_tables.all_controllers(standing)]
    summary += (comparison_tables.outcomes(ours, other) for other in rivals)
    if rival:
        verdict += _losses(ours, rival, found[rival.name])
    verdict += map(Line, about_priority(standing))
    notes, blocks = list(remarks(standing)), list(_blocks(standing, [ours, *rivals], found, styles))
    title, conditions = standing.scenario, _conditions(ours)
    return Section(title, conditions, verdict, problems, summary, notes, list(found), blocks)


def _conditions(entry: Entry) -> str:
    first, period = entry.first, ""
    if window_s := first.get("window_s"):
        period = f" from {clock(window_s[0])} to {clock(window_s[1])}"
    vehicles = counted(round(entry.mean(lambda result: result["vehicles"]).mean), "vehicle")
    signals = f" and {counted(len(first['signals']), 'signal')}" * bool(first["signals"])
    seeds = counted(len(entry.results), "seed")
    return f"{vehicles}{signals}, simulated in SUMO{period} with {seeds}."


def _losses(ours: Entry, rival: Entry, found: Sequence[Contrast]) -> Iterator[Line]:
    if found:
        sentence, worse = worse_off(ours, rival, found)
        links = [Link(str(contrast), contrast.signal) for contrast in worse[:_NAMED]]
        ending = "." if not worse else ":" if len(worse) <= _NAMED else ", above all:"
        yield Line(sentence + ending, "", links)
    tables = comparison_tables.other_figures(ours, rival), comparison_tables.outcomes(ours, rival)
    if losses := [row[0] for table in tables for row in table.rows if row[-1] == "worse"]:
        yield Line(f"{ours.title} is worse than {rival.name} in: {'; '.join(losses)}.")


def _blocks(
    standing: Standing, entries: Sequence[Entry], found: _Contrasts, styles: charts.Styles
) -> Iterator[Table | Chart | Explorer]:
    """`entries` are the subject, and then its rivals."""
    (ours, *rivals), tables = entries, []
    losers = {rival.name: worse_off(ours, rival, found[rival.name])[1] for rival in rivals}
    for rival in rivals:
        tables.append(comparison_tables.worse_movements(ours, rival, losers[rival.name]))
        tables.append(comparison_tables.other_figures(ours, rival))
    first = next((worse[0].signal for worse in list(losers.values())[:1] if worse), None)
    explorer, *about_signals = signal_blocks(entries, found, first)
    yield from (table for table in tables if table.rows)
    yield charts.delay_by_controller(standing, styles)
    yield explorer
    yield charts.delay_distribution(standing, styles)
    yield charts.queues_over_time(standing, styles)
    yield from about_signals
    yield from (table for table in [comparison_tables.parameters(standing)] if table.rows)
    for entry in [e for e in standing.subjects if e.contender.logic is Logic.LOOKAHEAD][:1]:
        yield from comparison_tables.estimator_errors(entry)
