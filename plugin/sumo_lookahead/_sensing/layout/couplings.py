"""Which queue feeds which at another signal."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from sumo_lookahead._jit import kernel
from sumo_lookahead._model.vehicles import PLACE_M
from sumo_lookahead._sensing.arrays import NONE
from sumo_lookahead._sensing.layout.arrays import Graph

_LEAST_CARS = 3.0  # a shorter road is rather a part of the junction


@dataclass(frozen=True, slots=True)
class Coupling:
    """From one stop line to the next."""

    upstream: str  # signals
    downstream: str
    feeder: int  # lines
    line: int
    share: float  # of the feeder's traffic, before any has been counted
    travel_s: float
    storage: float  # cars


@kernel
def storage(distance_m: float, junction_m: float) -> float:
    """How many cars fit between two stop lines, with the first junction kept clear."""
    return max((distance_m - junction_m) / PLACE_M, _LEAST_CARS)


def find_couplings(graph: Graph, lines_of: Mapping[str, range]) -> Iterator[Coupling]:
    signal_of = {line: signal for signal, lines in lines_of.items() for line in lines}
    for number, line in enumerate(graph.lines):
        for source in graph.sources[line.first_source : line.end_source]:
            feeder = int(graph.loops[source.loop].line)
            if feeder != NONE and signal_of[feeder] != signal_of[number]:
                cars = storage(source.distance_m, graph.lines[feeder].junction_m)
                signals = signal_of[feeder], signal_of[number]
                yield Coupling(*signals, feeder, number, source.prior, source.travel_s, cars)
