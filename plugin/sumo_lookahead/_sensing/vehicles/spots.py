"""Finds the loops in one signal's model."""

from math import inf

import numpy as np

from sumo_lookahead._jit import Floats, Integers, Records, records
from sumo_lookahead._sensing.estimator import Estimator
from sumo_lookahead._sensing.vehicles.arrays import DRIVER, GUESS, SPOT, TIE, Estimate
from sumo_lookahead._sensing.vehicles.drivers import FIRST_GUESS
from sumo_lookahead._traffic.arrays import CROSSING, GATE, LINK, NONE, PHASE
from sumo_lookahead._traffic.roads import Cutout
from sumo_lookahead._traffic.sightings import MOST_VEHICLES, SAMPLES


def new_estimate(cutout: Cutout, estimator: Estimator, links: int, weights: Floats) -> Estimate:
    (spots, targets), segments = _spots(cutout, estimator), cutout.roads.segments
    own_links = records((SAMPLES, links), LINK)
    own_links.due_s = inf
    return Estimate(
        spots=spots,
        targets=targets,
        is_watched=np.isin(np.arange(len(cutout.goals)), segments.goal[spots.segment]),
        drivers=np.array([(*FIRST_GUESS, 0)], DRIVER).view(np.recarray),
        weights=weights,
        ties=records(MOST_VEHICLES, TIE),
        guesses=records((SAMPLES, MOST_VEHICLES), GUESS),
        odds=np.zeros(len(targets)),
        links=own_links,
        crossings=records(0, CROSSING),
        gates=records(len(segments), GATE),
        tails=np.full((SAMPLES, len(segments)), NONE),
        phase=records(1, PHASE),
    )


def _spots(cutout: Cutout, estimator: Estimator) -> tuple[Records, Integers]:
    segment_of = {
        number: segment
        for segment, lane in enumerate(cutout.lanes)
        for number in estimator.on_lane.get(lane.id, ())
    }
    spot_of = {number: spot for spot, number in enumerate(segment_of)}
    graph, rows, targets = estimator.graph, [], list[int]()
    loops, all_hops = (own.view(np.ndarray) for own in (graph.loops, graph.hops))  # quicker to read
    for number, segment in segment_of.items():
        loop, is_approach = loops[number], cutout.lanes[segment].edge in cutout.approaches
        hops = all_hops[loop["first_hop"] : loop["end_hop"]]
        is_last = not (is_approach or any(hops["is_on_one_road"].tolist()))
        kinds = is_approach and loop["line"] != NONE, is_last
        rows.append((number, segment, estimator.loops[number].position_m, len(targets), *kinds))
        targets += (spot_of.get(target, NONE) for target in hops["target"].tolist())
    return np.array(rows, SPOT).view(np.recarray), np.array(targets, int)
