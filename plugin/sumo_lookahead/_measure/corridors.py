"""The travel time along a corridor, from the stretches between its signals.

Few trips run from end to end, so each stretch is timed by all who drove it.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import ceil, inf
from statistics import fmean

from sumo_lookahead._measure.figures import Row
from sumo_lookahead._measure.records import Passage, Span
from sumo_lookahead._measure.sites import Movement, Site, heading
from sumo_lookahead._model.network import Network
from sumo_lookahead._scenario.geography import Corridor


def corridor_name(network: Network, corridor: Corridor) -> str:
    # The road may begin, or run on, under another name and in another direction.
    first_m, last_m = corridor.signals[0][2], corridor.signals[-1][2]
    roads = [
        network.carriageways[edge][0] for edge, at_m in corridor.edges.items() if at_m < last_m
    ]
    between, lengths_m = [r for r in roads if corridor.edges[r.edge] >= first_m], Counter[str]()
    for road in between or roads:
        lengths_m[network.streets.get(road.edge, "")] += ceil(road.length_m)
    street = next((name for name, _ in lengths_m.most_common() if name), "")
    points = [point for road in between or roads for point in road.points] or [(0.0, 0.0)]
    bound = heading(points[0], points[-1], 8)
    return f"{street} {bound}".strip()


def travel_times(
    network: Network,
    sites: Sequence[Site],
    corridors: Sequence[Corridor],
    passages: Sequence[Passage],
    window: Span,
) -> Iterator[Row]:
    """From the first stop line to the last, with the delay at the first signal."""
    by_movement = defaultdict(list)
    movement_of = {(m.signal, k): m for site in sites for m in site.movements for k in m.links}
    for passage in passages:
        if passage.arrival_s >= window[0] and passage.crossed_s < inf:
            by_movement[passage.movement].append(passage)
    for corridor in corridors:
        movements = [movement_of[signal, link] for signal, link, _ in corridor.signals]
        parts = [[passage.delay_s for passage in by_movement[movements[0]]]]
        parts += (_times_s(start, by_movement[end]) for start, end in pairwise(movements))
        yield {
            "corridor": corridor_name(network, corridor),
            "signals": [movement.signal for movement in movements],
            "length_m": round(corridor.signals[-1][2] - corridor.signals[0][2]),
            "travel_s": round(sum(map(fmean, parts)), 1) if all(parts) else None,
        }


def _times_s(start: Movement, passages: Sequence[Passage]) -> list[float]:
    """Of those who went straight on at both ends; failing any, also of those who turned in."""
    trips = [(p.before[0], p.crossed_s - p.before[1]) for p in passages if p.before]
    joined = [time_s for movement, time_s in trips if movement.to_edge == start.to_edge]
    return [time_s for movement, time_s in trips if movement == start] or joined
