"""How fast a driver goes in the next second: the safe speed of Krauss (1998), with right of way."""

from math import inf, sqrt

from sumo_lookahead._jit import Record, kernel
from sumo_lookahead._model.junction import AFTER_STOPPING, RIGHT_OF_WAY
from sumo_lookahead._model.vehicles import VISIBILITY_M
from sumo_lookahead._traffic.arrays import NONE, Roads, Traffic

HALTED_MPS, STANDING_MPS = 1.0, 0.1
DAWDLING = 0.25  # of a second's acceleration, on average
_SIGHT_S, _LEAST_SIGHT_M = 6.0, 20.0
SHORT_OF_THE_LINE_M = 1.0
_FORK_M = 3.0  # the ways from one lane run together for so long


@kernel
def safe_mps(vehicle: Record, gap_m: float, ahead_mps: float, headway_s: float) -> float:
    """From which it can still halt behind one that brakes as hard as it does."""
    reaction_mps, room_m = headway_s * vehicle.decel_mps2, max(gap_m, 0.0)
    braking = ahead_mps**2 * (gap_m > 0) + 2 * vehicle.decel_mps2 * room_m
    return float(sqrt(reaction_mps**2 + braking) - reaction_mps)


@kernel
def behind_mps(vehicle: Record, other: Record, front_m: float) -> float:
    """Behind another, whose front is `front_m` ahead of its own."""
    gap_m = front_m - other.length_m - vehicle.gap_m
    return safe_mps(vehicle, gap_m, other.speed_mps, vehicle.headway_s)


@kernel
def wanted_mps(vehicle: Record, segment: Record) -> float:
    return float(min(vehicle.top_mps, vehicle.eagerness * segment.limit_mps))


@kernel
def choose_speed(roads: Roads, traffic: Traffic, vehicle: Record) -> None:
    """Sets `next_mps`, and tells the links that it is about to cross when it is due."""
    here = roads.segments[vehicle.segment]
    speed_mps = min(vehicle.speed_mps + vehicle.accel_mps2, wanted_mps(vehicle, here))
    if vehicle.ahead != NONE:
        other = traffic.vehicles[vehicle.ahead]
        front_m = other.position_m - vehicle.position_m
        speed_mps = min(speed_mps, behind_mps(vehicle, other, front_m))
        if speed_mps < STANDING_MPS and here.link == NONE:
            vehicle.next_mps = 0.0
            return
    if here.link != NONE and vehicle.position_m <= here.waiting_m:
        speed_mps = min(speed_mps, _inside_mps(traffic, vehicle, here, -vehicle.position_m))
    speed_mps = _look_ahead(roads, traffic, vehicle, speed_mps)
    vehicle.next_mps = speed_mps - DAWDLING * min(speed_mps, vehicle.accel_mps2)
    if here.link != NONE:
        link = traffic.links[here.link]
        if speed_mps > HALTED_MPS:
            link.due_s = 0.0
        link.is_stuck |= not link.freedom and vehicle.speed_mps < vehicle.accel_mps2


@kernel
def _look_ahead(roads: Roads, traffic: Traffic, vehicle: Record, speed_mps: float) -> float:
    """Along its route, as far as anything can matter."""
    number, has_leader = vehicle.segment, vehicle.ahead != NONE
    end_m = roads.segments[number].length_m - vehicle.position_m
    sight_m, now_s = max(_LEAST_SIGHT_M, _SIGHT_S * speed_mps), traffic.phase[0].now_s
    while end_m < sight_m:
        segment, route = roads.segments[number], roads.routes[number, vehicle.goal]
        line_m = end_m - segment.stop_m - SHORT_OF_THE_LINE_M
        is_shut = segment.line != NONE and not _is_open(traffic.gates[number], now_s)
        is_shut |= route.onward != NONE and _is_shut(roads, traffic, vehicle, route.onward)
        if (is_shut and _can_halt(vehicle, line_m)) or (route.onward == NONE and not route.is_last):
            return min(speed_mps, _halting_mps(vehicle, line_m))
        if route.onward == NONE:
            break
        onward = roads.segments[route.onward]
        if not has_leader:
            for way in range(segment.first_way, segment.end_way):
                speed_mps = min(speed_mps, _fork_mps(traffic, vehicle, way, end_m))
        tail = traffic.tails[route.onward]
        if tail != NONE:
            other, has_leader = traffic.vehicles[tail], True
            speed_mps = min(speed_mps, behind_mps(vehicle, other, end_m + other.position_m))
        limit_mps = wanted_mps(vehicle, onward)
        speed_mps = min(speed_mps, max(limit_mps, safe_mps(vehicle, end_m, limit_mps, 1.0)))
        if onward.gives_way and end_m + onward.waiting_m > VISIBILITY_M:
            speed_mps = min(speed_mps, _halting_mps(vehicle, end_m + onward.waiting_m))
        if onward.link != NONE:
            speed_mps = min(speed_mps, _inside_mps(traffic, vehicle, onward, end_m))
            if speed_mps > HALTED_MPS:
                link = traffic.links[onward.link]
                link.due_s = min(link.due_s, _travel_s(vehicle, speed_mps, limit_mps, end_m))
        number, end_m = route.onward, end_m + onward.length_m
    return speed_mps


@kernel
def _is_open(gate: Record, now_s: float) -> bool:
    return bool(gate.opens_s <= now_s < gate.closes_s or now_s > gate.reopens_s)


@kernel
def _is_shut(roads: Roads, traffic: Traffic, vehicle: Record, number: int) -> bool:
    """By red or amber, by a vehicle that is left inside, or by a full road beyond."""
    way = roads.segments[number]
    if way.link == NONE:
        return False
    link, tail = traffic.links[way.link], traffic.tails[way.target]
    is_full = False
    if tail != NONE and traffic.vehicles[tail].speed_mps < HALTED_MPS:
        room_m = traffic.vehicles[tail].position_m - traffic.vehicles[tail].length_m
        places = 1 + (traffic.tails[number] != NONE)
        is_full = room_m < places * (vehicle.length_m + vehicle.gap_m)
    return bool(not link.freedom or link.is_barred or is_full)


@kernel
def _inside_mps(traffic: Traffic, vehicle: Record, way: Record, start_m: float) -> float:
    """It halts at a second stop line, or where turners wait, unless it sees its way free."""
    link = traffic.links[way.link]
    halt_m = start_m + (way.waiting_m or -SHORT_OF_THE_LINE_M)
    must_halt = way.second_link != NONE and not traffic.links[way.second_link].freedom
    if 0 < link.freedom < RIGHT_OF_WAY:
        must_halt |= halt_m > (0.5 if link.freedom == AFTER_STOPPING else VISIBILITY_M)
    if link.freedom < RIGHT_OF_WAY and link.foe_due_s < inf:
        across_m = start_m + way.length_m + vehicle.length_m
        needs_s = _travel_s(vehicle, vehicle.speed_mps, wanted_mps(vehicle, way), across_m)
        must_halt |= link.foe_due_s < needs_s
    return _halting_mps(vehicle, halt_m) if must_halt and _can_halt(vehicle, halt_m) else inf


@kernel
def _fork_mps(traffic: Traffic, vehicle: Record, way: int, start_m: float) -> float:
    """One that has taken another way is in its way until their ways part."""
    tail = traffic.tails[way]
    if tail == NONE:
        return inf
    other = traffic.vehicles[tail]
    has_parted = other.position_m + other.speed_mps - other.length_m > _FORK_M
    if has_parted:
        return inf
    return behind_mps(vehicle, other, start_m + other.position_m)


@kernel
def _can_halt(vehicle: Record, distance_m: float) -> bool:
    """One that stands can stay, even past the line, as a cyclist does in a bike box."""
    speed_mps = vehicle.speed_mps
    braking_m = speed_mps**2 / (2 * vehicle.decel_mps2) - speed_mps / 2
    return bool(braking_m <= max(distance_m + SHORT_OF_THE_LINE_M, 0.0))


@kernel
def _halting_mps(vehicle: Record, distance_m: float) -> float:
    return min(max(distance_m, 0.0), safe_mps(vehicle, distance_m, 0.0, vehicle.halting_s))


@kernel
def _travel_s(vehicle: Record, speed_mps: float, limit_mps: float, distance_m: float) -> float:
    """While it speeds up as far as the limit."""
    final_mps = min(
        max(limit_mps, speed_mps), sqrt(speed_mps**2 + 2 * vehicle.accel_mps2 * distance_m)
    )
    speeding_s = (final_mps - speed_mps) / vehicle.accel_mps2
    rest_m = distance_m - speeding_s * (speed_mps + final_mps) / 2
    return float(speeding_s + rest_m / max(final_mps, HALTED_MPS))
