"""The fixed plan that an engineer would make for the demand, by SUMO's own tools."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import zip_longest
from pathlib import Path

from sumo_lookahead._comparison.conversion import one_round
from sumo_lookahead._comparison.design_flows import design_hour, routed_demand
from sumo_lookahead._comparison.timing_tools import TimingTools
from sumo_lookahead._model.errors import InputError
from sumo_lookahead._model.junction import GREEN, Junction
from sumo_lookahead._model.names import first_few
from sumo_lookahead._model.settings import Launch
from sumo_lookahead._scenario.files.spelling import HOUR_S
from sumo_lookahead._scenario.programs.program import Phase, Program
from sumo_lookahead._scenario.reader import Scenario

_LOST_MOVING_OFF_S = 1  # beyond the intergreen: 2 s of start-up, less the amber that is used
_LEAST_GREEN_S = 5


class Webster:
    """The tools know one amber for all, and no minimum greens. So they are shown only the stages,
    and their greens are put back among the program's own safety times.
    """

    def __init__(
        self, scenario: Scenario, launch: Launch, parameters: Mapping[str, str], folder: Path
    ) -> None:
        self._scenario, self._parameters = scenario, parameters
        self.retimed: dict[tuple[str, str], Program] = {}  # by signal and program
        self._given_up: dict[str, str] = {}
        self._demand = routed_demand(scenario.configuration, launch, folder)
        signals = [junction.signal for junction in scenario.junctions]
        peak_s = float(parameters.get("peak", HOUR_S))
        self._flows = design_hour(self._demand, scenario.network, signals, peak_s)
        self._tools = TimingTools(scenario.configuration.files("net-file")[0], folder)
        # The tools take one program for each signal, so those of the day are timed in turns.
        for junctions in zip_longest(*(scenario.models[signal].values() for signal in signals)):
            self._plan([junction for junction in junctions if junction and self._takes(junction)])

    @property
    def programs(self) -> dict[str, Program]:
        """The first program of each signal."""
        return {junction.signal: self._program(junction) for junction in self._scenario.junctions}

    def notes(self) -> list[str]:
        by_reason = defaultdict(list)
        for name, reason in sorted(self._given_up.items()):
            by_reason[reason].append(name)
        return [
            f"webster made no full plan for {first_few(names, 3)}, because {reason}. "
            "The program's own times stand in there."
            for reason, names in by_reason.items()
        ]

    def _takes(self, junction: Junction) -> bool:
        if junction.is_nema:
            self._given_up[junction.signal] = "it has a NEMA program"
        elif not self._flows[junction.signal]:
            self._given_up[junction.signal] = "no vehicle passes it"
        return not junction.is_nema and bool(self._flows[junction.signal])

    def _program(self, junction: Junction) -> Program:
        own = self.retimed.get((junction.signal, junction.program))
        return own or self._scenario.program_of(junction)

    def _set(self, program: Program) -> None:
        self.retimed[program.signal, program.id] = program

    def _plan(self, junctions: Sequence[Junction]) -> None:
        alike = defaultdict(list)
        for junction in junctions:
            alike[_lost_s(self._program(junction), junction)].append(junction)
        greens_s: dict[str, list[float]] = {}
        for lost_s, own in alike.items():
            greens_s |= self._greens_s(own, *lost_s)
        timed = [junction for junction in junctions if junction.signal in greens_s]
        for junction in timed:
            self._set(_timed(self._program(junction), junction, greens_s[junction.signal]))
        if self._parameters["cycle"] == "common" and len(timed) > 1:
            cycle_s = max(_cycle_s(self._program(junction), junction) for junction in timed)
            for junction in timed:
                program, own_s = self._program(junction), greens_s[junction.signal]
                scale = 1 + (cycle_s - _cycle_s(program, junction)) / sum(own_s)
                longer = _timed(program, junction, [green_s * scale for green_s in own_s])
                self._set(_with_cycle(longer, junction, cycle_s))
            self._coordinate(timed)

    def _greens_s(
        self, junctions: Sequence[Junction], intergreen_s: int, on_foot_s: int
    ) -> dict[str, list[float]]:
        """By signal and stage. Where the tool fails, halving finds the signals that it fails on."""
        stages = {j.signal: [Phase(s.state, _LEAST_GREEN_S) for s in j.stages] for j in junctions}
        flows = {signal: self._flows[signal] for signal in stages}
        arguments = ["-y", intergreen_s, "-l", intergreen_s + _LOST_MOVING_OFF_S, "-a", on_foot_s]
        arguments += ["-g", _LEAST_GREEN_S, "-H", self._parameters["headway"]]
        try:
            found = self._tools.greens_s(stages, flows, arguments)
            reason = "tlsCycleAdaptation counts none of its traffic"
        except InputError as error:
            if len(junctions) > 1:
                halves = (junctions[start::2] for start in (0, 1))
                first, second = (self._greens_s(own, intergreen_s, on_foot_s) for own in halves)
                return first | second
            found, reason = {}, f"tlsCycleAdaptation fails on it ({str(error)[-60:]})"
        self._given_up |= dict.fromkeys(stages.keys() - found.keys(), reason)
        return found

    def _coordinate(self, junctions: Sequence[Junction]) -> None:
        programs = {junction.signal: self._program(junction) for junction in junctions}
        phases = {j.signal: _in_order(programs[j.signal], j) for j in junctions}
        try:
            offsets = self._tools.offsets(phases, self._demand)
        except InputError as error:
            self._given_up |= dict.fromkeys(programs, f"tlsCoordinator fails ({str(error)[-60:]})")
            return
        for signal, offset in offsets.items():
            self._set(replace(programs[signal], offset=offset))


def _in_order(program: Program, junction: Junction) -> list[Phase]:
    return [program.phases[number] for number in one_round(program, junction)]


def _cycle_s(program: Program, junction: Junction) -> float:
    return sum(phase.duration_s for phase in _in_order(program, junction))


def _lost_s(program: Program, junction: Junction) -> tuple[int, int]:
    """The mean intergreen, and the time of each cycle that stages for people alone take."""
    in_stages = {phase for stage in junction.stages for phase in stage.phases}
    changes = (program.phases[n] for n in one_round(program, junction) if n not in in_stages)
    intergreen_s = sum(phase.duration_s for phase in changes) / len(junction.stages)
    on_foot_s = sum(
        stage.min_green_s + intergreen_s
        for stage in junction.stages
        if not set(junction.without_crossings(stage.state)) & set(GREEN)
    )
    return round(intergreen_s), round(on_foot_s)


def _timed(program: Program, junction: Junction, greens_s: Sequence[float]) -> Program:
    """A stage's later phases, such as a pedestrian clearance, keep their length."""
    phases = list(program.phases)
    for stage, green_s in zip(junction.stages, greens_s, strict=True):
        first, *later = stage.phases
        links = (k for k, letter in enumerate(stage.state) if letter in GREEN)
        least_s = max((junction.groups[junction.group_of[k]].min_green_s for k in links), default=0)
        left_s = round(green_s - sum(phases[phase].duration_s for phase in later))
        phases[first] = replace(phases[first], duration_s=max(left_s, least_s, stage.min_green_s))
    return replace(program, phases=tuple(phases), offset="0")


def _with_cycle(program: Program, junction: Junction, cycle_s: float) -> Program:
    """The longest green makes up for rounding."""
    phases = list(program.phases)
    stage = max(junction.stages, key=lambda stage: phases[stage.phases[0]].duration_s)
    own = phases[stage.phases[0]]
    duration_s = max(stage.min_green_s, own.duration_s + cycle_s - _cycle_s(program, junction))
    phases[stage.phases[0]] = replace(own, duration_s=duration_s)
    return replace(program, phases=tuple(phases))
