"""What fewer, coarser or broken loops cost in delay.

python -m benchmarks.faults SCENARIO.sumocfg...
"""

import sys
from collections.abc import Sequence
from statistics import fmean, geometric_mean

from benchmarks.program import run_summaries
from benchmarks.tables import print_table

_SEEDS = (1, 2, 3)
_OPTIONS = (
    "--faults tick=0.1,length=0.12",
    "--faults tick=0.1,length=1",
    "--detectors minimal",
    "--detectors advance",
    "--faults miss=0.05,false=0.02",
    "--faults dead=0.1,stuck=0.05",
    "--faults dead=0.1,stuck=0.05 --detectors redundant",
)


def delays_s(scenarios: Sequence[str], options: str) -> list[float]:
    """Each scenario's mean over the seeds."""
    summaries = run_summaries(scenarios, _SEEDS, *options.split())
    return [fmean(summary["mean_delay_s"] for summary in own) for own in summaries]


def main(scenarios: Sequence[str]) -> None:
    usual_s, rows = delays_s(scenarios, ""), []
    for options in _OPTIONS:
        ratios = [a / b for a, b in zip(delays_s(scenarios, options), usual_s, strict=True)]
        changes = (geometric_mean(ratios), max(ratios))
        rows.append((f"`{options}`", *(f"{100 * (ratio - 1):+z.0f} %" for ratio in changes)))
    print_table("Delay, against the defaults", ("Options", "Mean", "Worst scenario"), rows)


if __name__ == "__main__":
    main(sys.argv[1:])
