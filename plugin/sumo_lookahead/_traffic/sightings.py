"""Keeps what has been seen around one signal, and draws samples of what is yet to come."""

from math import inf
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sumo_lookahead._jit import Record, Records, kernel, records
from sumo_lookahead._traffic.arrays import (
    COMING,
    DRIVING,
    GATE,
    GONE,
    NONE,
    TALLY,
    VEHICLE,
    Roads,
    Sample,
    Sightings,
)
from sumo_lookahead._traffic.lots import lot

HORIZON_S = 34  # beyond that, a play-out adds more noise than it tells
SAMPLES = 6
MOST_VEHICLES = 800  # in one sample
_MEMORY_S = 400.0  # of arrivals
_RED_S = (10.0, 40.0)  # at another signal, beyond what its plan tells


def new_sightings(roads: Roads) -> Sightings:
    present, recent = records((SAMPLES, MOST_VEHICLES), VEHICLE), records(MOST_VEHICLES, VEHICLE)
    tally = records(1, TALLY)
    tally.began_s = inf
    return Sightings(present, recent, records(len(roads.segments), GATE), tally)


def new_sample(roads: Roads) -> Sample:
    return Sample(records(MOST_VEHICLES + 1, VEHICLE), records(len(roads.segments), GATE))


def see(
    sightings: Sightings, vehicles: NDArray[Any], are_new: NDArray[np.bool_], now_s: float
) -> None:
    """Vehicles that are known for certain, and so are the same in all samples."""
    sightings.tally.present = count = min(len(vehicles), MOST_VEHICLES)
    sightings.present.view(np.ndarray)[:, :count] = vehicles[:count]
    for vehicle in vehicles[are_new]:
        note_entry(sightings, vehicle, now_s)


@kernel
def note_plans(roads: Roads, sightings: Sightings, aspects: Records, now_s: float) -> None:
    """Before any signal decides, so that their order makes no difference."""
    sightings.tally[0].began_s = min(sightings.tally[0].began_s, now_s)
    for number, segment in enumerate(roads.segments):
        if segment.line != NONE:
            plan, aspect = sightings.plans[number], aspects[segment.line]
            plan.opens_s, plan.closes_s = aspect.opens_s - now_s, aspect.closes_s - now_s


@kernel
def note_entry(sightings: Sightings, vehicle: Record, now_s: float) -> None:
    place = sightings.tally[0].recent % len(sightings.recent)
    sightings.recent[place] = vehicle
    sightings.recent[place].held_s, sightings.recent[place].status = now_s, COMING
    sightings.tally[0].recent += 1


@kernel
def spread(subject: int, occasion: int, sample: int) -> float:
    """The samples' lots lie evenly apart, so that a few of them show the shares."""
    return (lot(subject, occasion, 0) + sample / SAMPLES) % 1.0


@kernel
def draw(sightings: Sightings, drawn: Sample, sample: int, now_s: float) -> None:
    """Each of the recent arrivals may come again, at any time."""
    tally, vehicles, count = sightings.tally[0], drawn.vehicles, 0
    for vehicle in sightings.present[sample, : tally.present]:
        if vehicle.status == DRIVING:
            vehicles[count] = vehicle
            count += 1
    memory_s = min(_MEMORY_S, max(now_s - tally.began_s, HORIZON_S))
    for number, vehicle in enumerate(sightings.recent[: tally.recent]):
        if vehicle.held_s > now_s - memory_s and count < MOST_VEHICLES:
            comes_s = memory_s * lot(number, int(now_s), sample)
            if comes_s < HORIZON_S:
                vehicles[count] = vehicle
                vehicles[count].held_s, count = comes_s, count + 1
    vehicles[count].status = GONE
    red_s = _RED_S[0] + (_RED_S[1] - _RED_S[0]) * lot(MOST_VEHICLES, int(now_s), sample)
    for number, plan in enumerate(sightings.plans):
        gate = drawn.gates[number]
        gate.opens_s = plan.opens_s if plan.opens_s < inf else red_s
        gate.closes_s, gate.reopens_s = plan.closes_s, plan.closes_s + red_s
