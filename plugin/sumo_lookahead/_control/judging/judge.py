"""One signal's model of the traffic, which may overrule the search."""

from math import inf
from typing import NamedTuple

import numpy as np

from sumo_lookahead._control.arrays import Scene
from sumo_lookahead._control.judging import laying_out
from sumo_lookahead._control.judging.pricing import better_stage
from sumo_lookahead._control.judging.watching import Street, watch
from sumo_lookahead._control.safety.sequencer import Sequencer
from sumo_lookahead._jit import binder, compiled
from sumo_lookahead._model.junction import freedom
from sumo_lookahead._model.views import Prices
from sumo_lookahead._sensing.estimator import Estimator
from sumo_lookahead._sensing.vehicles.arrays import Loops
from sumo_lookahead._sensing.vehicles.spots import new_estimate
from sumo_lookahead._solver.arrays import Task
from sumo_lookahead._traffic.arrays import Sightings
from sumo_lookahead._traffic.roads import Cutout
from sumo_lookahead._traffic.sightings import note_plans

_bind_better_stage, _bind_watch = binder(better_stage), binder(watch)
_note_plans = compiled(note_plans)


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
        self._sequencer, self._aspects, roads = sequencer, estimator.aspects, around.cutout.roads
        self.model = laying_out.new_model(roads, around.true_sightings, sequencer, scene, task)
        shown, crossings = laying_out.new_links(sequencer.junction), self.model.table.crossings
        self.estimate = None
        if not around.true_sightings:
            self.estimate = new_estimate(around.cutout, estimator, len(shown), scene.class_weights)
            loops = Loops(estimator.graph, estimator.traffic, estimator.aspects)
            street = Street(shown, crossings, scene.outlooks)
            self._watch = _bind_watch(loops, *self.model[:3], self.estimate, street)
        self._freedoms, self._state = shown.freedom, ""
        self._better_stage = _bind_better_stage(self.model, scene, task)
        self._judged_s, self.has_say = -inf, True

    def watch(self, now_s: float) -> None:
        """Once a second, before any signal decides."""
        if self._state != self._sequencer.shown:
            self._state = self._sequencer.shown
            self._freedoms[:] = list(map(freedom, self._state))
        if self.estimate:
            self.has_say = self._watch(now_s)
        else:
            _note_plans(self.model.roads, self.model.sightings, self._aspects, now_s)

    def better_stage(self, wish: int, now_s: float) -> int:
        """The wish, unless another stage is better to head for."""
        sequencer, self._judged_s = self._sequencer, now_s
        return self._better_stage((sequencer.stage, wish), (sequencer.start_s, now_s))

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
