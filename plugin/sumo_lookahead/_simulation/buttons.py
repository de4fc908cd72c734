"""Pedestrian push buttons."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from sumo_lookahead._model.junction import Junction
from sumo_lookahead._model.network import Network


class Buttons:
    """People end here: all that leaves is whether each button is pressed."""

    def __init__(
        self, sumo: Any, network: Network, junctions: Sequence[Junction], lines: Mapping[str, range]
    ) -> None:
        self._sumo = sumo
        self._crossings = [
            (line, network.lanes[queue.lane].edge)
            for junction in junctions
            for line, queue in zip(lines[junction.signal], junction.queues, strict=True)
            if queue.is_crossing
        ]
        self._kerbs = {
            kerb for j in junctions for queue in j.queues for kerb in queue.waiting_areas
        }

    def read(self) -> Iterator[tuple[int, bool]]:
        """Whoever is at a kerb and about to cross presses that crossing's button."""
        wanted = {
            self._sumo.person.getNextEdge(person)
            for kerb in self._kerbs
            for person in self._sumo.edge.getLastStepPersonIDs(kerb)
        }
        return ((line, crossing in wanted) for line, crossing in self._crossings)
