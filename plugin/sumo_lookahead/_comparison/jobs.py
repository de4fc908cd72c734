"""One run of a comparison, in a process of its own so that its failure is its own."""

import hashlib
import os
import pickle
import sys
import tempfile
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from importlib.metadata import version
from pathlib import Path
from subprocess import DEVNULL, PIPE, Popen

from sumo_lookahead._comparison.bundle import Bundle
from sumo_lookahead._comparison.controllers import Contender
from sumo_lookahead._model.settings import Launch, Settings

RESULT = "result.json"
REQUEST = "request.pickle"
_NO_RUN_USES = ("_cli/", "_drawing/", "_report/")
_NO_BASELINE_USES = ("_control/", "_sensing/", "_solver/", "_model/tuning.py")
_running: set[Popen[bytes]] = set()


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

    @property
    def software(self) -> str:
        """That of the machine that asks."""
        return software(self.contender.is_baseline)

    def key(self, bundle: Bundle) -> str:
        """Changes with anything that could change the result."""
        settings = self.settings.signals if self.contender.is_baseline else self.settings
        facts = (bundle.fingerprint, self.contender.logic, self.parameters, self.launch, settings)
        return hashlib.sha256(repr((*facts, self.is_traced, self.software)).encode()).hexdigest()[
            :16
        ]


@dataclass(frozen=True)
class Outcome:
    files: Mapping[str, bytes] = field(default_factory=dict)
    error: str | None = None


@cache
def software(is_baseline: bool) -> str:
    """SUMO's version, and a digest of the code that a run depends on."""
    package, digest = Path(__file__).parents[1], hashlib.sha256()
    unused = _NO_RUN_USES + _NO_BASELINE_USES if is_baseline else _NO_RUN_USES
    for path in sorted(package.rglob("*.py")):
        name = path.relative_to(package).as_posix()
        if name == "_control/sequencer.py" or not name.startswith(unused):
            digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return f"{version('eclipse-sumo')}+{digest.hexdigest()[:12]}"


def stop_running() -> None:
    for process in list(_running):
        process.terminate()


def execute(job: Job, bundle: Bundle, wanted_software: str) -> Outcome:
    """Needs nothing but its arguments, so it can be sent to another machine."""
    if job.software != wanted_software:
        return Outcome(error=f"the worker has software {job.software}, not {wanted_software}")
    with tempfile.TemporaryDirectory(prefix="sumo-lookahead-") as name:
        folder = Path(name)
        (folder / REQUEST).write_bytes(pickle.dumps((job, bundle)))
        command = [sys.executable, "-P", "-m", "sumo_lookahead._comparison.worker", name]
        environment = {**os.environ, "TMPDIR": name}  # so that a killed run leaves nothing behind
        with Popen(command, stdin=DEVNULL, stdout=DEVNULL, stderr=PIPE, env=environment) as process:
            _running.add(process)
            lines = process.communicate()[1].decode(errors="replace").strip().splitlines()
            _running.discard(process)
        if status := process.returncode:
            is_explained = lines and status > 0
            return Outcome(error=lines[-1] if is_explained else f"it ended with status {status}")
        return Outcome({path.name: path.read_bytes() for path in (folder / "out").iterdir()})
