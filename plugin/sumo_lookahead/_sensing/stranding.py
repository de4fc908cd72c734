"""Vehicles that stand upstream while their line is green and empty wait for something else.

Usually the first of them wants another lane, and that lane's queue is in its way. So they are not
expected soon at their own line, and they add to the urgency of the other.
"""

from math import inf

from sumo_lookahead._jit import Record, Records, kernel
from sumo_lookahead._model.tuning import Tuning
from sumo_lookahead._sensing.arrays import NONE, Roads
from sumo_lookahead._sensing.motion import STANDING_S


@kernel
def count_unused_green(
    source: Record, loop: Record, line: Record, now_s: float, elapsed_s: float
) -> None:
    """A red light stops the count, but only a vehicle that moves resets it."""
    has_moved = max(loop.last_on_s, line.last_departure_s) > now_s - elapsed_s
    if has_moved or loop.occupants == 0 or loop.line != NONE or line.head_since_s < inf:
        source.unused_s = 0.0
    elif line.open_since_s < now_s:
        source.unused_s += elapsed_s


@kernel
def find_causes(tuning: Tuning, roads: Roads, lines: Records, now_s: float) -> None:
    """Charges those stranded behind a loop to each standing queue that the loop leads to."""
    for number in range(len(roads.loops)):
        roads.loops[number].stranded = 0.0
    for number in range(len(lines)):
        _count_stranded(tuning, roads, lines[number])
    for number in range(len(lines)):
        line = lines[number]
        line.holds_back = 0.0
        if now_s - line.head_since_s > STANDING_S:
            for index in range(line.first_source, line.end_source):
                source = roads.sources[index]
                if source.share >= tuning.least_share:
                    line.holds_back += roads.loops[source.loop].stranded


@kernel
def _count_stranded(tuning: Tuning, roads: Roads, line: Record) -> None:
    foremost = NONE
    for index in range(line.first_source, line.end_source):
        source = roads.sources[index]
        if source.held_s > 0 and source.share > tuning.blocking_share:
            loop = roads.loops[source.loop]
            if loop.line == NONE:
                foremost = source.loop if foremost == NONE else foremost
                roads.loops[foremost].stranded += source.share * loop.tracks
