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

# Loops that are all silent are doubted after at least this long,
_PATIENCE_S = 60.0
_MISSING_VEHICLES = 9.0  # once so many should have come
_LOST_VEHICLES = 2  # between the loops, as they fell silent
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
        self._is_followed = (graph.loops.end_hop > graph.loops.first_hop) & ~self._is_at_line
        self._fields = traffic.readings.view(np.ndarray)  # quicker to read than records
        self._doubted, self._lines_of = traffic.doubted, lines_of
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

    def is_doubted(self, signal: str) -> bool:
        return bool(self._doubted[self._lines_of[signal].start])

    def has_loops(self, signal: str) -> bool:
        return len(self._own[signal]) > 0

    def is_usable(self, signal: str, now_s: float) -> bool:
        """Silence may be an empty road, so it only puts a signal's lanes on a timer. Its loops are
        taken for broken if they have also lost vehicles or are mostly stuck, or if no loop
        anywhere has ever reported.
        """
        own, lines = self._own[signal], self._lines_of[signal]
        heard_s = self._fields["last_off_s"][own].max(initial=-np.inf)
        is_doubted = self._doubted[lines.start : lines.stop] = self._is_silent(own, heard_s, now_s)
        if not is_doubted:
            return True
        lost = (self._fields["vanished_s"][own] > heard_s) & self._is_followed[own]
        is_occupied = self._fields["occupants"][own] > 0
        are_suspect = is_occupied | (self._states[own] != SOUND)
        return not (
            lost.sum() >= _LOST_VEHICLES or are_suspect.mean() > 0.5 or self._is_deaf(now_s)
        )

    def unheard(self, now_s: float) -> Iterator[Suspect]:
        """All the loops, if none has ever seen a vehicle pass."""
        if self._began_s is not None and self._is_deaf(now_s):
            for number, loop in enumerate(self._loops):
                if loop.id and number not in self._open:
                    yield Suspect(loop.id, loop.lane, "silent", self._began_s)

    def _is_silent(self, own: Integers, heard_s: float, now_s: float) -> bool:
        """For longer than the traffic that was seen before would explain."""
        if heard_s == -np.inf:
            return self._began_s is not None and now_s - self._began_s >= _PATIENCE_S
        silence_s = float(now_s - heard_s)
        if not _PATIENCE_S <= silence_s < LONGEST_SILENCE_S:
            return silence_s >= _PATIENCE_S
        per_s, is_at_line = self._fields["passing_per_s"][own], self._is_at_line[own]
        faded = exp(-silence_s / RATE_MEMORY_S)
        missing = silence_s * max(per_s.max(), per_s[is_at_line].sum()) / faded
        return bool(missing >= _MISSING_VEHICLES)

    def _is_deaf(self, now_s: float) -> bool:
        is_due = self._began_s is not None and now_s - self._began_s >= LONGEST_SILENCE_S
        return is_due and not np.isfinite(self._fields["last_off_s"]).any()


def _own_loops(graph: Graph, lines: range) -> Integers:
    """The real loops that tell about a signal's queues, less those at another's stop lines.

    Those at a neighbour's exits do not suffice, unless they tell about most of its lanes.
    """
    found, lanes = [], graph.lines[lines.start : lines.stop]
    for line in (own for own in lanes if own.loop != NONE):
        told = graph.sources.loop[line.first_source : line.end_source]
        at = graph.loops.line[told]
        is_own = (at == NONE) | ((at >= lines.start) & (at < lines.stop))
        zone = np.full(int(line.zone != NONE), line.zone)
        found.append(np.concatenate([told[is_own & graph.loops.is_real[told]], zone]))
    own = np.unique(np.concatenate([np.zeros(0, int), *found]))
    are_enough = 2 * sum(map(bool, map(len, found))) > len(found)
    are_exits = graph.loops.is_exit[own] & (graph.loops.line[own] == NONE)
    return own if are_enough or not are_exits.all() else own[:0]
