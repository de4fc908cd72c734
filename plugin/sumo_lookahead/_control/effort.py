"""Counts what the solver and the rules did, in constant memory."""

from collections import Counter
from dataclasses import dataclass, field
from itertools import accumulate

from sumo_lookahead._model.views import Reason

_LONG_GREEN_S = 60.0  # between two such greens, a later change would save next to nothing


@dataclass
class Effort:
    decisions: int = 0
    within_budget: int = 0
    searches: int = 0  # none is needed while the roads stay empty
    overrules: Counter[Reason] = field(default_factory=Counter)  # decisions, by rule
    nodes: int = 0
    _microseconds: Counter[int] = field(default_factory=Counter)

    def add_overrule(self, rule: Reason | None) -> None:
        if rule:
            self.overrules[rule] += 1

    def add_search(self, nodes: int, was_searched: bool, is_optimal: bool, time_s: float) -> None:
        self.decisions += 1
        self.within_budget += is_optimal
        self.searches += was_searched
        self.nodes += nodes
        self._microseconds[round(time_s * 1e6)] += 1

    def time_ms(self, quantile: float) -> float:
        times = sorted(self._microseconds)
        totals = accumulate(self._microseconds[time] for time in times)
        reached = (t for t, n in zip(times, totals, strict=True) if n >= quantile * self.decisions)
        return next(reached, 0) / 1000


@dataclass
class ChangeCount:
    """Of one signal."""

    total: int = 0
    too_early: int = 0  # the longest wait forced them, and so cost delay
    _was_long: bool = False

    def add(self, reason: Reason, green_s: float) -> None:
        is_long = green_s > _LONG_GREEN_S
        self.total += 1
        self.too_early += reason is Reason.LONGEST_WAIT and not (is_long and self._was_long)
        self._was_long = is_long
