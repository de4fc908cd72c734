"""Drives each sample of the estimate on by a second, under the aspects that were really shown."""

from math import inf

from sumo_lookahead._jit import Records, kernel
from sumo_lookahead._sensing.vehicles.arrays import Estimate, Loops, traffic_of
from sumo_lookahead._traffic.arrays import NONE, Logic, Roads, Sightings
from sumo_lookahead._traffic.driving import STANDING_MPS
from sumo_lookahead._traffic.moving import move
from sumo_lookahead._traffic.sightings import SAMPLES


@kernel
def drive_on(
    loops: Loops,
    roads: Roads,
    logic: Logic,
    estimate: Estimate,
    sightings: Sightings,
    shown: Records,
    now_s: float,
) -> None:
    """`shown` has each link's freedom of the last second. A busy crossing has a `due_s` of 0."""
    count = sightings.tally[0].present
    if not count:
        return
    for number, segment in enumerate(roads.segments):
        if segment.line != NONE:
            gate = estimate.gates[number]
            gate.opens_s = loops.aspects[segment.line].open_since_s - now_s + 0.5
            gate.closes_s = gate.reopens_s = inf
    for sample in range(SAMPLES):
        traffic = traffic_of(estimate, sightings, sample)
        for number, link in enumerate(traffic.links):
            link.freedom, link.due_s = shown[number].freedom, min(link.due_s, shown[number].due_s)
        move(roads, logic, traffic, count)
        for number, vehicle in enumerate(traffic.vehicles[:count]):
            guess = estimate.guesses[sample, number]
            guess.travelled_m += vehicle.speed_mps
            if vehicle.speed_mps < STANDING_MPS and not vehicle.held_s:
                guess.surprises = 0  # the model has a reason for it to stand
            vehicle.held_s = max(0.0, vehicle.held_s - 1)
