"""Reads SUMO's induction loops as field equipment would report them."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import compress
from math import inf
from operator import itemgetter
from typing import Any, cast

import numpy as np

from sumo_lookahead._jit import Records
from sumo_lookahead._model.classes import CAR, transponder_of
from sumo_lookahead._model.network import Loop
from sumo_lookahead._sensing.arrays import PULSE
from sumo_lookahead._sumo.loop_query import LoopQuery, Visit
from sumo_lookahead._sumo.sections import JoinedSections

Report = tuple[float, tuple[int, float, float, float, int]]  # its time, and the fields of a PULSE


class LoopReader:
    """Vehicle ids end here: they only tell one visit of one loop from the next."""

    def __init__(self, sumo: Any, loops: Sequence[Loop]) -> None:
        """A pulse names its loop by its place in `loops`. Those without an id are not real."""
        self._sumo, self._ids = sumo, [loop.id for loop in loops if loop.id]
        self._numbers = [number for number, loop in enumerate(loops) if loop.id]
        self._places, self._joined = range(len(self._ids)), []
        for place, number in enumerate(self._numbers):
            if others := [section.id for section in loops[number].sections[1:]]:
                own = slice(len(self._ids), len(self._ids) + len(others))
                self._joined.append((place, own, JoinedSections()))
                self._ids += others
        self._ask = LoopQuery(sumo, self._ids)
        self._latest: dict[int, tuple[Visit, ...]] = {}  # of the few loops that have any
        self._reports: list[Report] = []
        self._transponder = cache(self._transponder_of)
        # By area: how many vehicles are in it, and since when there have been any
        self._areas = {n: (0, inf) for n, loop in enumerate(loops) if loop.is_area}

    def read_step(self, now_s: float) -> None:
        """To be called after every step: SUMO reports only the last one."""
        visits, before = self._ask(), self._latest
        for place, others, join in self._joined:
            visits[place] = join([visits[place], *visits[others]])
        self._latest = {place: visits[place] for place in compress(self._places, visits)}
        for place in sorted(before.keys() | self._latest.keys()):
            if visits[place] == before.get(place):
                continue
            loop = self._numbers[place]
            known = {(visit[0], visit[2]): visit for visit in before.get(place, ())}
            for vehicle, length_m, on_s, off_s, kind in visits[place]:
                earlier = known.pop((vehicle, on_s), None)
                if earlier is None:
                    self._reports.append(
                        (on_s, (loop, on_s, inf, length_m, self._transponder(kind)))
                    )
                if off_s >= 0 and (earlier is None or earlier[3] < 0):
                    self._reports.append((max(on_s, off_s), (loop, on_s, off_s, length_m, CAR)))
            for _, length_m, on_s, off_s, _ in known.values():
                if off_s < 0:  # it left unseen: steps were skipped, or a script removed it
                    self._reports.append((now_s, (loop, on_s, now_s, length_m, CAR)))

    def take_reports(self) -> list[Report]:
        """What was read since the last call."""
        reports, self._reports = self._reports, []
        return list(self._merged(reports)) if self._areas else reports

    def _merged(self, reports: list[Report]) -> Iterator[Report]:
        """An area tells only whether anybody is in it."""
        for time_s, pulse in sorted(reports, key=itemgetter(0)):
            loop, on_s, off_s, *_ = pulse
            if loop not in self._areas:
                yield time_s, pulse
                continue
            before, since_s = self._areas[loop]
            inside, since_s = before + (1 if off_s == inf else -1), since_s if before else on_s
            self._areas[loop] = inside, since_s
            if not (before and inside):
                yield time_s, (loop, since_s, off_s, 0.0, CAR)

    def _transponder_of(self, kind: str) -> int:
        """A vehicle's own type is called TYPE@vehicle, and is gone once that has arrived."""
        types = self._sumo.vehicletype
        known = types.getIDList()
        while kind and kind not in known:
            kind = kind.rpartition("@")[0]
        return transponder_of(types.getVehicleClass(kind)) if kind else CAR


def as_pulses(reports: Iterable[Report]) -> Records:
    """In the order in which they happened."""
    in_order = [pulse for _, pulse in sorted(reports, key=itemgetter(0))]
    return cast(Records, np.array(in_order, PULSE))
