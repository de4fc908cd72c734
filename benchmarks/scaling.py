"""Set-up time, memory and time per step on grids of signals: `python -m benchmarks.scaling`."""

import tempfile
import tracemalloc
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from time import perf_counter
from typing import Any

from sumo_lookahead._model.settings import Launch, Settings
from sumo_lookahead._runtime.driver import Driver
from sumo_lookahead._runtime.installation import Installation, install
from sumo_lookahead._scenario.files.tools import run_tool
from sumo_lookahead._scenario.locate import locate
from sumo_lookahead._scenario.reader import read_scenario

from benchmarks.program import stepped
from benchmarks.tables import print_table

_END_S, _WARM_UP_S = 1100.0, 900.0  # by then the first cars have crossed the larger grid
_SIZES = [(8, 5), (40, 25)]


class Stopwatch:
    def __init__(self, driver: Driver) -> None:
        self._driver, self.total_s = driver, 0.0

    def step(self, now_s: float) -> None:
        began_s = perf_counter()
        self._driver.step(now_s)
        self.total_s += (perf_counter() - began_s) * (now_s >= _WARM_UP_S)


def write_grid(folder: Path, columns: int, rows: int) -> tuple[Path, Path]:
    """Signals 200 m apart, with 300 cars an hour straight through on every road."""
    network, routes = folder / "grid.net.xml", folder / "grid.rou.xml"
    arguments = f"--grid --grid.x-number {columns} --grid.y-number {rows} --grid.length 200 "
    arguments += "--grid.attach-length 200 --tls.guess --tls.guess.threshold 0 --no-turnarounds"
    run_tool("netgenerate", [*arguments.split(), "-o", network], about=network)
    sides = (("left", "right", rows), ("bottom", "top", columns))
    pairs = [(f"{a}{n}", f"{b}{n}") for a, b, count in sides for n in range(count)]
    flows = "".join(
        f'<flow id="{a}" fromJunction="{a}" toJunction="{b}" end="{_END_S}" period="exp(0.083)"/>'
        for pair in pairs
        for a, b in (pair, pair[::-1])
    )
    routes.write_text(f"<routes>{flows}</routes>")
    return network, routes


def measure(size: tuple[int, int]) -> tuple[float, ...]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        network, routes = write_grid(folder, *size)
        configuration = locate(str(network), [routes], ["--junction-taz", "true"])
        install(read_scenario(locate("cross")), Settings()).rehearse()  # loads the kernels
        began_s = perf_counter()
        installation = install(read_scenario(configuration), Settings())
        set_up_s, memory = perf_counter() - began_s, []

        def start(sumo: Any, installation: Installation) -> Stopwatch:
            nonlocal set_up_s
            began_s = perf_counter()
            driver = Driver(sumo, installation)
            set_up_s += perf_counter() - began_s
            tracemalloc.start()
            twin = Driver(sumo, install(read_scenario(configuration), Settings()))
            memory.append(tracemalloc.get_traced_memory()[0])
            tracemalloc.stop()
            del twin
            return Stopwatch(driver)

        stopwatch = stepped(installation, Launch(end_s=_END_S), start)
    signals = len(installation.scenario.junctions)
    step_us = stopwatch.total_s / (_END_S - _WARM_UP_S) / signals * 1e6
    return signals, len(installation.loops), set_up_s, memory[0] / 1e6, step_us


def row(figures: Sequence[float]) -> list[str]:
    signals, loops, set_up_s, megabytes, step_us = figures
    return [
        f"{signals}",
        f"{loops}",
        f"{set_up_s:.2f} s",
        f"{megabytes:.0f} MB",
        f"{step_us:.0f} µs",
    ]


def main() -> None:
    with ProcessPoolExecutor(1, max_tasks_per_child=1) as pool:
        rows = list(map(row, pool.map(measure, _SIZES)))
    header = ["Signals", "Loops", "Set-up", "Memory allocated", "Each signal and step"]
    print_table("The controller alone, without SUMO", header, rows)


if __name__ == "__main__":
    main()
