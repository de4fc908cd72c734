"""Pedestrian push buttons."""

from collections.abc import Sequence
from typing import Any

from sumo_lookahead._model.junction import Junction
from sumo_lookahead._model.network import Network


class Buttons:
    """People end here: all that leaves is whether each button is pressed."""

    def __init__(self, sumo: Any, network: Network, junctions: Sequence[Junction]) -> None:
        self._sumo = sumo
        crossings = [queue for j in junctions for queue in j.queues if queue.is_crossing]
        self._edges = [network.lanes[queue.lane].edge for queue in crossings]
        self._kerbs = {kerb for queue in crossings for kerb in queue.waiting_areas}

    def read(self) -> list[bool]:
        """Whoever is at a kerb and about to cross presses that crossing's button."""
        is_anyone_about = bool(self._kerbs) and self._sumo.person.getIDCount() > 0
        wanted = {
            self._sumo.person.getNextEdge(person)
            for kerb in (self._kerbs if is_anyone_about else ())
            for person in self._sumo.edge.getLastStepPersonIDs(kerb)
        }
        return [edge in wanted for edge in self._edges]
