"""Means and paired differences over seeds, with Student's 95 % intervals."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import sqrt
from statistics import fmean, stdev

from scipy.special import stdtrit


@dataclass(frozen=True)
class Interval:
    mean: float
    margin: float | None  # None from a single value

    @property
    def sign(self) -> int | None:
        """0 where the interval includes 0, None where there is no interval."""
        if self.margin is None:
            return None
        return (self.mean - self.margin > 0) - (self.mean + self.margin < 0)

    def per_cent_of(self, whole: float) -> "Interval":
        return Interval(100 * self.mean / whole, self.margin and 100 * self.margin / whole)

    def __format__(self, specification: str) -> str:
        mean = format(self.mean, specification.replace(".", "z.", 1))
        if self.margin is None:
            return mean
        return f"{mean} ± {self.margin:{specification.lstrip('+')}}"


def interval(values: Sequence[float]) -> Interval:
    if len(values) < 2:
        return Interval(fmean(values), None)
    quantile = float(stdtrit(len(values) - 1, 0.975))
    return Interval(fmean(values), quantile * stdev(values) / sqrt(len(values)))
