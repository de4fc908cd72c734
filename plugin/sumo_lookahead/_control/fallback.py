"""A signal with no usable loops goes back to its own program, until one of them reports."""

from collections.abc import Container, Iterable
from dataclasses import dataclass
from math import inf

from sumo_lookahead._sensing.health.loop_health import LoopHealth

_REVIEW_S = 10.0  # of the signals under control; silent ones are reviewed every second


@dataclass
class Fallback:
    signal: str
    since_s: float
    until_s: float | None = None


class Fallbacks:
    def __init__(self, health: LoopHealth, signals: Iterable[str]) -> None:
        self._health, self._signals, self._review_s = health, list(signals), -inf
        self._doubted: set[str] = set()
        self.current: dict[str, Fallback] = {}
        self.history: list[Fallback] = []

    def review(self, now_s: float, controlled: Container[str]) -> None:
        is_due = now_s >= self._review_s
        if is_due:
            self._review_s = now_s + _REVIEW_S
        for name in self._signals if is_due else sorted(self._doubted):
            is_usable = self._health.is_usable(name, now_s)
            (self._doubted.add if self._health.is_doubted(name) else self._doubted.discard)(name)
            if is_usable and name in self.current:
                self.current.pop(name).until_s = now_s
            elif not is_usable and name not in self.current and name in controlled:
                self.current[name] = Fallback(name, now_s)
                self.history.append(self.current[name])

    def forget(self, name: str) -> None:
        """For a signal that is never to be taken over again."""
        self._signals = [signal for signal in self._signals if signal != name]
        self._doubted.discard(name)
        self.current.pop(name, None)
