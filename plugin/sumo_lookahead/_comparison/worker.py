"""The program that carries out one job: `python -m` this module, with the job's folder."""

import faulthandler
import gzip
import json
import os
import pickle
import shutil
import signal
import sys
import time
from contextlib import nullcontext
from dataclasses import replace
from functools import partial
from os import _exit  # the enclosure replaces the one in `os`
from pathlib import Path
from threading import Thread

from sumo_lookahead._comparison.controllers import Logic
from sumo_lookahead._comparison.evidence import result_of
from sumo_lookahead._comparison.jobs import GRACE_S, REQUEST, RESULT, Job
from sumo_lookahead._comparison.max_pressure import MaxPressure, Traffic
from sumo_lookahead._comparison.sumo_logic import SumoLogic
from sumo_lookahead._files import NO_ROOM, cannot_write, write_text
from sumo_lookahead._garbage import collect_seldom
from sumo_lookahead._machine import kill_with_children
from sumo_lookahead._model.errors import LookaheadError
from sumo_lookahead._model.settings import Sensing
from sumo_lookahead._own_controllers.enclosure import Enclosure
from sumo_lookahead._own_controllers.loading import OwnController
from sumo_lookahead._own_controllers.unpacking import Unpacked
from sumo_lookahead._runtime.run import Control, Detail, make_run
from sumo_lookahead._scenario.files.bundle import Bundle
from sumo_lookahead._scenario.files.configuration import Configuration
from sumo_lookahead._scenario.reader import Scenario, read_scenario
from sumo_lookahead._sumo.outputs import SIGNALS, TRIPS

_WATCH_EVERY_S = 0.5


def carry_out(job: Job, bundle: Bundle, folder: Path) -> None:
    emissions = {"device.emissions.probability": "1", "emissions.volumetric-fuel": "false"}
    scenario = scenario_for(job, bundle.unpack(folder).updated(emissions))
    out, detail = folder / "out", Detail.DIAGRAMS if job.is_traced else Detail.MOVEMENTS
    out.mkdir()
    source = job.contender.source
    unpacked = source and Unpacked(source, folder / "source")
    if unpacked:
        Thread(target=_watch, args=[unpacked.enclosure, os.dup(2)], daemon=True).start()
    with unpacked.loaded(job.launch.seed or 0) if unpacked else nullcontext() as own:
        record = make_run(control_for(job, scenario, own), job.launch, out, detail)
    for path in (out / SIGNALS, out / TRIPS):
        path.with_suffix(".xml.gz").write_bytes(gzip.compress(path.read_bytes(), 3))
    for path in list(out.glob("*.xml")):
        path.unlink()
    result = result_of(record, job, scenario, sorted(unpacked.unlisted) if unpacked else [])
    write_text(out / RESULT, json.dumps(result))


def scenario_for(job: Job, configuration: Configuration) -> Scenario:
    scenario, signals = read_scenario(configuration), job.settings.signals
    return scenario if signals is None else scenario.restricted_to(signals)


def control_for(job: Job, scenario: Scenario, own: OwnController | None) -> Control:
    contender, settings = job.contender, job.settings
    if not contender.has_loops:
        return SumoLogic(scenario, contender.logic, job.parameters, job.launch)
    # Imported here, so that the runs of SUMO's own logic do not wait for numba.
    from sumo_lookahead._runtime.installation import install
    from sumo_lookahead._runtime.loop_control import LoopControl

    if contender.logic is Logic.PERFECT:
        settings = replace(settings, sensing=Sensing.PERFECT)
    installation = install(scenario, settings)
    if contender.logic is Logic.MAX_PRESSURE:
        new = partial(MaxPressure, traffic=Traffic(), period_s=float(job.parameters["period"]))
        own = OwnController(contender.name, new, Enclosure(contender.name, Path.cwd()))
    if own:
        installation = installation.run_by(own)
    is_checked = job.is_traced and contender.logic is Logic.LOOKAHEAD
    return LoopControl(installation, checks_estimate=is_checked)


def _watch(enclosure: Enclosure, errors: int) -> None:
    while time.monotonic() < enclosure.deadline_s:
        time.sleep(_WATCH_EVERY_S)
    remedy = "if it needs longer, set `patience_s` in its class"
    reason = f"{enclosure.name} gave no answer in {enclosure.patience_s:g} s: {remedy}"
    os.write(errors, f"\n{reason}\n".encode())
    _exit(1)


def _end_with_the_command(folder: Path) -> None:
    os.read(sys.stdin.fileno(), 1)
    signal.raise_signal(signal.SIGTERM)
    time.sleep(GRACE_S)  # a controller may catch the interrupt and carry on
    shutil.rmtree(folder, ignore_errors=True)
    kill_with_children(os.getpid())


def main(folder: Path) -> None:
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that SUMO is ended too
    collect_seldom()
    os.chdir(folder)  # some of SUMO's devices write to wherever it runs
    try:
        Thread(target=_end_with_the_command, args=[folder], daemon=True).start()
        job, bundle = pickle.loads((folder / REQUEST).read_bytes())
        carry_out(job, bundle, folder)
    except LookaheadError as error:
        sys.exit(str(error))
    except OSError as error:
        sys.exit(str(cannot_write("the run's files", error) if error.errno in NO_ROOM else error))
    except KeyboardInterrupt:
        shutil.rmtree(folder, ignore_errors=True)  # the command may be gone
        sys.exit("it was interrupted")
    finally:  # a thread that a controller left behind would keep the process alive
        faulthandler.dump_traceback_later(GRACE_S, exit=True, file=os.open(os.devnull, os.O_WRONLY))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
