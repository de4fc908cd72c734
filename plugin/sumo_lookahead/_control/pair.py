"""Decides for two closely coupled signals in one search."""

from collections.abc import Sequence
from itertools import accumulate
from math import ceil, inf
from time import perf_counter

import numpy as np

from sumo_lookahead._control.effort import Effort
from sumo_lookahead._control.joining import embed, extract, fullest_road, update_feeds
from sumo_lookahead._control.planner import Planner
from sumo_lookahead._jit import compiled
from sumo_lookahead._model.tuning import Tuning
from sumo_lookahead._sensing.couplings import Coupling
from sumo_lookahead._sensing.estimator import Estimator
from sumo_lookahead._solver.arrays import Task, new_task
from sumo_lookahead._solver.coupled.arrays import TICK_S, Group, new_front, new_group
from sumo_lookahead._solver.coupled.search import NARROW, compiled_joint_search

_embed, _update_feeds, _extract = compiled(embed), compiled(update_feeds), compiled(extract)
_fullest_road = compiled(fullest_road)


class PairPlanner:
    def __init__(
        self, planners: Sequence[Planner], couplings: Sequence[Coupling], estimator: Estimator
    ) -> None:
        """`couplings` are those between the two signals."""
        self._planners, self._estimator = planners, estimator
        tasks = [planner.task for planner in planners]
        self._first_queues = list(accumulate((len(task.queues) for task in tasks), initial=0))
        self._first_stages = list(accumulate((len(task.stages) for task in tasks), initial=0))
        lines = [line for planner in planners for line in planner.site.lanes.line.tolist()]
        couplings = sorted(couplings, key=lambda c: (lines.index(c.feeder), lines.index(c.line)))
        self._lines = np.array(lines, np.int64)
        self._sources = np.array([coupling.source for coupling in couplings], np.int64)
        self._group = _new_group(tasks, lines, couplings, estimator.tuning)
        self._front = new_front(
            self._group,
            road_places=tasks[0].customers.shape[1],
            most_customers=0,
            most_turns=self._group.task.setup[0].budget,
        )
        self._outcome = self._front.outcome.view(np.ndarray)  # quicker to read than records
        self._is_joined = False

    def review(self, *, may_join: bool) -> bool:
        """Whether the two plan as one this second; and settles that for the next.

        While they do, the estimator must not also pass their plans between them.
        """
        was_joined, estimator = self._is_joined, self._estimator
        fill = _fullest_road(self._group, estimator.forecast, self._lines) if may_join else -1.0
        self._is_joined = fill >= estimator.tuning.joint_fill
        if self._is_joined != was_joined:
            estimator.roads.sources.is_joint[self._sources] = self._is_joined
        return was_joined and may_join

    def decide(self, now_s: float, effort: Effort) -> None:
        planners, group, front = self._planners, self._group, self._front
        are_free = [planner.sequencer.is_free(now_s) for planner in planners]
        if not any(are_free):
            for planner in planners:
                planner.decide(now_s, effort)
            return
        began_s, estimator = perf_counter(), self._estimator
        for signal, planner in enumerate(planners):
            planner.pose(now_s)
            first = self._first_queues[signal], self._first_stages[signal]
            bound_s = max(TICK_S, planner.sequencer.earliest_end_s - now_s)
            end_s = planner.delay_s if are_free[signal] else max(bound_s, planner.delay_s)
            _embed(group, planner.site, planner.task, signal, *first, end_s)
        _update_feeds(estimator.constants, group.feeds, estimator.roads.sources, self._sources)
        compiled_joint_search(group, front)
        is_overruled = False
        for signal, planner in enumerate(planners):
            wish, steps = _extract(group, front, signal, self._first_stages[signal], planner.steps)
            is_overruled |= planner.carry_out(wish, steps, now_s) and are_free[signal]
        nodes, time_s = int(self._outcome["turns"][0]), perf_counter() - began_s
        effort.add(nodes=nodes, is_optimal=None, is_overruled=is_overruled, time_s=time_s)


def _new_group(
    tasks: Sequence[Task], lines: Sequence[int], couplings: Sequence[Coupling], tuning: Tuning
) -> Group:
    signal_of = [number for number, task in enumerate(tasks) for _ in task.queues]
    feeds = [(lines.index(c.feeder), lines.index(c.line)) for c in couplings]
    group = new_group(_side_by_side(tasks), len(tasks), signal_of, feeds)
    group.feeds.travel_s = [c.travel_s + tuning.joint_delay_s for c in couplings]
    approaches, scope = group.approaches, group.scope
    approaches.storage, approaches.stop_cost_s = inf, tuning.stop_cost_s
    storages = [coupling.storage for coupling in couplings]
    np.minimum.at(approaches["storage"], group.feeds.target, storages)
    scope.width, scope.horizon_s, scope.is_eager = NARROW, tuning.joint_horizon_s, True
    scope.grace_s, scope.restart_s = tuning.joint_grace_s, tuning.restart_s
    # Enough for every path to try every change at every tick.
    group.task.setup.budget = (
        ceil(tuning.joint_horizon_s / TICK_S) * NARROW * len(group.task.stages)
    )
    return group


def _side_by_side(tasks: Sequence[Task]) -> Task:
    min_green_s = [time_s for task in tasks for time_s in task.stages.min_green_s]
    intergreen_s, first = np.full((len(min_green_s),) * 2, inf), 0
    for task in tasks:
        own = slice(first, first + len(task.stages))
        intergreen_s[own, own], first = task.changes.intergreen_s, own.stop
    queues, places = sum(len(task.queues) for task in tasks), tasks[0].customers.shape[1]
    joint = new_task(queues, places, min_green_s, intergreen_s)
    joint.setup[0] = tasks[0].setup[0]
    return joint
