"""A controller, and the instruments that watch its run."""

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from sumo_lookahead._files import write_csv
from sumo_lookahead._performance import details
from sumo_lookahead._performance.channels import Channel, wire
from sumo_lookahead._performance.events import write_events
from sumo_lookahead._performance.figures import Row, signal_figures
from sumo_lookahead._performance.records import Span
from sumo_lookahead._performance.safety_times import Timeline
from sumo_lookahead._performance.sites import find_sites
from sumo_lookahead._scenario.geography import main_corridor
from sumo_lookahead._scenario.reader import Scenario
from sumo_lookahead._simulation.observer import Observer
from sumo_lookahead._simulation.session import Stepper

if TYPE_CHECKING:
    from sumo_lookahead._simulation.driver import Driver

MOVEMENTS = "movements.csv"
_COLUMNS = (
    *("approach", "turn", "vehicles", "delay_s", "los", "stops", "queue_p95", "longest_wait_s"),
    *("arrivals_on_green", "split_failures", "still_queued", "street", "direction", "edge"),
    *("to_edge", "over_capacity"),
)
Log = Mapping[str, Timeline]


class Survey:
    """A traced one also keeps what timelines and the time-space diagram are drawn from."""

    def __init__(self, sumo: Any, scenario: Scenario, *, is_traced: bool) -> None:
        self._scenario, self._sites = scenario, find_sites(scenario)
        signals = [junction.signal for junction in scenario.junctions]
        self._corridor = main_corridor(scenario.network, signals) if is_traced else None
        self._observer = Observer(sumo, scenario.network, self._sites, self._corridor)
        self._instruments: list[Stepper] = [self._observer]
        self._channels: dict[str, list[Channel]] = {site.signal: [] for site in self._sites}
        self.seen = self._observer.seen

    def listen_to(self, driver: "Driver") -> None:
        from sumo_lookahead._simulation.journal import (
            Journal,  # a baseline's run does not wait for numba
        )

        self._instruments.append(Journal(driver, self.seen))
        self._channels = wire(self._scenario.network, self._sites, driver.installation.loops)

    def step(self, now_s: float) -> None:
        for instrument in self._instruments:
            instrument.step(now_s)

    def finish(self, now_s: float) -> None:
        self._observer.finish(now_s)

    def figures(self, log: Log, window: Span) -> dict[str, Row]:
        return signal_figures(self._scenario, self._sites, self.seen, log, window)

    def drawings(self, log: Log, span: Span) -> details.Json:
        network, sites, corridor = self._scenario.network, self._sites, self._corridor
        return {
            "span_s": span,
            "map": details.road_map(network, sites),
            "traces": details.traces(sites, self._channels, self.seen, log, span[1]),
            "corridor": corridor and details.time_space(network, sites, corridor, self.seen, log),
        }

    def write_tables(
        self, figures: Mapping[str, Row], log: Log, end_s: float, folder: Path
    ) -> None:
        rows = (
            (signal, *(movement[column] for column in _COLUMNS), details.DETAILS_FORMAT)
            for signal, own in figures.items()
            for movement in own["movements"]
        )
        write_csv(folder / MOVEMENTS, ("signal", *_COLUMNS, "format"), rows)
        write_events(self._scenario, self._sites, self._channels, self.seen, log, end_s, folder)


class Watched:
    """Steps a controller, and then all that watch it."""

    def __init__(self, controller: Any, survey: Survey | None, *others: Stepper | None) -> None:
        self.controller, self.survey = controller, survey
        self._steppers = [stepper for stepper in (controller, survey, *others) if stepper]

    def step(self, now_s: float) -> None:
        for stepper in self._steppers:
            stepper.step(now_s)

    def finish(self, now_s: float) -> None:
        if self.survey:
            self.survey.finish(now_s)
