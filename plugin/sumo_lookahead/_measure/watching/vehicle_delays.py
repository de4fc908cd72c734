"""Follows each true vehicle, and charges the time that it loses to the signal that it waits for."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import inf
from typing import NamedTuple

from sumo_lookahead._measure.records import Passage
from sumo_lookahead._measure.sites import Movement

_HALTED_MPS = 0.1  # as SUMO counts a stop
_FREE_LOSS = 0.3  # a vehicle that loses less than this share of its time drives freely
# What it lost before driving freely for so long, this far from the signal, had another cause.
_FREE_S, _INFLUENCE_M = 30.0, 300.0
_HELD_OUTSIDE_S = 1.0  # a shorter wait to enter is only that for the next step
_LAST_STEP_M = 40.0  # a trip that ends this near may pass a line and arrive within one second


class Sighting(NamedTuple):
    road: str
    index: int  # type: ignore[assignment]  # in its route
    position_m: float
    speed_mps: float
    loss_s: float  # since it set out


@dataclass(frozen=True)
class Route:
    edges: Sequence[str]
    ends_m: Sequence[float]  # of each edge, from the start
    lengths_m: Sequence[float]
    movements: Mapping[int, Movement]  # by the index of the edge that they leave

    def next_signal(self, index: int) -> int | None:
        return next((at for at in self.movements if at >= index), None)


class VehicleDelays:
    def __init__(
        self, route: Route, first: Sighting, depart_delay_s: float, now_s: float, out: list[Passage]
    ) -> None:
        self.route, self._last, self._last_s, self._out = route, first, now_s, out
        self._ahead = route.next_signal(_first_uncrossed(first))
        self._leaving: Passage | None = None  # over the line, and not yet up to speed
        self._before: tuple[Movement, float] | None = None
        self._signal_before, self._free_s = "", 0.0
        self.has_run_free = False  # before its first signal, which so did not keep it outside
        # Since it left the signal before: what it had lost by then, and how it has stood
        self._base_s = first.loss_s - depart_delay_s
        self._halted_s, self._stops = inf, 0
        is_held = depart_delay_s >= _HELD_OUTSIDE_S
        self._outside = (now_s - depart_delay_s, now_s) if is_held else (inf, inf)
        self._standing_s = depart_delay_s * is_held

    @property
    def is_queued(self) -> bool:
        return self._last.speed_mps < _HALTED_MPS and self._halted_s < inf

    @property
    def has_crossed(self) -> bool:
        return bool(self._signal_before)

    def reroute(self, route: Route, index: int) -> None:
        """A new route may or may not begin with the edges already driven."""
        edge, edges = self.route.edges[self._last.index], route.edges
        own = next((at for at in range(index, -1, -1) if edges[at] == edge), index)
        self.route, self._last = route, self._last._replace(index=own)
        self._ahead = route.next_signal(_first_uncrossed(self._last))

    def see(self, now: Sighting, now_s: float) -> None:
        last, elapsed_s = self._last, now_s - self._last_s
        is_free = now.loss_s - last.loss_s < _FREE_LOSS * elapsed_s  # also at a scheduled stop
        while self._ahead is not None and self._ahead < _first_uncrossed(now):
            self._cross(self._ahead, now.speed_mps, now_s)
        is_past = not now.road.startswith(":")
        if self._leaving and is_past and (is_free or now.speed_mps <= last.speed_mps):
            self._settle(now.loss_s if is_free else last.loss_s)
        if now.speed_mps < _HALTED_MPS and not is_free:
            self._stops += last.speed_mps >= _HALTED_MPS or self._halted_s == inf
            self._halted_s = min(self._halted_s, now_s)
            self._standing_s += elapsed_s
        self._free_s = self._free_s + elapsed_s if is_free else 0.0
        self._last, self._last_s = now, now_s
        if self._free_s >= _FREE_S and not self._leaving and self._distance_m() > _INFLUENCE_M:
            self.has_run_free |= not self._signal_before
            self._restart(now.loss_s)

    def arrive(self, now_s: float) -> None:
        reach_m = _LAST_STEP_M if self._last.speed_mps else 0.0  # one that stood was removed
        while self._ahead is not None and self._distance_m() < reach_m:
            self._cross(self._ahead, self._last.speed_mps, now_s)
        self._settle(self._last.loss_s)

    def stop_watching(self) -> None:
        """At the end of the run, whoever has joined a queue is noted as still waiting."""
        self._settle(self._last.loss_s)
        if self._ahead is not None and self._halted_s < inf:
            self._out.append(self._passage(self._ahead, self._last_s))

    def _cross(self, index: int, speed_mps: float, now_s: float) -> None:
        crossed_s = min(now_s, self._last_s + self._distance_m() / max(speed_mps, _HALTED_MPS))
        self._settle(self._last.loss_s)
        self._leaving = passage = self._passage(index, crossed_s)
        passage.crossed_s, passage.before = crossed_s, self._before
        self._before = passage.movement, crossed_s
        passage.is_repeat = passage.movement.signal == self._signal_before
        self._signal_before, self._ahead = (
            passage.movement.signal,
            self.route.next_signal(index + 1),
        )
        self._out.append(passage)

    def _passage(self, index: int, at_s: float) -> Passage:
        arrival_s = at_s - (self._last.loss_s - self._base_s)
        movement = self.route.movements[index]
        stood = self._halted_s, self._stops, self._standing_s
        return Passage(movement, arrival_s, *stood, outside=self._outside)

    def _settle(self, loss_s: float) -> None:
        if passage := self._leaving:
            passage.delay_s = max(0.0, loss_s - self._base_s)
            passage.stops, passage.standing_s = self._stops, self._standing_s
            self._leaving = None
            self._restart(loss_s)

    def _restart(self, loss_s: float) -> None:
        self._base_s, self._halted_s, self._stops, self._standing_s = loss_s, inf, 0, 0.0
        self._outside = inf, inf

    def _distance_m(self) -> float:
        if self._ahead is None:
            return inf
        route, last = self.route, self._last
        left_m = 0.0 if last.road.startswith(":") else route.lengths_m[last.index] - last.position_m
        return max(0.0, route.ends_m[self._ahead] - route.ends_m[last.index] + left_m)


def _first_uncrossed(sighting: Sighting) -> int:
    """Inside a junction, a vehicle's index is still that of the edge behind it."""
    return sighting.index + sighting.road.startswith(":")
