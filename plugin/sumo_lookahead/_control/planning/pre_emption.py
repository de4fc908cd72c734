"""Which stage an emergency vehicle calls for."""

from math import inf

from sumo_lookahead._control.arrays import PARTIAL, PROTECTED, RED, Scene
from sumo_lookahead._jit import kernel
from sumo_lookahead._model.classes import EMERGENCY
from sumo_lookahead._solver.arrays import NONE

_LIKELY = 0.3  # that a vehicle comes to this signal at all
_WORTH_A_CHANGE = 0.1  # in the chance that it can go
_LONGEST_CALL_S = 90.0  # one that has not left by then has stopped for its work


@kernel
def called_stage(scene: Scene, stage: int, now_s: float) -> int:
    """The stage for the emergency vehicle whose turn it is, or NONE."""
    call = scene.call[0]
    serial = _caller(scene, call.serial) if scene.policy[0].priority else NONE
    if serial != call.serial:
        call.serial, call.since_s = serial, now_s
    if serial == NONE or now_s > call.since_s + _LONGEST_CALL_S:
        return NONE
    best, most = stage, _service(scene, stage, serial)
    for other in range(scene.policy[0].own_stages):
        service = _service(scene, other, serial)
        if service > most + _WORTH_A_CHANGE:
            best, most = other, service
    return best if most > 0 else NONE


@kernel
def _caller(scene: Scene, present: int) -> int:
    """The present one keeps its turn until it has crossed. Then comes the first to arrive."""
    first, first_s = NONE, inf
    for queue, outlook in enumerate(scene.outlooks):
        for arrival in scene.arrivals[queue, : outlook.arrivals]:
            if arrival.vehicle_class == EMERGENCY and _chance(scene, arrival.serial) >= _LIKELY:
                time_s = -inf if arrival.serial == present else arrival.time_s
                if time_s < first_s:
                    first, first_s = arrival.serial, time_s
    return first


@kernel
def _chance(scene: Scene, serial: int) -> float:
    chance = 0.0
    for queue in range(len(scene.lanes)):
        chance += _share(scene, queue, serial)
    return chance


@kernel
def _service(scene: Scene, stage: int, serial: int) -> float:
    """The chance that a stage lets a vehicle go, in which having to yield counts half."""
    service = 0.0
    for queue, access in enumerate(scene.access[stage]):
        if access.kind != RED:
            free = (
                1.0 if access.kind == PROTECTED else access.open_share - access.yielding_share / 2
            )
            service += _share(scene, queue, serial) * free / (1 + (access.kind == PARTIAL))
    return service


@kernel
def _share(scene: Scene, queue: int, serial: int) -> float:
    share = 0.0
    for arrival in scene.arrivals[queue, : scene.outlooks[queue].arrivals]:
        share += arrival.share * (arrival.serial == serial and arrival.vehicle_class == EMERGENCY)
    return share
