"""What is kept of one run: its figures, its audit, and the material for the charts."""

from collections import defaultdict
from collections.abc import Container, Iterator
from hashlib import sha256
from itertools import groupby
from pathlib import Path
from typing import Any

from sumo_lookahead._comparison.baselines import BASELINE
from sumo_lookahead._comparison.jobs import Job
from sumo_lookahead._model.errors import InputError
from sumo_lookahead._model.junction import Junction
from sumo_lookahead._performance.audit import audit, read_signal_log
from sumo_lookahead._performance.details import write_details
from sumo_lookahead._performance.figures import stage_spells
from sumo_lookahead._performance.records import Span
from sumo_lookahead._performance.safety_times import Shown, Timeline
from sumo_lookahead._scenario.program import ONLINE
from sumo_lookahead._scenario.reader import Scenario
from sumo_lookahead._simulation.measures import measure, read_trips
from sumo_lookahead._simulation.observer import QUEUE_SAMPLE_S
from sumo_lookahead._simulation.outputs import SIGNALS
from sumo_lookahead._simulation.session import Session
from sumo_lookahead._simulation.survey import Watched

RESULT_FORMAT = 1
QUANTILES = [*range(0, 99), 99, 99.5]


def gather(job: Job, scenario: Scenario, session: Session[Watched], folder: Path) -> dict[str, Any]:
    """Returns the run's figures. A traced run also leaves its details in the folder."""
    everybody, walks = read_trips(folder, session)
    trips = [trip for trip in everybody if trip.is_counted]
    delays, survey = sorted(trip.delay_s for trip in trips), session.stepper.survey
    if not delays or not survey:
        raise InputError("no vehicle departs before the end, so there is no delay to compare")
    log, window = read_signal_log(folder / SIGNALS), (session.counted_from_s, session.end_s)
    breaches = audit(scenario, log, is_run_by_sumo=not job.contender.has_loops)
    lapses = [
        (j.signal, *span)
        for j in scenario.junctions
        for span in _lapses(scenario.models[j.signal], log[j.signal], window)
    ]
    in_charge = [j for j in scenario.junctions if any(map(_is_added, log[j.signal]))]
    if job.is_traced:
        write_details(survey.drawings(log, (session.begin_s, session.end_s)), folder)
    return {
        "format": RESULT_FORMAT,
        **measure(scenario.configuration, folder, session, everybody, walks),
        "arrived_per_h": sum(trip.has_arrived for trip in trips) * 3600 / (window[1] - window[0]),
        "co2_kg": sum(trip.co2_g for trip in trips) / 1000,
        "unsafe": len(breaches),
        "breaches": breaches[:3],
        "inactive": sorted({signal for signal, _, _ in lapses}),
        "lapses": lapses,
        "unvaried": [j.signal for j in in_charge if not _has_varied(j, log[j.signal])],
        "delay_quantiles_s": [
            round(delays[int(q / 100 * (len(delays) - 1))], 1) for q in QUANTILES
        ],
        "queued": {"step_s": QUEUE_SAMPLE_S, "vehicles": survey.seen.queued},
        "departures": sha256(repr(sorted(round(t.due_s) for t in everybody)).encode()).hexdigest(),
        "window_s": window,
        "warm_up_s": job.launch.warm_up_s,
        "signals": survey.figures(log, window),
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
