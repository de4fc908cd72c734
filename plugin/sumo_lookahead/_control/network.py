"""All the controlled signals of a scenario, over one estimator."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import floor, inf

from sumo_lookahead._control.arrays import DECISION_S
from sumo_lookahead._control.effort import Effort
from sumo_lookahead._control.planner import Planner
from sumo_lookahead._control.sequencer import Sequencer
from sumo_lookahead._model.junction import Junction
from sumo_lookahead._model.settings import Settings
from sumo_lookahead._sensing.estimator import Estimator


@dataclass
class Signal:
    junction: Junction
    sequencer: Sequencer
    planner: Planner
    is_leaving: bool = False  # it only waits for a safe moment to go back to its program


class NetworkControl:
    def __init__(
        self, junctions: Sequence[Junction], estimator: Estimator, settings: Settings, step_s: float
    ) -> None:
        self.effort = Effort()
        self.signals: dict[str, Signal] = {}
        self.active: dict[str, Signal] = {}
        self._decided_s = -inf
        for junction in junctions:
            sequencer = Sequencer(junction, step_s)
            planner = Planner(
                junction,
                sequencer,
                estimator.forecast,
                estimator.lines_of[junction.signal].start,
                settings.of(junction.signal),
                estimator.tuning,
            )
            self.signals[junction.signal] = Signal(junction, sequencer, planner)

    def take_over(self, name: str, stage: int, now_s: float) -> None:
        signal = self.active[name] = self.signals[name]
        signal.is_leaving = False
        signal.sequencer.take_over(stage, now_s)
        signal.planner.start(now_s)

    def is_due(self, now_s: float) -> bool:
        """True at the first step of each simulated second."""
        return floor(now_s / DECISION_S + 1e-6) * DECISION_S > self._decided_s + 1e-6

    def decide(self, now_s: float) -> None:
        self._decided_s = now_s
        for signal in self.active.values():
            if not signal.is_leaving:
                signal.planner.decide(now_s, self.effort)

    def states_due(self, now_s: float) -> Iterator[tuple[str, str]]:
        for name, signal in self.active.items():
            if state := signal.sequencer.advance(now_s):
                yield name, state

    def hand_back(self, now_s: float) -> list[Signal]:
        """Lets go of the leaving signals whose program can safely carry on now."""
        ready = [s for s in self.active.values() if s.is_leaving and s.sequencer.is_settled(now_s)]
        for signal in ready:
            del self.active[signal.junction.signal]
        return ready
