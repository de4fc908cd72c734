"""What is kept of one run: its figures, its audit, and the material for the charts."""

from collections import defaultdict
from collections.abc import Container, Iterator, Sequence
from dataclasses import asdict
from hashlib import sha256
from itertools import groupby
from typing import Any

from sumo_lookahead._comparison.baselines import BASELINE
from sumo_lookahead._comparison.controllers import Logic
from sumo_lookahead._comparison.jobs import Job
from sumo_lookahead._measure.figures import stage_spells
from sumo_lookahead._measure.records import Span
from sumo_lookahead._measure.safety.times import Shown, Timeline
from sumo_lookahead._measure.watching.observer import QUEUE_SAMPLE_S
from sumo_lookahead._model.errors import InputError
from sumo_lookahead._model.junction import Junction
from sumo_lookahead._options.describing import described_settings
from sumo_lookahead._runtime.record import RunRecord
from sumo_lookahead._runtime.summary import about_loops
from sumo_lookahead._scenario.files.spelling import HOUR_S
from sumo_lookahead._scenario.programs.program import ONLINE
from sumo_lookahead._scenario.reader import Scenario

RESULT_FORMAT = 1
QUANTILES = [*range(0, 99), 99, 99.5]


def result_of(
    record: RunRecord, job: Job, scenario: Scenario, unlisted: Sequence[str]
) -> dict[str, Any]:
    """Under the keys of result.json. `unlisted` are files that a user's controller read."""
    trips = [trip for trip in record.trips if trip.is_counted]
    findings, loops, delays_s = (
        record.findings,
        record.control.loops,
        sorted(t.delay_s for t in trips),
    )
    if not delays_s or not findings:
        raise InputError("no vehicle departs before the end, so there is no delay to compare")
    log, window, due_s = findings.log, findings.window, sorted(round(t.due_s) for t in record.trips)
    lapses = [
        (junction.signal, *span)
        for junction in scenario.junctions
        for span in _lapses(scenario.models[junction.signal], log[junction.signal], window)
    ]
    in_charge = [j for j in scenario.junctions if any(map(_is_added, log[j.signal]))]
    is_quiet = job.contender.logic in (Logic.PERFECT, Logic.MAX_PRESSURE)  # loops do not guide them
    return {
        "format": RESULT_FORMAT,
        **asdict(record.figures),
        **(about_loops(loops) if loops else {}),
        "left_alone": record.control.left_alone,
        "notes": [] if is_quiet else record.control.notes,
        "unlisted_files": unlisted,
        "estimator": loops.accuracy if loops else None,
        "demand": float(scenario.configuration.text("scale", "1")),
        "settings": "" if job.contender.is_baseline else described_settings(job.settings),
        "arrived_per_h": record.figures.arrived * HOUR_S / (window[1] - window[0]),
        "co2_kg": sum(trip.co2_g for trip in trips) / 1000,
        "fuel_kg": sum(trip.fuel_g for trip in trips) / 1000,
        "corridors": findings.corridors,
        "unsafe": len(findings.breaches),
        "breaches": findings.breaches[:3],
        "inactive": sorted({signal for signal, _, _ in lapses}),
        "lapses": lapses,
        "unvaried": [j.signal for j in in_charge if not _has_varied(j, log[j.signal])],
        "delay_quantiles_s": [
            round(delays_s[int(q / 100 * (len(delays_s) - 1))], 1) for q in QUANTILES
        ],
        "queued": {"step_s": QUEUE_SAMPLE_S, "vehicles": findings.queued},
        "departures": sha256(repr(due_s).encode()).hexdigest(),
        "window_s": window,
        "warm_up_s": record.conditions.warm_up_s,
        "signals": findings.signals,
    }


def _is_added(shown: Shown) -> bool:
    return shown.program == ONLINE or shown.program.startswith(BASELINE)


def _lapses(controllable: Container[str], timeline: Timeline, window: Span) -> Iterator[Span]:
    """While a signal ran a program of its own that the added logic should have replaced.

    The wait for a stage in which to take it over is none.
    """
    runs = groupby(timeline, lambda shown: (_is_added(shown), shown.program in controllable))
    spells = [(False, False, window[0]), *((*kind, next(run).time_s) for kind, run in runs)]
    spells.append((False, False, window[1]))
    for before, (_, is_own, start_s), after in zip(spells, spells[1:], spells[2:], strict=False):
        if is_own and (before[0] or not after[0]) and after[2] > window[0]:
            yield max(start_s, window[0]), after[2]


def _has_varied(junction: Junction, timeline: Timeline) -> bool:
    lengths_s = defaultdict(set)
    for stage, (start_s, end_s) in stage_spells(junction, timeline, timeline[-1].time_s)[1:-1]:
        lengths_s[stage].add(round(end_s - start_s, 2))
    return any(len(own) > 1 for own in lengths_s.values())
