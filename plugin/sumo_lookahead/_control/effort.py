"""Counts what the solver did, in constant memory."""

from collections import Counter
from dataclasses import dataclass, field
from itertools import accumulate


@dataclass
class Effort:
    decisions: int = 0
    within_budget: int = 0
    joint: int = 0  # for two signals at once, by a search that is narrow on purpose
    overruled: int = 0  # by the longest wait
    nodes: int = 0
    _microseconds: Counter[int] = field(default_factory=Counter)

    def add(
        self, *, nodes: int, is_optimal: bool | None, is_overruled: bool, time_s: float
    ) -> None:
        """`is_optimal` is None for a joint decision."""
        self.decisions += 1
        self.within_budget += is_optimal is not False
        self.joint += is_optimal is None
        self.overruled += is_overruled
        self.nodes += nodes
        self._microseconds[round(time_s * 1e6)] += 1

    def time_ms(self, quantile: float) -> float:
        times = sorted(self._microseconds)
        totals = accumulate(self._microseconds[time] for time in times)
        reached = (t for t, n in zip(times, totals, strict=True) if n >= quantile * self.decisions)
        return next(reached, 0) / 1000
