"""Keeps the turners of two roads from locking each other in at their second stop lines."""

from math import inf

from sumo_lookahead._jit import kernel
from sumo_lookahead._traffic.arrays import DRIVING, NONE, Logic, Roads, Sightings
from sumo_lookahead._traffic.sightings import SAMPLES

_ON_AMBER_S = 3.0  # whoever is this close to the line may still cross it


@kernel
def safe_stage(roads: Roads, logic: Logic, sightings: Sightings, stage: int, wish: int) -> int:
    """The wish, unless it lets a second road's turners into the junction while the first's still
    wait there at their second stop line. Then a stage that lets those out.
    """
    now, then, lets_in = logic.freedoms[stage], logic.freedoms[wish], False
    for way in roads.segments:
        lets_in |= way.second_link != NONE and then[way.link] > 0 and not now[way.link]
    for number, way in enumerate(roads.segments):
        if lets_in and way.second_link != NONE:
            is_shut_in = not (then[way.link] or then[way.second_link] or now[way.second_link])
            if is_shut_in and _is_used(roads, sightings, number, now[way.link] > 0):
                for other, freedoms in enumerate(logic.freedoms):
                    if freedoms[way.second_link] and logic.intergreen_s[stage, other] < inf:
                        return other
    return wish


@kernel
def _is_used(roads: Roads, sightings: Sightings, way: int, is_open: bool) -> bool:
    """Whether any sample has somebody before a way's second stop line, or about to be."""
    own, count = roads.segments[way], 0
    for sample in range(SAMPLES):
        for vehicle in sightings.present[sample, : sightings.tally[0].present]:
            route = roads.routes[vehicle.segment, vehicle.goal]
            to_line_m = route.link_m - vehicle.position_m
            is_coming = route.link == own.link and to_line_m < _ON_AMBER_S * vehicle.speed_mps
            is_inside = vehicle.segment == way and vehicle.position_m <= own.waiting_m
            count += vehicle.status == DRIVING and (is_inside or (is_coming and is_open))
    return count > 0
