"""Which loop a vehicle can reach next from each loop, how soon and how likely."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from math import inf, sqrt
from typing import NamedTuple

from sumo_lookahead._model.network import Connection, Lane, Loop, Network
from sumo_lookahead._model.vehicles import ACCEL_MPS2, DECEL_MPS2, VISIBILITY_M
from sumo_lookahead._sensing.layout.placing import is_zone

_LANE_CHANGE_ODDS = 0.1  # for each lane crossed, against keeping one's own
_LEAST_SHARE = 0.002
_FARTHEST_M = 400.0
SAME_ROW_M = 5.0

_Shares = dict[str, float]  # by lane


class Hop(NamedTuple):
    """From one loop to the next. The share is a first guess, to be corrected by counting."""

    target: int
    share: float
    distance_m: float
    travel_s: float
    has_stop: bool  # for buses or trams
    may_wait: bool = False  # inside a signal's junction, for a gap or at a second stop line
    has_second_line: bool = False


class LoopMap:
    def __init__(self, network: Network, loops: Sequence[Loop], signals: Collection[str]) -> None:
        """`signals` are the controlled ones: behind any other, nobody knows when traffic comes."""
        self._network, self._loops, self._signals = network, loops, signals
        self._on_edge: dict[str, list[int]] = defaultdict(list)
        for number, loop in sorted(enumerate(loops), key=lambda item: item[1].position_m):
            if not is_zone(network, loop):
                self._on_edge[network.lanes[loop.lane].edge].append(number)

    def row_of(self, number: int) -> int:
        """A number that a loop shares with those beside it."""
        loop = self._loops[number]
        edge = self._network.lanes[loop.lane].edge
        if is_zone(self._network, loop):
            return number
        return self._row_after(edge, loop.position_m - SAME_ROW_M)[0]

    def hops_from(self, number: int, *, keeps_lane: bool) -> list[Hop]:
        loop = self._loops[number]
        lane = self._network.lanes[loop.lane]
        if not lane.use.is_carriageway or is_zone(self._network, loop):
            return []  # a zone, or a loop inside a junction, only tells who stands there
        start = Hop(number, 1.0, 0.0, 0.0, has_stop=False)
        merged: dict[int, Hop] = {}
        for hop in self._along({lane.id: 1.0}, loop.position_m, start, (), keeps_lane):
            other = merged.get(hop.target) or Hop(hop.target, 0.0, *hop[2:])
            likelier = hop if hop.share > other.share else other
            merged[hop.target] = Hop(hop.target, hop.share + other.share, *likelier[2:])
        return [hop for hop in merged.values() if hop.target != number]

    def _along(
        self, shares: _Shares, from_m: float, so_far: Hop, passed: tuple[str, ...], keeps_lane: bool
    ) -> Iterator[Hop]:
        lane = self._network.lanes[max(shares, key=shares.__getitem__)]
        row = self._row_after(lane.edge, -inf if passed else from_m + SAME_ROW_M)
        to_m = self._loops[row[0]].position_m if row else lane.length_m
        stops = self._network.stops_on(lane.edge)
        has_stop = any(from_m < stop.end_m <= to_m for stop in stops)
        so_far = _extended(so_far, to_m - from_m, (to_m - from_m) / lane.speed_mps, has_stop)
        if not keeps_lane:
            shares = self._after_lane_changes(shares, lane.edge)
        for number in row:
            if share := shares.get(self._loops[number].lane):
                yield Hop(number, share, *so_far[2:])
        if not row and so_far.distance_m < _FARTHEST_M and lane.edge not in passed:
            for onward, hop in self._across(shares, so_far):
                yield from self._along(onward, 0.0, hop, (*passed, lane.edge), False)

    def _across(self, shares: _Shares, so_far: Hop) -> Iterator[tuple[_Shares, Hop]]:
        """Splits the traffic at the end of an edge among the edges that follow."""
        by_edge: dict[str, _Shares] = defaultdict(lambda: defaultdict(float))
        arrived = {}
        for lane, share in shares.items():
            ways = self._network.leaving(lane)
            total = max(sum(way.odds for way in ways), 1.0)  # at a dead end, few turn round
            for way in ways:
                if way.signal in self._signals or not (way.signal or way.is_u_turn):
                    edge = self._network.lanes[way.target].edge
                    by_edge[edge][way.target] += share * way.odds / total
                    hop = _extended(so_far, way.length_m, way.travel_s + self._lost_s(way), False)
                    arrived[edge] = hop._replace(
                        may_wait=hop.may_wait or bool(way.signal and way.waiting_m),
                        has_second_line=hop.has_second_line or way.second_link >= 0,
                    )
        for edge, onward in by_edge.items():
            if sum(onward.values()) >= _LEAST_SHARE:
                yield onward, arrived[edge]

    def _lost_s(self, way: Connection) -> float:
        """In slowing down for a junction without a signal, and in speeding up again."""
        if way.signal or not way.travel_s:
            return 0.0
        least_mps = way.length_m / way.travel_s
        if way.gives_way:
            least_mps = min(least_mps, sqrt(DECEL_MPS2 * VISIBILITY_M))
        limits_mps = (self._network.lanes[lane].speed_mps for lane in (way.source, way.target))
        return sum(
            max(limit_mps - least_mps, 0.0) ** 2 / (2 * rate_mps2 * limit_mps)
            for limit_mps, rate_mps2 in zip(limits_mps, (DECEL_MPS2, ACCEL_MPS2), strict=True)
        )

    def _after_lane_changes(self, shares: _Shares, edge: str) -> _Shares:
        changed: _Shares = defaultdict(float)
        for source, share in shares.items():
            own = self._network.lanes[source]
            odds = {lane.id: _change_odds(own, lane) for lane in self._network.carriageways[edge]}
            for lane, value in odds.items():
                changed[lane] += share * value / sum(odds.values())
        return changed

    def _row_after(self, edge: str, position_m: float) -> list[int]:
        ahead = [n for n in self._on_edge.get(edge, []) if self._loops[n].position_m > position_m]
        first_m = self._loops[ahead[0]].position_m if ahead else 0.0
        return [n for n in ahead if self._loops[n].position_m < first_m + SAME_ROW_M]


def _change_odds(source: Lane, target: Lane) -> float:
    return _LANE_CHANGE_ODDS ** abs(source.index - target.index) if source.use is target.use else 0


def _extended(hop: Hop, distance_m: float, travel_s: float, has_stop: bool) -> Hop:
    sums = hop.distance_m + distance_m, hop.travel_s + travel_s
    return Hop(hop.target, hop.share, *sums, hop.has_stop or has_stop, *hop[5:])
