"""One scenario under one controller."""

from collections.abc import Callable, Mapping
from contextlib import ExitStack
from dataclasses import replace
from os import fspath
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import RLock
from typing import Any

from sumo_lookahead._api.folders import fresh_folder
from sumo_lookahead._api.keywords import File, Given
from sumo_lookahead._api.results import RunResult
from sumo_lookahead._model.settings import Options
from sumo_lookahead._own_controllers.loading import loaded
from sumo_lookahead._own_controllers.naming import named
from sumo_lookahead._runtime.installation import Installation, install
from sumo_lookahead._runtime.loop_control import LoopControl
from sumo_lookahead._runtime.record import RunRecord
from sumo_lookahead._runtime.run import Detail, make_run
from sumo_lookahead._runtime.summary import write_summary
from sumo_lookahead._scenario.locate import locate
from sumo_lookahead._scenario.reader import read_scenario
from sumo_lookahead._sumo.session import Progress

# libsumo, the output streams, the import path and the random generators are the whole process's.
ONE_AT_A_TIME = RLock()


def run(
    scenario: File,
    *,
    controller: str | Callable[..., Any] | None = None,
    seed: int | None = None,
    report: bool | None = None,
    gui: bool | None = None,
    **options: Any,
) -> RunResult:
    """Does what `sumo-lookahead run` does. Raises `InputError` for anything that it cannot use.

    `controller` is a class of your own, a `functools.partial` of one with keywords, or its name
    as FILE.py:CLASS or module:CLASS. Calls from several threads take turns.
    """
    own = {"controller": controller, "seed": seed, "report": report, "gui": gui}
    return run_with(fspath(scenario), {**options, **own})


def run_with(
    scenario: str, keywords: Mapping[str, Any], progress: Progress | None = None
) -> RunResult:
    given = Given.of(keywords)
    with ONE_AT_A_TIME, ExitStack() as stack:
        options = given.options()
        configuration = locate(scenario, given.routes, given.sumo_options, options.sumo)
        installation = install(read_scenario(configuration), options.settings)
        if options.controller:
            is_from_file = "controller" not in given.values
            folder = given.config.parent if given.config and is_from_file else Path()
            own = loaded(named(options.controller), folder, options.launch.seed)
            installation = installation.run_by(stack.enter_context(own))
        return _run(installation, options, progress)


def _run(installation: Installation, options: Options, progress: Progress | None) -> RunResult:
    installation.scenario.require_junctions()
    installation.rehearse()  # so that nothing stalls to compile in mid-run
    with fresh_folder(options.out, installation.scenario.configuration.name) as folder:
        detail = Detail.TABLES if options.report else Detail.TOTALS
        twin = _without_priority(installation, options, progress) if options.priority_cost else None
        record = make_run(LoopControl(installation), options.launch, folder, detail, progress)
        summary = write_summary(record, folder, twin)
    page, signals = None, record.findings.signals if record.findings else {}
    if options.report:
        from sumo_lookahead._report.page import write_report  # slow to import

        page = write_report(folder)
    return RunResult(
        folder=folder,
        mean_delay_s=record.figures.mean_delay_s,
        report=page,
        summary=summary,
        movements=[
            {"signal": name} | row for name, own in signals.items() for row in own["movements"]
        ],
    )


def _without_priority(own: Installation, options: Options, progress: Progress | None) -> RunRecord:
    """It comes first, so that the scenario's own outputs end up as those of the real run."""
    control = LoopControl(replace(own, settings=own.settings.without_priority()))
    with TemporaryDirectory() as name:
        launch = replace(options.launch, gui=False)
        return make_run(control, launch, Path(name), Detail.TOTALS, progress)
