"""Runs the program as a user would, or a scenario under a benchmark's own stepper."""

import json
import subprocess
import sys
import tempfile
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from sumo_lookahead._machine import usable_cores
from sumo_lookahead._model.settings import Launch
from sumo_lookahead._runtime.installation import Installation
from sumo_lookahead._sumo.session import AnyStepper, simulate

PROGRAM = [sys.executable, "-m", "sumo_lookahead"]


def run_summary(scenario: str, *options: str) -> dict[str, Any]:
    with tempfile.TemporaryDirectory() as folder:
        command = [*PROGRAM, "run", scenario, "--out", folder, *options]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        return dict(json.loads((Path(folder) / "summary.json").read_bytes()))


def run_summaries(
    scenarios: Sequence[str], seeds: Sequence[int], *options: str
) -> list[list[dict[str, Any]]]:
    """By scenario and seed, with a run on each core."""
    with ThreadPoolExecutor(usable_cores()) as pool:
        runs = [
            [pool.submit(run_summary, path, "--seed", str(seed), *options) for seed in seeds]
            for path in scenarios
        ]
    return [[run.result() for run in own] for own in runs]


def stepped(
    installation: Installation, launch: Launch, new: Callable[[Any, Installation], AnyStepper]
) -> AnyStepper:
    """Runs a scenario with its loops under a stepper of one's own, and returns that."""
    with tempfile.TemporaryDirectory() as name:
        loops = installation.write_loops(Path(name))
        return simulate(
            *(installation.scenario.configuration, launch, [loops], Path(name)),
            lambda sumo: new(sumo, installation),
        ).stepper
