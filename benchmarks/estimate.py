"""Holds the model's estimate from loops against the true vehicles, on the approaches.

python -m benchmarks.estimate SCENARIO.sumocfg...
"""

import sys
from collections.abc import Iterator, Sequence
from statistics import fmean, median
from typing import Any

import numpy as np
from sumo_lookahead._model.settings import Launch, Settings
from sumo_lookahead._runtime.driver import Driver
from sumo_lookahead._runtime.installation import Installation, install
from sumo_lookahead._scenario.locate import locate
from sumo_lookahead._scenario.reader import read_scenario
from sumo_lookahead._traffic.arrays import DRIVING

from benchmarks.program import stepped
from benchmarks.tables import print_table


class Errors:
    """Every few seconds, on each lane that ends at a signal, from its first loop on."""

    def __init__(self, sumo: Any, installation: Installation) -> None:
        self._sumo, self.driver = sumo, Driver(sumo, installation)
        self._cutouts = installation.cutouts(self.driver.estimator)
        self.vehicles, self.counts, self.places_m = list[int](), list[float](), list[float]()

    def step(self, now_s: float) -> None:
        self.driver.step(now_s)
        for true_m, samples_m in self._lanes() if now_s % 3 == 0 else ():
            self.vehicles.append(len(true_m))
            self.counts.append(abs(fmean(map(len, samples_m)) - len(true_m)))
            if len(samples_m[0]) == len(true_m):
                self.places_m += np.abs(np.subtract(samples_m[0], true_m)).tolist()

    def _lanes(self) -> Iterator[tuple[list[float], list[list[float]]]]:
        for name, planner in self.driver.control.active.items():
            cutout, judge = self._cutouts[name], planner.judge
            assert judge and judge.estimate
            spots, sightings = judge.estimate.spots, judge.model.sightings
            present = sightings.present.view(np.ndarray)[:, : sightings.tally[0].present]
            for segment in set(spots.segment[spots.is_at_line].tolist()):
                first_m = spots.position_m[spots.segment == segment].min()
                on_lane = self._sumo.lane.getLastStepVehicleIDs(cutout.lanes[segment].id)
                true_m = sorted(map(self._sumo.vehicle.getLanePosition, on_lane))
                are_here = (present["segment"] == segment) & (present["status"] == DRIVING)
                are_here &= present["position_m"] >= first_m
                pairs = zip(present["position_m"], are_here, strict=True)
                yield [m for m in true_m if m >= first_m], [sorted(m[own]) for m, own in pairs]


def measure(installation: Installation) -> Errors:
    return stepped(installation, Launch(seed=1), Errors)


def main(scenarios: Sequence[str]) -> None:
    rows = []
    for path in scenarios:
        own = measure(install(read_scenario(locate(path)), Settings()))
        figures = fmean(own.vehicles), fmean(own.counts), median(own.places_m)
        rows.append((path, *(f"{figure:.2f}" for figure in figures)))
    heads = "Scenario", "Vehicles on a lane", "Mean error of that", "Median error of a place (m)"
    print_table("The estimate", heads, rows)


if __name__ == "__main__":
    main(sys.argv[1:])
