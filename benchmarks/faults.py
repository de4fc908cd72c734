"""What fewer, coarser or broken loops cost in delay.

python -m benchmarks.faults SCENARIO.sumocfg...
"""

import sys
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from statistics import fmean, geometric_mean

from sumo_lookahead._machine import usable_cores

from benchmarks.program import run_summary
from benchmarks.tables import print_table

_SEEDS = (1, 2, 3)
_OPTIONS = (
    "--sensing perfect",
    "--faults tick=0.1,length=0.12",
    "--faults tick=0.1,length=1",
    "--detectors minimal",
    "--faults miss=0.05,false=0.02",
    "--faults dead=0.1,stuck=0.05",
    "--faults dead=0.1,stuck=0.05 --detectors redundant",
)


def delays_s(scenarios: Sequence[str], options: str) -> list[float]:
    """Each scenario's mean over the seeds."""
    with ThreadPoolExecutor(usable_cores()) as pool:
        runs = [
            [pool.submit(run_summary, path, "--seed", str(n), *options.split()) for n in _SEEDS]
            for path in scenarios
        ]
    return [fmean(run.result()["mean_delay_s"] for run in own) for own in runs]


def main(scenarios: Sequence[str]) -> None:
    usual_s, rows = delays_s(scenarios, ""), []
    for options in _OPTIONS:
        ratios = [a / b for a, b in zip(delays_s(scenarios, options), usual_s, strict=True)]
        changes = (geometric_mean(ratios), max(ratios))
        rows.append((f"`{options}`", *(f"{100 * (ratio - 1):+.0f} %" for ratio in changes)))
    print_table("Delay, against the defaults", ("Options", "Mean", "Worst scenario"), rows)


if __name__ == "__main__":
    main(sys.argv[1:])
