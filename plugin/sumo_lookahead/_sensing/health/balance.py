"""How many vehicles must have crossed the silent loops, for the others' counts to add up.

Following single vehicles fails where two neighbouring loops are broken, or where the vehicles
that a loop misses are taken for those in the lane beside it. The counts still tell.
"""

import numpy as np

from sumo_lookahead._jit import Floats, Integers, Records
from sumo_lookahead._sensing.health.arrays import SOUND
from sumo_lookahead._sensing.layout.arrays import Graph

# The odds that a trip begins or ends between two loops, against going on from one to the next
_STRAYING = 0.04
_UNSEEN = 0.1  # and those of crossing a loop that is still taken for sound
_BUSY = 10.0  # vehicles, which double the first odds: a large count is less exact
_SHARPNESS = 1.5  # an unlikely way is a poor excuse for a count
_SEEPING = 0.07  # the share of its neighbours' traffic that the fit gives to an idle loop
_ROUNDS = 40


def missed_vehicles(graph: Graph, readings: Records, health: Records) -> Floats:
    """By loop. The flow on a hop is its first guess times a factor for either end, and those are
    fitted to the counts in turn (Furness, 1965). A silent loop passes on whatever it gets.
    The fit leaves some traffic on every way beside a busy one, which is no evidence.
    """
    hops, is_sound = graph.hops, health.state == SOUND
    source, target, prior = (np.array(own) for own in (hops.source, hops.target, hops.prior))
    counts, odds = np.array(readings.pulses * is_sound, float), prior**_SHARPNESS
    is_silent, passing = counts == 0, np.where(is_sound, _UNSEEN, 1.0)

    def by_loop(ends: Integers, values: Floats) -> Floats:
        return np.bincount(ends, values, len(counts)).astype(float, copy=False)

    # Traffic also comes from, and leaves for, the roads without loops.
    straying = _STRAYING * (1 + counts / _BUSY)
    beginning = straying + (by_loop(target, prior) == 0) / 2
    ending = straying + np.maximum(1 - by_loop(source, prior), 0)
    supply, pull = beginning, by_loop(source, odds) + ending
    for _ in range(_ROUNDS):
        sending = np.where(is_silent, passing * supply, counts / pull)
        supply = by_loop(target, odds * sending[source]) + beginning
        taking = np.where(is_silent, passing * pull, counts / supply)
        pull = by_loop(source, odds * taking[target]) + ending
    guessed = by_loop(target, prior * counts[source]) + by_loop(source, prior * counts[target])
    return np.asarray(np.maximum(is_silent * passing * supply * pull - _SEEPING * guessed, 0))
