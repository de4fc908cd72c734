"""A loop that lies across the end of a lane is several loops to SUMO. This joins their visits."""

from sumo_lookahead._sumo.loop_query import Visit

_STILL_ON = -1.0  # SUMO's time of leaving


class JoinedSections:
    """One loop. A vehicle is on it from reaching any of its sections until it has left them all."""

    def __init__(self) -> None:
        self._on_s: dict[str, float] = {}  # by vehicle that is on it

    def __call__(self, sections: list[tuple[Visit, ...]]) -> tuple[Visit, ...]:
        """From the visits of one step."""
        joined: dict[str, Visit] = {}
        for vehicle, length_m, on_s, off_s, kind in (own for each in sections for own in each):
            on_s = min(on_s, self._on_s.get(vehicle, on_s))
            if other := joined.get(vehicle):
                on_s = min(on_s, other[2])
                off_s = _STILL_ON if min(off_s, other[3]) < 0 else max(off_s, other[3])
            joined[vehicle] = vehicle, length_m, on_s, off_s, kind
        self._on_s = {vehicle: on_s for vehicle, _, on_s, off_s, _ in joined.values() if off_s < 0}
        return tuple(joined.values())
