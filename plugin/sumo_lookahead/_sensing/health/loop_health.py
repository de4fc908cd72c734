"""Keeps the record of which loops are suspect, and tells which signals have none to go by."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from math import inf

import numpy as np

from sumo_lookahead._jit import Integers, Records, compiled
from sumo_lookahead._model.network import Loop
from sumo_lookahead._sensing.arrays import NONE
from sumo_lookahead._sensing.health.arrays import DEAD, LONGEST_SILENCE_S, SOUND, STUCK
from sumo_lookahead._sensing.health.balance import missed_vehicles
from sumo_lookahead._sensing.health.silence import weigh_silence
from sumo_lookahead._sensing.layout.arrays import Graph
from sumo_lookahead._sensing.tracking.arrays import Traffic

_BALANCE_EVERY_S = 30.0
_FAULTS = {DEAD: "dead", STUCK: "stuck"}
_weigh_silence = compiled(weigh_silence)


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
        self._loops, self._last_off_s = loops, traffic.readings.last_off_s
        self._doubted, self._lines_of = traffic.doubted, lines_of
        self._health, self._states = health.state, health.state.copy()
        self._graph, self._readings, self._records = graph, traffic.readings, health
        self._balanced_s = -inf
        self._open: dict[int, Suspect] = {}
        self._own = {s: _own_loops(graph, lines) for s, lines in lines_of.items()}
        self._began_s = inf
        self.suspects: list[Suspect] = []

    def note_changes(self, now_s: float) -> None:
        self._began_s = min(self._began_s, now_s)
        if now_s >= self._balanced_s + _BALANCE_EVERY_S:
            self._records.missed = missed_vehicles(self._graph, self._readings, self._records)
            self._balanced_s = now_s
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
        lines, state = self._lines_of[signal], (self._graph.loops, self._readings, self._records)
        is_doubted, seem_broken = _weigh_silence(*state, self._own[signal], self._began_s, now_s)
        self._doubted[lines.start : lines.stop] = is_doubted
        return not (is_doubted and (seem_broken or self._is_deaf(now_s)))

    def unheard(self, now_s: float) -> Iterator[Suspect]:
        """All the loops, if none has ever seen a vehicle pass."""
        if self._is_deaf(now_s):
            for number, loop in enumerate(self._loops):
                if loop.id and number not in self._open:
                    yield Suspect(loop.id, loop.lane, "silent", self._began_s)

    def _is_deaf(self, now_s: float) -> bool:
        is_due = now_s - self._began_s >= LONGEST_SILENCE_S
        return is_due and not np.isfinite(self._last_off_s).any()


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
