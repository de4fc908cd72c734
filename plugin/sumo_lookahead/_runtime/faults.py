"""Spoils the reports of the loops, as equipment in the street does. The controller is not told."""

from collections.abc import Iterator, Sequence
from math import inf
from random import Random

from sumo_lookahead._model.classes import CAR
from sumo_lookahead._model.detectors import Faults
from sumo_lookahead._sumo.loops import Report

_FALSE_WITHIN_S = 60.0  # of the true pulse that it goes with
_FALSE_S, _FALSE_M = 0.6, 5.0  # it looks like a car at town speed


class FaultInjector:
    def __init__(self, faults: Faults, loops: Sequence[int], seed: int, begin_s: float) -> None:
        self._faults, self._seed, self._random = faults, seed, Random(seed)
        self._from_s, self._until_s = begin_s + faults.from_s, begin_s + (faults.until_s or inf)
        dead = round(faults.dead * len(loops))
        chosen = self._random.sample(loops, round((faults.dead + faults.stuck) * len(loops)))
        self.broken = {loop: "dead" if n < dead else "stuck" for n, loop in enumerate(chosen)}
        self._missed: set[tuple[int, float]] = set()  # the visits whose end is still to come
        self._invented = [
            report for loop in chosen[dead:] for report in _pulse(loop, self._from_s, self._until_s)
        ]

    def spoil(self, reports: list[Report], now_s: float) -> list[Report]:
        kept = [report for report in reports if self._survives(report)]
        kept += (report for report in self._invented if report[0] <= now_s)
        self._invented = [report for report in self._invented if now_s < report[0] < inf]
        return list(map(self._coarsened, kept))

    def _coarsened(self, report: Report) -> Report:
        """As a real cabinet gives it. The two reports of one pulse agree."""
        faults, (time_s, (loop, on_s, off_s, length_m, transponder)) = self._faults, report
        if not self._from_s <= on_s < self._until_s:
            return report
        if faults.length:
            error = Random(f"{self._seed} {loop} {on_s}").gauss(0.0, faults.length)
            length_m = 0.0 if faults.length >= 1 else length_m * max(0.2, 1 + error)
        if tick_s := faults.tick_s:
            time_s, on_s, off_s = (t - t % tick_s if t < inf else t for t in (time_s, on_s, off_s))
        return time_s, (loop, on_s, off_s, length_m, transponder)

    def _survives(self, report: Report) -> bool:
        loop, on_s, off_s, *_ = report[1]
        if off_s < inf:
            was_missed = (loop, on_s) in self._missed
            self._missed.discard((loop, on_s))
            return not was_missed
        if not self._from_s <= on_s < self._until_s:
            return True
        if loop not in self.broken and self._random.random() < self._faults.false:
            false_s = on_s + self._random.uniform(2.0, _FALSE_WITHIN_S)
            self._invented += _pulse(loop, false_s, false_s + _FALSE_S)
        if loop in self.broken or self._random.random() < self._faults.miss:
            self._missed.add((loop, on_s))
            return False
        return True


def _pulse(loop: int, on_s: float, off_s: float) -> Iterator[Report]:
    yield on_s, (loop, on_s, inf, _FALSE_M, CAR)
    yield off_s, (loop, on_s, off_s, _FALSE_M, CAR)
