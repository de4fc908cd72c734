"""Opens each crossing on its button, and closes it in time for the plan."""

from collections.abc import Sequence
from math import inf
from typing import NamedTuple

import numpy as np

from sumo_lookahead._control.arrays import DECISION_S, RED, Scene
from sumo_lookahead._control.planning.longest_wait import MUST_WALK, NO_WALK
from sumo_lookahead._control.planning.walkers import waiting_weight
from sumo_lookahead._control.planning.weights import Weights
from sumo_lookahead._control.safety.sequencer import Sequencer

# With more people than this, the next would come before a crossing had finished clearing.
_BUSY_PER_S = 1 / 50
_USUAL_RED_S = 35.0  # what those who find a crossing closed will wait
_TO_THE_KERB_S = 4.0  # from pressing the button until stepping off
# What a crossing asks of its signal group, where the highest counts
_IDLE, _BUSY, _ENDING, _AWAITED, _CALLED = range(5)


class _Crossing(NamedTuple):
    queue: int
    links: tuple[int, ...]
    groups: frozenset[int]
    stages: frozenset[int]  # that allow it
    walk_s: float
    lead_s: float


class Crossings:
    def __init__(self, sequencer: Sequencer, scene: Scene, weights: Weights) -> None:
        junction, self._sequencer, self._weights = sequencer.junction, sequencer, weights
        # Columns are quicker to read than records.
        self._are_pressed, self._per_s = scene.outlooks.arrivals, scene.outlooks.walkers_per_s
        self._are_open, self._open_s = scene.walks.is_open, scene.walks.open_s
        self._queued, self._wanted_since_s = scene.flows.queued, scene.wanted_since_s
        is_green, favours = scene.access.kind != RED, scene.lanes.favour
        # By stage, crossing and lane: what each queued vehicle weighs against the crossing
        are_turners = scene.foes.transpose(0, 2, 1) & is_green[:, None, :]
        prices = np.where(are_turners, weights.per_turner, weights.per_other_vehicle)
        self._prices = prices * ~scene.lanes.is_crossing * favours / favours[:, None]
        self._crossings = [
            _Crossing(
                number,
                queue.links,
                frozenset(junction.group_of[link] for link in queue.links),
                frozenset(np.flatnonzero(is_green[:, number]).tolist()),
                *(float(scene.lanes[number].walk_s), float(scene.lanes[number].lead_s)),
            )
            for number, queue in enumerate(junction.queues)
            if queue.is_crossing
        ]

    def __bool__(self) -> bool:
        return bool(self._crossings)

    def serve(self, plan: Sequence[tuple[int, float]], leave: int, now_s: float) -> None:
        """`plan` has each stage and how long from now it ends. It is empty early in a stage."""
        sequencer, needs = self._sequencer, dict[int, int]()
        for crossing in self._crossings:
            is_used = self._are_pressed[crossing.queue] or any(
                map(sequencer.is_open, crossing.links)
            )
            if is_used and sequencer.stage in crossing.stages:
                need = self._need(crossing, _time_left_s(crossing, plan), leave, now_s)
                needs |= {group: max(need, needs.get(group, need)) for group in crossing.groups}
        for group, need in needs.items():
            if need == _CALLED:
                sequencer.open_crossing(group, now_s)
            elif plan and need in (_IDLE, _ENDING):
                sequencer.close_crossing(group, now_s)
        self.note(now_s)

    def note(self, now_s: float) -> None:
        for crossing in self._crossings:
            is_open = all(map(self._sequencer.is_open, crossing.links))
            self._are_open[crossing.queue] = is_open
            if is_open:
                self._open_s[crossing.queue] = now_s

    def _need(self, crossing: _Crossing, left_s: float, leave: int, now_s: float) -> int:
        sequencer, queue = self._sequencer, crossing.queue
        is_pressed, per_s = self._are_pressed[queue], self._per_s[queue]
        price = float(self._prices[sequencer.stage, queue] @ self._queued)
        is_asked = is_pressed and leave != NO_WALK
        is_open = all(map(sequencer.is_open, crossing.links))
        is_called = is_asked and not is_open
        if is_called and (leave == MUST_WALK or self._may_open(crossing, left_s, price, now_s)):
            return _CALLED
        has_people = is_pressed or per_s > _BUSY_PER_S
        is_busy = has_people and is_pressed + per_s * _USUAL_RED_S >= price
        is_stepping_up = is_asked and now_s - self._wanted_since_s[queue] < _TO_THE_KERB_S
        if is_busy and is_open and is_stepping_up:
            return _AWAITED
        if left_s < crossing.lead_s + DECISION_S / 2:
            return _ENDING
        return _BUSY if is_busy else _IDLE

    def _may_open(self, crossing: _Crossing, left_s: float, price: float, now_s: float) -> bool:
        """A second walk in one stage must be worth twice the vehicles that it holds up.

        A plan often expects the end too soon, so nobody is put off by it for longer than a walk.
        """
        queue, start_s = crossing.queue, self._sequencer.start_s
        wanted_s, needed_s = (
            min(self._wanted_since_s[queue], now_s),
            crossing.walk_s + crossing.lead_s,
        )
        waited_s = now_s - max(wanted_s, self._open_s[queue])
        weight = waiting_weight(self._per_s[queue], waited_s, self._weights.impatience_s)
        is_worth_it = self._open_s[queue] < start_s or weight >= 2 * price
        has_time = left_s > needed_s - DECISION_S / 2
        is_put_off = left_s > 0 and now_s - max(wanted_s, start_s) >= needed_s
        return bool(is_worth_it and (has_time or is_put_off))


def _time_left_s(crossing: _Crossing, plan: Sequence[tuple[int, float]]) -> float:
    """Until the plan comes to a stage that does not allow the crossing."""
    end_s = 0.0
    for stage, own_end_s in plan:
        if stage not in crossing.stages:
            return end_s
        end_s = own_end_s
    return inf
