"""Reads SUMO's induction loops as field equipment would report them."""

from collections.abc import Iterable, Sequence
from functools import cache
from itertools import compress, count
from math import inf
from operator import itemgetter, ne
from typing import Any, cast

import numpy as np

from sumo_lookahead._jit import Records
from sumo_lookahead._model.network import Loop
from sumo_lookahead._sensing.arrays import PULSE
from sumo_lookahead._sumo.loop_query import LoopQuery, Visit

WITH_TRANSPONDER = ("bus", "tram")
Report = tuple[float, tuple[int, float, float, float, bool]]  # its time, and the fields of a PULSE


class LoopReader:
    """Vehicle ids end here: they only tell one visit of one loop from the next."""

    def __init__(self, sumo: Any, loops: Sequence[Loop]) -> None:
        """A pulse names its loop by its place in `loops`. Those without an id are not real."""
        self._sumo, self._ids = sumo, [loop.id for loop in loops if loop.id]
        self._numbers = [number for number, loop in enumerate(loops) if loop.id]
        self._ask = LoopQuery(sumo, self._ids)
        self._latest: list[tuple[Visit, ...]] = [()] * len(self._ids)
        self._reports: list[Report] = []
        self._is_transit = cache(self._has_transponder)

    def read_step(self, now_s: float) -> None:
        """To be called after every step: SUMO reports only the last one."""
        before, self._latest = self._latest, self._ask()
        for place in compress(count(), map(ne, before, self._latest)):
            loop = self._numbers[place]
            known = {(visit[0], visit[2]): visit for visit in before[place]}
            for vehicle, length_m, on_s, off_s, kind in self._latest[place]:
                earlier = known.pop((vehicle, on_s), None)
                if earlier is None:
                    self._reports.append(
                        (on_s, (loop, on_s, inf, length_m, self._is_transit(kind)))
                    )
                if off_s >= 0 and (earlier is None or earlier[3] < 0):
                    self._reports.append((max(on_s, off_s), (loop, on_s, off_s, length_m, False)))
            for _, length_m, on_s, off_s, _ in known.values():
                if off_s < 0:  # it left unseen: steps were skipped, or a script removed it
                    self._reports.append((now_s, (loop, on_s, now_s, length_m, False)))

    def take_reports(self) -> list[Report]:
        """What was read since the last call."""
        reports, self._reports = self._reports, []
        return reports

    def _has_transponder(self, kind: str) -> bool:
        """A vehicle's own type is called TYPE@vehicle, and is gone once that has arrived."""
        types = self._sumo.vehicletype
        known = types.getIDList()
        while kind and kind not in known:
            kind = kind.rpartition("@")[0]
        return bool(kind) and types.getVehicleClass(kind) in WITH_TRANSPONDER


def as_pulses(reports: Iterable[Report]) -> Records:
    """In the order in which they happened."""
    in_order = [pulse for _, pulse in sorted(reports, key=itemgetter(0))]
    return cast(Records, np.array(in_order, PULSE))
