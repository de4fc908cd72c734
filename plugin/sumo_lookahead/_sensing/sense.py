"""One second of the estimator."""

from sumo_lookahead._jit import Records, kernel
from sumo_lookahead._model.tuning import BoxedTuning
from sumo_lookahead._sensing.arrays import Forecast, Roads
from sumo_lookahead._sensing.forecast import predict
from sumo_lookahead._sensing.health import judge
from sumo_lookahead._sensing.presumption import presume
from sumo_lookahead._sensing.queues import fit_queues
from sumo_lookahead._sensing.standins import stand_in
from sumo_lookahead._sensing.stranding import find_causes
from sumo_lookahead._sensing.tracking import follow


@kernel
def sense(
    constants: BoxedTuning,
    roads: Roads,
    forecast: Forecast,
    pulses: Records,
    now_s: float,
    elapsed_s: float,
) -> None:
    tuning = constants[0]
    follow(tuning, roads, forecast.lines, pulses, now_s, elapsed_s)
    judge(tuning, roads, forecast.lines, elapsed_s, now_s)
    fit_queues(tuning, roads, now_s)
    stand_in(tuning, roads, forecast.lines, now_s)
    predict(tuning, roads, forecast, now_s, elapsed_s)
    find_causes(tuning, roads, forecast.lines, now_s)
    presume(tuning, roads, forecast, now_s, elapsed_s)
