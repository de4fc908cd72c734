"""All the controlled signals of a scenario, over one estimator."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from math import floor, inf

from sumo_lookahead._control.arrays import DECISION_S
from sumo_lookahead._control.effort import Effort
from sumo_lookahead._control.pair import PairPlanner
from sumo_lookahead._control.planner import Planner
from sumo_lookahead._control.sequencer import Sequencer
from sumo_lookahead._control.trees import Trees
from sumo_lookahead._model.junction import Junction, freedom
from sumo_lookahead._model.settings import Settings
from sumo_lookahead._sensing.couplings import close_pairs
from sumo_lookahead._sensing.estimator import Estimator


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
        self._estimator, self._settings, self._step_s = estimator, settings, step_s
        self._trees, self._decided_s = Trees(), -inf
        self._planner_for = cache(self._new_planner)  # what it learnt holds when a program returns
        self._models = {(j.signal, j.program): j for j in junctions}
        self.effort = Effort()
        self.planners = {j.signal: self._planner_for(j.signal, j.program) for j in junctions}
        self.active: dict[str, Planner] = {}
        self.leaving: set[str] = set()  # active, but waiting for a safe moment to change program
        self._between = defaultdict(list)
        for coupling in estimator.couplings:
            self._between[frozenset((coupling.upstream, coupling.downstream))].append(coupling)
        self.pairs = {pair: self._new_pair(pair) for pair in joint_pairs(estimator, settings)}

    def take_over(self, junction: Junction, state: str, now_s: float) -> None:
        """Carries on from any state, with the stages and times of that junction's program."""
        name = junction.signal
        self._models[name, junction.program] = junction
        planner = self._planner_for(name, junction.program)
        if planner is not self.planners[name]:
            self.planners[name] = planner
            for pair in [pair for pair in self.pairs if name in pair]:
                self.pairs[pair].review(may_join=False)
                self.pairs[pair] = self._new_pair(pair)
        self.active[name] = planner
        planner.sequencer.take_over(state, now_s)
        planner.start(now_s)

    def drop(self, name: str) -> None:
        self.active.pop(name, None)
        self.leaving.discard(name)

    def watch(self, name: str, state: str, now_s: float) -> None:
        """Tells the estimator who has green at a signal that something else sets."""
        lines, queues = (
            self._estimator.forecast.lines,
            self.planners[name].sequencer.junction.queues,
        )
        for number, queue in zip(self._estimator.lines_of[name], queues, strict=True):
            line, is_open = lines[number], any(freedom(state[k : k + 1]) for k in queue.links)
            since_s = min(line.open_since_s, now_s - DECISION_S) if is_open else inf
            line.open_since_s, line.opens_s, line.closes_s = since_s, since_s, inf

    def is_due(self, now_s: float) -> bool:
        """True at the first step of each simulated second."""
        return floor(now_s / DECISION_S + 1e-6) * DECISION_S > self._decided_s + 1e-6

    def decide(self, now_s: float) -> None:
        self._decided_s = now_s
        alone = {}
        for name, planner in self.active.items():
            planner.guard(now_s)
            if name in self.leaving:
                planner.observe(now_s)
            else:
                alone[name] = planner
        for (one, other), pair in self.pairs.items():
            if pair.review(may_join=one in alone and other in alone):
                pair.decide(now_s, self.effort)
                del alone[one], alone[other]
        for planner in alone.values():
            planner.decide(now_s, self.effort)

    def states_due(self, now_s: float) -> Iterator[tuple[str, str]]:
        for name, planner in self.active.items():
            if state := planner.sequencer.advance(now_s):
                yield name, state

    def _new_planner(self, name: str, program: str) -> Planner:
        estimator = self._estimator
        return Planner(
            Sequencer(self._models[name, program], self._step_s),
            estimator.forecast,
            estimator.lines_of[name].start,
            self._settings.of(name),
            estimator.tuning,
            self._trees,
        )

    def _new_pair(self, pair: tuple[str, str]) -> PairPlanner:
        planners = [self.planners[name] for name in pair]
        return PairPlanner(planners, self._between[frozenset(pair)], self._estimator)
