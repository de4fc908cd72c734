"""What it means if all the loops of a signal are silent."""

from math import exp, inf

from sumo_lookahead._jit import Integers, Records, kernel
from sumo_lookahead._sensing.arrays import NONE
from sumo_lookahead._sensing.health.arrays import LONGEST_SILENCE_S, SOUND
from sumo_lookahead._sensing.tracking.arrays import RATE_MEMORY_S

# Loops that are all silent are doubted after at least this long,
_PATIENCE_S = 60.0
_MISSING_VEHICLES = 9.0  # once so many should have come
_LOST_VEHICLES = 2  # between the loops, as they fell silent


@kernel
def weigh_silence(
    loops: Records, readings: Records, health: Records, own: Integers, began_s: float, now_s: float
) -> tuple[bool, bool]:
    """Whether the `own` loops are silent for longer than the earlier traffic would explain, and
    whether they have also lost vehicles or are mostly stuck.
    """
    heard_s, lost, suspects = -inf, 0, 0
    for number in own:
        heard_s = max(heard_s, readings[number].last_off_s)
    silence_s = now_s - max(heard_s, began_s)
    if silence_s < _PATIENCE_S:
        return False, False
    for number in own:
        loop, reading = loops[number], readings[number]
        is_followed = loop.end_hop > loop.first_hop and loop.line == NONE
        lost += is_followed and reading.vanished_s > heard_s
        suspects += reading.occupants > 0 or health[number].state != SOUND
    is_odd = heard_s == -inf or silence_s >= LONGEST_SILENCE_S
    is_odd = is_odd or _missing_vehicles(loops, readings, own, silence_s) >= _MISSING_VEHICLES
    return is_odd, lost >= _LOST_VEHICLES or 2 * suspects > len(own)


@kernel
def _missing_vehicles(loops: Records, readings: Records, own: Integers, silence_s: float) -> float:
    busiest_per_s = at_lines_per_s = 0.0
    for number in own:
        busiest_per_s = max(busiest_per_s, readings[number].passing_per_s)
        at_lines_per_s += readings[number].passing_per_s * (loops[number].line != NONE)
    faded = exp(-silence_s / RATE_MEMORY_S)
    return silence_s * max(busiest_per_s, at_lines_per_s) / faded
