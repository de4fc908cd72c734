"""Reads SUMO's induction loops as field equipment would report them."""

from collections.abc import Sequence
from functools import cache
from itertools import compress
from math import inf
from typing import Any

import numpy as np

from sumo_lookahead._jit import Records
from sumo_lookahead._model.network import Loop
from sumo_lookahead._sensing.arrays import PULSE

_VEHICLE_DATA = 0x17  # TraCI's LAST_STEP_VEHICLE_DATA
WITH_TRANSPONDER = ("bus", "tram")


class LoopReader:
    """Vehicle ids end here: they only tell one visit of one loop from the next."""

    def __init__(self, sumo: Any, loops: Sequence[Loop]) -> None:
        self._sumo, self._ids = sumo, [loop.id for loop in loops]
        # Subscriptions save round trips on a socket; libsumo cannot unpack them.
        self._subscribed = not getattr(sumo, "isLibsumo", bool)()
        self._visits: dict[tuple[int, str, float], bool] = {}  # whether each has ended
        self._reports: list[tuple[float, tuple[int, float, float, float, bool]]] = []
        self._is_transit = cache(self._has_transponder)
        if self._subscribed:
            for loop in self._ids:
                sumo.inductionloop.subscribe(loop, [_VEHICLE_DATA])

    def read_step(self) -> None:
        """To be called after every step: SUMO reports only the last one."""
        if self._subscribed:
            results = self._sumo.inductionloop.getAllSubscriptionResults()
            data = [results[loop][_VEHICLE_DATA] for loop in self._ids]
        else:
            data = list(map(self._sumo.inductionloop.getVehicleData, self._ids))
        before, self._visits = self._visits, {}
        for loop in compress(range(len(data)), data):
            for vehicle, length_m, on_s, off_s, kind in data[loop]:
                visit = (loop, vehicle, on_s)
                had_ended = before.get(visit)
                self._visits[visit] = off_s >= 0
                if had_ended is None:
                    self._reports.append(
                        (on_s, (loop, on_s, inf, length_m, self._is_transit(kind)))
                    )
                if off_s >= 0 and not had_ended:
                    self._reports.append((max(on_s, off_s), (loop, on_s, off_s, length_m, False)))

    def are_loaded(self) -> bool:
        return bool(self._sumo.inductionloop.getIDCount() >= len(self._ids))

    def take_pulses(self) -> Records:
        """What was read since the last call, in the order in which it happened."""
        reports, self._reports = sorted(self._reports, key=lambda report: report[0]), []
        return np.array([pulse for _, pulse in reports], PULSE).view(np.recarray)

    def _has_transponder(self, kind: str) -> bool:
        return self._sumo.vehicletype.getVehicleClass(kind) in WITH_TRANSPONDER
