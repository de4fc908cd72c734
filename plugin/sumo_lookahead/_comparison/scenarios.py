"""The scenarios of a comparison, checked before any run starts."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, count
from pathlib import Path

from sumo_lookahead._model.errors import InputError
from sumo_lookahead._model.settings import Options
from sumo_lookahead._runtime.installation import Installation, install
from sumo_lookahead._scenario.files.bundle import Bundle, pack
from sumo_lookahead._scenario.files.vehicle_types import with_timetables_unscaled
from sumo_lookahead._scenario.locate import locate
from sumo_lookahead._scenario.reader import Scenario, read_scenario
from sumo_lookahead._sumo.session import check_launch


@dataclass
class Scenarios:
    names: list[str] = field(default_factory=list)
    levels_of: dict[str, str] = field(default_factory=dict)
    bundles: dict[str, Bundle] = field(default_factory=dict)
    installations: dict[str, Installation] = field(default_factory=dict)

    @property
    def scenarios(self) -> dict[str, Scenario]:
        """Each with only the signals that the look-ahead controls."""
        return {name: own.controlled for name, own in self.installations.items()}

    def warm_up(self) -> None:
        """Compiles the kernels here, or every process would do so for itself."""
        for installation in self.installations.values():
            installation.rehearse()


def gather_scenarios(
    scenarios: Sequence[str],
    routes: Sequence[Path],
    sumo_options: Sequence[str],
    options: Options,
    demands: Sequence[float] = (),
    *,
    keeps_timetables: bool = False,
) -> Scenarios:
    """Each scenario takes part once for each of the `demands`, if there are any."""
    if options.launch.gui:
        raise InputError("a comparison cannot run in sumo-gui: take `gui` out of the config file")
    gathered = Scenarios()
    for scenario in dict.fromkeys(scenarios):
        configuration = locate(scenario, routes, sumo_options, options.sumo)
        check_launch(configuration, options.launch)
        installation = install(read_scenario(configuration), options.settings)
        installation.controlled.require_junctions()
        installation.scenario.require_traffic()
        names = chain([configuration.name], (f"{configuration.name}-{n}" for n in count(2)))
        name = next(name for name in names if name not in gathered.names)
        gathered.names.append(name)
        bundle, scale = pack(name, configuration), float(configuration.text("scale", "1"))
        levels = {f"{name} at {demand:g}": demand for demand in demands}
        gathered.levels_of |= dict.fromkeys(levels, name)
        for level, demand in levels.items():
            own = with_timetables_unscaled(bundle, demand) if keeps_timetables else bundle
            gathered.bundles[level] = replace(
                own, options={**own.options, "scale": f"{demand * scale:g}"}
            )
        gathered.bundles |= {} if levels else {name: bundle}
        gathered.installations |= dict.fromkeys(levels or [name], installation)
    return gathered
