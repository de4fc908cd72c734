"""Places the true vehicles in each signal's model: a yardstick, which no street offers."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import pairwise
from math import inf
from typing import Any, NamedTuple

import numpy as np

from sumo_lookahead._model.classes import class_weights, transponder_of
from sumo_lookahead._model.settings import Settings
from sumo_lookahead._model.vehicles import HALTING_S
from sumo_lookahead._sensing.tracking.motion import class_of
from sumo_lookahead._sumo.true_traffic import serial_of
from sumo_lookahead._traffic.arrays import DRIVING, NONE, STANDS_ON_S, VEHICLE
from sumo_lookahead._traffic.roads import Cutout
from sumo_lookahead._traffic.sightings import new_sightings, see


class _Place(NamedTuple):
    """A lane of the network, in one signal's model."""

    signal: str
    segment: int
    start_m: float  # on the segment
    first_m: float  # in sight, on the lane
    is_open_ended: bool


class TrueVehicles:
    def __init__(self, sumo: Any, cutouts: Mapping[str, Cutout], settings: Settings) -> None:
        self._sumo, self._cutouts, self._settings = sumo, cutouts, settings
        self.sightings = {name: new_sightings(own.roads) for name, own in cutouts.items()}
        self._places = defaultdict(list)
        for signal, cutout in cutouts.items():
            for lane, place in _places(signal, cutout):
                self._places[lane].append(place)
        # By signal and vehicle in sight: its goal, and the fields of a VEHICLE that describe it
        self._known: dict[tuple[str, str], tuple[int, tuple[float, ...]]] = {}

    def read(self, now_s: float) -> None:
        if not self.sightings:
            return
        vehicles, before, self._known = self._sumo.vehicle, self._known, {}
        rows, are_new = defaultdict(list), defaultdict(list)
        for name in vehicles.getIDList():
            if not (places := self._places.get(vehicles.getLaneID(name))):
                continue
            position_m, speed_mps = vehicles.getLanePosition(name), vehicles.getSpeed(name)
            for place in (own for own in places if position_m >= own.first_m):
                key = place.signal, name
                goal, driver = self._known[key] = before.get(key) or self._describe(*key)
                held_s = 0.0 if speed_mps else self._held_s(name, place)
                motion = place.segment, place.start_m + position_m, speed_mps, goal, NONE, held_s
                rows[place.signal].append((*motion, *driver, DRIVING, 0.0, NONE, NONE))
                are_new[place.signal].append(key not in before)
        for signal, own in self.sightings.items():
            see(own, np.array(rows[signal], VEHICLE), np.array(are_new[signal], bool), now_s)

    def _held_s(self, name: str, place: _Place) -> float:
        if self._sumo.vehicle.isStopped(name):
            return STANDS_ON_S
        waited_s: float = self._sumo.vehicle.getWaitingTime(name) if place.is_open_ended else 0.0
        return min(waited_s, STANDS_ON_S)

    def _describe(self, signal: str, name: str) -> tuple[int, tuple[float, ...]]:
        own, goals = self._sumo.vehicle, self._cutouts[signal].goals
        route = own.getRoute(name)[own.getRouteIndex(name) :]
        last = next((edge for edge, onward in pairwise(route) if onward not in goals), route[-1])
        settings, transponder = self._settings.of(signal), transponder_of(own.getVehicleClass(name))
        weights = class_weights(settings.weights, has_priority=settings.priority)
        weight = weights[class_of(transponder, own.getLength(name))]
        readers = own.getLength, own.getMinGap, own.getAccel, own.getDecel, own.getTau
        facts = (read(name) for read in (*readers, own.getSpeedFactor, own.getMaxSpeed))
        return goals.get(last, 0), (weight, *facts, HALTING_S, serial_of(name))


def _places(signal: str, cutout: Cutout) -> Iterator[tuple[str, _Place]]:
    for name, (segment, start_m) in cutout.places().items():
        first_m, is_open_ended = -inf, False
        if segment < len(cutout.lanes):
            lane, is_open_ended = cutout.lanes[segment], cutout.is_open_ended(segment)
            first_m = lane.length_m - cutout.sight_m.get(lane.edge, inf)
        yield name, _Place(signal, segment, start_m, first_m, is_open_ended)
