"""How fast the model of the traffic drives, beside SUMO, and how long a decision takes.

python -m benchmarks.play_outs SCENARIO.sumocfg...
"""

import sys
from collections.abc import Callable, Sequence
from time import perf_counter
from typing import Any

from sumo_lookahead._model.settings import Launch, Settings
from sumo_lookahead._runtime.driver import Driver
from sumo_lookahead._runtime.installation import Installation, install
from sumo_lookahead._scenario.locate import locate
from sumo_lookahead._scenario.reader import read_scenario

from benchmarks.program import stepped
from benchmarks.tables import print_table


class Stopwatch:
    def __init__(self, sumo: Any, installation: Installation) -> None:
        self._sumo, self.driver = sumo, Driver(sumo, installation)
        self.judges = [own.judge for own in self.driver.control.planners.values() if own.judge]
        self.playing_s = self.sumo_s = self._left_s = 0.0
        self.sumo_steps = 0
        for judge in self.judges:
            vars(judge)["better_stage"] = self._timed(judge.better_stage)

    def step(self, now_s: float) -> None:
        self.sumo_s += perf_counter() - self._left_s if self._left_s else 0.0
        self.sumo_steps += self._sumo.vehicle.getIDCount()
        self.driver.step(now_s)
        self._left_s = perf_counter()

    def _timed(self, play: Callable[[int, float], int]) -> Callable[[int, float], int]:
        def timed(wish: int, now_s: float) -> int:
            began_s, stage = perf_counter(), play(wish, now_s)
            self.playing_s += perf_counter() - began_s
            return stage

        return timed


def main(scenarios: Sequence[str]) -> None:
    rows = []
    for path in scenarios:
        installation = install(read_scenario(locate(path)), Settings())
        installation.rehearse()
        own = stepped(installation, Launch(seed=1), Stopwatch)
        steps = sum(int(judge.model.table.phase[0].vehicle_steps) for judge in own.judges)
        rates = (
            f"{n / time_s / 1e6:.2f}"
            for n, time_s in ((steps, own.playing_s), (own.sumo_steps, own.sumo_s))
        )
        decision = f"{own.driver.control.effort.time_ms(0.99):.1f} ms"
        rows.append((installation.scenario.configuration.name, *rates, decision))
    header = "Scenario", "Play-outs", "SUMO", "A decision, 99th percentile"
    print_table("Millions of vehicle-steps a second", header, rows)


if __name__ == "__main__":
    main(sys.argv[1:])
