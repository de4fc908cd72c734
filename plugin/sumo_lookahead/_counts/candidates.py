"""The routes that the sampler may choose from, and how likely each is."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from functools import cache, partial
from itertools import pairwise
from math import exp
from random import Random

import numpy as np
from scipy.sparse import csr_array

from sumo_lookahead._counts.roads import Roads, Route, Turn, ahead, way_back

_ENDS = 6  # that are tried on either side of each movement, twice
_KEPT = 3  # of the routes that pass the same signals in the same way
_TRIP_S, _DETOUR_S = 300.0, 15.0  # with so much more of either, a route is 1/e as likely
_MID_BLOCK = 1e-5  # the odds of a trip that begins or ends between two counted junctions
_LEAD_S = 25.0  # of driving, before and after such a trip's movement
_ROUNDS = 300


def candidates(
    roads: Roads, signalled: Collection[Turn], counted: Collection[Turn], seed: int
) -> dict[Route, float]:
    """With their odds. Most run from edge to edge of the map.

    Each counted turn also has one that passes no other, so that any count can be met.
    """
    counted = dict.fromkeys(counted)  # in order, and quick to search
    alike: dict[tuple[Turn, ...], dict[Route, float]] = defaultdict(dict)
    quickest = cache(partial(roads.quickest, is_backward=False, factors={}))
    for route in dict.fromkeys(_across_the_map(roads, counted, Random(seed))):
        time_s = sum(map(roads.time_s.__getitem__, route[1:]))
        detour_s = time_s - quickest(route[0]).get(route[-1], (time_s,))[0]
        sizes = roads.size[route[0]] * roads.size[route[-1]]
        turns = tuple(turn for turn in pairwise(route) if turn in signalled)
        alike[turns][route] = sizes * exp(-time_s / _TRIP_S - detour_s / _DETOUR_S)
    found = {
        route: own[route]
        for own in alike.values()
        for route in sorted(own, key=own.__getitem__)[-_KEPT:]
    }
    best = max(found.values(), default=1.0)
    odds = {route: own / best for route, own in found.items()}
    return odds | {
        (alone := _alone(roads, turn, counted)): max(odds.get(alone, 0.0), _MID_BLOCK)
        for turn in counted
    }


def _across_the_map(roads: Roads, counted: Collection[Turn], random: Random) -> Iterator[Route]:
    """Drivers differ on which way is quickest."""
    for _ in range(2):
        factors = {edge: random.uniform(0.7, 1.3) for edge in roads.time_s}
        ways_in, ways_out = (
            {
                edge: list(_to_the_rim(roads, edge, not side, factors, random))
                for edge in dict.fromkeys(turn[side] for turn in counted)
            }
            for side in (0, 1)
        )
        for start, end in counted:
            routes = (a + b[::-1] for a in ways_in[start] for b in ways_out[end])
            yield from (route for route in routes if len(set(route)) == len(route))


def _to_the_rim(
    roads: Roads, edge: str, is_backward: bool, factors: Mapping[str, float], random: Random
) -> Iterator[Route]:
    """Each from its far end. Large and near roads are the likeliest."""
    tree = roads.quickest(edge, is_backward=is_backward, factors=factors)
    ends = [end for end in (roads.entries if is_backward else roads.exits) if end in tree]
    lots = {e: random.expovariate(roads.size[e] / (1 + tree[e][0] / _LEAD_S) ** 2) for e in ends}
    for end in sorted(ends, key=lots.__getitem__)[:_ENDS]:
        yield tuple(way_back(tree, end))


def _alone(roads: Roads, turn: Turn, counted: Collection[Turn]) -> Route:
    """As straight as it can be, up to the next counted junction."""
    before, after, stops = [turn[0]], [turn[1]], {start for start, _ in counted}
    while sum(map(roads.time_s.__getitem__, before)) < _LEAD_S:
        options = [e for e in ahead(roads.back, before[-1]) if e not in {*stops, *before, *after}]
        if not options:
            break
        before.append(options[0])
    while sum(map(roads.time_s.__getitem__, after)) < _LEAD_S and after[-1] not in stops:
        if not (
            options := [e for e in ahead(roads.onward, after[-1]) if e not in {*before, *after}]
        ):
            break
        after.append(options[0])
    return (*before[::-1], *after)


def likeliest_flows(
    odds: Mapping[Route, float], counts: Mapping[Turn, float]
) -> dict[Route, float]:
    """Those that meet the counts and stay closest to the odds, by proportional fitting.

    The sampler draws by these, and so has few vehicles left over for trips that begin mid-block.
    """
    numbers = {turn: number for number, turn in enumerate(counts)}
    uses = [
        (numbers[t], r) for r, route in enumerate(odds) for t in pairwise(route) if t in numbers
    ]
    passes = csr_array(
        (np.ones(len(uses)), tuple(zip(*uses, strict=True))), (len(counts), len(odds))
    )
    flows = np.array(list(odds.values()))
    for _ in range(_ROUNDS):
        for number, count in enumerate(counts.values()):
            own = passes.indices[passes.indptr[number] : passes.indptr[number + 1]]
            flows[own] *= count / max(flows[own].sum(), 1e-12)
    return dict(zip(odds, (flows * (passes.sum(axis=0) > 0)).tolist(), strict=True))
