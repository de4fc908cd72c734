"""Opens each crossing on its button, and closes it in time for the plan."""

from typing import NamedTuple

import numpy as np

from sumo_lookahead._control.arrays import DECISION_S, Site
from sumo_lookahead._control.sequencer import Sequencer
from sumo_lookahead._sensing.arrays import Forecast

# With more people than this, the next would come before a crossing had finished clearing.
_BUSY_PER_S = 1 / 50


class _Crossing(NamedTuple):
    queue: int
    line: int
    groups: tuple[int, ...]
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
                self._crossings.append(_Crossing(number, line, groups, walk_s, lead_s))

    def __bool__(self) -> bool:
        return bool(self._crossings)

    def open_called(self, now_s: float, *, is_planned: bool) -> None:
        """At the start of a stage, always. Later, if the plan leaves the time.

        A plan often expects the end too soon, so nobody is put off for longer than a walk takes.
        """
        sequencer, lines = self._sequencer, self._lines
        for crossing in self._crossings:
            if lines["arrivals"][crossing.line]:
                needed_s = crossing.walk_s + crossing.lead_s
                since_s = max(self._lanes["wanted_since_s"][crossing.queue], sequencer.start_s)
                has_time = lines["closes_s"][crossing.line] - now_s > needed_s - DECISION_S / 2
                if not is_planned or has_time or now_s - since_s >= needed_s:
                    for group in crossing.groups:
                        sequencer.open_crossing(group, now_s)
        self.note()

    def close_unwanted(self, now_s: float) -> None:
        """A group stays open for any of its crossings that is in demand, while there is time."""
        lines, wanted, ending = self._lines, set[int](), set[int]()
        for crossing in self._crossings:
            line = lines[crossing.line]
            if line["arrivals"] or line["walkers_per_s"] > _BUSY_PER_S:
                wanted.update(crossing.groups)
            if line["closes_s"] - now_s < crossing.lead_s + DECISION_S / 2:
                ending.update(crossing.groups)
        for crossing in self._crossings:
            for group in crossing.groups:
                if group in ending or group not in wanted:
                    self._sequencer.close_crossing(group, now_s)
        self.note()

    def note(self) -> None:
        for crossing in self._crossings:
            is_open = all(map(self._sequencer.is_open, crossing.groups))
            self._lanes["is_walking"][crossing.queue] = is_open
