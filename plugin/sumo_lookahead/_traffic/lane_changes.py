"""Drivers change lane to reach their turn, and to get into a shorter queue."""

from math import inf

from sumo_lookahead._jit import Record, kernel
from sumo_lookahead._traffic.arrays import NONE, Roads, Traffic
from sumo_lookahead._traffic.driving import HALTED_MPS, behind_mps
from sumo_lookahead._traffic.lists import join, leave, neighbours

_WORTH_MPS = 3.0  # of safe speed, for a change that is not needed


@kernel
def change_lane(roads: Roads, traffic: Traffic, number: int) -> None:
    vehicle = traffic.vehicles[number]
    here, changes = (
        roads.segments[vehicle.segment],
        roads.routes[vehicle.segment, vehicle.goal].changes,
    )
    for side in (here.left, here.right):
        there = roads.routes[side, vehicle.goal].changes if side != NONE else inf
        is_held_up = vehicle.ahead != NONE and HALTED_MPS < vehicle.next_mps < vehicle.speed_mps - 1
        if there < changes or (
            there == changes and is_held_up and roads.segments[side].users == here.users
        ):
            ahead, behind = neighbours(traffic, side, vehicle.position_m)
            least_mps = vehicle.speed_mps - vehicle.decel_mps2
            if there == changes:
                least_mps = vehicle.next_mps + _WORTH_MPS
            # At the end of its lane it is let in, as somebody always gives way in the end.
            is_let_in = there < changes and _is_at_a_dead_end(roads, vehicle)
            if _fits(traffic, vehicle, ahead, least_mps) and (
                is_let_in or behind == NONE or _can_follow(traffic.vehicles[behind], vehicle)
            ):
                leave(traffic, number)
                join(traffic, number, side)
                return


@kernel
def _is_at_a_dead_end(roads: Roads, vehicle: Record) -> bool:
    has_no_way = roads.routes[vehicle.segment, vehicle.goal].onward == NONE
    return bool(has_no_way and vehicle.ahead == NONE and vehicle.speed_mps < HALTED_MPS)


@kernel
def _fits(traffic: Traffic, vehicle: Record, ahead: int, least_mps: float) -> bool:
    if ahead == NONE:
        return True
    other = traffic.vehicles[ahead]
    front_m = other.position_m - vehicle.position_m
    return bool(front_m > other.length_m and behind_mps(vehicle, other, front_m) >= least_mps)


@kernel
def _can_follow(follower: Record, vehicle: Record) -> bool:
    front_m = vehicle.position_m - follower.position_m
    least_mps = follower.speed_mps - follower.decel_mps2
    return bool(front_m > vehicle.length_m and behind_mps(follower, vehicle, front_m) >= least_mps)
