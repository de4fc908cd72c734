"""A whole run beside plain SUMO, and how long it takes to start.

python -m benchmarks.speed ROUNDS SCENARIO.sumocfg...
"""

import os
import subprocess
import sys
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from statistics import median
from time import perf_counter

from sumo_lookahead._comparison.baselines import write_programs
from sumo_lookahead._comparison.controllers import Logic
from sumo_lookahead._model.settings import Launch
from sumo_lookahead._scenario.files.tools import binary, environment
from sumo_lookahead._scenario.locate import locate
from sumo_lookahead._scenario.reader import read_scenario
from sumo_lookahead._sumo.outputs import Outputs

from benchmarks.program import PROGRAM, run_summary
from benchmarks.tables import print_table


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


def row(path: str, rounds: int) -> list[str]:
    """Medians of rounds in which the three take turns, as a machine's speed drifts."""
    times = [
        (plain_sumo_s(path), *run_s(path), run_s(path, "--backend", "traci")[0])
        for _ in range(rounds)
    ]
    plain_s, libsumo_s, decision_ms, traci_s = map(median, zip(*times, strict=True))
    runs = (f"{own_s:.0f} s, {own_s / plain_s:.2f} times" for own_s in (libsumo_s, traci_s))
    return [Path(path).parent.name, f"{plain_s:.1f} s", *runs, f"{decision_ms:.2f} ms"]


def main(rounds: int, paths: Sequence[str]) -> None:
    run_s("cross", "--end", "10")  # so that every kernel is cached
    header = ("Scenario", "Plain `sumo`", "libsumo", "TraCI", "A decision, 99th percentile")
    print_table("A whole run", header, [row(path, rounds) for path in paths])
    starts = [
        ("`run cross --end 10`, the first time", f"{first_start_s():.0f} s"),
        ("The same, from then on", f"{run_s('cross', '--end', '10')[0]:.1f} s"),
        ("`--help`", f"{wall_s([*PROGRAM, '--help']):.2f} s"),
    ]
    print_table("Starting", ("What", "Time"), starts)


if __name__ == "__main__":
    main(int(sys.argv[1]), sys.argv[2:])
