"""All the controlled signals of a scenario, over one estimator."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache
from math import floor, inf

from sumo_lookahead._control.arrays import DECISION_S
from sumo_lookahead._control.aspects import note_state, withdraw_plan
from sumo_lookahead._control.effort import Effort
from sumo_lookahead._control.judging.judge import Surroundings
from sumo_lookahead._control.planner import Planner
from sumo_lookahead._control.planning.trees import Trees
from sumo_lookahead._control.safety.sequencer import Sequencer
from sumo_lookahead._control.tuning import Tuning
from sumo_lookahead._model.junction import Junction
from sumo_lookahead._model.settings import Settings
from sumo_lookahead._model.views import Arrival
from sumo_lookahead._sensing.estimator import Estimator


class NetworkControl:
    def __init__(
        self,
        junctions: Sequence[Junction],
        estimator: Estimator,
        settings: Settings,
        tuning: Tuning,
        step_s: float,
        surroundings: Mapping[str, Surroundings],
        favours: Mapping[str, Mapping[int, float]],
    ) -> None:
        """A signal that has `surroundings` judges its plans in a model of the traffic.

        `favours` are factors on the delay, by signal and link.
        """
        self._surroundings, self._favours = surroundings, favours
        self._estimator, self._settings, self._step_s = estimator, settings, step_s
        self._tuning, self._trees, self._decided_s = tuning, Trees(), -inf
        self._planner_for = cache(self._new_planner)  # what it learnt holds when a program returns
        self._models = {(j.signal, j.program): j for j in junctions}
        self._shown: dict[str, str] = {}  # the latest state of those that something else sets
        self.effort = Effort()
        self.planners = {j.signal: self._planner_for(j.signal, j.program) for j in junctions}
        self.active: dict[str, Planner] = {}
        self.leaving: set[str] = set()  # active, but waiting for a safe moment to change program

    def take_over(self, junction: Junction, state: str, now_s: float) -> None:
        """Carries on from any state, with the stages and times of that junction's program."""
        name = junction.signal
        self._models[name, junction.program] = junction
        planner = self.active[name] = self.planners[name] = self._planner_for(
            name, junction.program
        )
        self._shown.pop(name, None)
        planner.sequencer.take_over(state, now_s)
        planner.start(now_s)

    def drop(self, name: str) -> None:
        self.active.pop(name, None)
        self.leaving.discard(name)

    def note_shown(self, name: str, state: str, now_s: float) -> None:
        """Tells the estimator who has green at a signal that something else sets."""
        if self._shown.get(name) != state:
            self._shown[name], planner = state, self.planners[name]
            note_state(planner.scene.aspects, planner.sequencer.junction, state, now_s)

    def is_due(self, now_s: float) -> bool:
        """True at the first step of each simulated second."""
        return floor(now_s / DECISION_S + 1e-6) * DECISION_S > self._decided_s + 1e-6

    def decide(self, now_s: float) -> None:
        self._decided_s = now_s
        for planner in self.active.values():
            if planner.judge:
                planner.judge.watch(now_s)
        for name, planner in self.active.items():
            if name in self.leaving:
                planner.wait(now_s)
                withdraw_plan(planner.scene.aspects)
            else:
                planner.decide(now_s, self.effort)

    def follow(self, choose: Callable[[str, float], int], now_s: float) -> None:
        """In place of `decide`: heads for the stages that somebody else wants."""
        self._decided_s = now_s
        for name, planner in self.active.items():
            if name in self.leaving:
                planner.wait(now_s)
            else:
                planner.follow(choose(name, now_s), now_s, self.effort)

    def estimate(self, name: str) -> dict[str, list[Arrival]]:
        return {lane: self._estimator.arrivals(line) for lane, line in self._lines(name)}

    def queued(self, name: str) -> dict[str, float]:
        """The vehicles that the estimator takes to be queued on each of a signal's lanes."""
        return {lane: self._estimator.queued(line) for lane, line in self._lines(name)}

    def states_due(self, now_s: float) -> Iterator[tuple[str, str]]:
        for name, planner in self.active.items():
            if state := planner.sequencer.advance(now_s):
                yield name, state

    def _lines(self, name: str) -> Iterator[tuple[str, int]]:
        queues = self.planners[name].sequencer.junction.queues
        return zip((queue.lane for queue in queues), self._estimator.lines_of[name], strict=True)

    def _new_planner(self, name: str, program: str) -> Planner:
        junction, settings = self._models[name, program], self._settings.of(name)
        if settings.lead_lag and name in self._surroundings and not settings.fixed_order:
            junction = junction.with_lead_lags()  # it takes the model to tell when they pay
        sequencer = Sequencer(junction, self._step_s)
        shared = self._estimator, settings, self._tuning, self._trees
        return Planner(
            sequencer, *shared, self._surroundings.get(name), self._favours.get(name, {})
        )
