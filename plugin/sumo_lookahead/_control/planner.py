"""Decides, once a second, which stage one signal should show."""

from collections.abc import Iterator
from math import inf
from time import perf_counter

import numpy as np

from sumo_lookahead._control import decision_step
from sumo_lookahead._control.arrays import DECISION_S
from sumo_lookahead._control.decision_step import (
    DECISION,
    FOLLOW,
    FOLLOW_FAIRLY,
    PLAN,
    REASONS,
    WATCH,
)
from sumo_lookahead._control.effort import Effort
from sumo_lookahead._control.planning.crossings import Crossings
from sumo_lookahead._control.planning.longest_wait import MAY_WALK
from sumo_lookahead._control.planning.order import allowed_successors
from sumo_lookahead._control.planning.posing import blank_task
from sumo_lookahead._control.planning.trees import Trees
from sumo_lookahead._control.planning.weights import Weights
from sumo_lookahead._control.safety.clearing import most_held_s
from sumo_lookahead._control.safety.sequencer import Sequencer
from sumo_lookahead._control.scene import new_scene, start_afresh
from sumo_lookahead._jit import compiled, records
from sumo_lookahead._model.settings import SignalSettings
from sumo_lookahead._model.views import PlannedStage, Reason
from sumo_lookahead._sensing.estimator import Estimator

_step = compiled(decision_step.step)
_EXTRA_RED_MEMORY_S = 200.0


class Planner:
    def __init__(
        self,
        sequencer: Sequencer,
        estimator: Estimator,
        settings: SignalSettings,
        weights: Weights,
        trees: Trees,
    ) -> None:
        self.sequencer, self.scene = sequencer, new_scene(sequencer, estimator, settings, weights)
        successors = allowed_successors(sequencer, is_fixed=settings.fixed_order)
        self._task = blank_task(sequencer, successors, settings)
        self._tree, self._decision = trees.tree_for(self._task), records(1, DECISION)
        self._outcome = self._decision.view(np.ndarray)  # quicker to read than records
        self._crossings = Crossings(sequencer, self.scene, weights)
        self._delays_s = self._task.stages.delay_s  # of a change to each, beyond its intergreen
        self._steps = self._tree.plan.view(np.ndarray)
        self._most_held_s = most_held_s(sequencer.junction)
        self._usual_extra_red_s = 0.0  # the most of late, which the longest wait allows for
        self._planned_s, self._planned_steps = 0.0, 0
        self.reason = Reason.PLAN  # for the latest change

    def start(self, now_s: float) -> None:
        start_afresh(self.scene, now_s)
        self._usual_extra_red_s, self.reason = 0.0, Reason.PLAN
        self._planned_steps, self._decision["rests_since_s"] = 0, -inf
        self._crossings.note(now_s)

    def watch(self, now_s: float) -> None:
        """While the stage may not end there is nothing to decide, but still something to learn.

        The cross traffic waits for a vehicle that is still inside the junction.
        """
        sequencer = self.sequencer
        if self._run(WATCH, 0, now_s) and sequencer.extra_red_s + DECISION_S <= self._most_held_s:
            sequencer.prolong_red(now_s, DECISION_S)

    def decide(self, now_s: float, effort: Effort) -> None:
        sequencer, steps, leave = self.sequencer, 0, MAY_WALK
        if sequencer.is_free(now_s):
            began_s = perf_counter()
            self._run(PLAN, 0, now_s)
            stage, reason, red_s, steps, nodes, was_searched, is_optimal, leave, _ = (
                self._outcome.item()
            )
            is_overdue = REASONS[reason] is Reason.LONGEST_WAIT
            is_overruled = is_overdue or REASONS[reason] is Reason.TURNERS
            self._planned_s, self._planned_steps = now_s, (steps := 0 if is_overruled else steps)
            # While the change would be held up, the next plan may still differ.
            if stage != sequencer.stage and (is_overruled or not self._delays_s[stage]):
                self._request(stage, reason, red_s, now_s)
                steps, leave = 0, MAY_WALK
            time_s = perf_counter() - began_s
            effort.add(nodes, bool(was_searched), bool(is_optimal), is_overdue, time_s)
        else:
            self.watch(now_s)
        if self._crossings:
            self._crossings.serve(self._steps[:steps].tolist(), leave, now_s)

    def follow(self, wish: int, now_s: float, *, is_fair: bool) -> None:
        """Heads for a stage that somebody else wants, within the order and the longest wait."""
        sequencer, leave = self.sequencer, MAY_WALK
        if sequencer.is_free(now_s):
            self._run(FOLLOW_FAIRLY if is_fair else FOLLOW, wish, now_s)
            stage, reason, *_, leave, _ = self._outcome.item()
            leave = leave if stage == sequencer.stage else MAY_WALK
            self._request(stage, reason, 0.0, now_s)
        else:
            self._run(WATCH, 0, now_s)
        if self._crossings:
            self._crossings.serve([(sequencer.stage, inf)] * sequencer.is_free(now_s), leave, now_s)

    def planned(self) -> Iterator[tuple[int, float, float]]:
        """The latest plan's stages with start and end, from the one being shown or changed to."""
        stages, sequencer = self.sequencer.junction.stages, self.sequencer
        stage, start_s = sequencer.stage, sequencer.start_s
        if not self._planned_steps:
            yield stage, start_s, sequencer.earliest_end_s
            return
        steps = self._steps[: self._planned_steps].tolist()
        end_s = None
        for following, planned_end_s in steps[steps[0][0] != stage :]:
            if end_s is not None:
                start_s = end_s + sequencer.intergreen_s(stage, following)
            stage = following
            end_s = max(self._planned_s + planned_end_s, start_s + stages[stage].min_green_s)
            yield stage, start_s, end_s

    def plan(self) -> Iterator[PlannedStage]:
        stages = self.sequencer.junction.stages
        return (PlannedStage(stages[n].state, *times_s) for n, *times_s in self.planned())

    def _run(self, mode: int, wish: int, now_s: float) -> bool:
        sequencer = self.sequencer
        if mode != WATCH:
            self._delays_s[:] = sequencer.delays_s(now_s)
            fading = 1 - DECISION_S / _EXTRA_RED_MEMORY_S
            self._usual_extra_red_s = max(fading * self._usual_extra_red_s, sequencer.extra_red_s)
        order = mode, sequencer.stage, wish
        times_s = sequencer.start_s, now_s, DECISION_S + self._usual_extra_red_s
        return _step(self.scene, self._task, self._tree, self._decision, order, times_s)

    def _request(self, stage: int, reason: int, red_s: float, now_s: float) -> None:
        if self.sequencer.request(stage, now_s, red_s):
            self.reason = REASONS[reason]
