"""For whom it is worse: each movement's delay under two controllers, paired by seed."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from sumo_lookahead._comparison.standings import Entry, Reading, Result
from sumo_lookahead._comparison.statistics import Interval
from sumo_lookahead._measure.figures import level_of_service
from sumo_lookahead._model.names import counted

_NOTICEABLE_S = 1.0


@dataclass(frozen=True)
class Contrast:
    signal: str
    name: str  # the signal's
    approach: str
    turn: str
    vehicles: float
    own_s: float
    rival_s: float
    levels: tuple[str | None, ...]  # of service, under the same two
    difference: Interval

    def __str__(self) -> str:
        return f"{self.approach}, {self.turn}, at {self.name} ({self.difference.mean:+.0f} s)"


def reading(signal: str, part: str, place: int | None, key: str) -> Reading:
    """A figure of one of a signal's tables. Every run of a scenario has the same rows."""

    def read(result: Result) -> float | None:
        rows = result["signals"][signal][part]
        value: float | None = (rows if place is None else rows[place]).get(key)
        return value

    return read


def contrasts(own: Entry, rival: Entry) -> Iterator[Contrast]:
    for signal, figures in own.first["signals"].items():
        for place, row in enumerate(figures["movements"]):
            delay, vehicles, over = (
                reading(signal, "movements", place, key)
                for key in ("delay_s", "vehicles", "over_capacity")
            )
            if difference := own.minus(rival, delay):
                levels = (
                    level_of_service(e.mean(delay).mean, (e.average(over) or 0) >= 0.5)
                    for e in (own, rival)
                )
                yield Contrast(
                    *(signal, figures["name"], row["approach"], row["turn"]),
                    *(own.mean(vehicles).mean, own.mean(delay).mean, rival.mean(delay).mean),
                    *(tuple(levels), difference),
                )


def clear_sign(difference: Interval) -> int:
    """0 unless a difference of delay is noticeable and, with several seeds, beyond chance."""
    is_clear = abs(difference.mean) >= _NOTICEABLE_S and difference.sign != 0
    return is_clear * (1 if difference.mean > 0 else -1)


def worse_off(own: Entry, rival: Entry, found: Sequence[Contrast]) -> tuple[str, list[Contrast]]:
    """A sentence without its full stop, and the movements that lose, most time lost first."""
    is_paired = any(contrast.difference.margin is not None for contrast in found)
    worse = [
        c for c in found if clear_sign(c.difference) > 0 and (c.difference.sign or not is_paired)
    ]
    worse.sort(key=lambda contrast: -contrast.difference.mean * contrast.vehicles)
    count = f"Under {own.called}, {len(worse) or 'none'} of {counted(len(found), 'movement')}"
    if not is_paired:
        return f"{count} had more delay than under {rival.called}, with one seed only", worse
    verb = "is" if len(worse) < 2 else "are"
    return f"{count} {verb} clearly worse off than under {rival.called}", worse
