"""A later green than the program asks for, while vehicles are caught inside the junction.

A program clears them with its own order of stages, which the controller need not keep. Once the
cross traffic runs they yield to it, and they and its turners can block each other for good.
The same befalls a cyclist, for whom a clearance that suits cars is too short.
"""

from math import inf

from sumo_lookahead._control.arrays import DECISION_S, RED, Scene
from sumo_lookahead._control.safety.sequencer import Sequencer
from sumo_lookahead._jit import Record, kernel
from sumo_lookahead._model.junction import Junction, Stage
from sumo_lookahead._model.vehicles import CYCLING_MPS
from sumo_lookahead._sensing.tracking.motion import STANDING_S

MOST_HELD_S = 10.0  # for a vehicle that a loop shows inside, or a cyclist
_GUESSED_S = 7.0  # after its green, for one that is only suspected
_TURNING_S = 15.0  # after it crossed the line, for a turner that is only suspected
_LEAVING_S = 2.0  # from a turner's waiting place until it is out of the other road's way
_LEAST_ON_AMBER_S = 2.0  # whoever is this close to the line is sure to cross it


@kernel
def who_must_wait(scene: Scene, stage: int, now_s: float) -> tuple[bool, bool]:
    """Whether all of `stage` must, which is about to open; and whether its turners must.

    Turners who are left inside mostly get out between the through traffic. Only other turners,
    who drive in and wait across their way, can lock them in.
    """
    everybody = turners = False
    for queue, line in enumerate(scene.lines):
        lane = scene.lanes[queue]
        if scene.access[stage, queue].kind == RED:
            everybody |= line.cyclist_out_s > now_s
            if lane.can_interlock:
                is_seen = now_s - line.inside_s <= _LEAVING_S
                is_suspected = now_s - line.last_departure_s < _TURNING_S
                turners |= is_seen if line.sees_inside else is_suspected
            if lane.stops_all:
                is_suspected = lane.has_room_inside and _was_full(line, now_s)
                everybody |= line.is_caught if line.sees_inside else is_suspected
    return everybody, turners


@kernel
def _was_full(line: Record, now_s: float) -> bool:
    """Without a loop inside, one that stood at green shows that the junction was full."""
    return bool(line.head_since_s + STANDING_S < line.open_s > now_s - _GUESSED_S)


class Clearing:
    """Has the sequencer wait for those inside, for a limited time in each change."""

    def __init__(self, sequencer: Sequencer, scene: Scene) -> None:
        self._sequencer, self._most_s = sequencer, _most_held_s(sequencer.junction)
        self._expected, self._late_start_s = scene.outlooks.arrivals, scene.late_start_s
        junction = sequencer.junction
        self._turning = [_turning_lanes(junction, stage) for stage in junction.stages]

    def hold(self, now_s: float, *, everybody: bool, turners: bool) -> None:
        sequencer = self._sequencer
        if sequencer.extra_red_s + DECISION_S > self._most_s:
            return
        if everybody and sequencer.opens_within(now_s, DECISION_S):
            sequencer.prolong_red(now_s, DECISION_S)
        elif turners:
            lanes = {q: own for q, own in self._turning[sequencer.stage] if self._expected[q]}
            held = sequencer.hold_back(set[int]().union(*lanes.values()), now_s, DECISION_S)
            for queue, links in lanes.items():
                if held & links:
                    self._late_start_s[queue] = now_s + DECISION_S


def _turning_lanes(junction: Junction, stage: Stage) -> list[tuple[int, set[int]]]:
    """The queues from which turners would drive in and might wait, with their links."""
    waiting = junction.geometry.waiting_turns(stage.state) | stage.unopposed
    return [
        (number, set(queue.links))
        for number, queue in enumerate(junction.queues)
        if queue.can_interlock and not waiting.isdisjoint(queue.links)
    ]


def _most_held_s(junction: Junction) -> float:
    needs_s = (
        inf if queue.trap else queue.across_m / CYCLING_MPS - _LEAST_ON_AMBER_S
        for queue in junction.queues
        if not queue.is_crossing
    )
    return min(MOST_HELD_S, max([0.0, *needs_s]))
