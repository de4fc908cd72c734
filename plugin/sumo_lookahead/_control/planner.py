"""Decides, once a second, which stage one signal should show."""

from collections.abc import Iterator, Sequence
from math import inf
from time import perf_counter

import numpy as np

from sumo_lookahead._control.arrays import DECISION_S
from sumo_lookahead._control.clearing import hold_red, most_held_s
from sumo_lookahead._control.crossings import Crossings
from sumo_lookahead._control.cycle import conclude, observe, prepare
from sumo_lookahead._control.effort import Effort
from sumo_lookahead._control.order import allowed_successors
from sumo_lookahead._control.sequencer import Sequencer
from sumo_lookahead._control.site import new_site
from sumo_lookahead._control.trees import Trees
from sumo_lookahead._jit import boxed, compiled
from sumo_lookahead._model.settings import Objective, SignalSettings, Strategy
from sumo_lookahead._model.tuning import Tuning
from sumo_lookahead._model.views import PlannedStage, Reason
from sumo_lookahead._sensing.arrays import ARRIVALS_PER_QUEUE, Forecast
from sumo_lookahead._solver.arrays import Task, new_task
from sumo_lookahead._solver.search import compiled_search

_observe, _prepare, _conclude = compiled(observe), compiled(prepare), compiled(conclude)
_hold_red = compiled(hold_red)


class Planner:
    def __init__(
        self,
        sequencer: Sequencer,
        forecast: Forecast,
        first_line: int,
        settings: SignalSettings,
        tuning: Tuning,
        trees: Trees,
    ) -> None:
        junction, self.sequencer = sequencer.junction, sequencer
        self._forecast, self._constants = forecast, boxed(tuning)
        self.site = new_site(junction, first_line, settings, tuning)
        self._successors = allowed_successors(sequencer, is_fixed=settings.fixed_order)
        self.task = _new_task(sequencer, self._successors, settings, tuning)
        self._crossings = Crossings(sequencer, self.site, forecast)
        self._delays_s = self.task.stages.delay_s  # of a change to each, beyond its intergreen
        self.delay_s = 0.0  # the least of them
        self._tree = trees.tree_for(self.task)
        self._most_held_s = most_held_s(junction, tuning)
        self.steps = self._tree.plan
        self.reason = Reason.PLAN  # for the latest change
        self._planned_s, self._planned_steps = 0.0, 0
        self._rests_since_s: float | None = None  # the start of a stage kept for empty roads

    def start(self, now_s: float) -> None:
        self.site.needs.met_s = now_s
        self._planned_steps, self._rests_since_s = 0, None
        self._crossings.note()

    def observe(self, now_s: float) -> None:
        stage, start_s = self.sequencer.stage, self.sequencer.start_s
        _observe(self._constants, self.site, self._forecast, stage, start_s, now_s)

    def decide(self, now_s: float, effort: Effort) -> None:
        """While the stage may not end there is nothing to decide, but still something to learn."""
        sequencer = self.sequencer
        if not sequencer.is_free(now_s):
            self.observe(now_s)
            self._serve_crossings(now_s)
            return
        began_s = perf_counter()
        is_empty = not self.pose(now_s) and not self.delay_s
        if is_empty and self._rests_since_s == sequencer.start_s:  # the last plan still holds
            wish, steps, nodes, is_optimal = sequencer.stage, self._planned_steps, 0, True
        else:
            wish, steps, nodes, is_optimal = compiled_search(self.task, self._tree)
        self._rests_since_s = sequencer.start_s if is_empty else None
        is_overruled = self.carry_out(wish, steps, now_s)
        time_s = perf_counter() - began_s
        effort.add(nodes=nodes, is_optimal=is_optimal, is_overruled=is_overruled, time_s=time_s)

    def guard(self, now_s: float) -> None:
        """Keeps the cross traffic waiting for a vehicle that is still inside the junction."""
        sequencer, lines = self.sequencer, self._forecast.lines
        if (
            sequencer.opens_within(now_s, DECISION_S)
            and sequencer.extra_red_s + DECISION_S <= self._most_held_s
            and _hold_red(self.site, lines, sequencer.stage, now_s)
        ):
            sequencer.prolong_red(now_s, DECISION_S)

    def pose(self, now_s: float) -> bool:
        """Returns whether anybody is expected."""
        stage, start_s = self.sequencer.stage, self.sequencer.start_s
        self._delays_s[:] = delays_s = self.sequencer.delays_s(now_s)
        self.delay_s = min(delays_s[after] for after in self._successors[stage])
        posed = self._constants, self.site, self._forecast, self.task
        return _prepare(*posed, stage, start_s, self.delay_s, now_s)

    def carry_out(self, wish: int, steps: int, now_s: float) -> bool:
        """Begins the plan in `self.steps`, unless the longest wait overrules it. True if so."""
        fair, extra_red_s = _conclude(
            self._constants,
            self.site,
            self._forecast.lines,
            self.task,
            self.steps,
            steps,
            wish,
            now_s,
        )
        self._planned_s, self._planned_steps = now_s, steps if fair == wish else 0
        if fair != wish or not self._delays_s[fair]:  # otherwise the next plan may still differ
            before = self.sequencer.stage
            if self.sequencer.request(fair, now_s, extra_red_s):
                own = self._reason_for(before, fair, now_s)
                self.reason = own if fair == wish else Reason.LONGEST_WAIT
        self._serve_crossings(now_s)
        return fair != wish

    def _serve_crossings(self, now_s: float) -> None:
        if self._crossings:
            steps = self._planned_steps if self.sequencer.is_free(now_s) else 0
            self._crossings.serve(self.steps[:steps].tolist(), now_s)

    def planned(self) -> Iterator[tuple[int, float, float]]:
        """The latest plan's stages with start and end, from the one being shown or changed to."""
        stages, sequencer = self.sequencer.junction.stages, self.sequencer
        stage, start_s = sequencer.stage, sequencer.start_s
        if not self._planned_steps:
            yield stage, start_s, sequencer.earliest_end_s
            return
        steps = self.steps[: self._planned_steps].tolist()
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

    def _reason_for(self, before: int, after: int, now_s: float) -> Reason:
        paces, task = self.task.service.pace, self.task
        is_listed = np.arange(task.customers.shape[1]) < task.queues.length[:, None]
        has_transit = (task.customers.is_heavy & is_listed).any(axis=1)
        if (has_transit & (paces[after] > 0) & (paces[before] == 0)).any():
            return Reason.PRIORITY
        is_blocked = (self.site.lanes.blocked_until_s > now_s) & (paces[before] > 0)
        return Reason.BLOCKED_EXIT if is_blocked.any() else Reason.PLAN


def _new_task(
    sequencer: Sequencer,
    successors: Sequence[Sequence[int]],
    settings: SignalSettings,
    tuning: Tuning,
) -> Task:
    junction = sequencer.junction
    stages = junction.stages
    intergreen_s = np.full((len(stages), len(stages)), inf)
    for before, allowed in enumerate(successors):
        for after in allowed:
            intergreen_s[before, after] = sequencer.intergreen_s(before, after)
    places = ARRIVALS_PER_QUEUE + tuning.unseen_slots
    min_green_s = [max(stage.min_green_s, DECISION_S) for stage in stages]
    task = new_task(len(junction.queues), places, min_green_s, intergreen_s)
    # A vehicle's `clear_s` stays 0: the green may end as it crosses, with amber still to come.
    setup = task.setup
    setup.throughput = settings.objective is Objective.THROUGHPUT
    setup.exhaustive = settings.strategy is Strategy.EXHAUSTIVE
    setup.grid_s, setup.braking_s, setup.budget = DECISION_S, tuning.braking_s, settings.budget
    setup.use_bound = setup.use_shared = setup.use_crossing = setup.use_skew = True
    return task
