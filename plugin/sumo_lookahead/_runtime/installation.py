"""A scenario fitted with loops, ready to be controlled."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

from sumo_lookahead._control.judging.judge import Surroundings
from sumo_lookahead._control.network import NetworkControl
from sumo_lookahead._control.planner import Planner
from sumo_lookahead._control.tuning import Tuning
from sumo_lookahead._jit import compiling_beside
from sumo_lookahead._model.detectors import Layout, LoopFile
from sumo_lookahead._model.network import Loop
from sumo_lookahead._model.settings import Objective, Settings
from sumo_lookahead._model.views import Reason
from sumo_lookahead._own_controllers.loading import OwnController
from sumo_lookahead._runtime.favours import favoured_links
from sumo_lookahead._scenario.detectors import read_layout, with_those_of
from sumo_lookahead._scenario.reader import Scenario
from sumo_lookahead._sensing.estimator import Estimator
from sumo_lookahead._sensing.layout.placing import STOP_LOOP_M, place_loops, with_unique_ids
from sumo_lookahead._sensing.layout.user_loops import find_gaps, fit_loops
from sumo_lookahead._sensing.layout.writing import write_loops
from sumo_lookahead._traffic.roads import Cutout

NO_LOOPS = "no loop tells about any of its lanes"


@dataclass(frozen=True)
class Installation:
    scenario: Scenario
    settings: Settings
    detectors: Layout | LoopFile
    loops: tuple[Loop, ...]
    favours: Mapping[str, Mapping[int, float]]  # by signal and link
    tuning: Tuning = field(default_factory=Tuning)
    own_controller: OwnController | None = None  # it chooses the stages in place of the look-ahead

    @property
    def sight_m(self) -> float:
        """How far perfect sensing may see: as far as the layout, or else as the standard one."""
        own = self.detectors
        layout = own if isinstance(own, Layout) else read_layout("standard")
        return max(layout.rows_m, default=STOP_LOOP_M)

    @cached_property
    def controlled(self) -> Scenario:
        """The scenario, with the signals that have no loops left alone too."""
        if isinstance(self.detectors, Layout) or not self.scenario.junctions:
            return self.scenario
        health, junctions = self.new_estimator().health, self.scenario.junctions
        signals = [junction.signal for junction in junctions if health.has_loops(junction.signal)]
        return self.scenario.restricted_to(signals, NO_LOOPS)

    def run_by(self, own: OwnController) -> "Installation":
        """Of the rules, only the longest wait applies to another controller, if it agrees."""
        rules = frozenset([Reason.LONGEST_WAIT] if own.keeps_longest_wait else [])
        return replace(self, own_controller=own, tuning=replace(self.tuning, rules=rules))

    def write_loops(self, folder: Path) -> Path:
        write_loops(self.loops, folder / "detectors.add.xml")
        return folder / "detectors.add.xml"

    def new_estimator(self) -> Estimator:
        network, junctions = self.scenario.network, self.scenario.junctions
        is_whole = isinstance(self.detectors, Layout) and self.detectors.stop_lines
        gaps = [] if is_whole else find_gaps(network, junctions, self.loops)
        return Estimator(
            network,
            junctions,
            self.loops,
            gaps=gaps,
            is_coupled=self.settings.coupling,
        )

    def cutouts(self, estimator: Estimator) -> dict[str, Cutout]:
        """The roads around each signal that judges its plans in a model of the traffic.

        The model prices delay, and so serves no other objective.
        """
        settings, junctions, sight_m = self.settings, self.scenario.junctions, self.sight_m
        if Reason.PLAY_OUTS not in self.tuning.rules:
            return {}
        lines = estimator.line_at if settings.coupling else {}
        return {
            junction.signal: Cutout(self.scenario.network, junction, lines, sight_m)
            for junction in junctions
            if settings.of(junction.signal).objective is Objective.WAITING
        }

    def new_control(
        self, estimator: Estimator, step_s: float, around: Mapping[str, Surroundings] | None = None
    ) -> NetworkControl:
        """By default its models of the traffic go by the loops."""
        if around is None:
            around = {name: Surroundings(own) for name, own in self.cutouts(estimator).items()}
        shared = self.settings, self.tuning, step_s
        return NetworkControl(self.scenario.junctions, estimator, *shared, around, self.favours)

    def rehearse(self) -> None:
        """Plays one second on empty roads, so that every kernel is compiled and cached."""
        first = self.scenario.restricted_to([self.scenario.junctions[0].signal])
        alone = replace(self, scenario=first, loops=(), own_controller=None)
        with compiling_beside(alone._rehearse_sensing_and_judging):
            control, planner = alone._first_planner()
            planner.decide(0.0, control.effort)  # takes as long to compile as all the rest

    def _rehearse_sensing_and_judging(self) -> None:
        self.new_estimator().rehearse()
        if judge := self._first_planner()[1].judge:
            judge.watch(0.0)
            judge.better_stage(0, 0.0)

    def _first_planner(self) -> tuple[NetworkControl, Planner]:
        junction, control = self.scenario.junctions[0], self.new_control(self.new_estimator(), 1.0)
        control.take_over(junction, junction.stages[0].state, 0.0)
        return control, control.planners[junction.signal]


def install(scenario: Scenario, settings: Settings) -> Installation:
    scenario.check_signals(settings.by_signal)
    if settings.signals is not None:
        scenario = scenario.restricted_to(settings.signals)
    network, detectors = scenario.network, settings.detectors or read_layout("standard")
    if isinstance(detectors, Layout):
        loops = place_loops(network, scenario.junctions, detectors)
    else:
        detectors = with_those_of(scenario.configuration, detectors)
        loops = fit_loops(network, scenario.junctions, detectors)
    if scenario.configuration.is_set("no-internal-links"):
        loops = [own.sections[0] for own in loops if network.lanes[own.lane].use.is_carriageway]
    named = tuple(with_unique_ids(loops, network))
    return Installation(scenario, settings, detectors, named, favoured_links(scenario, settings))


def install_beside(scenario: Scenario, chosen: Installation) -> Installation:
    """Loops of their own for the signals that were not selected."""
    taken = {junction.signal for junction in chosen.scenario.junctions}
    others = tuple(j.signal for j in scenario.junctions if j.signal not in taken)
    ids = scenario.network.loop_ids | {loop.id for loop in chosen.loops}
    scenario = replace(scenario, network=replace(scenario.network, loop_ids=ids))
    settings = replace(chosen.settings, signals=others)
    if not others:
        return replace(chosen, scenario=scenario.restricted_to(()), loops=())
    return install(scenario, settings)
