"""What a set of loops leaves unseen at a signal, and where one more would help most."""

from collections.abc import Iterator
from typing import NamedTuple

from sumo_lookahead._model.junction import Junction, Queue
from sumo_lookahead._model.network import Network
from sumo_lookahead._sensing.arrays import NONE
from sumo_lookahead._sensing.layout.arrays import Graph
from sumo_lookahead._sensing.tracking.uncounted_lines import OWN_SHARE

_SURE_SHARE = 0.7  # of a loop's traffic, for the lane that it lies in
_WARNING_S = 4.0  # a green can be held, or begun, for one that is seen so long before the line
_ROOMY_M = 40.0  # a shorter approach has no room for an advance loop


class BlindSpot(NamedTuple):
    rank: int  # the lower, the more delay it usually causes
    lane: str
    unseen: str
    remedy: str  # where the loop should go


def blind_spots(
    network: Network, junction: Junction, graph: Graph, lines: range
) -> list[BlindSpot]:
    """The worst first. Among equals, the lane with the higher speed limit and more links."""
    found = [
        (spot.rank, -network.lanes[queue.lane].speed_mps, -len(queue.links), spot)
        for queue, line in zip(junction.queues, lines, strict=True)
        if not queue.is_crossing
        for spot in _of_lane(network, queue, graph, line)
    ]
    return [spot for *_, spot in sorted(found)]


def _of_lane(network: Network, queue: Queue, graph: Graph, number: int) -> Iterator[BlindSpot]:
    line, lane, at_line = graph.lines[number], network.lanes[queue.lane], "at the stop line"
    sources = graph.sources[line.first_source : line.end_source]
    real = sources[graph.loops.is_real[sources["loop"]] & (sources["prior"] >= OWN_SHARE)]
    if line.is_stub and line.zone == NONE and not graph.loops.is_real[sources["loop"][1:]].any():
        yield BlindSpot(1, lane.id, "who waits short of its loop", "at the end of the road before")
    elif not (graph.loops[line.loop].is_real or line.zone != NONE):
        if not len(real):
            yield BlindSpot(0, lane.id, "all its traffic, so it is served on a timer", at_line)
            return
        if real["prior"].max() < _SURE_SHARE:
            yield BlindSpot(1, lane.id, "how many of those seen upstream take this lane", at_line)
        elif queue.yields_to:
            yield BlindSpot(2, lane.id, "whether its turners have found a gap", at_line)
        else:
            yield BlindSpot(4, lane.id, "whether its queue has left", at_line)
    if lane.length_m >= _ROOMY_M and real["travel_s"].max(initial=0.0) < _WARNING_S / 2:
        before_m = min(lane.line_m, 1.5 * _WARNING_S * lane.speed_mps)
        yield BlindSpot(3, lane.id, "who is coming", f"{before_m:.0f} m before the stop line")
