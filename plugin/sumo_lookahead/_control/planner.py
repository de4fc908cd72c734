"""Decides, once a second, which stage one signal should show."""

from collections.abc import Iterator, Mapping
from math import inf
from time import perf_counter
from typing import NamedTuple

import numpy as np

from sumo_lookahead._control import decision_step
from sumo_lookahead._control.arbiter import OVERRULES, PLAY_OUTS, PRE_EMPTION, REQUEST
from sumo_lookahead._control.arrays import DECISION_S
from sumo_lookahead._control.decision_step import DECISION, FOLLOW, MOTIVES, PLAN, REVISE, WAIT
from sumo_lookahead._control.effort import ChangeCount, Effort
from sumo_lookahead._control.judging.judge import Judge, Surroundings
from sumo_lookahead._control.planning.crossings import Crossings
from sumo_lookahead._control.planning.longest_wait import MAY_WALK, MUST_WALK, NO_WALK
from sumo_lookahead._control.planning.order import allowed_successors
from sumo_lookahead._control.planning.posing import blank_task
from sumo_lookahead._control.planning.trees import Trees
from sumo_lookahead._control.safety.clearing import Clearing
from sumo_lookahead._control.safety.sequencer import Sequencer
from sumo_lookahead._control.scene import new_scene, start_afresh
from sumo_lookahead._control.tuning import Tuning
from sumo_lookahead._jit import binder, records
from sumo_lookahead._model.settings import SignalSettings
from sumo_lookahead._model.views import PlannedStage, Prices, Reason
from sumo_lookahead._sensing.estimator import Estimator
from sumo_lookahead._solver.arrays import NONE

_bind_step = binder(decision_step.step)
_EXTRA_RED_MEMORY_S = 200.0


class _Outcome(NamedTuple):
    """The first fields of a DECISION, which are quicker to read from a tuple."""

    stage: int
    wish: int
    proposal: int
    called: int
    motive: int
    blocked: int
    is_doubtful: bool
    is_beyond_sight: bool
    rule: int
    steps: int
    nodes: int
    was_searched: bool
    is_optimal: bool
    walk_leave: int

    @property
    def overruled_by(self) -> Reason | None:
        return None if self.rule == NONE else OVERRULES[self.rule]


class Planner:
    def __init__(
        self,
        sequencer: Sequencer,
        estimator: Estimator,
        settings: SignalSettings,
        tuning: Tuning,
        trees: Trees,
        around: Surroundings | None,
        favours: Mapping[int, float],
    ) -> None:
        self.sequencer = sequencer
        self.scene = new_scene(sequencer, estimator, settings, tuning, favours)
        successors = allowed_successors(sequencer, is_fixed=settings.fixed_order)
        self._task = blank_task(sequencer, successors, settings)
        tree, self._decision = trees.tree_for(self._task), records(1, DECISION)
        self._step = _bind_step(self.scene, self._task, tree, self._decision)
        self._outcome = self._decision.view(np.ndarray)  # quicker to read than records
        self._crossings = Crossings(sequencer, self.scene, tuning.weights)
        self._delays_s = self._task.stages.delay_s  # of a change to each, beyond its intergreen
        self._steps = tree.plan.view(np.ndarray)
        self._clearing = Clearing(sequencer, self.scene)
        self._usual_extra_red_s = 0.0  # the most of late, which the longest wait allows for
        self._planned_s, self._planned_steps = 0.0, 0
        self.judge = around and Judge(around, estimator, sequencer, self.scene, self._task)
        self.reason = Reason.PLAN  # for the latest change
        self._changed_s, self._blocked = inf, NONE  # likewise
        self.changes = ChangeCount()
        self._called = self._outcome["called"]
        self._asked, self._asked_s, self._hold_s = NONE, 0.0, 0.0

    def start(self, now_s: float) -> None:
        start_afresh(self.scene, now_s)
        self._usual_extra_red_s, self.reason, self._changed_s = 0.0, Reason.PLAN, inf
        self._planned_steps, self._decision["rests_since_s"] = 0, -inf
        self._called[0] = self._asked = NONE
        self._crossings.note(now_s)

    def ask(self, stage: int, hold_s: float, now_s: float) -> None:
        """For a stage, to be shown as soon as is safe, and then for at least so long."""
        self._asked, self._asked_s, self._hold_s = stage, now_s, hold_s

    @property
    def called(self) -> int:
        """The stage that an emergency vehicle calls for, or NONE."""
        return int(self._called[0])

    def wait(self, now_s: float) -> None:
        """While the stage may not end there is nothing to decide, but still something to learn.

        The cross traffic waits for a vehicle that is still inside the junction.
        """
        everybody, turners = self._run(WAIT, 0, now_s)
        if everybody or turners:
            self._clearing.hold(now_s, everybody=everybody, turners=turners and self.called == NONE)

    def decide(self, now_s: float, effort: Effort) -> None:
        sequencer, steps, leave = self.sequencer, 0, MAY_WALK
        if sequencer.is_free(now_s):
            began_s = perf_counter()
            outcome = self._revised(self._decide(PLAN, 0, now_s), now_s)
            steps, leave = outcome.steps, outcome.walk_leave
            self._planned_s, self._planned_steps = now_s, steps
            # While the change would be held up, the next plan may still differ.
            is_due = outcome.overruled_by or not self._delays_s[outcome.stage]
            if is_due and self._request(outcome, now_s):
                steps, leave = 0, MAY_WALK
            time_s = perf_counter() - began_s
            effort.add_search(outcome.nodes, outcome.was_searched, outcome.is_optimal, time_s)
            effort.add_overrule(outcome.overruled_by)
        else:
            self.wait(now_s)
        if self._crossings and self.called != NONE and leave != MUST_WALK:
            self._crossings.serve([(self.called, inf)], NO_WALK, now_s)
        elif self._crossings:
            self._crossings.serve(self._steps[:steps].tolist(), leave, now_s)

    def follow(self, wish: int, now_s: float, effort: Effort) -> None:
        """Heads for a stage that somebody else wants, within the order and the rules."""
        sequencer, leave = self.sequencer, MAY_WALK
        if sequencer.is_free(now_s):
            outcome = self._decide(FOLLOW, wish, now_s)
            leave = MAY_WALK if self._request(outcome, now_s) else outcome.walk_leave
            effort.add_overrule(outcome.overruled_by)
        else:
            self.wait(now_s)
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

    def prices(self) -> Prices | None:
        """What the latest change was judged by, until the next decision."""
        prices = self.judge.prices(self.sequencer.stage, self._changed_s) if self.judge else None
        if prices and self._blocked != NONE:
            return prices._replace(blocked=self.sequencer.junction.queues[self._blocked].lane)
        return prices

    def _revised(self, outcome: _Outcome, now_s: float) -> _Outcome:
        if self._asked == self.sequencer.stage:
            shown_s = now_s - max(self.sequencer.start_s, self._asked_s)
            self._asked = self._asked if shown_s < self._hold_s else NONE
        for stage, rule in ((outcome.called, PRE_EMPTION), (self._asked, REQUEST)):
            if stage != NONE:
                return self._decide(REVISE, stage, now_s, rule)
        return self._judged(outcome, now_s)

    def _judged(self, outcome: _Outcome, now_s: float) -> _Outcome:
        """Plays out only where that can matter: before a change, or while no queue moves off."""
        is_change = outcome.proposal != self.sequencer.stage
        if not (self.judge and self.judge.has_say and (is_change or outcome.is_doubtful)):
            return outcome
        better = self.judge.better_stage(outcome.proposal, now_s)
        if better == outcome.proposal or (is_change and outcome.is_beyond_sight):
            return outcome
        return self._decide(REVISE, better, now_s, PLAY_OUTS)

    def _decide(self, mode: int, choice: int, now_s: float, rule: int = NONE) -> _Outcome:
        self._run(mode, choice, now_s, rule)
        return _Outcome._make(self._outcome.item()[: len(_Outcome._fields)])

    def _run(self, mode: int, choice: int, now_s: float, rule: int = NONE) -> tuple[bool, bool]:
        sequencer = self.sequencer
        if mode not in (WAIT, REVISE):
            self._delays_s[:] = sequencer.delays_s(now_s)
            fading = 1 - DECISION_S / _EXTRA_RED_MEMORY_S
            self._usual_extra_red_s = max(fading * self._usual_extra_red_s, sequencer.extra_red_s)
        order = mode, sequencer.stage, choice, rule
        times_s = sequencer.start_s, now_s, DECISION_S + self._usual_extra_red_s
        return self._step(order, times_s)

    def _request(self, outcome: _Outcome, now_s: float) -> bool:
        left, green_s = self.sequencer.stage, now_s - self.sequencer.start_s
        if is_changing := self.sequencer.request(outcome.stage, now_s):
            self._asked = NONE if self._asked == left else self._asked  # it has been cut short
            self.reason = outcome.overruled_by or MOTIVES[outcome.motive]
            self.changes.add(self.reason, green_s)
            self._changed_s, self._blocked = now_s, outcome.blocked
        return is_changing
