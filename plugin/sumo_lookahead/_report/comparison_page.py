"""What the page of a comparison says."""

from collections import defaultdict
from collections.abc import Iterator
from operator import itemgetter
from pathlib import Path

from sumo_lookahead._comparison.controllers import Logic
from sumo_lookahead._comparison.manifest import read_manifest
from sumo_lookahead._comparison.movements import worse_off
from sumo_lookahead._comparison.priority import about_priority
from sumo_lookahead._comparison.remarks import remarks
from sumo_lookahead._comparison.standings import Entry, Standing, outcome, standings
from sumo_lookahead._report import charts
from sumo_lookahead._report.blocks import Chart, Explorer, Page, Section, Table, number
from sumo_lookahead._report.comparison_signals import signal_blocks
from sumo_lookahead._report.figures import COMMON, by_class, described


def comparison_page(folder: Path) -> Page:
    manifest = read_manifest(folder)
    contenders = {run.contender.name: run.contender for run in manifest.runs}.values()
    method = Table(
        "The controllers",
        ("Controller", "May sense", "Parameters tried"),
        [
            (c.name, c.senses, "; ".join(filter(None, map(described, c.variants))))
            for c in contenders
        ],
        "Every controller has the scenario's own stages and safety times, and the same seeds. "
        "Where there are several sets of parameters, the one with the least delay is shown. "
        "Each ± is a 95 % interval over the seeds, and differences are paired by seed.",
        text_columns=3,
    )
    results, levels = standings(manifest.runs), defaultdict(list)
    for standing in results:
        if standing.scenario in manifest.levels_of:
            levels[manifest.levels_of[standing.scenario]].append(standing)
    return Page(
        *("Signal control compared", list(map(_section, results)), [method], manifest.command),
        dict(manifest.versions),
        [charts.delay_by_demand(name, own) for name, own in levels.items() if len(own) > 1],
    )


def worse_movements(standing: Standing) -> tuple[str, Table]:
    sentence, worse = worse_off(standing)
    names = [entry.name for entry in (standing.ours, standing.best) if entry]
    header = ("Signal", "Approach", "Turn", "Vehicles", *(f"{n} (s)" for n in names), "Difference")
    rows = [
        (
            *(c.name, c.approach, c.turn, number(c.vehicles, 0)),
            *(number(c.own_s), number(c.rival_s), f"{c.difference:+.1f}"),
        )
        for c in worse
    ]
    caption = "The movement that loses the most time in all comes first."
    return sentence, Table("For whom it is worse", header, rows, caption, text_columns=3)


def _section(standing: Standing) -> Section:
    differences, (sentence, worse) = _differences(standing), worse_movements(standing)
    verdict = [standing.verdict(), sentence, *about_priority(standing)]
    losses = [row[0] for row in differences.rows if row[-1] == "worse"]
    if losses and standing.ours and standing.best:
        names = f"{standing.ours.title} is worse than {standing.best.name}"
        verdict.append(f"{names} in: {'; '.join(losses)}.")
    problems = list(standing.caveats())
    problems += [f"{e.name} failed the safety audit." for e in standing.entries if e.unsafe]
    problems += [
        f"{run.contender.name} failed with seed {run.seed}: {run.error}"
        for run in standing.failures
    ]
    blocks = list(_blocks(standing, differences, worse)) if standing.entries else []
    words = " ".join(filter(None, verdict))
    notes = list(remarks(standing))
    return Section(standing.scenario, words, standing.outcome, problems, notes, blocks)


def _blocks(standing: Standing, *tables: Table) -> Iterator[Table | Chart | Explorer]:
    explorer, *about_signals = signal_blocks(standing)
    yield explorer
    yield from (table for table in tables if table.rows)
    yield charts.delay_by_controller(standing)
    yield charts.delay_distribution(standing)
    yield charts.queues_over_time(standing)
    yield from about_signals
    rows = [
        (
            *(
                entry.name,
                described(entry.parameters) or next(iter(entry.results.values()))["settings"],
            ),
            *(number(entry.mean(figure.read).mean, figure.digits) for figure in COMMON),
            f"{len(entry.results) - entry.unsafe} of {len(entry.results)}",
        )
        for entry in standing.entries
    ]
    header = ("Controller", "Parameters", *(figure.title for figure in COMMON), "Safe runs")
    yield Table("All controllers", header, rows, text_columns=2)
    for entry in [e for e in standing.subjects if e.contender.logic is Logic.LOOKAHEAD][:1]:
        yield from _estimator(entry)


def _differences(standing: Standing) -> Table:
    ours, best, rows = standing.ours, standing.best, []
    for figure in (*COMMON, *by_class(standing.entries)):
        if ours and best and (difference := ours.minus(best, figure.read)):
            own, rival = (entry.mean(figure.read).mean for entry in (ours, best))
            word = outcome(difference, rival, more_is_better=figure.more_is_better)
            means = number(own, figure.digits), number(rival, figure.digits)
            rows.append((figure.title, *means, f"{difference:+.{figure.digits}f}", word))
    names = [entry.name for entry in (ours, best) if entry]
    return Table("Against the best baseline", ("Figure", *names, "Difference", "Outcome"), rows)


def _estimator(entry: Entry) -> Iterator[Table]:
    for approaches in filter(None, map(itemgetter("estimator"), entry.results.values())):
        rows = [
            (
                *(row["signal"], row["approach"], number(row["vehicles"])),
                *(number(row["queue_error"], 2), number(row["time_error_s"])),
                *(number(row[key] and 100 * row[key], 0) for key in ("phantoms", "misses")),
            )
            for row in approaches
        ]
        yield Table(
            "The estimator against SUMO's truth",
            (
                *("Signal", "Approach", "Vehicles", "Queue length error (vehicles)"),
                *("Arrival time error (s)", "Phantoms (%)", "Misses (%)"),
            ),
            rows,
            "With the first seed, every 5 s, over the vehicles that could reach the stop line "
            "within 10 s. Errors are mean absolute ones. Phantoms and misses are the estimate's "
            "surplus and shortfall, as a share of the true vehicles.",
            text_columns=2,
        )
