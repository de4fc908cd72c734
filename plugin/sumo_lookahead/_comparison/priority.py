"""What priority saves and costs: the look-ahead against itself without it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from sumo_lookahead._comparison.controllers import LOOKAHEAD, Logic
from sumo_lookahead._comparison.jobs import Job
from sumo_lookahead._comparison.manifest import Run
from sumo_lookahead._comparison.standings import Reading, Result, Standing
from sumo_lookahead._measure.priority import others_s, with_priority_s


def twin_jobs(jobs: Sequence[Job], runs: Sequence[Run]) -> list[Job]:
    """For each run of the look-ahead in which somebody had priority."""
    twins = []
    for job, run in zip(jobs, runs, strict=True):
        settings = job.settings.without_priority()
        is_ours = job.contender.name == LOOKAHEAD and settings != job.settings
        if is_ours and run.result and with_priority_s(run.result):
            twin = replace(job.contender, name=f"{LOOKAHEAD}-no-priority", logic=Logic.NO_PRIORITY)
            twins.append(replace(job, contender=twin, settings=settings, is_traced=False))
    return twins


def about_priority(standing: Standing) -> Iterator[str]:
    ours, twin = standing.named(LOOKAHEAD), standing.without_priority
    if not (ours and twin):
        return
    classes = sorted({name for result in ours.results.values() for name in with_priority_s(result)})
    readings: dict[str, Reading] = {name: partial(_class_s, name) for name in classes}
    readings["everybody else"] = others_s
    parts = [
        f"{name} {ours.mean(read).mean:.1f} s ({difference:+.1f} s)"
        for name, read in readings.items()
        if (difference := ours.minus(twin, read))
    ]
    yield f"Delay with the look-ahead's priority, and what that changed: {', '.join(parts)}."


def _class_s(name: str, result: Result) -> float | None:
    return with_priority_s(result).get(name)
