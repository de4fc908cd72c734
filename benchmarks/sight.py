"""Delay against how far the loops see, and how many there are. Draws runs/sight.png.

python -m benchmarks.sight SCENARIO.sumocfg...
"""

import sys
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from statistics import fmean, geometric_mean

from sumo_lookahead._drawing.canvas import new_figure, save
from sumo_lookahead._model.colours import AMBER, BLUE

from benchmarks.program import run_summaries
from benchmarks.tables import print_table

Rows = tuple[int, ...]

_DISTANCES_M = (30, 50, 75, 150, 300)
_SERIES: dict[str, list[Rows]] = {
    "One row upstream": [(distance_m,) for distance_m in _DISTANCES_M],
    "Several rows": [(30,), (30, 50), (30, 75), (30, 75, 150), (30, 75, 150, 225, 300)],
}
_SEEDS = (1, 2)
_CHART = Path(__file__).parents[1] / "runs" / "sight.png"


def measure(scenarios: Sequence[str], rows: Rows) -> tuple[float, int]:
    """The geometric mean of the scenarios' delays, and the loops in all of them."""
    with tempfile.TemporaryDirectory() as folder:
        layout = Path(folder) / "layout.toml"
        layout.write_text(f"rows_m = {list(rows)}\ninside = true")
        summaries = run_summaries(scenarios, _SEEDS, "--detectors", str(layout))
    delays_s = (fmean(summary["mean_delay_s"] for summary in own) for own in summaries)
    return geometric_mean(delays_s), sum(own[0]["loops"] for own in summaries)


def draw(results: Mapping[Rows, tuple[float, int]]) -> None:
    with new_figure(7.5, 3.8) as figure:
        axes = figure.subplots()
        for (name, layouts), color in zip(_SERIES.items(), (AMBER, BLUE), strict=True):
            points = [(rows[-1], results[rows][0]) for rows in layouts]
            axes.plot(*zip(*points, strict=True), "o-", color=color, label=name)
        for rows, (delay_s, loops) in results.items():
            offset = (4, 6) if len(rows) == 1 else (4, -13)
            axes.annotate(str(loops), (rows[-1], delay_s), offset, textcoords="offset points")
        axes.set(xlabel="distance of the farthest row (m)", ylabel="delay (s)")
        axes.set(title="Delay against sight; beside each point, the number of loops")
        axes.set_xticks(_DISTANCES_M)
        axes.margins(0.08, 0.15)
        axes.legend()
        save(figure, _CHART)


def main(scenarios: Sequence[str]) -> None:
    layouts = dict.fromkeys(rows for series in _SERIES.values() for rows in series)
    results = {rows: measure(scenarios, rows) for rows in layouts}
    table = [(str(list(r)), str(loops), f"{s:.2f} s") for r, (s, loops) in results.items()]
    print_table("Delay by layout", ("Rows (m)", "Loops", "Delay"), table)
    draw(results)


if __name__ == "__main__":
    main(sys.argv[1:])
