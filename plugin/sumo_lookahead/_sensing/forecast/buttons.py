"""From push buttons to the people who wait at each crossing, and those who are still to come."""

from math import exp

import numpy as np
from numpy.typing import NDArray

from sumo_lookahead._jit import Integers, Record, kernel
from sumo_lookahead._sensing.forecast.arrays import QUEUED, SLOT_S, Forecast

_MEMORY_S = 600.0
_LEAST_SAMPLE_S = 60.0  # so that one early press is not taken for a crowd
_CROWDED = 3.0  # times as long pressed as not


@kernel
def read_buttons(
    forecast: Forecast,
    crossings: Integers,
    are_pressed: NDArray[np.bool_],
    now_s: float,
    elapsed_s: float,
) -> None:
    """A button tells only of the first to come, so people are counted while it is not pressed."""
    fading = exp(-elapsed_s / _MEMORY_S)
    for place, number in enumerate(crossings):
        line, first = forecast.lines[number], forecast.arrivals[number, 0]
        was_pressed, is_pressed = line.arrivals > 0, are_pressed[place]
        line.presses = fading * line.presses + (is_pressed and not was_pressed)
        line.pressed_s = fading * line.pressed_s + elapsed_s * was_pressed
        line.unpressed_s = fading * line.unpressed_s + elapsed_s * (not was_pressed)
        line.walkers_per_s = line.presses / max(line.unpressed_s, _LEAST_SAMPLE_S)
        if is_pressed and not was_pressed:
            first.time_s, first.share, first.status = now_s, 1.0, QUEUED
        if was_pressed and not is_pressed:
            line.stepped_off_s = now_s
        line.arrivals = is_pressed
        forecast.unseen[number, :] = line.walkers_per_s * SLOT_S


@kernel
def is_crowded(outlook: Record) -> bool:
    """A button that is hardly ever let go cannot tell how many there are."""
    return bool(outlook.pressed_s > _CROWDED * outlook.unpressed_s + _LEAST_SAMPLE_S)
