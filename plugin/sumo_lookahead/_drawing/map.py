"""Draws a network with its signals and loops."""

from collections.abc import Collection, Iterable, Sequence
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from sumo_lookahead._drawing.canvas import new_figure, save
from sumo_lookahead._jit import Floats
from sumo_lookahead._model.colours import BLUE, GREEN, GREY, RED
from sumo_lookahead._model.network import Lane, Loop, Network, Use

_MARGIN_M = 250


def draw_map(
    network: Network, controlled: Sequence[str], loops: Iterable[Loop], path: Path
) -> None:
    """Controlled signals are numbered from 1, in the order given."""
    centres = signal_centres(network)
    numbers = {name: number for number, name in enumerate(controlled, 1)}
    with new_figure(10, 9) as figure:
        axes = figure.subplots()
        draw_roads(axes, network, centres.values())
        x, y = np.reshape([_point(network.lanes[k.lane], k.position_m) for k in loops], (-1, 2)).T
        axes.scatter(x, y, s=7, color=BLUE, marker="s", zorder=2, label="loop")
        for label, color, is_chosen in (("controlled", GREEN, True), ("left alone", RED, False)):
            own = [centre for name, centre in centres.items() if (name in numbers) == is_chosen]
            x, y = np.reshape(own, (-1, 2)).T
            axes.scatter(x, y, s=40, color=color, zorder=3, label=label)
        for name, number in numbers.items():
            axes.annotate(str(number), tuple(centres[name]), (6, 6), textcoords="offset points")
        figure.legend(loc="outside upper center", ncols=3)
        save(figure, path)


def draw_roads(axes: Axes, network: Network, focus: Collection[Floats]) -> None:
    """The part of the network around some points, or all of it if there are none."""
    shapes = [_shape(lane) for lane in network.lanes.values() if lane.use is not Use.FOOTWAY]
    axes.add_collection(LineCollection(shapes, colors=GREY, linewidths=0.6, zorder=1))
    axes.autoscale()
    if focus:
        low, high = np.min(list(focus), axis=0) - _MARGIN_M, np.max(list(focus), axis=0) + _MARGIN_M
        axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]))
    axes.set(aspect="equal", xlabel="m", ylabel="m")


def signal_centres(network: Network) -> dict[str, Floats]:
    ends: dict[str, list[Floats]] = {}
    for way in network.connections:
        if way.signal:
            ends.setdefault(way.signal, []).append(_shape(network.lanes[way.source])[-1])
    return {signal: np.mean(points, axis=0) for signal, points in ends.items()}


def _shape(lane: Lane) -> Floats:
    return np.array(lane.points)


def _point(lane: Lane, position_m: float) -> tuple[float, float]:
    shape = _shape(lane)
    along = np.cumsum([0, *np.linalg.norm(np.diff(shape, axis=0), axis=1)])
    at = position_m / lane.length_m * along[-1]
    return float(np.interp(at, along, shape[:, 0])), float(np.interp(at, along, shape[:, 1]))
