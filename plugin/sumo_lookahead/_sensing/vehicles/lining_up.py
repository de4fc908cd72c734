"""Whoever a correction has put back takes the queue behind it along."""

from sumo_lookahead._jit import Record, kernel
from sumo_lookahead._model.vehicles import CRAWL_MPS, PLACE_M
from sumo_lookahead._sensing.vehicles.arrays import Estimate, Loops, traffic_of
from sumo_lookahead._traffic.arrays import DRIVING, NONE, Roads, Sightings, Traffic
from sumo_lookahead._traffic.lists import join
from sumo_lookahead._traffic.sightings import SAMPLES


@kernel
def line_up(loops: Loops, roads: Roads, estimate: Estimate, sightings: Sightings) -> None:
    """Lists each sample's vehicles by segment again, and parts those that overlap."""
    count = sightings.tally[0].present
    for sample in range(SAMPLES if count else 0):
        traffic = traffic_of(estimate, sightings, sample)
        traffic.tails[:] = NONE
        for number in range(count):
            if traffic.vehicles[number].status == DRIVING:
                join(traffic, number, traffic.vehicles[number].segment)
        for first, head in enumerate(traffic.vehicles[:count]):
            number = first if head.status == DRIVING and head.ahead == NONE else NONE
            while number != NONE:
                vehicle, tie = traffic.vehicles[number], estimate.ties[number]
                if vehicle.speed_mps < CRAWL_MPS:
                    loop_m = loops.graph.loops[estimate.spots[tie.spot].loop].length_m
                    least_m = 0.0 if tie.is_on_loop else loop_m + vehicle.length_m
                    _make_room(roads, traffic, vehicle, estimate.guesses[sample, number], least_m)
                number = vehicle.behind


@kernel
def _make_room(
    roads: Roads, traffic: Traffic, vehicle: Record, guess: Record, least_m: float
) -> None:
    """Its last pulse shows that it has travelled at least `least_m`."""
    ahead, segment, start_m = vehicle.ahead, vehicle.segment, -vehicle.position_m
    while ahead == NONE and segment != NONE and start_m < 2 * PLACE_M:
        start_m += roads.segments[segment].length_m
        segment = roads.routes[segment, vehicle.goal].onward
        ahead = NONE if segment == NONE else traffic.tails[segment]
    if ahead != NONE:
        other = traffic.vehicles[ahead]
        excess_m = vehicle.gap_m + other.length_m - start_m - other.position_m
        back_m = min(excess_m, guess.travelled_m - least_m, vehicle.position_m)
        if back_m > 0.5:
            guess.travelled_m -= back_m
            vehicle.position_m -= back_m
            vehicle.speed_mps = min(vehicle.speed_mps, other.speed_mps)
