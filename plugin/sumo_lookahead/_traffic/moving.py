"""One second of all the vehicles."""

from math import inf

from sumo_lookahead._jit import Record, kernel
from sumo_lookahead._traffic.arrays import COMING, DRIVING, GONE, NONE, Logic, Roads, Traffic
from sumo_lookahead._traffic.driving import HALTED_MPS, behind_mps, choose_speed, wanted_mps
from sumo_lookahead._traffic.lane_changes import change_lane
from sumo_lookahead._traffic.lists import join, leave, neighbours

# Only for the rule that follows a first move. From so long before its line, a vehicle asks for
# green, and would be stopped by amber.
_COMING_S = 7.0


@kernel
def move(roads: Roads, logic: Logic, traffic: Traffic, count: int) -> float:
    """Returns the price of the time that the first `count` vehicles lose."""
    _note_foes(logic, traffic)
    now_s = traffic.phase[0].now_s
    lost_s = 0.0
    for number in range(count):
        vehicle = traffic.vehicles[number]
        if vehicle.status == COMING and vehicle.held_s <= now_s and not _enter(traffic, number):
            # As dear as a wait in sight, or else a green that draws it in would seem to cost.
            lost_s += _price(traffic, vehicle, roads.routes[vehicle.segment, vehicle.goal])
        if vehicle.status == DRIVING and vehicle.held_s > now_s:
            vehicle.next_mps = 0.0
        elif vehicle.status == DRIVING:
            choose_speed(roads, traffic, vehicle)
            lost_s += _note_loss(roads, traffic, vehicle)
            change_lane(roads, traffic, number)
    for vehicle in traffic.vehicles[:count]:
        if vehicle.status == DRIVING:
            vehicle.speed_mps = vehicle.next_mps
            vehicle.position_m += vehicle.speed_mps
            traffic.phase[0].vehicle_steps += 1
    for number, vehicle in enumerate(traffic.vehicles[:count]):
        if vehicle.position_m > roads.segments[vehicle.segment].length_m:
            _pass_on(roads, traffic, number)
    return lost_s


@kernel
def _note_foes(logic: Logic, traffic: Traffic) -> None:
    """From what the drivers announced in the last second."""
    for link in traffic.links:
        link.foe_due_s, link.is_barred = inf, False
    for foe, other in enumerate(traffic.links):
        if other.due_s < inf or other.is_stuck:
            for number, link in enumerate(traffic.links):
                if logic.yields[number, foe]:
                    link.foe_due_s = min(link.foe_due_s, other.due_s - 1)
                link.is_barred |= other.is_stuck and logic.conflicts[number, foe]
        other.is_flowing = other.due_s < _COMING_S / 2
        other.due_s, other.is_stuck, other.demand, other.flow = inf, False, 0.0, 0.0


@kernel
def _enter(traffic: Traffic, number: int) -> bool:
    """Unless a queue reaches back to where it comes into sight."""
    vehicle = traffic.vehicles[number]
    ahead, _ = neighbours(traffic, vehicle.segment, vehicle.position_m)
    if ahead != NONE:
        other = traffic.vehicles[ahead]
        front_m = other.position_m - vehicle.position_m
        if front_m < other.length_m + vehicle.gap_m:
            return False
        vehicle.speed_mps = min(vehicle.speed_mps, behind_mps(vehicle, other, front_m))
    vehicle.status = DRIVING
    join(traffic, number, vehicle.segment)
    return True


@kernel
def _note_loss(roads: Roads, traffic: Traffic, vehicle: Record) -> float:
    route = roads.routes[vehicle.segment, vehicle.goal]
    slowness = 1.0 - vehicle.next_mps / wanted_mps(vehicle, roads.segments[vehicle.segment])
    lost_s = slowness * _price(traffic, vehicle, route)
    if route.link != NONE:
        link = traffic.links[route.link]
        due_s = (route.link_m - vehicle.position_m) / max(vehicle.speed_mps, HALTED_MPS)
        queued = 1.0 if slowness > 0.5 else 0.0
        link.demand += vehicle.weight * min(max(2 - 2 * due_s / _COMING_S, queued), 1.0)
        link.flow += vehicle.weight * max(1 - due_s / _COMING_S, queued * link.is_flowing)
        link.lost_s += lost_s
    return float(lost_s)


@kernel
def _price(traffic: Traffic, vehicle: Record, route: Record) -> float:
    """Of a second that it loses."""
    urgency = 1.0 if route.link == NONE else traffic.links[route.link].urgency
    return float(vehicle.weight * urgency)


@kernel
def _pass_on(roads: Roads, traffic: Traffic, number: int) -> None:
    vehicle = traffic.vehicles[number]
    while vehicle.status == DRIVING:
        length_m = roads.segments[vehicle.segment].length_m
        route = roads.routes[vehicle.segment, vehicle.goal]
        if vehicle.position_m <= length_m or (route.onward == NONE and not route.is_last):
            vehicle.position_m = min(vehicle.position_m, length_m)
            return
        leave(traffic, number)
        vehicle.position_m -= length_m
        if route.is_last:
            vehicle.status = GONE
        else:
            join(traffic, number, route.onward)
