"""Draws a plan: its timing chart and, for two queues, its path through the grid."""

from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from sumo_lookahead._drawing.canvas import new_figure, save
from sumo_lookahead._model.colours import BLUE, GREEN, INK, RED
from sumo_lookahead._model.problem import Plan, Problem
from sumo_lookahead._solver.coupled.solve import arrivals_s
from sumo_lookahead._solver.solve import green_spans_s


def draw_plan(problem: Problem, plan: Plan, path: Path) -> None:
    with new_figure(10, max(3.6, 1.2 + 0.45 * len(problem.queues))) as figure:
        if len(problem.queues) == 2:
            grid, timing = figure.subplots(1, 2, width_ratios=(1, 2))
            _draw_grid(grid, plan)
        else:
            timing = figure.subplots()
        _draw_timing(timing, problem, plan)
        figure.suptitle(
            f"Cost {plan.cost:g}, {'optimal' if plan.optimal else 'stopped at the budget'}"
        )
        save(figure, path)


def _draw_grid(axes: Axes, plan: Plan) -> None:
    (across, first), (up, second) = plan.departures_s.items()
    served = [0, 0]
    points = [(0, 0)]
    for _, queue in sorted([(time_s, 0) for time_s in first] + [(time_s, 1) for time_s in second]):
        served[queue] += 1
        points.append((served[0], served[1]))
    axes.plot(*zip(*points, strict=True), "o-", color=BLUE, markersize=4, clip_on=False)
    axes.set(xlabel=f"served in {across}", ylabel=f"served in {up}", title="Path through the grid")
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(MaxNLocator(integer=True))
    axes.grid(alpha=0.4)


def _draw_timing(axes: Axes, problem: Problem, plan: Plan) -> None:
    for row, (name, customers) in enumerate(problem.queues.items()):
        spans = [(start, end - start) for start, end in green_spans_s(problem, name, plan.greens)]
        axes.broken_barh(spans, (row + 0.1, 0.25), color=GREEN)
        times_s = arrivals_s(problem, name, plan.departures_s)
        for arrival_s, departure_s in zip(times_s, plan.departures_s[name], strict=True):
            color = RED if departure_s > arrival_s else INK
            axes.plot([arrival_s, departure_s], [row - 0.3, row + 0.1], color=color, lw=0.9)
        weights = [c.weight for c in customers] + [1.0] * (len(times_s) - len(customers))
        sizes = [12 * min(weight, 25) ** 0.5 for weight in weights]
        axes.scatter(times_s, [row - 0.3] * len(times_s), sizes, INK)
    axes.set_yticks(range(len(problem.queues)), list(problem.queues))
    axes.invert_yaxis()
    axes.set(xlabel="time (s)", title="Arrivals (dots), waits (red) and greens")
