"""A whole run beside plain SUMO, and how long it takes to start.

python -m benchmarks.speed SCENARIO.sumocfg
"""

import os
import subprocess
import sys
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from statistics import median
from time import perf_counter
from typing import Any

from sumo_lookahead._comparison.baselines import write_programs
from sumo_lookahead._comparison.controllers import Logic
from sumo_lookahead._model.network import Loop
from sumo_lookahead._model.settings import Launch, Settings
from sumo_lookahead._scenario.locate import locate
from sumo_lookahead._scenario.reader import read_scenario
from sumo_lookahead._scenario.tools import binary, environment
from sumo_lookahead._sensing.layout.writing import write_loops
from sumo_lookahead._simulation.installation import install
from sumo_lookahead._simulation.loops import LoopReader
from sumo_lookahead._simulation.outputs import Outputs
from sumo_lookahead._simulation.session import simulate

from benchmarks.program import PROGRAM, run_summary
from benchmarks.tables import print_table

_ROUNDS = 5


def wall_s(command: Sequence[str], variables: Mapping[str, str] | None = None) -> float:
    began_s = perf_counter()
    subprocess.run(command, check=True, capture_output=True, env=variables)
    return perf_counter() - began_s


def plain_sumo_s(path: str) -> float:
    """With actuated programs, and the outputs of a run folder."""
    scenario = read_scenario(locate(path))
    with tempfile.TemporaryDirectory() as folder:
        programs, scratch = Path(folder) / "actuated.xml", Path(folder) / "scratch"
        scratch.mkdir()
        write_programs(scenario, Logic.ACTUATED, {}, programs)
        configuration = Outputs(scenario.configuration, scratch).configure(
            Launch(seed=1), [programs]
        )
        return wall_s([binary("sumo"), *configuration.arguments(scratch)], environment())


class Reading:
    """Reads the loops, and does nothing with their pulses."""

    def __init__(self, sumo: Any, loops: Sequence[Loop]) -> None:
        self._reader = LoopReader(sumo, loops)

    def step(self, now_s: float) -> None:
        self._reader.read_step(now_s)
        self._reader.take_reports()


def reading_s(path: str) -> float:
    """The same on libsumo, with the loops placed and read: a run without controller or start-up."""
    scenario = read_scenario(locate(path))
    loops = install(scenario, Settings()).loops
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        files = [folder / "actuated.xml", folder / "loops.xml"]
        write_programs(scenario, Logic.ACTUATED, {}, files[0])
        write_loops(loops, files[1])
        began_s = perf_counter()
        simulate(scenario.configuration, Launch(seed=1), files, folder, lambda s: Reading(s, loops))
        return perf_counter() - began_s


def run_s(path: str, *options: str) -> tuple[float, float]:
    """The whole run, and the 99th percentile of a decision in milliseconds."""
    began_s = perf_counter()
    summary = run_summary(path, "--seed", "1", *options)
    return perf_counter() - began_s, summary["timing"]["p99_decision_ms"]


def first_start_s() -> float:
    """With an empty cache."""
    with tempfile.TemporaryDirectory() as folder:
        command = [*PROGRAM, "run", "cross", "--end", "10", "--out", f"{folder}/run"]
        return wall_s(command, {**os.environ, "NUMBA_CACHE_DIR": f"{folder}/cache"})


def main(path: str) -> None:
    run_summary(path)  # so that every kernel is cached
    rounds = [(plain_sumo_s(path), reading_s(path), *run_s(path)) for _ in range(_ROUNDS)]
    plain_s, floor_s, libsumo_s, decision_ms = map(median, zip(*rounds, strict=True))
    times_s = {
        "libsumo, actuated, reading the loops": floor_s,
        "`run` on libsumo": libsumo_s,
        "`run` on traci": run_s(path, "--backend", "traci")[0],
    }
    start_s = median(run_s("cross", "--end", "10")[0] for _ in range(_ROUNDS))
    help_s = median(wall_s([*PROGRAM, "--help"]) for _ in range(_ROUNDS))
    rows = [
        ("Plain `sumo`, actuated", f"{plain_s:.1f} s"),
        *((what, f"{s:.1f} s, {s / plain_s:.2f} times that") for what, s in times_s.items()),
        ("A decision, 99th percentile", f"{decision_ms:.2f} ms"),
        ("`run cross --end 10`, the first time", f"{first_start_s():.0f} s"),
        ("The same, from then on", f"{start_s:.1f} s"),
        ("`--help`", f"{help_s:.2f} s"),
    ]
    print_table(f"Speed on {path}", ("What", "Time"), rows)


if __name__ == "__main__":
    main(sys.argv[1])
