"""The charts of a whole scenario, as Plotly figures. `signal.js` draws those of single signals."""

from collections.abc import Iterator, Mapping, Sequence
from html import escape
from itertools import cycle, pairwise

import numpy as np

from sumo_lookahead._comparison.controllers import CONTENDERS
from sumo_lookahead._comparison.evidence import QUANTILES
from sumo_lookahead._comparison.standings import Standing
from sumo_lookahead._model.colours import AMBER, BLUE, GREEN, INK, RED
from sumo_lookahead._model.junction import GREEN as GREEN_LETTERS
from sumo_lookahead._report.blocks import Chart, Json

Styles = Mapping[str, Json]  # of each controller's line
_COLOURS = [BLUE, "#7fb2e5", "#52606d", "#a9b2bb", "#8c564b"]  # in the order of CONTENDERS
_COLOURS += ["#e69f00", "#d55e00", "#cc79a7", "#009e73", "#7b4fb0"]
_OF_OTHERS = ("#000000", "#17becf", "#a6a61c", "#e0218a", "#0b3c5d", "#5fb336")
_DASHES = ("dash", "dot", "dashdot", "longdash")  # for print in black and white
_SMOOTHING_S = 60
_FIRST_VIEW_S = 300


def styles(names: Sequence[str]) -> Styles:
    """Ours and each baseline have the same on every page."""
    colours = dict(zip(CONTENDERS, _COLOURS, strict=True))
    colours |= zip((name for name in names if name not in CONTENDERS), cycle(_OF_OTHERS))
    dashes = dict(zip((n for n, own in CONTENDERS.items() if own.is_baseline), cycle(_DASHES)))
    return {
        name: {
            "color": own,
            "dash": dashes.get(name, "solid"),
            "width": 1.8 if name in dashes else 3,
        }
        for name, own in colours.items()
    }


def delay_by_controller(standing: Standing, styles: Styles) -> Chart:
    entries = sorted(standing.entries, key=lambda entry: -entry.mean().mean)
    means = [entry.mean() for entry in entries]
    bars = {
        "type": "bar",
        "orientation": "h",
        "y": [
            f"{_plain(e.name)}: {mean.mean:.1f} s " for e, mean in zip(entries, means, strict=True)
        ],
        "x": [round(mean.mean, 2) for mean in means],
        "error_x": {"array": [mean.margin or 0 for mean in means], "color": INK},
        "marker": {"color": [styles[entry.name]["color"] for entry in entries]},
    }
    layout = _layout("mean delay per vehicle (s), with 95 % intervals", "", 110 + 30 * len(entries))
    figure = {"data": [bars], "layout": layout}
    return Chart("Delay by controller", "", figure)


def delay_distribution(standing: Standing, styles: Styles) -> Chart:
    lines = []
    for entry in standing.entries:
        delays_s = np.mean([r["delay_quantiles_s"] for r in entry.results.values()], axis=0)
        lines.append(_line(entry.name, styles) | {"x": delays_s.round(1).tolist(), "y": QUANTILES})
    figure = {"data": lines, "layout": _layout("delay (s)", "% of vehicles with no more delay")}
    return Chart("Distribution of delay", "A curve farther to the left is better.", figure)


def queues_over_time(standing: Standing, styles: Styles) -> Chart:
    lines = []
    for entry in standing.entries:
        series = [result["queued"] for result in entry.results.values()]
        step_s, length = series[0]["step_s"], min(len(own["vehicles"]) for own in series)
        width = max(1, min(length, round(_SMOOTHING_S / step_s)))
        queued = np.mean([own["vehicles"][: length - length % width] for own in series], axis=0)
        begin_s = entry.first.get("window_s", [0])[0] - entry.first["warm_up_s"]
        times_s = begin_s + (np.arange(length // width) + 0.5) * width * step_s
        means = queued.reshape(-1, width).mean(axis=1).round(1)
        lines.append(_line(entry.name, styles) | {"x": times_s.tolist(), "y": means.tolist()})
    layout = _layout("time", "vehicles standing or waiting to enter")
    layout["xaxis"] |= {"rangemode": "normal", "isClock": True}
    return Chart("Queues over time", "Means over the seeds.", {"data": lines, "layout": layout})


def delay_by_demand(name: str, levels: Sequence[Standing], styles: Styles) -> Chart:
    levels, lines = sorted(levels, key=lambda standing: standing.demand), []
    for controller in dict.fromkeys(e.name for standing in levels for e in standing.entries):
        own = [(s.demand, e.mean()) for s in levels for e in s.entries if e.name == controller]
        points = {"x": [demand for demand, _ in own], "y": [mean.mean for _, mean in own]}
        margins = {"array": [mean.margin or 0 for _, mean in own], "thickness": 1}
        lines.append(
            _line(controller, styles) | {"mode": "lines+markers", "error_y": margins, **points}
        )
    layout = _layout("demand, as a multiple of the scenario's", "mean delay per vehicle (s)", 440)
    layout["xaxis"]["rangemode"] = "normal"
    figure = {"data": lines, "layout": layout}
    return Chart(f"Delay against demand: {name}", "With 95 % intervals.", figure)


def time_space(details: Json, controller: str) -> Iterator[Chart]:
    """One for each direction. The second runs downwards, so that the signals keep their places."""
    for key in ("corridor", "opposite"):
        if corridor := details.get(key):
            span_s = corridor.get("window_s", details["span_s"])
            yield _time_space(corridor, span_s, controller, is_downwards=key == "opposite")


def _time_space(
    corridor: Json, span_s: list[float], controller: str, *, is_downwards: bool
) -> Chart:
    points = [point for path in corridor["paths"] for point in (*path, (None, None))]
    lines = [_segments(points, INK, 0.7)]
    bands: dict[str, list[tuple[float | None, float | None]]] = {GREEN: [], AMBER: [], RED: []}
    for signal in corridor["signals"]:
        at_m = signal["position_m"]
        for (start_s, letter), (end_s, _) in pairwise([*signal["letters"], (span_s[1], "")]):
            shade = GREEN if letter in GREEN_LETTERS else AMBER if letter in "yYu" else RED
            bands[shade] += [(start_s, at_m), (end_s, at_m), (None, None)]
    lines += [_segments(own, shade, 5) for shade, own in bands.items()]
    height = min(max(440, 80 * len(corridor["signals"])), 1200)
    direction = corridor.get("direction", "")
    layout = _layout("time", f"travelling {_plain(direction)}".strip(), height)
    layout["xaxis"]["isClock"], layout["yaxis"]["autorange"] = True, not is_downwards or "reversed"
    start_s = max(span_s[0], (span_s[0] + span_s[1] - _FIRST_VIEW_S) / 2)
    layout["xaxis"] |= {"range": [start_s, min(span_s[1], start_s + _FIRST_VIEW_S)]}
    layout["xaxis"] |= {"minallowed": span_s[0], "maxallowed": span_s[1], "rangemode": "normal"}
    layout["yaxis"] |= {"tickvals": [own["position_m"] for own in corridor["signals"]]}
    layout["yaxis"] |= {"ticktext": list(_signal_labels(corridor)), "fixedrange": True}
    caption = (
        "The straight road through the most signals. A flat line is a standing vehicle. "
        "Drag to move through the run."
    )
    figure = {"data": lines, "layout": layout | {"showlegend": False, "dragmode": "pan"}}
    return Chart(f"Time-space diagram {direction}".strip() + f": {controller}", caption, figure)


def _line(controller: str, styles: Styles) -> Json:
    return {"mode": "lines", "name": _plain(controller), "line": styles[controller]}


def _signal_labels(corridor: Mapping[str, list[Json]]) -> Iterator[str]:
    for signal in corridor["signals"]:
        yield f"{_plain(signal.get('name', 'signal'))} ({signal['position_m']:.0f} m)"


def _segments(points: list[tuple[float | None, float | None]], shade: str, width: float) -> Json:
    x, y = [point[0] for point in points], [point[1] for point in points]
    return {"mode": "lines", "x": x, "y": y, "line": {"color": shade, "width": width}}


def _layout(x_title: str, y_title: str, height: int = 380) -> Json:
    def axis(title: str) -> Json:
        return {"title": {"text": title}, "automargin": True, "rangemode": "tozero"}

    return {"xaxis": axis(x_title), "yaxis": axis(y_title), "height": height}


def _plain(text: str) -> str:
    """Plotly reads some HTML in its labels."""
    return escape(text, quote=False)
