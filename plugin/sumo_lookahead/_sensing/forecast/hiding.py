"""Whether a vehicle could be waiting at a stop line without any loop telling of it."""

from sumo_lookahead._jit import Records, kernel
from sumo_lookahead._sensing.arrays import NONE
from sumo_lookahead._sensing.forecast.arrays import Forecast
from sumo_lookahead._sensing.layout.arrays import Graph
from sumo_lookahead._sensing.tracking.arrays import Traffic
from sumo_lookahead._sensing.tracking.uncounted_lines import OWN_SHARE

_LATELY_S = 120.0
_LEAST_SUSPICION = 0.2  # of a vehicle that the loop should have seen


@kernel
def note_hiding(
    graph: Graph, traffic: Traffic, health: Records, forecast: Forecast, now_s: float
) -> None:
    """None can if two loops in a row watch the lane, and the last has not lately seemed to miss
    one. At a stub, anybody who may have come could wait short of that loop.
    """
    for number, line in enumerate(graph.lines):
        if line.loop == NONE:
            continue
        own, outlook, watching = health[line.loop], forecast.lines[number], 0
        for source in graph.sources[line.first_source : line.end_source]:
            watching += traffic.readings[source.loop].is_in_use and source.prior >= OWN_SHARE
        has_missed = (
            own.suspicion >= _LEAST_SUSPICION and max(own.lost_s, own.found_s) > now_s - _LATELY_S
        )
        outlook.may_hide = watching < 2 or has_missed or (line.is_stub and outlook.arrivals > 0)
