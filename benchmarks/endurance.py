"""The memory of the whole process over a simulated day: `python -m benchmarks.endurance`."""

import tempfile
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

import psutil
from sumo_lookahead._model.settings import Launch, Settings
from sumo_lookahead._runtime.driver import Driver
from sumo_lookahead._runtime.installation import Installation, install
from sumo_lookahead._scenario.bundled import bundled_scenario
from sumo_lookahead._scenario.locate import locate
from sumo_lookahead._scenario.reader import read_scenario

from benchmarks.program import stepped
from benchmarks.tables import print_table

_HOUR_S, _HOURS = 3600, (1, 6, 12, 18, 24)
_CASES = {"SUMO alone": False, "With the controller": True}


class Gauge:
    def __init__(self, sumo: Any, installation: Installation, *, is_controlled: bool) -> None:
        self._driver = Driver(sumo, installation) if is_controlled else None
        self.megabytes: list[str] = []
        if is_controlled:
            installation.rehearse()

    def step(self, now_s: float) -> None:
        if self._driver:
            self._driver.step(now_s)
        if (now_s + 1) / _HOUR_S in _HOURS:
            self.megabytes.append(f"{psutil.Process().memory_info().rss / 1e6:.0f} MB")


def measure(case: str) -> list[str]:
    hour, end_s = bundled_scenario("pair"), _HOURS[-1] * _HOUR_S
    with tempfile.TemporaryDirectory() as name:
        routes = Path(name) / "day.rou.xml"
        flows = hour.with_suffix(".rou.xml").read_text(encoding="utf-8")
        routes.write_text(flows.replace(f'end="{_HOUR_S}"', f'end="{end_s}"'), encoding="utf-8")
        configuration = locate(str(hour.with_suffix(".net.xml")), [routes])
        installation = install(read_scenario(configuration), Settings())
        gauge = partial(Gauge, is_controlled=_CASES[case])
        return [case, *stepped(installation, Launch(end_s=end_s), gauge).megabytes]


def main() -> None:
    with ProcessPoolExecutor(max_tasks_per_child=1) as pool:
        rows = list(pool.map(measure, _CASES))
    print_table("Resident memory on `pair`", ["", *(f"{hours} h" for hours in _HOURS)], rows)


if __name__ == "__main__":
    main()
