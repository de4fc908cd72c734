"""`sumo-lookahead compare`"""

import re
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Context, Exit, Option, echo

from sumo_lookahead._cli import arguments
from sumo_lookahead._machine import as_typed
from sumo_lookahead._model.errors import InputError
from sumo_lookahead._options.table import OPTIONS

_FOR_ONE_RUN = ("controller", "gui", "out", "priority-cost", "report", "seed")


@arguments.with_options(key for key in OPTIONS if key not in _FOR_ONE_RUN)
def command(
    context: Context,
    scenarios: Annotated[list[str], Argument(help="Each as for `run`.")],
    seeds: Annotated[str, Option(metavar="LIST", help="Such as 1-10 or 1,2,7.")] = "1-10",
    controllers: Annotated[
        str | None,
        Option(
            metavar="A,B",
            help="Your own as FILE.py:CLASS, and any of lookahead, lookahead-perfect, as-shipped, "
            "fixed, webster, actuated, actuated-tuned, actuated-skipping, delay-based and "
            "max-pressure; or baselines, or all (the default).",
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
    setting: Annotated[
        list[str] | None,
        Option(
            metavar='"NAME: KEY=VALUE ..."',
            help="Also run the look-ahead with these keys of a config file. May be given several "
            "times.",
        ),
    ] = None,
    demand: Annotated[
        str | None, Option(metavar="LIST", help="Factors on the traffic, such as 0.5,1,1.5.")
    ] = None,
    keep_timetables: Annotated[
        bool,
        Option("--keep-timetables", help="--demand leaves public and emergency vehicles unscaled."),
    ] = False,
    against: arguments.Against = None,
    routes: arguments.Routes = None,
    config: arguments.Config = None,
    **options: Any,
) -> None:
    """Benchmark controllers against SUMO's own logic. Options after -- go to SUMO."""
    from sumo_lookahead._api.comparing import compare_with
    from sumo_lookahead._cli.standings import print_ending, print_standing
    from sumo_lookahead._cli.terminal import progress_bar
    from sumo_lookahead._comparison.standings import standings

    own = {"controllers": controllers, "seeds": seeds, "settings": _settings(setting or [])}
    keywords = arguments.given(options) | own
    keywords |= {"routes": routes, "config": config, "sumo_options": context.obj}
    keywords |= {"demand": demand, "jobs": jobs, "scheduler": scheduler, "out": out}
    keywords |= {"keep_timetables": keep_timetables, "against": against}
    with progress_bar("Comparing") as bar:
        called = as_typed(["sumo-lookahead", *sys.argv[1:]])
        comparison, runs = compare_with(scenarios, keywords, called, bar)
    results = standings(runs, against)
    for standing in results:
        print_standing(standing)
    if reused := sum(run.is_reused for run in runs):
        echo(f"Reused {reused} of {len(runs)} runs.")
    print_ending(results, comparison.folder)
    echo(f"Report: {comparison.report}")
    if comparison.failures:
        raise Exit(1)


def _settings(texts: Sequence[str]) -> dict[str, dict[str, Any]]:
    settings: dict[str, dict[str, Any]] = {}
    for text in texts:
        name, _, rest = (part.strip() for part in text.partition(":"))
        words = re.split(r"\s+(?=[\w-]+=)", rest)
        if not name or name in settings or not all("=" in word for word in words):
            raise InputError(
                f'--setting needs its own name and keys, as in "quick: max-wait=60", not {text!r}'
            )
        pairs = (word.partition("=") for word in words)
        settings[name] = {key: _plain(value) for key, _, value in pairs}
    return settings


def _plain(text: str) -> bool | int | str:
    return int(text) if text.isdecimal() else {"true": True, "false": False}.get(text.lower(), text)
