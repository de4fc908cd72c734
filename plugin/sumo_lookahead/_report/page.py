"""Writes report.html: one file, with its pictures inside it."""

import platform
from base64 import b64encode
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from importlib.metadata import version
from io import BytesIO
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from sumo_lookahead._comparison.standings import Entry, Standing, outcome
from sumo_lookahead._comparison.store import COMPARISON_FORMAT
from sumo_lookahead._drawing.canvas import new_figure
from sumo_lookahead._files import write_text
from sumo_lookahead._model.network import Network
from sumo_lookahead._report import charts
from sumo_lookahead._report.figures import COMMON, by_class, described

_WIDTH_IN = 9.5


@dataclass(frozen=True)
class Picture:
    title: str
    caption: str
    png: str  # base64


def write_report(
    standings: Sequence[Standing],
    networks: Mapping[str, Network],
    command: str,
    sumo_version: str,
    path: Path,
) -> None:
    loader = FileSystemLoader(Path(__file__).parent)
    environment = Environment(
        loader=loader, autoescape=True, undefined=StrictUndefined, trim_blocks=True
    )
    contenders = {e.name: e.contender for standing in standings for e in standing.entries}
    versions = {name: version(name) for name in ("sumo-lookahead", "numba", "numpy")}
    page = environment.get_template("report.html").render(
        format=COMPARISON_FORMAT,
        sections=[
            {
                "standing": standing,
                "differences": list(_differences(standing)),
                "approaches": _traced(standing.ours, "estimator") if standing.ours else None,
                "pictures": list(_pictures(standing, networks[standing.scenario])),
            }
            for standing in standings
        ],
        figures=COMMON,
        contenders=contenders.values(),
        described=described,
        command=command,
        versions={**versions, "SUMO": sumo_version, "Python": platform.python_version()},
    )
    write_text(path, page)


def _differences(standing: Standing) -> Iterator[tuple[str, ...]]:
    ours, best = standing.ours, standing.best
    for figure in (*COMMON, *by_class(standing.entries)):
        if ours and best and (difference := ours.minus(best, figure.read)):
            means = (f"{entry.mean(figure.read).mean:.{figure.digits}f}" for entry in (ours, best))
            word = outcome(difference, more_is_better=figure.more_is_better)
            yield figure.title, *means, f"{difference:+.{figure.digits}f}", word


def _pictures(standing: Standing, network: Network) -> Iterator[Picture]:
    if not standing.entries:
        return
    height_in = 1.2 + 0.3 * len(standing.entries)
    png = _png(height_in, charts.delay_by_controller, standing)
    yield Picture("Delay by controller", "Orange marks the best baseline.", png)
    png = _png(3.6, charts.delay_distribution, standing)
    yield Picture("Distribution of delay", "A curve farther to the left is better.", png)
    png = _png(3.4, charts.queues_over_time, standing)
    yield Picture("Queues over time", "Within about 250 m of a signal; means over the seeds.", png)
    ours, best = standing.ours, standing.best
    if ours and best and (gains_min := _gains_min(ours, best)):
        losses = sum(gain < 0 for gain in gains_min.values())
        caption = (
            f"Against {best.name}. More time is lost before {losses} of {len(gains_min)} signals."
        )
        png = _png(6, charts.gain_by_junction, network, gains_min)
        yield Picture("Gain and loss by junction", caption, png)
    if ours and (timeline := _traced(ours, "timeline")):
        caption = f"The busiest signal, {timeline['signal']}, with the pulses of each lane."
        png = _png(1.4 + 0.32 * len(timeline["queues"]), charts.signal_timeline, timeline)
        yield Picture("Signal timeline", caption, png)
    if corridors := {e.name: c for e in (ours, best) if e and (c := _traced(e, "corridor"))}:
        caption = "The straight road through the most signals. A flat line is a standing vehicle."
        yield Picture(
            "Time-space diagram", caption, _png(3.2 * len(corridors), charts.time_space, corridors)
        )


def _traced(entry: Entry, key: str) -> Any:
    return next((result[key] for result in entry.results.values() if result.get(key)), None)


def _gains_min(ours: Entry, best: Entry) -> dict[str, float]:
    def lost_min(entry: Entry, signal: str) -> float:
        return entry.mean(lambda result: result["lost_s"][signal] / 60).mean

    signals = next(iter(ours.results.values()))["lost_s"]
    return {signal: lost_min(best, signal) - lost_min(ours, signal) for signal in signals}


def _png(height_in: float, draw: Callable[..., None], *arguments: Any) -> str:
    with new_figure(_WIDTH_IN, height_in) as figure, BytesIO() as buffer:
        draw(figure, *arguments)
        figure.savefig(buffer, format="png", dpi=130, metadata={"Software": None})
        return b64encode(buffer.getvalue()).decode()
