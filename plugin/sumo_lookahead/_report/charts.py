"""The report's charts. Each draws one standing on a figure."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from sumo_lookahead._comparison.evidence import QUANTILES
from sumo_lookahead._comparison.standings import Entry, Standing
from sumo_lookahead._drawing.canvas import AMBER, BLUE, GREEN, GREY, INK, RED
from sumo_lookahead._drawing.map import draw_roads, signal_centres
from sumo_lookahead._model.junction import freedom
from sumo_lookahead._model.network import Network

_RIVAL, _YARDSTICK = "#d9730d", "#9dbfe8"
_SMOOTHING_S = 60


def delay_by_controller(figure: Figure, standing: Standing) -> None:
    axes, entries = figure.subplots(), sorted(standing.entries, key=lambda e: -e.mean().mean)
    means = [entry.mean() for entry in entries]
    bars = axes.barh(
        [entry.name for entry in entries],
        [mean.mean for mean in means],
        xerr=[mean.margin or 0 for mean in means],
        color=[_color(standing, entry) for entry in entries],
        error_kw={"ecolor": INK, "capsize": 3, "lw": 1},
    )
    axes.bar_label(bars, fmt="%.1f", padding=4)
    axes.set(
        xlabel="mean delay per vehicle (s), with 95 % intervals", xlim=0, title=standing.scenario
    )


def delay_distribution(figure: Figure, standing: Standing) -> None:
    axes = figure.subplots()
    for entry, style in _lines(standing):
        delays_s = np.mean(
            [result["delay_quantiles_s"] for result in entry.results.values()], axis=0
        )
        axes.plot(delays_s, QUANTILES, **style)
    axes.set(xlabel="delay (s)", ylabel="% of vehicles with no more delay", xlim=0, ylim=(0, 100))
    _legend(axes)


def queues_over_time(figure: Figure, standing: Standing) -> None:
    axes = figure.subplots()
    for entry, style in _lines(standing):
        series = [result["queued"] for result in entry.results.values()]
        step_s, length = series[0]["step_s"], min(len(own["vehicles"]) for own in series)
        width = max(1, min(length, round(_SMOOTHING_S / step_s)))
        queued = np.mean([own["vehicles"][: length - length % width] for own in series], axis=0)
        minutes = (np.arange(length // width) + 0.5) * width * step_s / 60
        axes.plot(minutes, queued.reshape(-1, width).mean(axis=1), **style)
    axes.set(
        xlabel="minutes from the begin", ylabel="vehicles standing or waiting to enter", ylim=0
    )
    _legend(axes)


def gain_by_junction(figure: Figure, network: Network, gains_min: dict[str, float]) -> None:
    axes, centres = figure.subplots(), signal_centres(network)
    points = [centres[signal] for signal in gains_min]
    draw_roads(axes, network, points)
    values = np.array(list(gains_min.values()))
    most, (x, y) = max(np.abs(values).max(), 1.0), np.transpose(points)
    sizes = 40 + 260 * np.abs(values) / most
    dots = axes.scatter(
        x, y, sizes, values, cmap="RdBu", vmin=-most, vmax=most, edgecolors=INK, zorder=3
    )
    figure.colorbar(dots, shrink=0.8, label="vehicle-minutes saved (blue) or lost (red)")


def signal_timeline(figure: Figure, timeline: dict[str, Any]) -> None:
    axes, queues = figure.subplots(), timeline["queues"]
    for row, queue in enumerate(queues):
        _band(axes, queue["letters"], timeline["window_s"][1], row + 0.15, 6)
        for key, marker, label in (
            ("upstream_s", ".", "upstream loop"),
            ("at_line_s", "|", "stop line"),
        ):
            rows = [row + (0.15 if marker == "|" else -0.2)] * len(queue[key])
            axes.plot(
                queue[key], rows, marker, color=INK, markersize=5, label=None if row else label
            )
    axes.set_yticks(range(len(queues)), [queue["lane"][-28:] for queue in queues])
    axes.set(
        xlabel="simulation time (s)", xlim=timeline["window_s"], ylim=(len(queues) - 0.4, -0.6)
    )
    figure.legend(loc="outside upper right", ncols=2)


def time_space(figure: Figure, corridors: dict[str, dict[str, Any]]) -> None:
    panels = figure.subplots(len(corridors), sharex=True, sharey=True, squeeze=False)[:, 0]
    for axes, (name, corridor) in zip(panels, corridors.items(), strict=True):
        axes.add_collection(LineCollection(corridor["paths"], colors=INK, linewidths=0.5))
        for signal in corridor["signals"]:
            _band(axes, signal["letters"], corridor["window_s"][1], signal["position_m"], 3)
        axes.set(title=name, ylabel="position (m)", xlim=corridor["window_s"])
    panels[-1].set_xlabel("simulation time (s)")


def _band(axes: Axes, letters: Sequence[Any], end_s: float, height: float, width: float) -> None:
    starts_s = [time_s for time_s, _ in letters]
    colors = [GREEN if freedom(c) else RED if c == "r" else AMBER for _, c in letters]
    ends_s = [*starts_s[1:], end_s]
    axes.hlines([height] * len(letters), starts_s, ends_s, colors=colors, linewidth=width, zorder=1)


def _color(standing: Standing, entry: Entry) -> str:
    if entry.contender.is_baseline:
        return _RIVAL if entry is standing.best else GREY
    return BLUE if entry is standing.ours else _YARDSTICK


def _lines(standing: Standing) -> Iterator[tuple[Entry, dict[str, Any]]]:
    for entry in standing.entries:
        color = _color(standing, entry)
        if color == GREY:
            yield entry, {"color": color, "lw": 0.8, "label": "other baselines", "zorder": 1}
        else:
            yield entry, {"color": color, "lw": 1.8, "label": entry.name}


def _legend(axes: Axes) -> None:
    handles, labels = axes.get_legend_handles_labels()
    unique = dict(zip(labels, handles, strict=True))
    axes.figure.legend(unique.values(), unique.keys(), loc="outside upper center", ncols=4)
