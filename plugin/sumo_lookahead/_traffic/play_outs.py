"""Plays each first move forward on samples of the traffic. All moves meet the same samples."""

from math import exp
from typing import NamedTuple

from sumo_lookahead._jit import Floats, Record, Records, kernel
from sumo_lookahead._traffic.arrays import DRIVING, GONE, NONE, Logic, Roads, Sample, Traffic
from sumo_lookahead._traffic.driving import choose_speed
from sumo_lookahead._traffic.lists import join
from sumo_lookahead._traffic.moving import move
from sumo_lookahead._traffic.sightings import HORIZON_S
from sumo_lookahead._traffic.signal import begin_change, follow_on, show

_DISCOUNT_S = 22.0  # a loss that is so far ahead counts 1/e


class Table(NamedTuple):
    """The moves to play, from where, and what they cost."""

    moves: Records
    phase: Records  # these three as they are now
    links: Records
    crossings: Records
    costs: Floats  # by move and sample
    losses_s: Floats  # by move, sample and link


@kernel
def play_moves(
    roads: Roads, logic: Logic, drawn: Sample, traffic: Traffic, table: Table, sample: int
) -> None:
    """On one sample. `traffic` is room to work in."""
    cost, held_s = 0.0, 0
    for number, first in enumerate(table.moves):
        if first.is_played:
            # A longer hold makes no difference if the last one went on as long by itself.
            if first.stage != table.phase[0].stage or first.wait_s > held_s:
                count = _set_up(drawn, table, traffic)
                cost, held_s = _play(roads, logic, traffic, count, first)
                table.phase[0].vehicle_steps = traffic.phase[0].vehicle_steps
            table.costs[number, sample] = cost
            for link in range(len(traffic.links)):
                table.losses_s[number, sample, link] = traffic.links[link].lost_s


@kernel
def _set_up(drawn: Sample, table: Table, traffic: Traffic) -> int:
    for segment in range(len(traffic.tails)):
        traffic.tails[segment], traffic.gates[segment] = NONE, drawn.gates[segment]
    for number in range(len(traffic.links)):
        traffic.links[number] = table.links[number]
    for number in range(len(traffic.crossings)):
        traffic.crossings[number] = table.crossings[number]
    traffic.phase[0], count = table.phase[0], 0
    while drawn.vehicles[count].status != GONE:
        traffic.vehicles[count] = drawn.vehicles[count]
        if traffic.vehicles[count].status == DRIVING:
            join(traffic, count, traffic.vehicles[count].segment)
        count += 1
    return count


@kernel
def _play(
    roads: Roads, logic: Logic, traffic: Traffic, count: int, first: Record
) -> tuple[float, int]:
    """The discounted loss, with that of the last second taken to go on for a while; and for how
    many seconds the present stage was held.
    """
    stage, held_s = traffic.phase[0].stage, 0
    if first.stage == stage:
        traffic.phase[0].earliest_end_s = first.wait_s
    else:
        begin_change(logic, traffic, first.stage, first.wait_s)
    show(logic, traffic, 0.0)
    for vehicle in traffic.vehicles[:count]:  # so that turners know from the start who is coming
        if vehicle.status == DRIVING:
            choose_speed(roads, traffic, vehicle)
    cost, lost_s, worth = 0.0, 0.0, 1.0
    for second in range(HORIZON_S):
        follow_on(logic, traffic, float(second))
        held_s += held_s == second and traffic.phase[0].stage == stage
        lost_s = show(logic, traffic, float(second)) + move(roads, logic, traffic, count)
        cost, worth = cost + worth * lost_s, worth * exp(-1 / _DISCOUNT_S)
    return float(cost + worth * lost_s * _DISCOUNT_S / 2), held_s
