"""Watches a run's true vehicles, and works out what happened at each signal."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from sumo_lookahead._files import write_csv
from sumo_lookahead._measure import details
from sumo_lookahead._measure.corridors import travel_times
from sumo_lookahead._measure.event_log.channels import wire
from sumo_lookahead._measure.event_log.events import write_events
from sumo_lookahead._measure.figures import Row, signal_figures
from sumo_lookahead._measure.records import Span
from sumo_lookahead._measure.safety.audit import audit, read_signal_log
from sumo_lookahead._measure.safety.times import Timeline
from sumo_lookahead._measure.sites import find_sites
from sumo_lookahead._measure.watching.observer import Observer
from sumo_lookahead._model.network import Loop
from sumo_lookahead._scenario.geography import main_corridors
from sumo_lookahead._scenario.reader import Scenario
from sumo_lookahead._sumo.outputs import SIGNALS
from sumo_lookahead._sumo.session import Session

MOVEMENTS = "movements.csv"
_COLUMNS = (
    *("approach", "turn", "vehicles", "delay_s", "los", "stops", "queue_p95", "longest_wait_s"),
    *("arrivals_on_green", "split_failures", "still_queued", "street", "direction", "edge"),
    *("to_edge", "over_capacity"),
)


@dataclass(frozen=True)
class Findings:
    window: Span  # from the end of the warm-up to the end of the run
    signals: Mapping[str, Row]
    corridors: Sequence[Row]
    breaches: Sequence[str]  # of safety
    queued: Sequence[int]  # in the whole network, at even times
    log: Mapping[str, Timeline]


class Survey:
    """A traced one also keeps what timelines and the time-space diagram are drawn from."""

    def __init__(
        self, sumo: Any, scenario: Scenario, loops: Sequence[Loop] | None, *, is_traced: bool
    ) -> None:
        """`loops` is None under a logic that runs inside SUMO."""
        self._scenario, self._sites, self._is_traced = scenario, find_sites(scenario), is_traced
        signals = [junction.signal for junction in scenario.junctions]
        self._corridors = main_corridors(scenario.network, set(signals))
        self._drawn = self._corridors[0] if is_traced and self._corridors else []
        self._observer = Observer(sumo, scenario.network, self._sites, self._drawn)
        self._loops, self.seen = loops, self._observer.seen

    def step(self, now_s: float) -> None:
        self._observer.step(now_s)

    def finish(self, now_s: float) -> None:
        self._observer.finish(now_s)

    def conclude(self, folder: Path, session: Session[Any], *, has_tables: bool) -> Findings:
        """From the signal log in `folder`, to which a traced one adds its files."""
        log, window = read_signal_log(folder / SIGNALS), (session.counted_from_s, session.end_s)
        figures = signal_figures(self._scenario, self._sites, self.seen, log, window)
        breaches = audit(self._scenario, log, is_run_by_sumo=self._loops is None)
        directions = [direction for corridor in self._corridors for direction in corridor]
        times = travel_times(
            self._scenario.network, self._sites, directions, self.seen.passages, window
        )
        findings = Findings(window, figures, list(times), breaches, self.seen.queued, log)
        if self._is_traced:
            self._write(findings, (session.begin_s, session.end_s), folder, has_tables)
        return findings

    def _write(self, findings: Findings, span: Span, folder: Path, has_tables: bool) -> None:
        network, sites = self._scenario.network, self._sites
        channels, log = wire(network, sites, self._loops or ()), findings.log
        diagrams = [
            details.time_space(network, sites, direction, self.seen.paths[number], log)
            for number, direction in enumerate(self._drawn)
        ]
        drawings = {
            "span_s": span,
            "map": details.road_map(network, sites),
            "traces": details.traces(sites, channels, self.seen, log, span[1]),
            "corridor": diagrams[0] if diagrams else None,
            "opposite": diagrams[1] if diagrams[1:] else None,
        }
        found = {key: getattr(findings, key) for key in ("signals", "breaches", "corridors")}
        details.write_details(found | drawings, folder)
        if has_tables:
            rows = (
                (signal, *(movement[column] for column in _COLUMNS), details.DETAILS_FORMAT)
                for signal, own in findings.signals.items()
                for movement in own["movements"]
            )
            write_csv(folder / MOVEMENTS, ("signal", *_COLUMNS, "format"), rows)
            write_events(self._scenario, sites, channels, self.seen, log, span[1], folder)
