"""One of SUMO's own logics, for one run of a comparison."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from sumo_lookahead._comparison.baselines import put_in_charge, stop_time_switches, write_programs
from sumo_lookahead._comparison.controllers import Logic
from sumo_lookahead._comparison.webster import Webster
from sumo_lookahead._measure.records import Observations
from sumo_lookahead._model.settings import Launch
from sumo_lookahead._runtime.record import ControlRecord
from sumo_lookahead._scenario.reader import Scenario
from sumo_lookahead._sumo.session import Stepper


class SumoLogic:
    loops = None

    def __init__(
        self, scenario: Scenario, logic: Logic, parameters: Mapping[str, str], launch: Launch
    ) -> None:
        """The scenario must be an unpacked bundle, whose files it changes and adds to."""
        self.scenario, self._files, self._notes = scenario, list[Path](), list[str]()
        if logic is Logic.AS_SHIPPED:
            return
        scratch = scenario.configuration.files("net-file")[0].parent
        stop_time_switches(scenario.configuration, {j.signal for j in scenario.junctions})
        plan = Webster(scenario, launch, parameters, scratch) if logic is Logic.WEBSTER else None
        self._files, self._notes = [scratch / "baseline.add.xml"], plan.notes() if plan else []
        for_sumo = {} if plan else parameters
        write_programs(scenario, logic, for_sumo, self._files[0], plan.retimed if plan else None)

    def write_files(self, folder: Path) -> Sequence[Path]:
        return self._files

    def start(self, sumo: Any, launch: Launch, seen: Observations | None) -> Sequence[Stepper]:
        if self._files:
            put_in_charge(sumo, self.scenario)
        return []

    def record(self, end_s: float) -> ControlRecord:
        signals = [junction.signal for junction in self.scenario.junctions]
        return ControlRecord(signals, self.scenario.left_alone, self._notes)
