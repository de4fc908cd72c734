"""One run of a comparison, in a process of its own so that its failure is its own."""

import hashlib
import os
import pickle
import sys
import tempfile
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from subprocess import DEVNULL, PIPE, Popen
from threading import Timer
from typing import Any

from sumo_lookahead._comparison.controllers import Contender
from sumo_lookahead._files import replacing
from sumo_lookahead._machine import kill_with_children
from sumo_lookahead._model.settings import Launch, Settings
from sumo_lookahead._scenario.files.bundle import Bundle
from sumo_lookahead._scenario.files.tools import sumo_version

RESULT = "result.json"
REQUEST = "request.pickle"
GRACE_S = 2.0  # for a run to end by itself
_NO_RUN_USES = ("_api/", "_cli/", "_drawing/", "_report/")
_NO_BASELINE_USES = ("_control/", "_sensing/", "_solver/", "_traffic/")
# Some baselines do use these.
_SEQUENCER = ("_control/safety/changes.py", "_control/safety/sequencer.py")
_running: dict[Popen[bytes], str] = {}  # each with its batch
_stopped: set[str] = set()


@dataclass(frozen=True)
class Job:
    scenario: str
    contender: Contender
    variant: int
    launch: Launch
    settings: Settings
    is_traced: bool  # it also records what the timeline and time-space diagram show

    @property
    def parameters(self) -> Mapping[str, str]:
        return self.contender.variants[self.variant]

    def software(self, bundle: Bundle) -> str:
        """That of the machine that asks."""
        return f"{sumo_version(bundle.sumo)}+{_code_digest(self.contender.has_loops)}"

    def key(self, bundle: Bundle) -> str:
        """Changes with anything that could change the result."""
        controller = (self.contender.logic, self.contender.source, self.parameters, self.settings)
        scenario = (bundle.fingerprint, bundle.sumo, self.launch, self.is_traced)
        text = repr((controller, scenario, self.software(bundle)))
        return hashlib.sha256(text.encode()).hexdigest()[:16]


@dataclass(frozen=True)
class Outcome:
    files: Mapping[str, bytes] = field(default_factory=dict)
    error: str | None = None


@cache
def _code_digest(has_loops: bool) -> str:
    """Of the code that a run depends on."""
    package, digest = Path(__file__).parents[1], hashlib.sha256()
    unused = _NO_RUN_USES if has_loops else _NO_RUN_USES + _NO_BASELINE_USES
    for path in sorted(package.rglob("*.py")):
        name = path.relative_to(package).as_posix()
        if name in _SEQUENCER or not name.startswith(unused):
            digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()[:12]


def stop(batch: str) -> None:
    """Ends the runs of a batch on this machine, and any that is just starting."""
    _stopped.add(batch)
    for process, own in list(_running.items()):
        if own == batch and process.stdin:
            process.stdin.close()
            (last_resort := Timer(2 * GRACE_S, _kill, [process])).daemon = True
            last_resort.start()


def _kill(process: Popen[bytes]) -> None:
    if process.poll() is None:
        kill_with_children(process.pid)


def execute(job: Job, bundle: Bundle, wanted_software: str, batch: str) -> Outcome:
    """Needs nothing but its arguments, so it can be sent to another machine."""
    if (software := job.software(bundle)) != wanted_software:
        return Outcome(error=f"the worker has software {software}, not {wanted_software}")
    with tempfile.TemporaryDirectory(prefix="sumo-lookahead-", ignore_cleanup_errors=True) as name:
        folder = Path(name)
        with replacing(folder / REQUEST) as draft:
            draft.write_bytes(pickle.dumps((job, bundle)))
        status, said = _wait_for_worker(folder, batch)
        if (folder / "out" / RESULT).exists():
            return Outcome({path.name: path.read_bytes() for path in (folder / "out").iterdir()})
        return Outcome(error=said[-1] if said and status > 0 else f"it ended with status {status}")


def _wait_for_worker(folder: Path, batch: str) -> tuple[int, list[str]]:
    """Its status and its errors. It ends when its input closes, however this process ends."""
    command = [sys.executable, "-P", "-m", "sumo_lookahead._comparison.worker", str(folder)]
    environment = {**os.environ, "TMPDIR": str(folder), "PYTHONIOENCODING": "utf-8"}
    streams: dict[str, Any] = {"stdin": PIPE, "stdout": DEVNULL, "stderr": PIPE}
    with Popen(command, env=environment, start_new_session=True, **streams) as process:
        _running[process] = batch
        if batch in _stopped:
            stop(batch)
        with ThreadPoolExecutor(1) as reader:
            errors = reader.submit(process.stderr.read if process.stderr else bytes)
            status = process.wait()
            if os.name == "posix":
                kill_with_children(process.pid)  # any that a controller left running
        del _running[process]
    return status, errors.result().decode(errors="replace").strip().splitlines()
