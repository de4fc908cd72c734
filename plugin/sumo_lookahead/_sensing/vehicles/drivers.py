"""How the drivers at one signal behave, learnt from how early or late the model brings them."""

from math import inf

from sumo_lookahead._jit import Floats, Record, kernel
from sumo_lookahead._model.vehicles import CAR_M, CYCLING_MPS, DECEL_MPS2, GAP_M, HALTING_S
from sumo_lookahead._sensing.tracking.motion import BICYCLE_M, LORRY_M, class_of

FIRST_GUESS = 2.5, 1.05, HALTING_S  # the first fields of a DRIVER
_GAIN = 0.02  # the share by which one pulse may change a value; more at first
_TIME_GAP_S, _ACCEL_MPS2 = (0.5, 2.5), (0.6, 3.5)  # the least and the most that is believed


@kernel
def describe(vehicle: Record, driver: Record, weights: Floats, track: Record) -> None:
    """A loop tells only a rough length, and of a transponder."""
    is_bicycle, is_heavy = track.length_m < BICYCLE_M, track.length_m > LORRY_M
    vehicle.weight = weights[class_of(track.transponder, track.length_m)]
    vehicle.length_m, vehicle.gap_m = track.length_m, min(GAP_M, track.length_m / 2)
    vehicle.accel_mps2 = driver.accel_mps2 / (2 if is_bicycle or is_heavy else 1)
    vehicle.decel_mps2, vehicle.headway_s = DECEL_MPS2, driver.headway_s
    vehicle.halting_s = driver.halting_s
    vehicle.top_mps, vehicle.serial = CYCLING_MPS if is_bicycle else inf, track.serial


@kernel
def learn(driver: Record, track: Record, has_come: bool, early_m: float, open_s: float) -> None:
    """From a pulse at a stop line that has been green since `open_s`, which is infinite at red.

    The first of a queue shows how gently drivers halt and how hard they speed up, and the others
    how closely they follow. One that was far off met something else, such as a turner in its way.
    """
    driver.lessons += 1
    gain = _GAIN + 1 / (1 / _GAIN + driver.lessons)
    step = gain * _within(early_m, (-1.0, 1.0)) * (abs(early_m) < 2 * CAR_M)
    if has_come and open_s == inf:
        driver.halting_s = _within(driver.halting_s * (1 + 2 * step), _TIME_GAP_S)
    elif has_come and track.was_held and track.on_s > open_s:
        driver.headway_s = _within(driver.headway_s * (1 + step), _TIME_GAP_S)
    elif track.on_s < open_s < track.off_s < inf and BICYCLE_M < track.length_m < LORRY_M:
        driver.accel_mps2 = _within(driver.accel_mps2 * (1 - 2 * step), _ACCEL_MPS2)


@kernel
def _within(value: float, bounds: tuple[float, float]) -> float:
    return min(max(value, bounds[0]), bounds[1])
