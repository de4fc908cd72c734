"""Reads SUMO's induction loops as field equipment would report them."""

from collections.abc import Iterable, Sequence
from functools import cache
from itertools import compress
from math import inf
from operator import itemgetter
from typing import Any, cast

import numpy as np

from sumo_lookahead._jit import Records
from sumo_lookahead._model.network import Loop
from sumo_lookahead._sensing.arrays import PULSE

_VEHICLE_DATA = 0x17  # TraCI's LAST_STEP_VEHICLE_DATA
WITH_TRANSPONDER = ("bus", "tram")
Report = tuple[float, tuple[int, float, float, float, bool]]  # its time, and the fields of a PULSE


class LoopReader:
    """Vehicle ids end here: they only tell one visit of one loop from the next."""

    def __init__(self, sumo: Any, loops: Sequence[Loop]) -> None:
        """A pulse names its loop by its place in `loops`. Those without an id are not real."""
        self._sumo, self._ids = sumo, [loop.id for loop in loops if loop.id]
        self._numbers = [number for number, loop in enumerate(loops) if loop.id]
        # Subscriptions save round trips on a socket; libsumo cannot unpack them.
        self._subscribed = not getattr(sumo, "isLibsumo", bool)()
        self._visits: dict[tuple[int, str, float], tuple[bool, float]] = {}  # ended?, length
        self._reports: list[Report] = []
        self._is_transit = cache(self._has_transponder)

    def read_step(self, now_s: float) -> None:
        """To be called after every step: SUMO reports only the last one."""
        if self._subscribed:
            data = self._subscribed_data()
        else:
            data = list(map(self._sumo.inductionloop.getVehicleData, self._ids))
        before, self._visits = self._visits, {}
        for loop, visits in compress(zip(self._numbers, data, strict=True), data):
            for vehicle, length_m, on_s, off_s, kind in visits:
                visit = (loop, vehicle, on_s)
                had_ended, _ = before.pop(visit, (None, 0.0))
                self._visits[visit] = off_s >= 0, length_m
                if had_ended is None:
                    self._reports.append(
                        (on_s, (loop, on_s, inf, length_m, self._is_transit(kind)))
                    )
                if off_s >= 0 and not had_ended:
                    self._reports.append((max(on_s, off_s), (loop, on_s, off_s, length_m, False)))
        for (loop, _, on_s), (had_ended, length_m) in before.items():
            if not had_ended:  # it left unseen: steps were skipped, or a script removed it
                self._reports.append((now_s, (loop, on_s, now_s, length_m, False)))

    def take_reports(self) -> list[Report]:
        """What was read since the last call."""
        reports, self._reports = self._reports, []
        return reports

    def _subscribed_data(self) -> list[Any]:
        """A script may end any subscription, and so does loading a state."""
        loops = self._sumo.inductionloop
        results = loops.getAllSubscriptionResults()
        try:
            return [results[loop][_VEHICLE_DATA] for loop in self._ids]
        except KeyError:
            for loop in self._ids:
                if _VEHICLE_DATA not in results.get(loop, ()):
                    loops.subscribe(loop, [*results.get(loop, ()), _VEHICLE_DATA])
            return [loops.getSubscriptionResults(loop)[_VEHICLE_DATA] for loop in self._ids]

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
