"""The look-ahead, or another controller, on our loops and sequencer for one run."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from sumo_lookahead._control.arbiter import RULES
from sumo_lookahead._control.effort import Effort
from sumo_lookahead._measure.records import Observations
from sumo_lookahead._measure.sites import find_sites
from sumo_lookahead._measure.watching.accuracy import Accuracy
from sumo_lookahead._model.settings import Launch, Sensing
from sumo_lookahead._runtime.display import Display
from sumo_lookahead._runtime.driver import Driver
from sumo_lookahead._runtime.installation import NO_LOOPS, Installation
from sumo_lookahead._runtime.journal import Journal
from sumo_lookahead._runtime.loop_health import health_notes, health_record
from sumo_lookahead._runtime.record import ControlRecord, LoopRecord, SolverRecord
from sumo_lookahead._runtime.waiting_limits import bound_by_limits, limit_notes
from sumo_lookahead._scenario.programs.stages import unserved_links
from sumo_lookahead._sumo.session import Stepper

PERFECT_SENSING = "perfect sensing reads the true vehicles: a yardstick, not a result from loops."


class LoopControl:
    def __init__(self, installation: Installation, *, checks_estimate: bool = False) -> None:
        self._installation, self._checks_estimate = installation, checks_estimate
        self.scenario, self.loops = installation.scenario, installation.loops
        self._accuracy: Accuracy | None = None

    def write_files(self, folder: Path) -> Sequence[Path]:
        return [self._installation.write_loops(folder)]

    def start(self, sumo: Any, launch: Launch, seen: Observations | None) -> Sequence[Stepper]:
        self._driver = driver = Driver(sumo, self._installation)
        steppers: list[Stepper] = [driver]
        if seen is not None:
            steppers.append(Journal(driver, seen))
        if launch.gui:
            steppers.append(Display(sumo, driver, find_sites(self.scenario)))
        if self._checks_estimate:
            self._accuracy = Accuracy(sumo, self.scenario, driver.estimator)
            steppers.append(self._accuracy)
        return steppers

    def record(self, end_s: float) -> ControlRecord:
        driver, installation, host = self._driver, self._installation, self._driver.host
        health, signals = health_record(installation, driver, end_s), driver.control.planners
        never_taken = {
            s: self._why_not(s, end_s) for s in signals if s not in driver.take_overs.ever_taken
        }
        bound = {} if host else bound_by_limits(signals)
        return ControlRecord(
            controlled=[signal for signal in signals if signal not in never_taken],
            left_alone={**self.scenario.left_alone, **never_taken},
            notes=[
                *self._notes(),
                *health_notes(health),
                *limit_notes(bound),
                *(host.notes() if host else ()),
            ],
            loops=LoopRecord(
                installation.settings,
                installation.detectors.name,
                installation.tuning.weights._asdict(),
                health,
                _solver_record(driver.control.effort, bound),
                host.record() if host else None,
                self._accuracy.by_approach() if self._accuracy else None,
            ),
        )

    def _why_not(self, signal: str, end_s: float) -> str:
        if not self._driver.estimator.health.has_loops(signal):
            return NO_LOOPS
        timetable = self.scenario.timetables.get(signal)
        if (
            timetable
            and (program := timetable.program_at(end_s)) not in self.scenario.models[signal]
        ):
            return f"its time-of-day table has it on the program '{program}'"
        return "it never showed a stage of its program"

    def _notes(self) -> Iterator[str]:
        settings = self._installation.settings
        if settings.sensing is Sensing.PERFECT:
            yield PERFECT_SENSING
        for name, planner in self._driver.control.planners.items():
            junction = planner.sequencer.junction
            if links := unserved_links(self.scenario.program_of(junction), junction.stages):
                yield (
                    f"links {', '.join(map(str, links))} of {name} never get green, as its program "
                    "opens them only beside another link's amber. `--signals` can leave it alone."
                )
            max_wait_s, needed_s = settings.of(name).max_wait_s, planner.sequencer.round_s()
            if max_wait_s < needed_s:
                yield (
                    f"the safety times of {name} can make a wait last {needed_s:g} s, "
                    f"more than the {max_wait_s:g} s asked for."
                )


def _solver_record(effort: Effort, bound: dict[str, float]) -> SolverRecord:
    return SolverRecord(
        decisions=effort.decisions,
        within_budget=effort.within_budget,
        searches=effort.searches,
        mean_nodes=round(effort.nodes / max(effort.decisions, 1), 1),
        overrules={str(rule): effort.overrules[rule] for rule in RULES},
        bound_by_waits=bound,
        median_decision_ms=effort.time_ms(0.5),
        p99_decision_ms=effort.time_ms(0.99),
    )
