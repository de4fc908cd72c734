"""Prices holding the stage, and each change, by playing them out."""

from collections.abc import Sequence
from math import inf, sqrt

import numpy as np

from sumo_lookahead._control.arrays import Scene
from sumo_lookahead._control.judging import laying_out
from sumo_lookahead._control.safety.sequencer import Sequencer
from sumo_lookahead._jit import Floats, compiled, records
from sumo_lookahead._model.views import Prices
from sumo_lookahead._solver.arrays import Task
from sumo_lookahead._traffic.arrays import MOVE, PHASE
from sumo_lookahead._traffic.play_outs import Table, play_all
from sumo_lookahead._traffic.sightings import SAMPLES, Sightings

_play_all = compiled(play_all)
_HOLDS_S = (3.0, 9.0, 18.0)
# A move is dropped after the first samples if it is dearer than the best by this much in each.
_FIRST_SAMPLES, _HOPELESS = 2, 1.06
# The best of several noisy prices looks better than it is, so it must win clearly.
_STANDARD_ERRORS, _LEAST_GAIN_S = 2.0, 5.0


class Judge:
    """Its moves are the change to each stage, and then the holds."""

    def __init__(
        self, sightings: Sightings, sequencer: Sequencer, scene: Scene, task: Task
    ) -> None:
        self._sightings, self._sequencer, self._scene = sightings, sequencer, scene
        junction, roads = sequencer.junction, sightings.roads
        self._logic = laying_out.new_logic(sequencer, scene, task, roads)
        self._crossings = np.flatnonzero(scene.lanes.is_crossing & scene.lanes.is_served)
        links = laying_out.new_links(junction)
        crossings = laying_out.new_crossings(junction, scene, self._crossings)
        self._traffic = laying_out.room_to_play(roads, links, crossings)
        shape = len(junction.stages) + len(_HOLDS_S), SAMPLES
        results = np.zeros(shape), np.zeros((*shape, len(links)))
        self._table = Table(records(shape[0], MOVE), records(1, PHASE), links, crossings, *results)
        self._judged: list[int] = []  # by stage, the move that stands for it
        self._held = 0  # the stage that was showing

    def judge(self, now_s: float) -> None:
        """Tells the scene, for each stage that might be wished for, of a clearly better one."""
        stages, self._held = np.arange(len(self._scene.bettered)), self._sequencer.stage
        self._scene.bettered[:], self._judged = stages, []
        if not len(self._sightings.present):
            return
        self._describe(now_s)
        costs = self._play(self._sequencer.delays_s(now_s))
        self._judged = stages.tolist()
        self._judged[self._held] = len(stages) + int(costs[len(stages) :].sum(axis=1).argmin())
        costs = costs[self._judged]
        best, allowed = costs.sum(axis=1).argmin(), np.flatnonzero(costs[:, 0] < inf)
        gains = costs[allowed] - costs[best]
        doubt = _STANDARD_ERRORS * gains.std(axis=1, ddof=1) / sqrt(SAMPLES) + _LEAST_GAIN_S
        self._scene.bettered[allowed[gains.mean(axis=1) > doubt]] = best

    def prices(self, chosen: int) -> Prices | None:
        """Of the latest decision, with the lane that the chosen stage spares most."""
        if not self._judged:
            return None
        costs = self._table.costs[self._judged].mean(axis=1)
        losses_s = self._table.losses_s[self._judged, :_FIRST_SAMPLES].sum(axis=1)
        spared_s, queues = losses_s[self._held] - losses_s[chosen], self._sequencer.junction.queues
        most_s, lane = max((spared_s[list(own.links)].sum(), own.lane) for own in queues)
        by_stage = [round(cost) if cost < inf else None for cost in costs.tolist()]
        return Prices(self._held, by_stage, lane if most_s > 0 else None)

    def _play(self, delays_s: Sequence[float]) -> Floats:
        """A move that was dropped keeps the distance from the best that it had then."""
        table, sightings, stage = self._table, self._sightings, self._held
        moves, costs = table.moves.view(np.ndarray), table.costs
        allowed = (self._logic.intergreen_s[stage] < inf).tolist()
        changes = zip(range(len(allowed)), delays_s, allowed, strict=True)
        moves[:], costs[:] = [*changes, *((stage, hold_s, True) for hold_s in _HOLDS_S)], inf
        model = sightings.roads, self._logic, sightings.draw(), self._traffic, table
        _play_all(*model, (0, _FIRST_SAMPLES))
        first = costs[:, :_FIRST_SAMPLES]
        best = first.min(axis=0)
        is_kept = (first <= best + abs(best) * (_HOPELESS - 1) + _LEAST_GAIN_S).any(axis=1)
        behind, moves["is_played"] = (first - best).mean(axis=1), is_kept
        _play_all(*model, (_FIRST_SAMPLES, SAMPLES))
        costs[~is_kept] = costs[is_kept].min(axis=0) + behind[~is_kept, None]
        return costs

    def _describe(self, now_s: float) -> None:
        table, scene, sequencer = self._table, self._scene, self._sequencer
        table.phase.view(np.ndarray)[0] = (
            0.0,
            self._held,
            self._held,
            sequencer.start_s - now_s,
            0.0,
        )
        # A play-out is too short to see what a lane that never clears does to later traffic.
        urgencies = 1 + scene.flows.uncleared_s / scene.weights[0].uncleared_s
        by_link = table.links.view(np.ndarray)["urgency"]
        for queue, urgency in zip(sequencer.junction.queues, urgencies.tolist(), strict=True):
            by_link[list(queue.links)] = urgency
        if len(self._crossings):
            outlooks, own = scene.outlooks.view(np.ndarray)[self._crossings], table.crossings
            waited_s = np.maximum(0, now_s - scene.wanted_since_s[self._crossings])
            own.per_s = outlooks["walkers_per_s"]
            own.waiting = (outlooks["arrivals"] > 0) * (1 + own.per_s * waited_s)
            own.busy_until_s = outlooks["stepped_off_s"] + own.across_s - now_s
