"""How many broken loops are named in time, and how many sound ones are accused.

python -m benchmarks.health SCENARIO.sumocfg...
"""

import sys
from collections import Counter
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from itertools import product
from math import inf
from typing import Any

from sumo_lookahead._model.detectors import Faults
from sumo_lookahead._model.settings import Launch, Settings
from sumo_lookahead._runtime.driver import Driver
from sumo_lookahead._runtime.installation import Installation, install
from sumo_lookahead._scenario.locate import locate
from sumo_lookahead._scenario.reader import read_scenario
from sumo_lookahead._sumo.loops import LoopReader

from benchmarks.program import stepped
from benchmarks.tables import print_table

_FAULTS, _SEEDS = Faults(dead=0.1, stuck=0.05), (1, 2, 3)
_IN_TIME_S, _TRAFFIC = 600.0, (1, 10)  # vehicles over the loop in that time


class Witness:
    """Counts the true pulses of the first minutes, beside the controller."""

    def __init__(self, sumo: Any, installation: Installation) -> None:
        self.driver = Driver(sumo, installation)
        self._reader = LoopReader(sumo, self.driver.estimator.loops)
        self.until_s = sumo.simulation.getTime() + _IN_TIME_S
        self.vehicles: Counter[int] = Counter()

    def step(self, now_s: float) -> None:
        self.driver.step(now_s)
        if now_s <= self.until_s:
            self._reader.read_step(now_s)
            self.vehicles.update(p[0] for _, p in self._reader.take_reports() if p[2] == inf)


def count(case: tuple[str, int]) -> Counter[str]:
    installation = install(read_scenario(locate(case[0])), Settings(faults=_FAULTS))
    witness = stepped(installation, Launch(seed=case[1]), Witness)
    estimator, faults = witness.driver.estimator, witness.driver.faults
    broken = {estimator.loops[number].id: number for number in faults.broken} if faults else {}
    suspects = estimator.health.suspects
    named = {suspect.loop for suspect in suspects if suspect.since_s <= witness.until_s}
    counts = Counter(
        sound=len(estimator.loops) - len(broken),
        accused=len({s.loop for s in suspects} - {*broken}),
    )
    for least in _TRAFFIC:
        busy = {loop for loop, number in broken.items() if witness.vehicles[number] >= least}
        counts.update({f"broken {least}": len(busy), f"named {least}": len(busy & named)})
    return counts


def main(scenarios: Sequence[str]) -> None:
    with ProcessPoolExecutor() as pool:
        counts = sum(pool.map(count, product(scenarios, _SEEDS)), Counter[str]())
    shares = {
        f"Broken, crossed by {n} or more, and named in time": (f"named {n}", f"broken {n}")
        for n in _TRAFFIC
    }
    shares["Sound, and accused at any time"] = ("accused", "sound")
    rows = [
        (title, f"{counts[part]} of {counts[whole]}", f"{100 * counts[part] / counts[whole]:.1f} %")
        for title, (part, whole) in shares.items()
    ]
    print_table("The health of loops", ("Loops", "Count", "Share"), rows)


if __name__ == "__main__":
    main(sys.argv[1:])
