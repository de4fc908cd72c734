"""A scenario fitted with loops, ready to be controlled."""

from dataclasses import dataclass, field

from sumo_lookahead._model.network import Loop
from sumo_lookahead._model.settings import Settings
from sumo_lookahead._model.tuning import Tuning
from sumo_lookahead._scenario.reader import Scenario
from sumo_lookahead._sensing.layout import Layout, place_loops, standard_layout


@dataclass(frozen=True)
class Installation:
    scenario: Scenario
    settings: Settings
    layout: Layout
    loops: tuple[Loop, ...]
    tuning: Tuning = field(default_factory=Tuning)


def install(scenario: Scenario, settings: Settings) -> Installation:
    scenario.check_signals(settings.by_signal)
    if settings.signals is not None:
        scenario = scenario.restricted_to(settings.signals)
    layout = standard_layout()
    loops = place_loops(scenario.network, scenario.junctions, layout)
    return Installation(scenario, settings, layout, tuple(loops))
