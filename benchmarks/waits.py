"""The longest that a true vehicle stands before a red light, beside the limit.

python -m benchmarks.waits LAYOUT SEEDS SCENARIO.sumocfg...

A wait runs from a vehicle's first halt within sight of the loops until its own link turns green.
"""

import sys
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from itertools import product
from pathlib import Path
from typing import Any

from sumo_lookahead._api.comparing import listed_seeds
from sumo_lookahead._model.junction import freedom
from sumo_lookahead._model.settings import Launch, Settings
from sumo_lookahead._runtime.driver import Driver
from sumo_lookahead._runtime.installation import Installation, install
from sumo_lookahead._scenario.detectors import read_layout
from sumo_lookahead._scenario.locate import locate
from sumo_lookahead._scenario.reader import read_scenario
from sumo_lookahead._traffic.driving import STANDING_MPS

from benchmarks.program import stepped
from benchmarks.tables import print_table

_WORST = 5
_Wait = tuple[float, str, int, float]  # its length, signal, link and start


class Stopwatch:
    def __init__(self, sumo: Any, installation: Installation) -> None:
        self._vehicles, self._sight_m = sumo.vehicle, installation.sight_m
        self._driver = Driver(sumo, installation)
        self._since_s: dict[tuple[str, str, int], float] = {}
        self.longest: _Wait = (0.0, "", 0, 0.0)

    def step(self, now_s: float) -> None:
        before, self._since_s = self._since_s, {}
        for vehicle in self._vehicles.getIDList():
            for signal, link, distance_m, aspect in self._vehicles.getNextTLS(vehicle)[:1]:
                key = vehicle, signal, link
                is_held = signal in self._driver.control.active and not freedom(aspect)
                halts = (
                    distance_m <= self._sight_m and self._vehicles.getSpeed(vehicle) < STANDING_MPS
                )
                if is_held and (halts or key in before):
                    since_s = self._since_s[key] = before.get(key, now_s)
                    self.longest = max(self.longest, (now_s - since_s, signal, link, since_s))
        self._driver.step(now_s)


def longest_wait(case: tuple[str, int, Settings]) -> _Wait:
    path, seed, settings = case
    installation = install(read_scenario(locate(path)), settings)
    return stepped(installation, Launch(seed=seed), Stopwatch).longest


def main(layout: str, seeds: str, scenarios: Sequence[str]) -> None:
    settings = Settings(detectors=read_layout(layout))
    cases, limit_s = (
        [*product(scenarios, listed_seeds(seeds), [settings])],
        settings.default.max_wait_s,
    )
    with ProcessPoolExecutor() as pool:
        waits = list(pool.map(longest_wait, cases))
    worst = sorted(zip(waits, (case[:2] for case in cases), strict=True), reverse=True)[:_WORST]
    rows = [
        (
            Path(path).parent.name,
            str(seed),
            f"{wait_s:.0f} s",
            signal,
            str(link),
            f"{since_s:.0f} s",
        )
        for (wait_s, signal, link, since_s), (path, seed) in worst
    ]
    over = sum(wait[0] > limit_s for wait in waits)
    header = ("Scenario", "Seed", "Longest wait", "Signal", "Link", "From")
    print_table(f"{over} of {len(cases)} runs have a wait of over {limit_s:g} s", header, rows)


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2], sys.argv[3:])
