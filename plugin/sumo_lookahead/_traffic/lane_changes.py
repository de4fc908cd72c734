"""Drivers change lane to reach their turn, or the lane that the loops expect them in."""

from sumo_lookahead._jit import Record, kernel
from sumo_lookahead._traffic.arrays import NONE, Roads, Traffic
from sumo_lookahead._traffic.driving import HALTED_MPS, behind_mps
from sumo_lookahead._traffic.lists import join, leave, neighbours


@kernel
def change_lane(roads: Roads, traffic: Traffic, number: int) -> None:
    vehicle = traffic.vehicles[number]
    side = side_to_take(roads, vehicle, vehicle.segment)
    if side != NONE:
        ahead, behind = neighbours(traffic, side, vehicle.position_m)
        # At the end of its lane it is let in, as somebody always gives way in the end.
        is_let_in = behind == NONE or _is_at_a_dead_end(roads, vehicle)
        if (ahead == NONE or _can_follow(vehicle, traffic.vehicles[ahead])) and (
            is_let_in or _can_follow(traffic.vehicles[behind], vehicle)
        ):
            leave(traffic, number)
            join(traffic, number, side)


@kernel
def side_to_take(roads: Roads, vehicle: Record, segment: int) -> int:
    """The next lane, or NONE if it is content with this one."""
    here, changes = roads.segments[segment], roads.routes[segment, vehicle.goal].changes
    if vehicle.lane != NONE and roads.segments[vehicle.lane].goal == here.goal:
        return (
            NONE if vehicle.lane == segment else here.left if vehicle.lane > segment else here.right
        )
    if changes:
        for side in (here.left, here.right):
            if side != NONE and roads.routes[side, vehicle.goal].changes < changes:
                return int(side)
    return NONE


@kernel
def _is_at_a_dead_end(roads: Roads, vehicle: Record) -> bool:
    has_no_way = roads.routes[vehicle.segment, vehicle.goal].onward == NONE
    return bool(has_no_way and vehicle.ahead == NONE and vehicle.speed_mps < HALTED_MPS)


@kernel
def _can_follow(follower: Record, vehicle: Record) -> bool:
    front_m = vehicle.position_m - follower.position_m
    least_mps = follower.speed_mps - follower.decel_mps2
    return bool(front_m > vehicle.length_m and behind_mps(follower, vehicle, front_m) >= least_mps)
