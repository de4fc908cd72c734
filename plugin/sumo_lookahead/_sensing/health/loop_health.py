"""Keeps the record of which loops are suspect, and tells which signals have none to go by."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from math import exp

import numpy as np

from sumo_lookahead._jit import Integers, Records
from sumo_lookahead._model.network import Loop
from sumo_lookahead._sensing.arrays import NONE
from sumo_lookahead._sensing.health.arrays import DEAD, LONGEST_SILENCE_S, SOUND, STUCK
from sumo_lookahead._sensing.layout.arrays import Graph
from sumo_lookahead._sensing.tracking.arrays import RATE_MEMORY_S, Traffic

# A signal whose loops are all silent goes back to its program after at least this long,
_PATIENCE_S = 60.0
_MISSING_VEHICLES = 9.0  # once so many should have come
_FAULTS = {DEAD: "dead", STUCK: "stuck"}


@dataclass
class Suspect:
    loop: str
    lane: str
    fault: str
    since_s: float
    until_s: float | None = None  # when it was taken back


class LoopHealth:
    def __init__(
        self,
        loops: Sequence[Loop],
        graph: Graph,
        traffic: Traffic,
        health: Records,
        lines_of: Mapping[str, range],
    ) -> None:
        self._loops, self._is_at_line = loops, graph.loops.line != NONE
        self._fields = traffic.readings.view(np.ndarray)  # quicker to read than records
        self._health, self._states = health.state, health.state.copy()
        self._open: dict[int, Suspect] = {}
        self._own = {s: _own_loops(graph, lines) for s, lines in lines_of.items()}
        self._began_s: float | None = None
        self.suspects: list[Suspect] = []

    def note_changes(self, now_s: float) -> None:
        self._began_s = now_s if self._began_s is None else self._began_s
        states = self._health
        for number in np.flatnonzero(states != self._states).tolist():
            state = self._states[number] = int(states[number])
            if number in self._open:
                self._open.pop(number).until_s = now_s
            if state != SOUND:
                loop = self._loops[number]
                self._open[number] = Suspect(loop.id, loop.lane, _FAULTS[state], now_s)
                self.suspects.append(self._open[number])

    def has_loops(self, signal: str) -> bool:
        return len(self._own[signal]) > 0

    def is_usable(self, signal: str, now_s: float) -> bool:
        """With no neighbour to judge by, silence tells only against the traffic seen before."""
        own = self._own[signal]
        heard_s = self._fields["last_off_s"][own].max(initial=-np.inf)
        if heard_s == -np.inf:
            return self._began_s is None or now_s - self._began_s < _PATIENCE_S
        silence_s = float(now_s - heard_s)
        if silence_s < _PATIENCE_S:
            return True
        if silence_s >= LONGEST_SILENCE_S:
            return False
        per_s, is_at_line = self._fields["passing_per_s"][own], self._is_at_line[own]
        faded = exp(-silence_s / RATE_MEMORY_S)
        missing = silence_s * max(per_s.max(), per_s[is_at_line].sum()) / faded
        return bool(missing < _MISSING_VEHICLES)

    def unheard(self, now_s: float) -> Iterator[Suspect]:
        """The loops of each signal at which no loop has ever seen a vehicle pass."""
        if self._began_s is None or now_s - self._began_s < LONGEST_SILENCE_S:
            return
        for own in self._own.values():
            if not np.isfinite(self._fields["last_off_s"][own]).any():
                silent = (self._loops[number] for number in own if number not in self._open)
                yield from (Suspect(o.id, o.lane, "silent", self._began_s) for o in silent)


def _own_loops(graph: Graph, lines: range) -> Integers:
    """The real loops that tell about a signal's queues, less those at another's stop lines."""
    first, last = graph.lines[lines[0]], graph.lines[lines[-1]]
    told = graph.sources.loop[first.first_source : last.end_source]
    at = graph.loops.line[told]
    is_own = (at == NONE) | ((at >= lines.start) & (at < lines.stop))
    return np.unique(told[is_own & graph.loops.is_real[told]])
