"""One scenario under one controller."""

from collections.abc import Mapping
from dataclasses import replace
from os import fspath
from typing import Any, Unpack

from sumo_lookahead._api.folders import fresh_folder
from sumo_lookahead._api.keywords import File, Given, Keywords
from sumo_lookahead._api.results import RunResult
from sumo_lookahead._performance.details import read_details
from sumo_lookahead._scenario import user_code
from sumo_lookahead._scenario.locate import locate
from sumo_lookahead._scenario.reader import read_scenario
from sumo_lookahead._simulation import run as simulation
from sumo_lookahead._simulation.guest import Guest
from sumo_lookahead._simulation.installation import install
from sumo_lookahead._simulation.session import Progress


def run(
    scenario: File,
    *,
    controller: str | type | None = None,
    seed: int | None = None,
    report: bool | None = None,
    gui: bool | None = None,
    **options: Unpack[Keywords],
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
        installation = replace(installation, guest=Guest.of(user_code.name_of(own), kind))
    installation.scenario.require_junctions()
    installation.rehearse()  # so that nothing stalls to compile in mid-run
    with fresh_folder(options.out, configuration.name) as folder:
        summary = simulation.run(
            installation, options.launch, folder, progress, is_surveyed=options.report
        )
    page, signals = None, (read_details(folder) or {}).get("signals", {})
    if options.report:
        from sumo_lookahead._report.page import write_report  # slow to import

        page = write_report(folder)
    return RunResult(
        folder=folder,
        mean_delay_s=summary["mean_delay_s"],
        report=page,
        summary=summary,
        movements=[
            {"signal": name} | row for name, own in signals.items() for row in own["movements"]
        ],
    )
