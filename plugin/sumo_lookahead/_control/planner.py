"""Decides, once a second, which stage one signal should show."""

from dataclasses import dataclass
from math import inf
from time import perf_counter

import numpy as np

from sumo_lookahead._control.fairness import fair_stage, note_demand
from sumo_lookahead._control.learning import learn
from sumo_lookahead._control.posing import pose
from sumo_lookahead._control.sequencer import Sequencer
from sumo_lookahead._control.site import new_site
from sumo_lookahead._model.junction import Junction
from sumo_lookahead._model.settings import Objective, SignalSettings, Strategy
from sumo_lookahead._model.tuning import Tuning
from sumo_lookahead._sensing.arrays import ARRIVALS_PER_QUEUE, Forecast
from sumo_lookahead._solver.arrays import new_task, new_tree
from sumo_lookahead._solver.search import search

DECISION_S = 1.0


@dataclass
class Effort:
    decisions: int = 0
    optimal: int = 0
    nodes: int = 0
    total_s: float = 0.0


class Planner:
    def __init__(
        self,
        junction: Junction,
        sequencer: Sequencer,
        forecast: Forecast,
        first_line: int,
        settings: SignalSettings,
        tuning: Tuning,
        effort: Effort,
    ) -> None:
        self._sequencer, self._forecast, self._tuning = sequencer, forecast, tuning
        self._effort = effort
        self.site = new_site(junction, first_line, settings, tuning)
        stages = junction.stages
        intergreen_s = np.full((len(stages), len(stages)), inf)
        for before, stage in enumerate(stages):
            for after in stage.successors if settings.fixed_order else range(len(stages)):
                intergreen_s[before, after] = sequencer.intergreen_s(before, after)
        places = ARRIVALS_PER_QUEUE + tuning.unseen_slots
        min_green_s = [max(stage.min_green_s, DECISION_S) for stage in stages]
        self.task = new_task(len(junction.queues), places, min_green_s, intergreen_s)
        setup = self.task.setup
        setup.throughput = settings.objective is Objective.THROUGHPUT
        setup.exhaustive = settings.strategy is Strategy.EXHAUSTIVE
        setup.grid_s, setup.braking_s, setup.budget = DECISION_S, tuning.braking_s, settings.budget
        setup.use_bound = setup.use_shared = setup.use_crossing = setup.use_skew = True
        self.tree = new_tree(self.task)

    def start(self, now_s: float) -> None:
        self.site.needs.met_s = self.site.lanes.closed_s = now_s

    def wish(self, now_s: float) -> int:
        sequencer, stage = self._sequencer, self._sequencer.stage
        learn(self._tuning, self.site, self._forecast.lines, stage, sequencer.start_s, now_s)
        note_demand(self.site, self._forecast, stage, now_s)
        if not sequencer.is_free(now_s):
            return stage
        began = perf_counter()
        pose(self._tuning, self.site, self._forecast, self.task, stage, sequencer.start_s, now_s, now_s)
        search(self.task, self.tree)
        tally, plan = self.tree.tally[0], self.tree.plan
        wish = int(plan[1]["stage"]) if tally["steps"] > 1 and plan[0]["end_s"] <= 0 else stage
        wish = fair_stage(self.site, self.task, stage, wish, now_s)
        self._effort.decisions += 1
        self._effort.optimal += int(tally["is_optimal"])
        self._effort.nodes += int(tally["nodes"])
        self._effort.total_s += perf_counter() - began
        return wish
