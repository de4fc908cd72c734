"""The roads, as far as a signal controller may know them."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cached_property

SHORT_OF_THE_END_M = 0.02  # so that rounding never takes a loop off its lane
SECTION_MARK = "/"  # in an id, between that of a loop and the number of its section


class Use(Enum):
    """Who travels on a lane."""

    ROAD = auto()
    TRACK = auto()
    CYCLEWAY = auto()
    CROSSING = auto()
    FOOTWAY = auto()
    INTERNAL = auto()  # inside a junction

    @property
    def is_carriageway(self) -> bool:
        return self in (Use.ROAD, Use.TRACK, Use.CYCLEWAY)


@dataclass(frozen=True, slots=True)
class Lane:
    id: str
    edge: str
    index: int
    use: Use
    length_m: float
    speed_mps: float
    stop_offset_m: float = 0.0  # how far before the lane's end the stop line lies
    box_m: float = 0.0  # how far past that line some may wait, as cyclists do in a bike box
    admits_cars: bool = True
    shape: str = ""  # "x,y x,y ...", as in the network file

    @property
    def line_m(self) -> float:
        return self.length_m - self.stop_offset_m

    @property
    def points(self) -> list[tuple[float, float]]:
        coordinates = (point.split(",") for point in self.shape.split())
        return [(float(x), float(y)) for x, y, *_ in coordinates]


@dataclass(frozen=True, slots=True)
class Connection:
    """A way from the end of one lane to the start of another."""

    source: str
    target: str
    direction: str  # SUMO's letter: s, l, r, L, R, or t and T for a U-turn
    length_m: float
    travel_s: float
    signal: str | None = None
    link: int = -1
    second_link: int = -1  # a second stop line on the way, or a crossing's other direction
    yields_to: frozenset[int] = frozenset()  # links of the same signal
    inside: tuple[str, ...] = ()  # its lanes inside the junction
    waiting_m: float = 0.0  # how far inside the junction its turners wait for a gap
    gives_way: bool = False  # at a junction without a signal

    @property
    def via(self) -> str:
        return self.inside[0] if self.inside else ""

    @property
    def is_u_turn(self) -> bool:
        return self.direction in ("t", "T")

    @property
    def odds(self) -> float:
        """How much of its lane's traffic to expect on it, before any has been counted."""
        return 0.05 if self.is_u_turn else 3.0 if self.direction == "s" else 1.0


@dataclass(frozen=True, slots=True)
class TransitStop:
    lane: str
    end_m: float


@dataclass(frozen=True)
class Network:
    lanes: Mapping[str, Lane]
    connections: tuple[Connection, ...]
    stops: tuple[TransitStop, ...] = ()
    loop_ids: frozenset[str] = frozenset()  # those that the scenario itself loads
    is_left_hand: bool = False
    streets: Mapping[str, str] = field(default_factory=dict)  # the names of the edges that have one

    @cached_property
    def carriageways(self) -> Mapping[str, list[Lane]]:
        """The lanes of each edge that vehicles use, from the kerb inwards."""
        edges = defaultdict(list)
        for lane in self.lanes.values():
            if lane.use.is_carriageway:
                edges[lane.edge].append(lane)
        return dict(edges)

    @cached_property
    def kerbs(self) -> Mapping[str, tuple[str, ...]]:
        """For each crossing, the edges at its two ends."""
        ends: dict[str, tuple[str, ...]] = defaultdict(tuple)
        for way in self.connections:
            for lane, other in ((way.source, way.target), (way.target, way.source)):
                if self.lanes[lane].use is Use.CROSSING:
                    ends[lane] += (self.lanes[other].edge,)
        return dict(ends)

    def leaving(self, lane: str) -> list[Connection]:
        return self._drivable[0].get(lane, [])

    def entering(self, lane: str) -> list[Connection]:
        return self._drivable[1].get(lane, [])

    def stops_on(self, edge: str) -> list[TransitStop]:
        return self._stops_by_edge.get(edge, [])

    @cached_property
    def _drivable(self) -> tuple[dict[str, list[Connection]], dict[str, list[Connection]]]:
        leaving, entering = defaultdict(list), defaultdict(list)
        for way in self.connections:
            if all(self.lanes[end].use.is_carriageway for end in (way.source, way.target)):
                leaving[way.source].append(way)
                entering[way.target].append(way)
        return leaving, entering

    @cached_property
    def _stops_by_edge(self) -> dict[str, list[TransitStop]]:
        stops = defaultdict(list)
        for stop in self.stops:
            stops[self.lanes[stop.lane].edge].append(stop)
        return stops


@dataclass(frozen=True, slots=True)
class Loop:
    """An induction loop. It covers `length_m` downstream of `position_m`."""

    id: str
    lane: str
    position_m: float
    length_m: float
    is_area: bool = False  # like a long loop or a camera zone, it tells only if anybody is there
    # If it begins before its lane does: the lanes in the junction there, and where on each
    starts_m: tuple[tuple[str, float], ...] = ()

    @property
    def sections(self) -> list["Loop"]:
        """As SUMO needs it, with one loop on each lane. The first is that on its own."""
        if not self.starts_m:
            return [self]
        before_m = -self.position_m - SHORT_OF_THE_END_M
        return [Loop(self.id, self.lane, 0.0, self.length_m + self.position_m)] + [
            Loop(f"{self.id}{SECTION_MARK}{number}", lane, start_m, before_m)
            for number, (lane, start_m) in enumerate(self.starts_m, 1)
        ]
