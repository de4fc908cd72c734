"""Runs every controller on every scenario with every seed, and picks up where it left off."""

import json
from collections.abc import Callable, Mapping, Sequence
from contextlib import closing
from dataclasses import replace
from typing import Any

from sumo_lookahead._comparison.baselines import has_walk_clearance
from sumo_lookahead._comparison.controllers import FIXED_CLEARANCE, Contender
from sumo_lookahead._comparison.executors import Finished
from sumo_lookahead._comparison.jobs import RESULT, Job
from sumo_lookahead._comparison.manifest import Run
from sumo_lookahead._comparison.store import Store
from sumo_lookahead._model.settings import Launch, Settings
from sumo_lookahead._scenario.bundle import Bundle
from sumo_lookahead._scenario.reader import Scenario


def plan_jobs(
    scenarios: Mapping[str, Scenario],
    contenders: Sequence[Contender],
    seeds: Sequence[int],
    launch: Launch,
    settings: Settings,
) -> list[Job]:
    """Seed by seed, so that an interrupted comparison has whole pairs."""
    return [
        Job(
            *(name, contender, variant, replace(launch, seed=seed)),
            contender.settings or settings,
            is_traced=seed == seeds[0],
        )
        for seed in seeds
        for name, scenario in scenarios.items()
        for contender in contenders
        for variant, parameters in enumerate(contender.variants)
        if FIXED_CLEARANCE not in parameters or has_walk_clearance(scenario)
        if parameters.get("cycle") != "common" or len(scenario.junctions) > 1
    ]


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
