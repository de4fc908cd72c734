"""The scenarios of a comparison, checked before any run starts."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import chain, count

from sumo_lookahead._comparison.bundle import Bundle, pack
from sumo_lookahead._model.errors import InputError
from sumo_lookahead._model.network import Network
from sumo_lookahead._model.settings import Launch, Settings
from sumo_lookahead._scenario.locate import locate
from sumo_lookahead._scenario.reader import read_scenario
from sumo_lookahead._simulation.installation import Installation, install
from sumo_lookahead._simulation.session import check_launch


@dataclass
class Field:
    bundles: dict[str, Bundle] = field(default_factory=dict)
    installations: dict[str, Installation] = field(default_factory=dict)

    @property
    def networks(self) -> dict[str, Network]:
        return {name: own.scenario.network for name, own in self.installations.items()}

    def warm_up(self) -> None:
        """Compiles the kernels here, or every process would do so for itself."""
        for installation in self.installations.values():
            installation.rehearse()


def gather_field(
    scenarios: Sequence[str], sumo_options: Sequence[str], settings: Settings, launch: Launch
) -> Field:
    if launch.gui:
        raise InputError("a comparison cannot run in sumo-gui: take `gui` out of the config file")
    gathered = Field()
    for scenario in dict.fromkeys(scenarios):
        configuration = locate(scenario, (), sumo_options)
        check_launch(configuration, launch)
        installation = install(read_scenario(configuration), settings)
        installation.scenario.require_junctions()
        installation.scenario.require_traffic()
        names = chain([configuration.name], (f"{configuration.name}-{n}" for n in count(2)))
        name = next(name for name in names if name not in gathered.bundles)
        gathered.bundles[name] = pack(name, configuration)
        gathered.installations[name] = installation
    return gathered
