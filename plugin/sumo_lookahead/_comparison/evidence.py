"""What is kept of one run: its figures, its audit, and the material for the charts."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import TYPE_CHECKING, Any

from sumo_lookahead._comparison.audit import audit, read_signal_log
from sumo_lookahead._comparison.baselines import BASELINE
from sumo_lookahead._comparison.jobs import Job
from sumo_lookahead._comparison.safety_times import Timeline
from sumo_lookahead._model.errors import InputError
from sumo_lookahead._model.junction import Junction
from sumo_lookahead._scenario.geography import Corridor
from sumo_lookahead._scenario.reader import Scenario
from sumo_lookahead._simulation.measures import measure, read_trips
from sumo_lookahead._simulation.observer import QUEUE_SAMPLE_S, Observer
from sumo_lookahead._simulation.outputs import SIGNALS
from sumo_lookahead._simulation.session import Session, Stepper

if TYPE_CHECKING:
    from sumo_lookahead._simulation.accuracy import Accuracy

RESULT_FORMAT = 1
QUANTILES = [*range(0, 99), 99, 99.5]


class Arrivals:
    """The pulses, during a window, of the last loop before each stop line and of the line's own."""

    def __init__(self, driver: Any, window_s: tuple[float, float]) -> None:
        self._estimator, self._window_s = driver.estimator, window_s
        self.upstream: dict[str, dict[int, set[float]]] = defaultdict(lambda: defaultdict(set))
        self.at_line: dict[str, dict[int, set[float]]] = defaultdict(lambda: defaultdict(set))

    def step(self, now_s: float) -> None:
        if self._window_s[0] <= now_s <= self._window_s[1]:
            for signal, lines in self._estimator.lines_of.items():
                for queue, line in enumerate(lines):
                    latest_s = self._estimator.latest_pulses_s(line)
                    for seen, on_s in zip((self.at_line, self.upstream), latest_s, strict=False):
                        if on_s >= self._window_s[0]:
                            seen[signal][queue].add(round(on_s, 1))


@dataclass
class Watched:
    controller: Stepper | None
    observer: Observer
    arrivals: Arrivals | None
    accuracy: "Accuracy | None"
    corridor: Corridor | None
    window_s: tuple[float, float]

    def step(self, now_s: float) -> None:
        for part in (self.controller, self.observer, self.arrivals, self.accuracy):
            if part:
                part.step(now_s)


def gather(job: Job, scenario: Scenario, session: Session[Watched], folder: Path) -> dict[str, Any]:
    trips, walks = read_trips(folder, session.vehicle_classes)
    delays = sorted(trip.delay_s for trip in trips)
    if not delays:
        raise InputError("no vehicle departs before the end, so there is no delay to compare")
    log, watched = read_signal_log(folder / SIGNALS), session.stepper
    breaches = audit(scenario, log, is_timed=job.contender.is_timed)
    return {
        "format": RESULT_FORMAT,
        **measure(folder, session, trips, walks),
        "arrived_per_h": sum(t.has_arrived for t in trips)
        * 3600
        / (session.end_s - session.begin_s),
        "co2_kg": sum(trip.co2_g for trip in trips) / 1000,
        "unsafe": len(breaches),
        "breaches": breaches[:3],
        "inactive": [j.signal for j in scenario.junctions if not _was_active(log[j.signal])],
        "unvaried": [j.signal for j in scenario.junctions if not _has_varied(j, log[j.signal])],
        "delay_quantiles_s": [
            round(delays[int(q / 100 * (len(delays) - 1))], 1) for q in QUANTILES
        ],
        "queued": {"step_s": QUEUE_SAMPLE_S, "vehicles": watched.observer.queued},
        "lost_s": watched.observer.lost_s,
        "estimator": watched.accuracy and watched.accuracy.by_approach(),
        "timeline": _timeline(watched, scenario.junctions, log),
        "corridor": _corridor(watched, log),
    }


def _was_active(timeline: Timeline) -> bool:
    """Whether the added logic, once it had the signal, kept it to the end."""
    is_added = [shown.program in (BASELINE, "online") for shown in timeline]
    return is_added[-1] and is_added == sorted(is_added)


def _has_varied(junction: Junction, timeline: Timeline) -> bool:
    lengths = defaultdict(set)
    changes = [after for before, after in pairwise(timeline) if after.state != before.state]
    for shown, after in pairwise(changes):
        if junction.stage_showing(shown.state) is not None:
            lengths[shown.state].add(round(after.time_s - shown.time_s, 2))
    return any(len(own) > 1 for own in lengths.values())


def _letters(
    timeline: Timeline, link: int, window_s: tuple[float, float]
) -> list[tuple[float, str]]:
    start_s, end_s = window_s
    first = max((n for n, shown in enumerate(timeline) if shown.time_s <= start_s), default=0)
    return [(max(s.time_s, start_s), s.state[link]) for s in timeline[first:] if s.time_s < end_s]


def _timeline(
    watched: Watched, junctions: Sequence[Junction], log: dict[str, Any]
) -> dict[str, Any] | None:
    """Of the signal that most vehicles crossed during the window."""
    if not (seen := watched.arrivals):
        return None
    busiest = max(junctions, key=lambda j: sum(map(len, seen.at_line[j.signal].values())))
    queues = [
        {
            "lane": queue.lane,
            "letters": _letters(
                log[busiest.signal],
                queue.links[queue.link_shares.index(max(queue.link_shares))],
                watched.window_s,
            ),
            "upstream_s": sorted(seen.upstream[busiest.signal][number]),
            "at_line_s": sorted(seen.at_line[busiest.signal][number]),
        }
        for number, queue in enumerate(busiest.queues)
    ]
    return {"signal": busiest.signal, "window_s": watched.window_s, "queues": queues}


def _corridor(watched: Watched, log: dict[str, Any]) -> dict[str, Any] | None:
    if not watched.corridor:
        return None
    signals = [
        {"position_m": position_m, "letters": _letters(log[signal], link, watched.window_s)}
        for signal, link, position_m in watched.corridor.signals
    ]
    paths = list(watched.observer.paths.values())
    return {"window_s": watched.window_s, "signals": signals, "paths": paths}
