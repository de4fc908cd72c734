"""`sumo-lookahead compare`"""

import re
import sys
from collections.abc import Sequence
from functools import partial
from operator import itemgetter
from pathlib import Path
from typing import TYPE_CHECKING, Annotated
from warnings import warn

from typer import Argument, Context, Exit, Option, echo

from sumo_lookahead._cli import arguments
from sumo_lookahead._machine import as_typed, usable_cores
from sumo_lookahead._model.errors import InputError

if TYPE_CHECKING:
    from sumo_lookahead._comparison.standings import Standing

_MOST_SEEDS = 1000
_MOVEMENTS_SHOWN = 5
_IN_PLACE_OF = {"out": "--out", "seed": "--seeds", "sensing": "--controllers"}


def command(
    context: Context,
    scenarios: Annotated[list[str], Argument(help="Each as for `run`.")],
    seeds: Annotated[str, Option(metavar="LIST", help="Such as 1-10 or 1,2,7.")] = "1-10",
    controllers: Annotated[
        str | None,
        Option(
            metavar="A,B",
            help="Default: all of lookahead, lookahead-perfect, as-shipped, fixed, actuated, "
            "actuated-tuned, actuated-skipping, delay-based and max-pressure.",
        ),
    ] = None,
    jobs: Annotated[
        int | None,
        Option(metavar="N", min=1, help="Runs at a time. Default: one for each usable core."),
    ] = None,
    scheduler: Annotated[
        str | None, Option(metavar="ADDRESS", help="Run on this Dask cluster.")
    ] = None,
    out: Annotated[
        Path | None,
        Option(metavar="DIR", help="Finished runs in it are reused. Default: runs/compare-NAME."),
    ] = None,
    end: arguments.End = None,
    warm_up: arguments.WarmUp = None,
    signals: arguments.Signals = None,
    detectors: arguments.Detectors = None,
    faults: arguments.Faults = None,
    no_coupling: arguments.NoCoupling = False,
    no_priority: arguments.NoPriority = False,
    config: arguments.Config = None,
    routes: arguments.Routes = None,
    sumo: arguments.Sumo = None,
) -> None:
    """Benchmark the controller against SUMO's own logic. Options after -- go to SUMO."""
    from sumo_lookahead._cli.terminal import progress_bar
    from sumo_lookahead._comparison.batch import plan_jobs, run_batch
    from sumo_lookahead._comparison.controllers import choose_contenders
    from sumo_lookahead._comparison.executors import run_locally, run_on_dask
    from sumo_lookahead._comparison.field import gather_field
    from sumo_lookahead._comparison.manifest import RESULTS, Manifest, write_manifest
    from sumo_lookahead._comparison.standings import standings
    from sumo_lookahead._comparison.store import Store, safe_name
    from sumo_lookahead._report.page import write_report
    from sumo_lookahead._report.results import movement_rows, result_rows, write_rows
    from sumo_lookahead._scenario.options import read_options
    from sumo_lookahead._scenario.tools import sumo_version
    from sumo_lookahead._simulation.versions import versions

    given = {
        "end": end,
        "warm-up": warm_up,
        "signals": signals,
        "detectors": detectors,
        "faults": faults,
        "sumo": sumo,
        "priority": False if no_priority else None,
        "coupling": False if no_coupling else None,
    }
    options = read_options(config, given, ignored=_IN_PLACE_OF)
    for key in options.unused:
        warn(f"`{key}` in {config} is for `run`: compare goes by {_IN_PLACE_OF[key]}", stacklevel=1)
    contenders, numbers = choose_contenders(controllers), parse_seeds(seeds)
    field = gather_field(scenarios, routes or (), context.obj, options)
    store = Store(out or Path("runs") / safe_name("-".join(["compare", *field.bundles])))
    planned = plan_jobs(field.scenarios, contenders, numbers, options.launch, options.settings)
    executor = partial(run_locally, bundles=field.bundles, processes=jobs or usable_cores())
    if scheduler:
        executor = partial(run_on_dask, bundles=field.bundles, address=scheduler)
    with progress_bar("Comparing") as bar:
        if not scheduler and not all(contender.is_baseline for contender in contenders):
            field.warm_up()
        runs = run_batch(planned, field.bundles, store, executor, bar)
    results = standings(runs)
    write_rows(result_rows(results), store.folder / RESULTS)
    write_rows(movement_rows(results), store.folder / "movements.csv")
    for standing in results:
        _print(standing)
    called = as_typed(["sumo-lookahead", *sys.argv[1:]])
    write_manifest(Manifest(runs, called, versions(sumo_version(options.sumo))), store.folder)
    write_report(store.folder)
    if reused := sum(run.is_reused for run in runs):
        echo(f"Reused {reused} of {len(runs)} runs.")
    echo(f"Report: {store.folder / 'report.html'}")
    if any(standing.failures for standing in results):
        raise Exit(1)


def parse_seeds(text: str) -> list[int]:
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


def _print(standing: "Standing") -> None:
    from sumo_lookahead._cli.terminal import print_table
    from sumo_lookahead._comparison.remarks import remarks
    from sumo_lookahead._report.comparison_page import worse_movements

    echo(f"\n{standing.scenario}: {' '.join([standing.verdict(), *standing.caveats()])}\n")
    rows: list[Sequence[str]] = []
    for entry in sorted(standing.entries, key=lambda entry: entry.mean().mean):
        tail, stops, teleports = (
            entry.mean(itemgetter(key)).mean for key in ("p99_delay_s", "mean_stops", "teleports")
        )
        safe = f"{len(entry.results) - entry.unsafe} of {len(entry.results)}"
        rows.append(
            (
                entry.name,
                f"{entry.mean():.1f}",
                f"{tail:.0f}",
                f"{stops:.2f}",
                f"{teleports:.1f}",
                safe,
            )
        )
    print_table(("Controller", "Delay (s)", "p99 (s)", "Stops", "Teleports", "Safe"), rows)
    sentence, worse = worse_movements(standing)
    echo(f"\n{sentence}")
    if worse.rows:
        print_table(worse.header, worse.rows[:_MOVEMENTS_SHOWN], text_columns=worse.text_columns)
    if len(worse.rows) > _MOVEMENTS_SHOWN:
        echo(f"The report lists {len(worse.rows) - _MOVEMENTS_SHOWN} more.")
    for remark in remarks(standing):
        echo(f"Note: {remark}")
    for run in standing.failures:
        echo(f"Failed: {run.contender.name}, seed {run.seed}: {run.error}", err=True)
