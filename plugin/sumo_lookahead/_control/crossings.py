"""Opens each crossing on its button, and closes it in time for the plan."""

from collections.abc import Sequence
from math import inf
from typing import NamedTuple

import numpy as np

from sumo_lookahead._control.arrays import DECISION_S, RED, Site
from sumo_lookahead._control.sequencer import Sequencer
from sumo_lookahead._sensing.arrays import Forecast

# With more people than this, the next would come before a crossing had finished clearing.
_BUSY_PER_S = 1 / 50


class _Crossing(NamedTuple):
    queue: int
    line: int
    groups: tuple[int, ...]
    stages: frozenset[int]  # that allow it
    walk_s: float
    lead_s: float


class Crossings:
    def __init__(self, sequencer: Sequencer, site: Site, forecast: Forecast) -> None:
        junction, self._sequencer = sequencer.junction, sequencer
        self._lanes, self._lines = site.lanes.view(np.ndarray), forecast.lines.view(np.ndarray)
        self._crossings = []
        for number, queue in enumerate(junction.queues):
            if queue.is_crossing:
                groups = tuple({junction.group_of[link] for link in queue.links})
                own = [junction.groups[group] for group in groups]
                walk_s = max(group.min_green_s * group.is_crossing for group in own)
                lead_s = max(map(sequencer.lead_s, groups))
                self._lanes["walk_s"][number], self._lanes["lead_s"][number] = walk_s, lead_s
                line = int(self._lanes["line"][number])
                stages = frozenset(np.flatnonzero(site.access.kind[:, number] != RED).tolist())
                self._crossings.append(_Crossing(number, line, groups, stages, walk_s, lead_s))

    def __bool__(self) -> bool:
        return bool(self._crossings)

    def serve(self, plan: Sequence[tuple[int, float]], now_s: float) -> None:
        """`plan` has each stage and how long from now it ends. It is empty early in a stage."""
        wanted, ending, called = set[int](), set[int](), set[int]()
        for crossing in self._crossings:
            line, left_s = self._lines[crossing.line], _time_left_s(crossing, plan)
            if left_s < crossing.lead_s + DECISION_S / 2:
                ending.update(crossing.groups)
            if line["arrivals"] or line["walkers_per_s"] > _BUSY_PER_S:
                wanted.update(crossing.groups)
            if line["arrivals"] and self._may_open(crossing, left_s, now_s):
                called.update(crossing.groups)
        for group in {group for crossing in self._crossings for group in crossing.groups}:
            if group in called and not self._sequencer.is_open(group):
                self._sequencer.open_crossing(group, now_s)
            elif plan and (group in ending or group not in wanted):
                self._sequencer.close_crossing(group, now_s)
        self.note()

    def _may_open(self, crossing: _Crossing, left_s: float, now_s: float) -> bool:
        """A plan often expects the end too soon, so nobody is put off for longer than a walk."""
        needed_s = crossing.walk_s + crossing.lead_s
        since_s = max(self._lanes["wanted_since_s"][crossing.queue], self._sequencer.start_s)
        return bool(left_s > needed_s - DECISION_S / 2 or (left_s and now_s - since_s >= needed_s))

    def note(self) -> None:
        for crossing in self._crossings:
            is_open = all(map(self._sequencer.is_open, crossing.groups))
            self._lanes["is_walking"][crossing.queue] = is_open


def _time_left_s(crossing: _Crossing, plan: Sequence[tuple[int, float]]) -> float:
    """Until the plan comes to a stage that does not allow the crossing."""
    end_s = 0.0
    for stage, own_end_s in plan:
        if stage not in crossing.stages:
            return end_s
        end_s = own_end_s
    return inf
