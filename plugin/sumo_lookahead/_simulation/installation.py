"""A scenario fitted with loops, ready to be controlled."""

from dataclasses import dataclass, field

from sumo_lookahead._control.network import NetworkControl
from sumo_lookahead._jit import records
from sumo_lookahead._model.network import Loop
from sumo_lookahead._model.settings import Settings
from sumo_lookahead._model.tuning import Tuning
from sumo_lookahead._scenario.reader import Scenario
from sumo_lookahead._sensing.arrays import PULSE
from sumo_lookahead._sensing.estimator import Estimator
from sumo_lookahead._sensing.layout import Layout, place_loops, standard_layout


@dataclass(frozen=True)
class Installation:
    scenario: Scenario
    settings: Settings
    layout: Layout
    loops: tuple[Loop, ...]
    tuning: Tuning = field(default_factory=Tuning)

    def new_estimator(self) -> Estimator:
        network, junctions = self.scenario.network, self.scenario.junctions
        return Estimator(
            network, junctions, self.loops, self.tuning, is_coupled=self.settings.coupling
        )

    def rehearse(self) -> None:
        """Takes one decision on empty roads, so that every kernel is compiled and cached."""
        estimator, junctions = self.new_estimator(), self.scenario.junctions
        control = NetworkControl(junctions[:1], estimator, self.settings, step_s=1.0)
        control.take_over(junctions[0].signal, 0, 0.0)
        list(control.states_due(0.0))
        estimator.update(1000.0, records(0, PULSE))
        estimator.couple(1000.0)
        control.decide(0.0)
        control.decide(1000.0)


def install(scenario: Scenario, settings: Settings) -> Installation:
    scenario.check_signals(settings.by_signal)
    if settings.signals is not None:
        scenario = scenario.restricted_to(settings.signals)
    layout = standard_layout()
    loops = place_loops(scenario.network, scenario.junctions, layout)
    return Installation(scenario, settings, layout, tuple(loops))
