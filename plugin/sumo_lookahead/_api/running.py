"""One scenario under one controller."""

from collections.abc import Mapping
from os import fspath
from typing import Any

from sumo_lookahead._api.folders import fresh_folder
from sumo_lookahead._api.keywords import File, Given
from sumo_lookahead._api.results import RunResult
from sumo_lookahead._own_controllers import user_code
from sumo_lookahead._runtime.installation import install
from sumo_lookahead._runtime.loop_control import LoopControl
from sumo_lookahead._runtime.run import Detail, make_run
from sumo_lookahead._runtime.summary import write_summary
from sumo_lookahead._runtime.user_controller import OwnController
from sumo_lookahead._scenario.locate import locate
from sumo_lookahead._scenario.reader import read_scenario
from sumo_lookahead._sumo.session import Progress


def run(
    scenario: File,
    *,
    controller: str | type | None = None,
    seed: int | None = None,
    report: bool | None = None,
    gui: bool | None = None,
    **options: Any,
) -> RunResult:
    """Does what `sumo-lookahead run` does. Raises `InputError` for anything that it cannot use.

    `controller` is a class of your own, or its name as FILE.py:CLASS or module:CLASS.
    """
    own = {"controller": controller, "seed": seed, "report": report, "gui": gui}
    return run_with(fspath(scenario), {**options, **own})


def run_with(
    scenario: str, keywords: Mapping[str, Any], progress: Progress | None = None
) -> RunResult:
    given = Given.of(keywords)
    options = given.options()
    configuration = locate(scenario, given.routes, given.sumo_options, options.sumo)
    installation = install(read_scenario(configuration), options.settings)
    if own := options.controller:
        is_from_file = given.config and "controller" not in given.values
        kind = user_code.load(own, given.config.parent if given.config and is_from_file else None)
        installation = installation.run_by(OwnController.of(user_code.name_of(own), kind))
    installation.scenario.require_junctions()
    installation.rehearse()  # so that nothing stalls to compile in mid-run
    with fresh_folder(options.out, configuration.name) as folder:
        detail = Detail.TABLES if options.report else Detail.TOTALS
        record = make_run(LoopControl(installation), options.launch, folder, detail, progress)
        summary = write_summary(record, folder)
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
