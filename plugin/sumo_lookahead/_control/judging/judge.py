"""One signal's model of the traffic, which may overrule the search."""

from math import inf
from typing import NamedTuple

import numpy as np

from sumo_lookahead._control.arrays import Scene
from sumo_lookahead._control.judging import laying_out
from sumo_lookahead._control.judging.pricing import better_stage
from sumo_lookahead._control.judging.second_lines import safe_stage
from sumo_lookahead._control.judging.watching import Street, watch
from sumo_lookahead._control.safety.sequencer import Sequencer
from sumo_lookahead._jit import compiled
from sumo_lookahead._model.junction import freedom
from sumo_lookahead._model.views import Prices
from sumo_lookahead._sensing.estimator import Estimator
from sumo_lookahead._sensing.vehicles.arrays import Loops
from sumo_lookahead._sensing.vehicles.spots import new_estimate
from sumo_lookahead._solver.arrays import Task
from sumo_lookahead._traffic.arrays import NONE, Sightings
from sumo_lookahead._traffic.roads import Cutout
from sumo_lookahead._traffic.sightings import note_plans

_better_stage, _safe_stage = compiled(better_stage), compiled(safe_stage)
_watch, _note_plans = compiled(watch), compiled(note_plans)


class Surroundings(NamedTuple):
    cutout: Cutout
    true_sightings: Sightings | None = None  # in place of the estimate from loops


class Judge:
    def __init__(
        self,
        around: Surroundings,
        estimator: Estimator,
        sequencer: Sequencer,
        scene: Scene,
        task: Task,
    ) -> None:
        self._sequencer, self._scene, roads = sequencer, scene, around.cutout.roads
        self.model = laying_out.new_model(roads, around.true_sightings, sequencer, scene, task)
        shown, crossings = laying_out.new_links(sequencer.junction), self.model.table.crossings
        self._street = Street(shown, crossings, scene.outlooks)
        self._loops = Loops(estimator.graph, estimator.traffic, estimator.aspects)
        self.estimate = None
        if not around.true_sightings:
            self.estimate = new_estimate(around.cutout, estimator, len(shown), scene.class_weights)
        self._has_second_lines = bool((roads.segments.second_link != NONE).any())
        self._freedoms, self._state = shown.freedom, ""
        self._delays_s, self._judged_s = np.zeros(len(sequencer.junction.stages)), -inf
        self.has_say = True

    def watch(self, now_s: float) -> None:
        """Once a second, before any signal decides."""
        if self._state != self._sequencer.shown:
            self._state = self._sequencer.shown
            self._freedoms[:] = list(map(freedom, self._state))
        roads, logic, sightings = self.model[:3]
        if self.estimate:
            own = self.estimate, self._street, now_s
            self.has_say = _watch(self._loops, roads, logic, sightings, *own)
        else:
            _note_plans(roads, sightings, self._loops.aspects, now_s)

    def safe_stage(self, wish: int) -> int:
        """The wish, unless it would shut turners in at their second stop line."""
        if not self._has_second_lines:
            return wish
        roads, logic, sightings = self.model[:3]
        return _safe_stage(roads, logic, sightings, self._sequencer.stage, wish)

    def better_stage(self, wish: int, now_s: float) -> int:
        """The wish, unless another stage is clearly better to head for."""
        sequencer, self._judged_s = self._sequencer, now_s
        self._delays_s[:] = sequencer.delays_s(now_s)
        stages, times_s = (sequencer.stage, wish), (sequencer.start_s, now_s)
        return _better_stage(self.model, self._scene, self._delays_s, stages, times_s)

    def prices(self, chosen: int, time_s: float) -> Prices | None:
        """Of the decision at that time, if it was the latest that was played out.

        A move that was dropped keeps the distance from the chosen one that it had by then.
        """
        table, junction = self.model.table, self._sequencer.junction
        if self._judged_s != time_s or table.costs[chosen, 0] == inf:
            return None
        played = np.ma.masked_invalid(table.costs)
        costs_s = (played[chosen].mean() + (played - played[chosen]).mean(axis=1)).filled(inf)
        held, moves = int(table.phase[0].stage), list(range(len(junction.stages)))
        moves[held] = len(moves) + int(costs_s[len(moves) :].argmin())
        spared_s = table.losses_s[moves[held], 0] - table.losses_s[chosen, 0]
        most_s, lane = max((spared_s[list(own.links)].sum(), own.lane) for own in junction.queues)
        by_stage = [round(cost_s) if cost_s < inf else None for cost_s in costs_s[moves].tolist()]
        return Prices(held, by_stage, lane if most_s > 0 else None)
