"""Runs a scenario under the controller, and writes its run folder."""

import json
from collections.abc import Callable, Iterator
from dataclasses import asdict, replace
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter
from typing import Any

from sumo_lookahead._files import write_text
from sumo_lookahead._model.settings import Backend, Launch, Sensing
from sumo_lookahead._performance.audit import audit, read_signal_log
from sumo_lookahead._performance.details import write_details
from sumo_lookahead._performance.sites import find_sites
from sumo_lookahead._scenario.reader import Scenario
from sumo_lookahead._scenario.tools import binary
from sumo_lookahead._sensing.layout.writing import write_loops
from sumo_lookahead._simulation.backends import choose_backend
from sumo_lookahead._simulation.census import census_notes
from sumo_lookahead._simulation.display import Display, write_view_settings
from sumo_lookahead._simulation.driver import Driver
from sumo_lookahead._simulation.health import about_health, health_notes
from sumo_lookahead._simulation.installation import NO_LOOPS, Installation
from sumo_lookahead._simulation.measures import measure, read_trips
from sumo_lookahead._simulation.outputs import SIGNALS, SUMMARY, SUMMARY_FORMAT
from sumo_lookahead._simulation.session import AnyStepper, Progress, Session, simulate
from sumo_lookahead._simulation.survey import Survey, Watched
from sumo_lookahead._simulation.versions import versions


def run(
    installation: Installation,
    launch: Launch,
    folder: Path,
    progress: Progress | None = None,
    *,
    is_surveyed: bool = False,
) -> dict[str, Any]:
    """Returns what it wrote to `summary.json`. A survey adds all that a report is made from."""
    began_s, scenario = perf_counter(), installation.scenario
    scenario.require_junctions()
    scenario.require_traffic()

    def start(sumo: Any, _: Installation) -> Watched:
        driver = Driver(sumo, installation)
        if survey := Survey(sumo, scenario, is_traced=True) if is_surveyed else None:
            survey.listen_to(driver)
        display = Display(sumo, driver, find_sites(scenario)) if launch.gui else None
        return Watched(driver, survey, display)

    session = simulate_with_loops(installation, launch, folder, start, progress)
    summary: dict[str, Any] = {
        "format": SUMMARY_FORMAT,
        "scenario": str(scenario.configuration.source),
        **measure(scenario.configuration, folder, session, *read_trips(folder, session)),
        **_about_control(installation, session.stepper.controller, session.end_s),
        **_about_run(installation, launch, session),
    }
    if host := session.stepper.controller.host:
        summary["controller"] = host.facts()
        summary["notes"] += summary["controller"].pop("notes")
    summary["cautions"] = list(census_notes(summary, scenario.configuration))
    summary["notes"] += summary["cautions"]
    if survey := session.stepper.survey:
        log = read_signal_log(folder / SIGNALS)
        figures = survey.figures(log, (session.counted_from_s, session.end_s))
        survey.write_tables(figures, log, session.end_s, folder)
        drawings = survey.drawings(log, (session.begin_s, session.end_s))
        write_details({"signals": figures, "breaches": audit(scenario, log), **drawings}, folder)
    summary["timing"]["wall_s"] = round(perf_counter() - began_s, 2)
    write_text(folder / SUMMARY, json.dumps(summary, indent=2, ensure_ascii=False) + "\n")
    return summary


def simulate_with_loops(
    installation: Installation,
    launch: Launch,
    folder: Path,
    new_stepper: Callable[[Any, Installation], AnyStepper],
    progress: Progress | None = None,
) -> Session[AnyStepper]:
    loops, configuration = folder / "detectors.add.xml", installation.scenario.configuration
    write_loops(installation.loops, loops)
    with TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        if launch.gui and "gui-settings-file" not in configuration.options:
            settings = write_view_settings(Path(scratch) / "view.xml")
            configuration = configuration.with_files("gui-settings-file", settings)
        return simulate(
            configuration, launch, [loops], folder, lambda s: new_stepper(s, installation), progress
        )


def _about_control(installation: Installation, driver: Driver, end_s: float) -> dict[str, Any]:
    effort, health = driver.control.effort, about_health(installation, driver, end_s)
    signals, never_seen = driver.control.planners, {}
    for name in signals:
        if not driver.estimator.watch.has_loops(name):
            never_seen[name] = NO_LOOPS
        elif name not in driver.custody.ever_taken:
            never_seen[name] = _why_never_taken(installation.scenario, name, end_s)
    return {
        "signals": {
            "controlled": [name for name in signals if name not in never_seen],
            "left_alone": {**installation.scenario.left_alone, **never_seen},
        },
        "notes": [*_notes(installation, driver), *health_notes(health)],
        "loops": len(installation.loops),
        **health,
        "solver": {
            "decisions": effort.decisions,
            "within_budget": effort.within_budget,
            "searches": effort.searches,
            "joint": 0,  # the first release planned some pairs of signals as one
            "overruled_by_max_wait": effort.overruled,
            "mean_nodes": round(effort.nodes / max(effort.decisions, 1), 1),
        },
        # The only figures that differ between two runs with one seed.
        "timing": {
            "median_decision_ms": effort.time_ms(0.5),
            "p99_decision_ms": effort.time_ms(0.99),
        },
    }


def _why_never_taken(scenario: Scenario, signal: str, end_s: float) -> str:
    timetable = scenario.timetables.get(signal)
    if timetable and (program := timetable.program_at(end_s)) not in scenario.models[signal]:
        return f"its time-of-day table has it on the program '{program}'"
    return "it never showed a stage of its program"


def _notes(installation: Installation, driver: Driver) -> Iterator[str]:
    if installation.settings.sensing is Sensing.PERFECT:
        yield "perfect sensing reads the true vehicles: a yardstick, not a result from loops."
    for name, planner in driver.control.planners.items():
        max_wait_s, needed_s = (
            installation.settings.of(name).max_wait_s,
            planner.sequencer.round_s(),
        )
        if max_wait_s < needed_s:
            yield (
                f"the safety times of {name} can make a wait last {needed_s:g} s, "
                f"more than the {max_wait_s:g} s asked for."
            )


def _about_run(
    installation: Installation, launch: Launch, session: Session[Watched]
) -> dict[str, Any]:
    own = installation.scenario.configuration.sumo
    backend = choose_backend(launch, own)
    return {
        "settings": {
            "seed": session.seed,
            "begin_s": session.begin_s,
            "end_s": session.end_s,
            "warm_up_s": launch.warm_up_s,
            "step_s": session.step_s,
            "backend": backend,
            "sumo": "libsumo" if backend is Backend.LIBSUMO else binary("sumo", own),
            **asdict(replace(installation.settings, detectors=None)),
            "detectors": installation.detectors.name,
            "tuning": installation.weights._asdict(),
        },
        "versions": versions(session.sumo_version),
    }
