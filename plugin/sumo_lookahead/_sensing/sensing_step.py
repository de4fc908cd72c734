"""One second of the estimator. Each part writes only its own records, and reads the others'."""

from sumo_lookahead._jit import Records, kernel
from sumo_lookahead._sensing.forecast.arrays import Forecast
from sumo_lookahead._sensing.forecast.arrivals import predict
from sumo_lookahead._sensing.forecast.hiding import note_hiding
from sumo_lookahead._sensing.forecast.unwatched_lanes import presume
from sumo_lookahead._sensing.health.evidence import weigh_clues
from sumo_lookahead._sensing.health.verdicts import judge
from sumo_lookahead._sensing.layout.arrays import Graph
from sumo_lookahead._sensing.tracking.arrays import Traffic
from sumo_lookahead._sensing.tracking.bypass_bad_loops import bypass_bad_loops
from sumo_lookahead._sensing.tracking.following import follow
from sumo_lookahead._sensing.tracking.full_lanes import fit_full_lanes
from sumo_lookahead._sensing.tracking.uncounted_lines import serve_uncounted_lines


@kernel
def sense(
    graph: Graph,
    traffic: Traffic,
    health: Records,
    forecast: Forecast,
    aspects: Records,
    pulses: Records,
    relayed_s: float,
    now_s: float,
    elapsed_s: float,
) -> None:
    follow(graph, traffic, aspects, pulses, now_s, elapsed_s)
    weigh_clues(graph, traffic, health)
    judge(graph, traffic, health, aspects, now_s, elapsed_s)
    serve_uncounted_lines(graph, traffic, aspects, now_s, elapsed_s)
    bypass_bad_loops(graph, traffic, health, aspects, now_s)
    fit_full_lanes(graph, traffic, now_s)
    predict(graph, traffic, aspects, forecast, relayed_s, now_s)
    presume(graph, traffic, forecast, now_s)
    note_hiding(graph, traffic, health, forecast, now_s)
