"""The roads that cars may use, as a graph of edges."""

import heapq
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from pathlib import Path

Route = tuple[str, ...]
Turn = tuple[str, str]  # from one edge to the next


class Roads:
    def __init__(self, network: Path) -> None:
        from sumolib.net import readNet  # it knows what each connection admits

        edges = [edge for edge in readNet(str(network)).getEdges() if edge.allows("passenger")]
        self.time_s = {edge.getID(): edge.getLength() / max(edge.getSpeed(), 1) for edge in edges}
        self.size = {e.getID(): e.getLaneNumber() * max(e.getSpeed(), 1) ** 2 for e in edges}
        self._for_lorries = {
            (edge.getID(), to.getID()) for edge in edges for to in edge.getAllowedOutgoing("truck")
        }
        # By edge and its neighbour: the direction of the turn
        self.onward: dict[str, dict[str, str]] = defaultdict(dict)
        self.back: dict[str, dict[str, str]] = defaultdict(dict)
        for edge in edges:
            for to, ways in edge.getAllowedOutgoing("passenger").items():
                direction = ways[0].getDirection().replace("T", "t")
                self.onward[edge.getID()][to.getID()] = direction
                self.back[to.getID()][edge.getID()] = direction
        self.entries = [edge for edge in self.time_s if not ahead(self.back, edge)]
        self.exits = [edge for edge in self.time_s if not ahead(self.onward, edge)]

    def admits_lorries(self, route: Route) -> bool:
        return self._for_lorries.issuperset(pairwise(route))

    def quickest(
        self, start: str, *, is_backward: bool, factors: Mapping[str, float]
    ) -> dict[str, tuple[float, str]]:
        """For each edge in reach without a U-turn: the time to it, and the edge before it."""
        neighbours, found = self.back if is_backward else self.onward, {}
        frontier = [(0.0, start, "")]
        while frontier:
            time_s, edge, before = heapq.heappop(frontier)
            if edge not in found:
                found[edge] = time_s, before
                for to in (to for to, direction in neighbours[edge].items() if direction != "t"):
                    heapq.heappush(
                        frontier, (time_s + self.time_s[to] * factors.get(to, 1.0), to, edge)
                    )
        return found


def ahead(neighbours: Mapping[str, Mapping[str, str]], edge: str) -> Sequence[str]:
    """Without turning round, and straight on first."""
    own = neighbours[edge]
    return sorted((to for to in own if own[to] != "t"), key=lambda to: own[to] != "s")


def way_back(tree: Mapping[str, tuple[float, str]], edge: str) -> Iterator[str]:
    while edge:
        yield edge
        edge = tree[edge][1]
