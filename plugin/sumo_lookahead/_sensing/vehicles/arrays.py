"""What ties one signal's model of the traffic to the loops. Only this part writes it."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sumo_lookahead._jit import Floats, Integers, Record, Records, fields, kernel
from sumo_lookahead._sensing.layout.arrays import Graph
from sumo_lookahead._sensing.tracking.arrays import Traffic
from sumo_lookahead._traffic.arrays import NONE, Sightings
from sumo_lookahead._traffic.arrays import Traffic as ModelTraffic

# Where a loop lies in the model
SPOT = fields(
    loop=int,
    segment=int,
    position_m=float,
    first_target=int,
    is_at_line=bool,  # of this signal
    is_last=bool,  # on its road, which may be left for one without loops
)
# A vehicle of the model, which has the same number in all samples
TIE = fields(
    serial=int,  # of its track
    spot=int,  # where that was last seen
    between_m=float,  # from its spot of a second ago
    is_on_loop=bool,
    has_come=bool,  # to that spot, in this second
    has_pulsed=bool,  # or has left its loop
    pulsed_s=float,  # when it last did either
    unseen_s=float,  # for how long the model had driven it on without a pulse
    stood_s=float,  # the longest that it has stood at green there
    seen_s=float,  # when there last was such a track
)
UNBOUND, ABSENT = NONE, -2  # in place of a hop: no loop will tell of it again; it is not there
# What one sample supposes about it
GUESS = fields(
    hop=int,
    travelled_m=float,  # by its front, since the start of its loop
    early_m=float,  # by which it has been put back since its last pulse
    surprises=int,  # how often it has had to be put back
    redraws=int,
    is_phantom=bool,  # it should have reached the next loop
)
DRIVER = fields(accel_mps2=float, headway_s=float, halting_s=float, lessons=int)

Subject = tuple[Record, Record, Record, Record]  # a tie, its track, one sample's vehicle and guess


class Loops(NamedTuple):
    """What is read here."""

    graph: Graph
    tracking: Traffic
    aspects: Records


class Estimate(NamedTuple):
    spots: Records
    targets: Integers  # by spot and each hop from it: the spot at its end, or NONE
    is_watched: NDArray[np.bool_]  # by goal: whether that road has a loop
    drivers: Records  # one element
    weights: Floats  # by class
    ties: Records
    guesses: Records  # by sample and vehicle
    odds: Floats  # of each hop of the track in hand
    links: Records  # by sample
    crossings: Records  # none, as their links tell when they are busy
    gates: Records
    tails: Integers  # by sample and segment
    phase: Records


@kernel
def traffic_of(estimate: Estimate, sightings: Sightings, sample: int) -> ModelTraffic:
    own = sightings.present[sample], estimate.tails[sample], estimate.links[sample]
    return ModelTraffic(*own, estimate.crossings, estimate.gates, estimate.phase)
