"""Keeps one signal's model of the traffic up to date."""

from math import inf
from typing import NamedTuple

from sumo_lookahead._jit import Records, kernel
from sumo_lookahead._sensing.forecast.buttons import is_crowded
from sumo_lookahead._sensing.vehicles.arrays import Estimate, Loops
from sumo_lookahead._sensing.vehicles.correcting import correct
from sumo_lookahead._sensing.vehicles.driving_on import drive_on
from sumo_lookahead._traffic.arrays import Logic, Roads, Sightings
from sumo_lookahead._traffic.sightings import note_plans

_MOST_PRESUMED = 3.0  # vehicles at one line that no loop has seen


class Street(NamedTuple):
    """The signal as it really is."""

    shown: Records  # links, with their freedom in the last second
    crossings: Records
    outlooks: Records  # by queue


@kernel
def watch(
    loops: Loops,
    roads: Roads,
    logic: Logic,
    sightings: Sightings,
    estimate: Estimate,
    street: Street,
    now_s: float,
) -> bool:
    """False if the model lacks people who matter: a queue that is presumed, or a crowd."""
    for crossing in street.crossings:
        link = street.shown[crossing.link]
        outlook = street.outlooks[link.queue]
        is_busy = link.freedom > 0 and outlook.arrivals > 0
        is_busy |= now_s < outlook.stepped_off_s + crossing.across_s
        link.due_s = 0.0 if is_busy else inf
    drive_on(loops, roads, logic, estimate, sightings, street.shown, now_s)
    correct(loops, roads, estimate, sightings, now_s)
    note_plans(roads, sightings, loops.aspects, now_s)
    is_whole = True
    for outlook in street.outlooks:
        is_whole &= outlook.presumed < _MOST_PRESUMED and not is_crowded(outlook)
    return is_whole
