"""The scenarios of a comparison, checked before any run starts."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import chain, count
from pathlib import Path

from sumo_lookahead._model.errors import InputError
from sumo_lookahead._scenario.bundle import Bundle, pack
from sumo_lookahead._scenario.locate import locate
from sumo_lookahead._scenario.options import Options
from sumo_lookahead._scenario.reader import Scenario, read_scenario
from sumo_lookahead._simulation.installation import Installation, install
from sumo_lookahead._simulation.session import check_launch


@dataclass
class Field:
    bundles: dict[str, Bundle] = field(default_factory=dict)
    installations: dict[str, Installation] = field(default_factory=dict)

    @property
    def scenarios(self) -> dict[str, Scenario]:
        return {name: own.scenario for name, own in self.installations.items()}

    def warm_up(self) -> None:
        """Compiles the kernels here, or every process would do so for itself."""
        for installation in self.installations.values():
            installation.rehearse()


def gather_field(
    scenarios: Sequence[str], routes: Sequence[Path], sumo_options: Sequence[str], options: Options
) -> Field:
    if options.launch.gui:
        raise InputError("a comparison cannot run in sumo-gui: take `gui` out of the config file")
    gathered = Field()
    for scenario in dict.fromkeys(scenarios):
        configuration = locate(scenario, routes, sumo_options, options.sumo)
        check_launch(configuration, options.launch)
        installation = install(read_scenario(configuration), options.settings)
        installation.scenario.require_junctions()
        installation.scenario.require_traffic()
        names = chain([configuration.name], (f"{configuration.name}-{n}" for n in count(2)))
        name = next(name for name in names if name not in gathered.bundles)
        gathered.bundles[name] = pack(name, configuration)
        gathered.installations[name] = installation
    return gathered
