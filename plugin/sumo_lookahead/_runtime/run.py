"""The one way to make a run, for `run` and `compare` alike."""

from collections.abc import Sequence
from enum import IntEnum
from pathlib import Path
from time import perf_counter
from typing import Any, Protocol

from sumo_lookahead._measure.lost_demand import cautions
from sumo_lookahead._measure.records import Observations
from sumo_lookahead._measure.survey import Survey
from sumo_lookahead._measure.trips import read_trips, trip_figures
from sumo_lookahead._model.network import Loop
from sumo_lookahead._model.settings import Backend, Launch
from sumo_lookahead._runtime.record import Conditions, ControlRecord, RunRecord
from sumo_lookahead._runtime.versions import versions
from sumo_lookahead._scenario.files.tools import binary
from sumo_lookahead._scenario.reader import Scenario
from sumo_lookahead._sumo.session import Progress, Stepper, simulate


class Detail(IntEnum):
    """How closely a run is watched. Each level includes those before it."""

    TOTALS = 0
    MOVEMENTS = 1  # with the safety audit
    DIAGRAMS = 2  # details.json.gz
    TABLES = 3  # movements.csv and the event log


class Control(Protocol):
    """Whatever sets the signals in one run."""

    @property
    def scenario(self) -> Scenario: ...

    @property
    def loops(self) -> Sequence[Loop] | None:
        """None for a logic that runs inside SUMO."""

    def write_files(self, folder: Path) -> Sequence[Path]:
        """Those that it adds to the scenario."""

    def start(self, sumo: Any, launch: Launch, seen: Observations | None) -> Sequence[Stepper]:
        """Returns all that must be called before each step. It notes its doings in `seen`."""

    def record(self, end_s: float) -> ControlRecord: ...


def make_run(
    control: Control,
    launch: Launch,
    folder: Path,
    detail: Detail = Detail.TOTALS,
    progress: Progress | None = None,
) -> RunRecord:
    """Leaves SUMO's outputs in `folder`, with the files that `detail` asks for."""
    began_s, scenario, configuration = (
        perf_counter(),
        control.scenario,
        control.scenario.configuration,
    )
    scenario.require_junctions()
    scenario.require_traffic()
    session = simulate(
        *(configuration, launch, control.write_files(folder), folder),
        lambda sumo: _Steppers(sumo, control, launch, detail),
        progress,
    )
    trips, walks = read_trips(folder, session)
    figures, findings = trip_figures(configuration, folder, session, trips, walks), None
    if survey := session.stepper.survey:
        findings = survey.conclude(folder, session, has_tables=detail >= Detail.TABLES)
    program = (
        "libsumo" if session.backend is Backend.LIBSUMO else binary("sumo", configuration.sumo)
    )
    times_s = session.begin_s, session.end_s, launch.warm_up_s, session.step_s
    return RunRecord(
        scenario=str(configuration.source),
        conditions=Conditions(session.seed, *times_s, session.backend, program),
        figures=figures,
        cautions=list(cautions(figures, configuration)),
        control=control.record(session.end_s),
        findings=findings,
        versions=versions(session.sumo_version),
        wall_s=round(perf_counter() - began_s, 2),
        trips=trips,
    )


class _Steppers:
    """Steps the control, and then the survey that watches it."""

    def __init__(self, sumo: Any, control: Control, launch: Launch, detail: Detail) -> None:
        self.survey, is_traced = None, detail >= Detail.DIAGRAMS
        if detail >= Detail.MOVEMENTS:
            self.survey = Survey(sumo, control.scenario, control.loops, is_traced=is_traced)
        seen = self.survey.seen if self.survey and is_traced else None
        self._all = [*control.start(sumo, launch, seen), *filter(None, [self.survey])]

    def step(self, now_s: float) -> None:
        for stepper in self._all:
            stepper.step(now_s)

    def finish(self, now_s: float) -> None:
        if self.survey:
            self.survey.finish(now_s)
