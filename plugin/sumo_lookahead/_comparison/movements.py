"""For whom it is worse: each movement's delay under two controllers, paired by seed."""

from collections.abc import Iterator
from dataclasses import dataclass

from sumo_lookahead._comparison.standings import Entry, Reading, Result, Standing
from sumo_lookahead._comparison.statistics import Interval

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
    difference: Interval


def reading(signal: str, part: str, place: int | None, key: str) -> Reading:
    """A figure of one of a signal's tables. Every run of a scenario has the same rows."""

    def read(result: Result) -> float | None:
        rows = result["signals"][signal][part]
        value: float | None = (rows if place is None else rows[place])[key]
        return value

    return read


def contrasts(own: Entry, rival: Entry) -> Iterator[Contrast]:
    for signal, figures in next(iter(own.results.values()))["signals"].items():
        for place, row in enumerate(figures["movements"]):
            delay = reading(signal, "movements", place, "delay_s")
            if difference := own.minus(rival, delay):
                yield Contrast(
                    *(signal, figures["name"], row["approach"], row["turn"]),
                    own.mean(reading(signal, "movements", place, "vehicles")).mean,
                    *(own.mean(delay).mean, rival.mean(delay).mean, difference),
                )


def worse_off(standing: Standing) -> tuple[str, list[Contrast]]:
    """A sentence, and the movements that lose against the best baseline, most time lost first."""
    ours, best = standing.ours, standing.best
    if not ours or not best or not (found := list(contrasts(ours, best))):
        return "", []
    is_paired = any(contrast.difference.margin is not None for contrast in found)
    worse = [
        contrast
        for contrast in found
        if contrast.difference.mean >= _NOTICEABLE_S and (contrast.difference.sign or not is_paired)
    ]
    worse.sort(key=lambda contrast: -contrast.difference.mean * contrast.vehicles)
    count = f"Under {ours.name}, {len(worse) or 'none'} of {len(found)} movements"
    if not is_paired:
        return f"{count} had more delay than under {best.name}, with one seed only.", worse
    verb = "is" if len(worse) < 2 else "are"
    return f"{count} {verb} clearly worse off than under {best.name}.", worse
