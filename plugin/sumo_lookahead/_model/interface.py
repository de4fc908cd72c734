"""What a user's own controller is given."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from sumo_lookahead._model.junction import Junction, freedom
from sumo_lookahead._model.network import Connection
from sumo_lookahead._model.views import Arrival


class Link(NamedTuple):
    """A way across the junction. `letter` is its place in a stage's state."""

    letter: int
    from_lane: str
    to_lane: str


class Stage(NamedTuple):
    state: str  # SUMO's signal letters
    min_green_s: float
    lanes: tuple[str, ...]  # the lanes and crossings from which some link may go


@dataclass(frozen=True, kw_only=True)
class Signal:
    id: str
    stages: tuple[Stage, ...]
    lanes: tuple[str, ...]  # each lane at a stop line, and each crossing
    links: tuple[Link, ...]
    seed: int = 0  # the run's


@dataclass(frozen=True, kw_only=True)
class View:
    """A signal in one second. It is valid only until `choose` returns."""

    time_s: float
    stage: int  # the one being shown, or being changed to
    green_s: float  # how long it has been shown; negative during the change to it
    may_change: bool  # whether it has had its minimum green
    _estimate: Callable[[], Mapping[str, Sequence[Arrival]]] = field(repr=False)
    _queued: Callable[[], Mapping[str, float]] = field(repr=False)
    _sumo: Callable[[], Any] = field(repr=False)

    @cached_property
    def estimate(self) -> Mapping[str, Sequence[Arrival]]:
        """By lane: who the loops expect at the stop line, earliest first."""
        return self._estimate()

    @cached_property
    def queued(self) -> Mapping[str, float]:
        """By lane: how many of those are queued."""
        return self._queued()

    @property
    def sumo(self) -> Any:
        """The TraCI or libsumo connection. Reports say that a controller which asks for it reads
        the true traffic.
        """
        return self._sumo()


def describe(junction: Junction, ways: Sequence[Connection], seed: int) -> Signal:
    def served(state: str) -> tuple[str, ...]:
        return tuple(q.lane for q in junction.queues if any(freedom(state[k]) for k in q.links))

    return Signal(
        id=junction.signal,
        seed=seed,
        stages=tuple(Stage(s.state, s.min_green_s, served(s.state)) for s in junction.stages),
        lanes=tuple(queue.lane for queue in junction.queues),
        links=tuple(
            sorted(Link(way.link, way.source, way.target) for way in ways if way.link >= 0)
        ),
    )
