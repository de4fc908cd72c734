"""Fits a user's own loops to the network, and marks the places where the estimator lacks one."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from sumo_lookahead._model.detectors import LoopFile
from sumo_lookahead._model.errors import InputError, unknown
from sumo_lookahead._model.junction import Junction
from sumo_lookahead._model.network import SHORT_OF_THE_END_M, Loop, Network
from sumo_lookahead._sensing.layout.hops import SAME_ROW_M
from sumo_lookahead._sensing.layout.placing import (
    FIRST_CAR_M,
    LOOP_PREFIX,
    STOP_LOOP_M,
    inside_loop,
    is_zone,
    reaching_back,
)

_FAULTS_SHOWN = 5


def fit_loops(network: Network, junctions: Sequence[Junction], file: LoopFile) -> list[Loop]:
    """Copies under our own names, as the scenario may load the file itself.

    A loop right beside another on its lane is left out. So is one off the carriageway, unless
    vehicles can be caught there.
    """
    if strays := [loop for loop in file.loops if loop.lane not in network.lanes]:
        faults = (
            f"the loop '{loop.id}' is on an {unknown('lane', loop.lane, network.lanes)}"
            for loop in strays[:_FAULTS_SHOWN]
        )
        raise InputError(f"{file.name}: {'; '.join(faults)}")
    placed = [_on_its_lane(network, loop, file) for loop in file.loops]
    placed = [reaching_back(network, own) if own.id in file.back else own for own in placed]
    traps = {queue.lane: queue.trap for j in junctions for queue in j.queues if queue.trap}
    placed += [inside_loop(network, trap) for lane, trap in traps.items() if lane in file.inside]
    inside = {trap.lane for trap in traps.values()}
    kept: dict[tuple[str, bool], list[Loop]] = defaultdict(list)
    for loop in sorted(placed, key=lambda loop: -loop.position_m):
        own = kept[loop.lane, is_zone(network, loop)]
        is_apart = not own or own[-1].position_m - loop.position_m > SAME_ROW_M
        if is_apart and (network.lanes[loop.lane].use.is_carriageway or loop.lane in inside):
            own.append(replace(loop, id=LOOP_PREFIX + loop.id.removeprefix(LOOP_PREFIX)))
    return [loop for own in kept.values() for loop in own]


def find_gaps(network: Network, junctions: Sequence[Junction], loops: Sequence[Loop]) -> list[Loop]:
    """The stop lines without a loop, and the lanes that a row leaves out."""
    on_lane, loops = defaultdict(list), [loop for loop in loops if not is_zone(network, loop)]
    for loop in loops:
        on_lane[loop.lane].append(loop)

    def at_lines() -> Iterator[tuple[str, float]]:
        for lane in (network.lanes[q.lane] for j in junctions for q in j.queues):
            own = on_lane[lane.id]
            is_watched = any(o.position_m + o.length_m >= lane.line_m - FIRST_CAR_M for o in own)
            if lane.use.is_carriageway and not is_watched:
                past_m = (loop.position_m + SAME_ROW_M + 0.1 for loop in own)
                yield lane.id, max([0.0, lane.line_m - STOP_LOOP_M, *past_m])

    def in_rows() -> Iterator[tuple[str, float]]:
        for loop in loops:
            for lane in network.carriageways.get(network.lanes[loop.lane].edge, []):
                is_near_line = loop.position_m + loop.length_m >= lane.line_m - FIRST_CAR_M
                distances_m = (abs(o.position_m - loop.position_m) for o in on_lane[lane.id])
                if not is_near_line and all(distance_m > SAME_ROW_M for distance_m in distances_m):
                    yield lane.id, loop.position_m

    gaps = []
    for places in (at_lines(), in_rows()):
        for lane, position_m in places:
            gaps.append(Loop("", lane, position_m, 0.0))
            on_lane[lane].append(gaps[-1])
    return gaps


def _on_its_lane(network: Network, loop: Loop, file: LoopFile) -> Loop:
    lane_m = network.lanes[loop.lane].length_m
    position_m = loop.position_m + lane_m * (loop.position_m < 0)
    if loop.is_area:  # SUMO would carry one that is too long on to the next lane
        end_m = file.ends_m.get(loop.id, position_m + loop.length_m)
        end_m = min(end_m + lane_m * (end_m < 0), lane_m)
        if loop.id in file.ends_m and loop.length_m:
            position_m = max(0.0, end_m - loop.length_m)
        loop = replace(loop, length_m=max(0.0, round(end_m - position_m - SHORT_OF_THE_END_M, 2)))
    if not 0 <= position_m <= lane_m - loop.length_m + 1e-9 and loop.id not in file.friendly:
        raise InputError(
            f"{file.name}: the loop '{loop.id}', {loop.length_m:g} m long at "
            f"{loop.position_m:g} m, does not fit on the {lane_m:g} m of the lane '{loop.lane}'"
        )
    length_m = min(loop.length_m, lane_m)
    position_m = round(max(0.0, min(position_m, lane_m - length_m)), 2)
    return replace(loop, position_m=position_m, length_m=length_m)
