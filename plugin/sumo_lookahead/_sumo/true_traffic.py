"""Reads the true vehicles: a yardstick for the estimator, which no street offers."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any
from zlib import crc32

from sumo_lookahead._model.classes import transponder_of
from sumo_lookahead._model.junction import Junction
from sumo_lookahead._model.vehicles import CRAWL_MPS
from sumo_lookahead._sensing.forecast.arrays import MOVING, QUEUED
from sumo_lookahead._sensing.tracking.motion import class_of, speeding_up_s

TrueArrival = tuple[float, float, float, int, int, int]  # the fields of an ARRIVAL


def serial_of(vehicle: str) -> int:
    return crc32(vehicle.encode())


class TrueTraffic:
    def __init__(
        self,
        sumo: Any,
        junctions: Sequence[Junction],
        lines: Mapping[str, range],
        range_m: float,
    ) -> None:
        self._vehicles, self._range_m = sumo.vehicle, range_m
        self._lines: dict[tuple[str, int], dict[str, int]] = defaultdict(dict)
        for junction in junctions:
            for line, queue in zip(lines[junction.signal], junction.queues, strict=True):
                for link in queue.links:
                    self._lines[junction.signal, link][queue.lane] = line

    def arrivals(self, now_s: float) -> dict[int, list[TrueArrival]]:
        """For each line, those within range for whom it is the next, if nothing held them up."""
        found, vehicles = defaultdict(list), self._vehicles
        for vehicle in vehicles.getIDList():
            ahead = vehicles.getNextTLS(vehicle)
            if not ahead or ahead[0][2] > self._range_m or vehicles.isStopped(vehicle):
                continue
            signal, link, distance_m, _ = ahead[0]
            if lines := self._lines.get((signal, link)):
                line = lines.get(vehicles.getLaneID(vehicle), next(iter(lines.values())))
                speed_mps = vehicles.getSpeed(vehicle)
                time_s = now_s + self._travel_s(
                    distance_m, speed_mps, vehicles.getAllowedSpeed(vehicle)
                )
                status = MOVING if speed_mps > CRAWL_MPS else QUEUED
                length_m, serial = vehicles.getLength(vehicle), serial_of(vehicle)
                own = class_of(transponder_of(vehicles.getVehicleClass(vehicle)), length_m)
                found[line].append((time_s, 1.0, length_m, status, own, serial))
        return found

    def _travel_s(self, distance_m: float, speed_mps: float, limit_mps: float) -> float:
        if speed_mps < 0.1:
            distance_m = max(0.0, distance_m - 1.5)  # the first in a queue is as good as there
        limit_mps = max(limit_mps, speed_mps, 1.0)
        return speeding_up_s(speed_mps, limit_mps, distance_m)
