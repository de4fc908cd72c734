"""All the controlled signals of a scenario, over one estimator."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import floor, inf

from sumo_lookahead._control.arrays import DECISION_S
from sumo_lookahead._control.effort import Effort
from sumo_lookahead._control.pair import PairPlanner
from sumo_lookahead._control.planner import Planner
from sumo_lookahead._control.sequencer import Sequencer
from sumo_lookahead._control.trees import Trees
from sumo_lookahead._model.junction import Junction
from sumo_lookahead._model.settings import Settings
from sumo_lookahead._sensing.couplings import close_pairs
from sumo_lookahead._sensing.estimator import Estimator


@dataclass
class Signal:
    junction: Junction
    sequencer: Sequencer
    planner: Planner
    is_leaving: bool = False  # it only waits for a safe moment to go back to its program


def joint_pairs(estimator: Estimator, settings: Settings) -> list[tuple[str, str]]:
    """The signals that are planned as one. That needs one objective and one strategy."""

    def aims(signal: str) -> tuple[str, str]:
        return settings.of(signal).objective, settings.of(signal).strategy

    alike = [c for c in estimator.couplings if aims(c.upstream) == aims(c.downstream)]
    return close_pairs(alike, estimator.tuning) if settings.coupling else []


class NetworkControl:
    def __init__(
        self, junctions: Sequence[Junction], estimator: Estimator, settings: Settings, step_s: float
    ) -> None:
        self.effort = Effort()
        self.signals: dict[str, Signal] = {}
        self.active: dict[str, Signal] = {}
        self._decided_s = -inf
        trees = Trees()
        for junction in junctions:
            sequencer = Sequencer(junction, step_s)
            planner = Planner(
                junction,
                sequencer,
                estimator.forecast,
                estimator.lines_of[junction.signal].start,
                settings.of(junction.signal),
                estimator.tuning,
                trees,
            )
            self.signals[junction.signal] = Signal(junction, sequencer, planner)
        between = defaultdict(list)
        for coupling in estimator.couplings:
            between[frozenset((coupling.upstream, coupling.downstream))].append(coupling)
        self.pairs = {
            pair: PairPlanner(
                [self.signals[name].planner for name in pair], between[frozenset(pair)], estimator
            )
            for pair in joint_pairs(estimator, settings)
        }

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
            signal.planner.guard(now_s)
        alone = {name: s.planner for name, s in self.active.items() if not s.is_leaving}
        for (one, other), pair in self.pairs.items():
            if pair.review(may_join=one in alone and other in alone):
                pair.decide(now_s, self.effort)
                del alone[one], alone[other]
        for planner in alone.values():
            planner.decide(now_s, self.effort)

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
