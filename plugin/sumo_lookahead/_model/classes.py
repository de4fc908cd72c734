"""The road users that field equipment tells apart, under SUMO's names for their classes."""

from collections.abc import Mapping

BY_LENGTH = ("passenger", "bicycle", "truck")
PUBLIC = ("bus", "coach", "tram", "rail_urban", "subway", "rail", "rail_electric", "rail_fast")
WITH_TRANSPONDER = (*PUBLIC, "emergency")
CLASSES = (*BY_LENGTH, *WITH_TRANSPONDER)
ON_FOOT = "pedestrian"
WEIGHED = (*BY_LENGTH, *PUBLIC, ON_FOOT)  # an emergency vehicle is not weighed against anybody

# Places in CLASSES. A pulse without a transponder has that of the car.
CAR, BICYCLE, LORRY, FIRST_PUBLIC = range(len(BY_LENGTH) + 1)
EMERGENCY = len(CLASSES) - 1
ON_BOARD = 20.0  # people in a bus or tram, for one in a car


def transponder_of(vehicle_class: str) -> int:
    return CLASSES.index(vehicle_class) if vehicle_class in WITH_TRANSPONDER else CAR


def class_weights(given: Mapping[str, float] | None, *, has_priority: bool) -> list[float]:
    """The price of a second's delay, in the order of CLASSES."""
    weights = dict.fromkeys(BY_LENGTH, 1.0) | dict.fromkeys(WITH_TRANSPONDER, ON_BOARD)
    weights |= given or {}
    if not has_priority:
        weights |= dict.fromkeys(WITH_TRANSPONDER, weights["passenger"])
    return [weights[name] for name in CLASSES]
