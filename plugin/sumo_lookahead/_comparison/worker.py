"""The program that carries out one job: `python -m` this module, with the job's folder."""

import gzip
import json
import os
import pickle
import shutil
import signal
import sys
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from threading import Thread
from typing import Any

from sumo_lookahead._comparison.baselines import (
    put_in_charge,
    stop_time_switches,
    write_programs,
)
from sumo_lookahead._comparison.controllers import Logic
from sumo_lookahead._comparison.conversion import PROGRAM_TYPES
from sumo_lookahead._comparison.evidence import gather
from sumo_lookahead._comparison.jobs import REQUEST, RESULT, Job
from sumo_lookahead._comparison.max_pressure import MaxPressure, Traffic
from sumo_lookahead._comparison.webster import Webster
from sumo_lookahead._files import NO_ROOM, cannot_write
from sumo_lookahead._model.errors import LookaheadError
from sumo_lookahead._model.settings import Sensing
from sumo_lookahead._scenario.bundle import Bundle
from sumo_lookahead._scenario.options import described_settings
from sumo_lookahead._scenario.reader import Scenario, read_scenario
from sumo_lookahead._simulation.outputs import STATISTICS
from sumo_lookahead._simulation.session import Stepper, simulate
from sumo_lookahead._simulation.survey import Survey, Watched


def carry_out(job: Job, bundle: Bundle, folder: Path) -> None:
    configuration = bundle.unpack(folder).updated({"device.emissions.probability": "1"})
    scenario = read_scenario(configuration)
    if job.settings.signals is not None:
        scenario = scenario.restricted_to(job.settings.signals)
    own, out = folder / "controller.add.xml", folder / "out"
    notes: list[str] = []
    new_controller = _prepare(job, scenario, own, notes)
    checks: list[Any] = []  # the estimator against the truth, in one run of the look-ahead

    def watch(sumo: Any) -> Watched:
        controller: Any = new_controller(sumo)
        survey = Survey(sumo, scenario, is_traced=job.is_traced)
        if job.is_traced and not job.contender.is_baseline:
            survey.listen_to(controller)
        checks[:] = []
        if job.is_traced and job.contender.logic is Logic.LOOKAHEAD:
            checks.append(_accuracy(sumo, controller))
        return Watched(controller, survey, *checks)

    out.mkdir()
    session = simulate(configuration, job.launch, [own] if own.exists() else [], out, watch)
    result = gather(job, scenario, session, out)
    result["estimator"] = checks[0].by_approach() if checks else None
    if job.contender.logic is Logic.USER:
        result["controller"] = session.stepper.controller.host.facts()
        notes += result["controller"]["notes"]
    result["notes"], result["demand"] = notes, float(configuration.text("scale", "1"))
    result["settings"] = "" if job.contender.is_baseline else described_settings(job.settings)
    (out / RESULT).write_text(json.dumps(result), encoding="utf-8")
    (out / STATISTICS).unlink()
    for path in list(out.glob("*.xml")):
        path.with_suffix(".xml.gz").write_bytes(gzip.compress(path.read_bytes(), 3))
        path.unlink()


def _accuracy(sumo: Any, driver: Any) -> Any:
    from sumo_lookahead._simulation.accuracy import Accuracy

    return Accuracy(sumo, driver.installation, driver.estimator)


def _prepare(
    job: Job, scenario: Scenario, additional: Path, notes: list[str]
) -> Callable[[Any], Stepper | None]:
    """Writes what the controller adds to the scenario, and returns the way to start it."""
    logic = job.contender.logic
    if job.contender.has_loops:
        return _with_loops(job, scenario, additional)
    if logic not in PROGRAM_TYPES:
        return lambda _: None
    stop_time_switches(scenario.configuration, {j.signal for j in scenario.junctions})
    if logic is Logic.WEBSTER:
        plan = Webster(scenario, job.launch, job.parameters, additional.parent)
        notes += plan.notes()
        write_programs(scenario, logic, {}, additional, plan.retimed)
    else:
        write_programs(scenario, logic, job.parameters, additional)
    return lambda sumo: put_in_charge(sumo, scenario)


def _with_loops(job: Job, scenario: Scenario, additional: Path) -> Callable[[Any], Stepper]:
    # Imported here, so that the runs of SUMO's own logic do not wait for numba.
    from sumo_lookahead._sensing.layout.writing import write_loops
    from sumo_lookahead._simulation.driver import Driver
    from sumo_lookahead._simulation.guest import Guest
    from sumo_lookahead._simulation.installation import install

    contender, settings, guest = job.contender, job.settings, None
    if contender.logic is Logic.PERFECT:
        settings = replace(settings, sensing=Sensing.PERFECT)
    elif contender.logic is Logic.MAX_PRESSURE:
        new = partial(MaxPressure, traffic=Traffic(), period_s=float(job.parameters["period"]))
        guest = Guest(contender.name, new, False)
    elif contender.source:
        guest = Guest.of(contender.name, contender.source.unpack(additional.parent / "source"))
    installation = replace(install(scenario, settings), guest=guest)
    write_loops(installation.loops, additional)
    return lambda sumo: Driver(sumo, installation)


def _end_with_the_command() -> None:
    os.read(sys.stdin.fileno(), 1)
    signal.raise_signal(signal.SIGTERM)


def main(folder: Path) -> None:
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that SUMO is ended too
    os.chdir(folder)  # some of SUMO's devices write to wherever it runs
    try:
        Thread(target=_end_with_the_command, daemon=True).start()
        job, bundle = pickle.loads((folder / REQUEST).read_bytes())
        carry_out(job, bundle, folder)
    except LookaheadError as error:
        sys.exit(str(error))
    except OSError as error:
        sys.exit(str(cannot_write("the run's files", error) if error.errno in NO_ROOM else error))
    except KeyboardInterrupt:
        shutil.rmtree(folder, ignore_errors=True)  # the command may be gone
        sys.exit("it was interrupted")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
