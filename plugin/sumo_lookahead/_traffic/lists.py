"""Each segment's vehicles, as a list that is linked in both directions."""

from sumo_lookahead._jit import kernel
from sumo_lookahead._traffic.arrays import NONE, Traffic


@kernel
def neighbours(traffic: Traffic, segment: int, position_m: float) -> tuple[int, int]:
    """The vehicles ahead of a place and behind it."""
    ahead, behind = traffic.tails[segment], NONE
    while ahead != NONE and traffic.vehicles[ahead].position_m < position_m:
        ahead, behind = traffic.vehicles[ahead].ahead, ahead
    return ahead, behind


@kernel
def join(traffic: Traffic, number: int, segment: int) -> None:
    vehicle = traffic.vehicles[number]
    vehicle.segment = segment
    vehicle.ahead, vehicle.behind = neighbours(traffic, segment, vehicle.position_m)
    _tie(traffic, segment, vehicle.ahead, number)
    _tie(traffic, segment, number, vehicle.behind)


@kernel
def leave(traffic: Traffic, number: int) -> None:
    vehicle = traffic.vehicles[number]
    _tie(traffic, vehicle.segment, vehicle.ahead, vehicle.behind)


@kernel
def _tie(traffic: Traffic, segment: int, ahead: int, behind: int) -> None:
    if ahead != NONE:
        traffic.vehicles[ahead].behind = behind
    if behind == NONE:
        traffic.tails[segment] = ahead
    else:
        traffic.vehicles[behind].ahead = ahead
