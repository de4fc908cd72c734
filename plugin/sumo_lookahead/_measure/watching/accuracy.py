"""Holds the estimate against SUMO's true vehicles. Nothing that it sees reaches the controller."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate
from math import inf
from typing import Any

from sumo_lookahead._scenario.reader import Scenario
from sumo_lookahead._sensing.estimator import Estimator
from sumo_lookahead._sensing.forecast.arrays import MOVING, QUEUED, RELAYED
from sumo_lookahead._sumo.true_traffic import TrueArrival, TrueTraffic

_SAMPLE_S = 5.0
_AHEAD_S = 10.0  # both sides are cut off here, whatever the loops can see
_RANGE_M = 400.0


@dataclass
class _Tally:
    samples: int = 0
    vehicles: int = 0
    queue_error: float = 0.0
    phantoms: float = 0.0
    misses: float = 0.0
    timed: int = 0
    time_error_s: float = 0.0

    def add(self, true: Sequence[TrueArrival], estimated: Sequence[TrueArrival]) -> None:
        """Both are in order of time. The nth true vehicle is paired with the nth estimated one."""
        surplus = sum(share for _, share, *_ in estimated) - len(true)
        self.samples += 1
        self.vehicles += len(true)
        self.phantoms += max(0.0, surplus)
        self.misses += max(0.0, -surplus)
        self.queue_error += abs(_queued(estimated) - _queued(true))
        counts = list(accumulate(share for _, share, *_ in estimated))
        for rank, (true_s, _, _, status, *_) in enumerate(true):
            place = next((n for n, count in enumerate(counts) if count >= rank + 0.5), None)
            if status == MOVING and place is not None:
                self.timed += 1
                self.time_error_s += abs(estimated[place][0] - true_s)


class Accuracy:
    def __init__(self, sumo: Any, scenario: Scenario, estimator: Estimator) -> None:
        network, junctions = scenario.network, scenario.junctions
        self._estimator, self._sample_s = estimator, -inf
        self._truth = TrueTraffic(sumo, junctions, estimator.lines_of, _RANGE_M)
        self._lines: dict[tuple[str, str], list[int]] = defaultdict(list)
        for junction in junctions:
            lines = estimator.lines_of[junction.signal]
            for line, queue in zip(lines, junction.queues, strict=True):
                if not queue.is_crossing:
                    self._lines[junction.signal, network.lanes[queue.lane].edge].append(line)
        self._tallies = {approach: _Tally() for approach in self._lines}

    def step(self, now_s: float) -> None:
        """To be called after the estimator's step."""
        if now_s < self._sample_s:
            return
        self._sample_s, truth = now_s + _SAMPLE_S, self._truth.arrivals(now_s)
        forecast = self._estimator.forecast
        counts = forecast.lines.arrivals
        for approach, lines in self._lines.items():
            true = [arrival for line in lines for arrival in truth.get(line, [])]
            estimated = [a for n in lines for a in forecast.arrivals[n, : counts[n]].tolist()]
            self._tallies[approach].add(_near(true, now_s), _near(estimated, now_s))

    def by_approach(self) -> list[dict[str, Any]]:
        """Vehicles and the queue's error are means over time; the rest are for each vehicle."""
        return [
            {
                "signal": signal,
                "approach": edge,
                "vehicles": round(tally.vehicles / tally.samples, 2),
                "queue_error": round(tally.queue_error / tally.samples, 2),
                "time_error_s": round(tally.time_error_s / tally.timed, 2) if tally.timed else None,
                "phantoms": round(tally.phantoms / tally.vehicles, 3) if tally.vehicles else None,
                "misses": round(tally.misses / tally.vehicles, 3) if tally.vehicles else None,
            }
            for (signal, edge), tally in self._tallies.items()
        ]


def _near(arrivals: Sequence[TrueArrival], now_s: float) -> list[TrueArrival]:
    return sorted(a for a in arrivals if a[0] <= now_s + _AHEAD_S and a[3] != RELAYED)


def _queued(arrivals: Sequence[TrueArrival]) -> float:
    return sum(share for _, share, _, status, *_ in arrivals if status == QUEUED)
