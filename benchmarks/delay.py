"""Delay against the best of SUMO's own logics: the score, the worst case and the share lost.

python -m benchmarks.delay OUT.csv SEEDS SCENARIO.sumocfg...
python -m benchmarks.delay OUT.csv            summarises a file that is already there
"""

import csv
import sys
from collections import defaultdict
from collections.abc import Mapping, Sequence
from pathlib import Path
from statistics import fmean, geometric_mean
from typing import Any

from sumo_lookahead import compare
from sumo_lookahead._comparison.manifest import read_manifest
from sumo_lookahead._files import write_csv

from benchmarks.tables import print_table

_OWN = "lookahead"
_SUMOS = ("as-shipped", "actuated", "actuated-tuned", "actuated-skipping", "delay-based")
_COLUMNS = ("scenario", "controller", "seeds", "delay_s", "p99_delay_s", "teleports", "unsafe")


def everybodys_delay_s(figures: Mapping[str, Any]) -> float:
    """The mean over vehicles and walks alike, so that nobody wins at the cost of those on foot."""
    walks, vehicles = figures["pedestrians"]["walks"], figures["vehicles"]
    on_foot_s = walks * (figures["pedestrians"]["mean_delay_s"] or 0.0)
    return float((vehicles * figures["mean_delay_s"] + on_foot_s) / (vehicles + walks))


def measure(path: Path, seeds: str, scenarios: Sequence[str]) -> None:
    """Each set of a baseline's parameters gets a row of its own."""
    folder = Path("runs") / f"compare-{path.stem}"
    compare(scenarios, controllers=[_OWN, *_SUMOS], seeds=seeds, out=folder)
    results = defaultdict(list)
    for run in read_manifest(folder).runs:
        if run.result is None:
            sys.exit(f"{run.contender.name} failed on {run.scenario}: {run.error}")
        results[run.scenario, run.contender.name, run.variant].append(run.result)
    rows = [
        (
            *(scenario, controller, seeds, round(fmean(map(everybodys_delay_s, own)), 2)),
            *(round(fmean(result[key] for result in own), 2) for key in _COLUMNS[-3:]),
        )
        for (scenario, controller, _), own in results.items()
    ]
    write_csv(path, _COLUMNS, rows)


def summarise(path: Path) -> None:
    by_scenario, rows, ratios = defaultdict(list), [], []
    with path.open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            by_scenario[row["scenario"]].append(row)
    for scenario, (own, *rivals) in by_scenario.items():
        best = min(rivals, key=lambda row: float(row["delay_s"]))
        ratios.append(float(own["delay_s"]) / float(best["delay_s"]))
        delays = (f"{float(row['delay_s']):.1f}" for row in (own, best))
        both = (f"{float(own[key]):.0f} ({float(best[key]):.0f})" for key in _COLUMNS[-3:-1])
        rows.append((scenario, *delays, f"{ratios[-1]:.2f}", *both))
    header = ("Scenario", "Look-ahead", "SUMO's best", "Ratio", "99th percentile", "Teleports")
    lost = sum(ratio > 1 for ratio in ratios)
    title = (
        f"Score {geometric_mean(ratios):.2f}, worst {max(ratios):.2f}, {lost} of {len(rows)} lost"
    )
    print_table(title, header, rows)


if __name__ == "__main__":
    if len(sys.argv) > 2:
        measure(Path(sys.argv[1]), sys.argv[2], sys.argv[3:])
    summarise(Path(sys.argv[1]))
