"""Runs every controller on every scenario with every seed, and picks up where it left off."""

import json
import xml.etree.ElementTree as ET
from collections.abc import Callable, Mapping, Sequence
from contextlib import closing
from dataclasses import replace
from typing import Any

from sumo_lookahead._comparison.baselines import added_programs
from sumo_lookahead._comparison.controllers import Contender, Logic
from sumo_lookahead._comparison.conversion import PROGRAM_TYPES
from sumo_lookahead._comparison.executors import Finished
from sumo_lookahead._comparison.jobs import RESULT, Job
from sumo_lookahead._comparison.manifest import Run
from sumo_lookahead._comparison.store import Store
from sumo_lookahead._model.settings import Launch, Settings
from sumo_lookahead._scenario.files.bundle import Bundle
from sumo_lookahead._scenario.reader import Scenario


def plan_jobs(
    scenarios: Mapping[str, Scenario],
    contenders: Sequence[Contender],
    seeds: Sequence[int],
    launch: Launch,
    settings: Settings,
) -> list[Job]:
    """Seed by seed, so that an interrupted comparison has whole pairs."""
    entrants = [
        (name, contender, variant, _settings(contender, scenario, settings))
        for name, scenario in scenarios.items()
        for contender in contenders
        for variant in _distinct_variants(contender, scenario)
    ]
    return [
        Job(name, contender, variant, replace(launch, seed=seed), own, is_traced=seed == seeds[0])
        for seed in seeds
        for name, contender, variant, own in entrants
    ]


def _settings(contender: Contender, scenario: Scenario, shared: Settings) -> Settings:
    """A baseline gets the signals that the look-ahead controls, and no others."""
    if contender.is_baseline:
        return Settings(signals=tuple(junction.signal for junction in scenario.junctions))
    return contender.settings or shared


def _distinct_variants(contender: Contender, scenario: Scenario) -> list[int]:
    """Less those that make no difference on this scenario."""
    distinct: dict[object, int] = {}
    for variant, parameters in enumerate(contender.variants):
        effect: object = variant
        if contender.logic is Logic.WEBSTER:
            is_alone = len(scenario.junctions) == 1
            if is_alone and parameters["cycle"] == "common":
                continue
        elif contender.logic in PROGRAM_TYPES:
            effect = ET.tostring(added_programs(scenario, contender.logic, parameters))
        distinct.setdefault(effect, variant)
    return list(distinct.values())


def run_batch(
    jobs: Sequence[Job],
    bundles: Mapping[str, Bundle],
    store: Store,
    executor: Callable[[Sequence[Job]], Finished],
    progress: Callable[[float, float], None],
) -> list[Run]:
    """The runs in the order of their jobs, whatever the order in which they ended."""
    keys = {_identity(job): job.key(bundles[job.scenario]) for job in jobs}
    runs = {}

    def note(job: Job, result: dict[str, Any] | None, error: str | None, is_reused: bool) -> None:
        place, seed = store.place(job, keys[_identity(job)]), job.launch.seed or 0
        facts = (job.scenario, job.contender, job.variant, seed, place)
        runs[_identity(job)] = Run(*facts, result, error, is_reused)

    for job in jobs:
        if result := store.load(job, keys[_identity(job)]):
            note(job, result, None, is_reused=True)
    progress(len(runs), len(jobs))
    with closing(executor([job for job in jobs if _identity(job) not in runs])) as finished:
        for job, outcome in finished:
            if outcome.error is None:
                store.save(job, keys[_identity(job)], outcome.files)
            result = json.loads(outcome.files[RESULT]) if outcome.error is None else None
            note(job, result, outcome.error, is_reused=False)
            progress(len(runs), len(jobs))
    return [runs[_identity(job)] for job in jobs]


def _identity(job: Job) -> tuple[str, str, int, int | None]:
    return job.scenario, job.contender.name, job.variant, job.launch.seed
