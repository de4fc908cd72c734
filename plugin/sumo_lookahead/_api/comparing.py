"""Several controllers on the same scenarios and seeds."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any
from warnings import warn

from sumo_lookahead._api.keywords import File, Given, listed
from sumo_lookahead._api.results import Comparison
from sumo_lookahead._api.running import ONE_AT_A_TIME
from sumo_lookahead._comparison.batch import plan_jobs, run_batch
from sumo_lookahead._comparison.caveats import caveats
from sumo_lookahead._comparison.controllers import CONTENDERS, check_rival, choose_contenders
from sumo_lookahead._comparison.executors import run_locally, run_on_dask
from sumo_lookahead._comparison.manifest import RESULTS, Manifest, Run, write_manifest
from sumo_lookahead._comparison.priority import about_priority, twin_jobs
from sumo_lookahead._comparison.scenarios import gather_scenarios
from sumo_lookahead._comparison.standings import Standing, standings
from sumo_lookahead._comparison.store import Store, safe_name
from sumo_lookahead._comparison.verdicts import verdicts
from sumo_lookahead._machine import usable_cores
from sumo_lookahead._measure.survey import MOVEMENTS
from sumo_lookahead._model.errors import InputError
from sumo_lookahead._model.settings import Options, Settings
from sumo_lookahead._model.values import plain
from sumo_lookahead._own_controllers.naming import split_names
from sumo_lookahead._report.overview import write_overview
from sumo_lookahead._report.page import write_report
from sumo_lookahead._report.results import movement_rows, result_rows, write_rows
from sumo_lookahead._runtime.installation import install
from sumo_lookahead._runtime.versions import versions
from sumo_lookahead._scenario.files.tools import sumo_version

_Controller = str | Callable[..., Any]
_MOST_SEEDS, _MOST_DEMAND = 1000, 100
_IN_PLACE_OF = {"out": "--out", "seed": "--seeds", "sensing": "--controllers"}
_IN_PLACE_OF["controller"] = "--controllers"


def compare(
    scenarios: File | Sequence[File],
    *,
    controllers: _Controller | Sequence[_Controller] | None = None,
    seeds: str | int | Iterable[int] = "1-10",
    settings: Mapping[str, Mapping[str, Any]] | None = None,
    demand: str | Iterable[float] = (),
    keep_timetables: bool = False,
    against: str | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    **options: Any,
) -> Comparison:
    """Does what `sumo-lookahead compare` does. Raises `InputError` for anything that it cannot use.

    A run that fails raises nothing: it is listed in the result's `failures`.
    """
    own = {"controllers": controllers, "seeds": seeds, "settings": settings, "demand": demand}
    own |= {"keep_timetables": keep_timetables, "against": against}
    keywords = plain({**options, **own, "jobs": jobs, "scheduler": scheduler})
    shown = "".join(f", {key}={value!r}" for key, value in keywords.items() if value)
    command = f"sumo_lookahead.compare({listed(scenarios)!r}{shown})"
    return compare_with(listed(scenarios), keywords, command, lambda *_: None)[0]


def compare_with(
    scenarios: Sequence[str],
    keywords: Mapping[str, Any],
    command: str,
    progress: Callable[[float, float], None],
) -> tuple[Comparison, list[Run]]:
    rest = dict(keywords)
    wanted, seeds, named, demand, jobs, scheduler = (
        rest.pop(key) for key in ("controllers", "seeds", "settings", "demand", "jobs", "scheduler")
    )
    against, keeps_timetables = rest.pop("against"), bool(rest.pop("keep_timetables"))
    given = Given.of(rest)
    options = _options(given, jobs)
    settings = {name: _settings(given, options, name, own) for name, own in (named or {}).items()}
    wanted = list(split_names(wanted)) if isinstance(wanted, str) else wanted
    with ONE_AT_A_TIME:
        wanted = [wanted] if callable(wanted) else wanted
        contenders = choose_contenders(
            wanted and [*wanted, *{against} & CONTENDERS.keys()], settings
        )
    check_rival(against, contenders)
    contenders, numbers = [own.under(options.settings) for own in contenders], listed_seeds(seeds)
    gathered = gather_scenarios(
        scenarios,
        given.routes,
        given.sumo_options,
        options,
        _demands(demand),
        keeps_timetables=keeps_timetables,
    )
    for installation in gathered.installations.values():
        for own in settings.values():
            install(installation.scenario, own)  # so that a bad one is refused before any run
    store = Store(options.out or Path("runs") / safe_name("-".join(["compare", *gathered.names])))
    planned = plan_jobs(gathered.scenarios, contenders, numbers, options.launch, options.settings)
    executor = partial(run_locally, bundles=gathered.bundles, processes=jobs or usable_cores())
    if scheduler:
        executor = partial(run_on_dask, bundles=gathered.bundles, address=scheduler)
    elif any(contender.has_loops for contender in contenders):
        gathered.warm_up()
    runs = run_batch(planned, gathered.bundles, store, executor, progress)
    if twins := twin_jobs(planned, runs):
        runs += run_batch(twins, gathered.bundles, store, executor, progress)
    software = versions(sumo_version(options.sumo))
    return _conclude(
        Manifest(runs, command, software, gathered.levels_of, against), store.folder
    ), runs


def _conclude(manifest: Manifest, folder: Path) -> Comparison:
    found = standings(manifest.runs, manifest.against)
    results, movements = result_rows(found), movement_rows(found)
    write_rows(results, folder / RESULTS)
    write_rows(movements, folder / MOVEMENTS)
    write_overview(found, folder)
    write_manifest(manifest, folder)
    return Comparison(
        folder=folder,
        report=write_report(folder),
        verdicts={own.scenario: _in_words(own) for own in found},
        failures=[
            {
                "scenario": r.scenario,
                "controller": r.contender.name,
                "seed": r.seed,
                "error": r.error,
            }
            for r in manifest.runs
            if r.error is not None
        ],
        results=results,
        movements=movements,
    )


def _in_words(standing: Standing) -> str:
    sentences = (verdict.sentence for verdict in verdicts(standing))
    return " ".join([*sentences, *about_priority(standing), *caveats(standing)])


def _options(given: Given, jobs: int | None) -> Options:
    if wrong := given.values.keys() & {"seed", "controller"}:
        raise InputError(f"compare takes `{min(wrong)}s`, not `{min(wrong)}`")
    if given.values.get("priority_cost"):
        raise InputError("compare always measures what priority costs: leave out `priority_cost`")
    if jobs is not None and (not isinstance(jobs, int) or jobs < 1):
        raise InputError(f"jobs must be a whole number of at least 1, not {jobs!r}")
    options = given.options(list(_IN_PLACE_OF))
    for key in options.unused:
        remedy = f"compare goes by {_IN_PLACE_OF[key]}"
        warn(f"`{key}` in {given.config} is for `run`: {remedy}", stacklevel=1)
    return options


def _settings(given: Given, shared: Options, name: str, own: Mapping[str, Any]) -> Settings:
    try:
        options = given.options(list(_IN_PLACE_OF), **own)
    except InputError as error:
        raise InputError(f"the setting '{name}': {error}") from error
    if replace(options, settings=shared.settings) != shared or (
        options.settings.signals != shared.settings.signals
    ):
        raise InputError(f"the setting '{name}' may change only how the signals are controlled")
    return options.settings


def listed_seeds(wanted: str | int | Iterable[int]) -> list[int]:
    is_list = isinstance(wanted, Iterable) and not isinstance(wanted, str)
    items: Any = wanted if is_list else [wanted]
    text = ",".join(str(own).removesuffix(".0") for own in islice(items, 2 * _MOST_SEEDS))
    seeds: list[int] = []
    for part in text.split(","):
        found = re.fullmatch(r"\s*(\d{1,9})\s*(?:-\s*(\d{1,9})\s*)?", part)
        span = range(int(found[1]), int(found[2] or found[1]) + 1) if found else range(0)
        if not span:
            raise InputError(f"--seeds must be like 1-10 or 1,2,7, not '{text}'")
        if len(seeds) + len(span) > _MOST_SEEDS:
            raise InputError(f"--seeds names more than the limit of {_MOST_SEEDS} seeds")
        seeds += span
    return sorted(set(seeds))


def _demands(wanted: str | Iterable[float] | None) -> list[float]:
    wanted = [wanted] if isinstance(wanted, int | float) else wanted
    with suppress(ValueError, TypeError):
        levels = {
            float(n) for n in (wanted.split(",") if isinstance(wanted, str) else wanted or ())
        }
        if all(0 < level <= _MOST_DEMAND for level in levels):
            return sorted(levels)
    raise InputError(f"--demand takes factors above 0 and up to {_MOST_DEMAND}, such as 0.5,1,1.5")
