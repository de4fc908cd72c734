"""The memory of the whole process over a simulated day: `python -m benchmarks.endurance`."""

import tempfile
from pathlib import Path

import psutil
from sumo_lookahead._model.settings import Launch, Settings
from sumo_lookahead._scenario.bundled import bundled_scenario
from sumo_lookahead._scenario.locate import locate
from sumo_lookahead._scenario.reader import read_scenario
from sumo_lookahead._sensing.layout import write_loops
from sumo_lookahead._simulation.driver import Driver
from sumo_lookahead._simulation.installation import install
from sumo_lookahead._simulation.session import simulate

from benchmarks.tables import print_table

_HOUR_S, _HOURS = 3600, (1, 6, 12, 18, 24)


class Gauge:
    def __init__(self, driver: Driver) -> None:
        self._driver = driver
        self.megabytes: list[str] = []

    def step(self, now_s: float) -> None:
        self._driver.step(now_s)
        if (now_s + 1) / _HOUR_S in _HOURS:
            self.megabytes.append(f"{psutil.Process().memory_info().rss / 1e6:.0f} MB")


def main() -> None:
    hour, end_s = bundled_scenario("pair"), _HOURS[-1] * _HOUR_S
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        routes, loops = folder / "day.rou.xml", folder / "loops.xml"
        flows = hour.with_suffix(".rou.xml").read_text(encoding="utf-8")
        routes.write_text(flows.replace(f'end="{_HOUR_S}"', f'end="{end_s}"'), encoding="utf-8")
        configuration = locate(str(hour.with_suffix(".net.xml")), [routes])
        installation = install(read_scenario(configuration), Settings())
        installation.rehearse()
        write_loops(installation.loops, loops)
        launch = Launch(end_s=end_s)
        session = simulate(
            configuration, launch, [loops], folder, lambda sumo: Gauge(Driver(sumo, installation))
        )
    header = [f"{hours} h" for hours in _HOURS]
    print_table("Resident memory on `pair`, with SUMO", header, [session.stepper.megabytes])


if __name__ == "__main__":
    main()
