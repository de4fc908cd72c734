"""From a scenario's files to the junctions that can be controlled."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from sumo_lookahead._model.errors import InputError, unknown
from sumo_lookahead._model.junction import Junction
from sumo_lookahead._model.network import Network
from sumo_lookahead._scenario.configuration import Configuration
from sumo_lookahead._scenario.junctions import UncontrollableError, build_junction
from sumo_lookahead._scenario.network import NetworkBuilder
from sumo_lookahead._scenario.program import Program, ProgramLibrary
from sumo_lookahead._scenario.xml import elements, reading

_RAILWAY = {"rail_signal": "it is a rail signal", "rail_crossing": "it is a level crossing"}


@dataclass(frozen=True)
class Scenario:
    configuration: Configuration
    network: Network
    junctions: tuple[Junction, ...]
    programs: Mapping[str, Program]  # the active one of each signal
    left_alone: Mapping[str, str]  # the reason, by signal

    def restricted_to(self, signals: Collection[str]) -> "Scenario":
        """The same scenario, with every other signal left to its own program."""
        self.check_signals(signals)
        others = {
            j.signal: "it was not selected" for j in self.junctions if j.signal not in signals
        }
        chosen = tuple(j for j in self.junctions if j.signal in signals)
        return replace(self, junctions=chosen, left_alone={**self.left_alone, **others})

    def check_signals(self, signals: Collection[str]) -> None:
        known = [junction.signal for junction in self.junctions] + list(self.left_alone)
        for signal in signals:
            if signal not in known:
                raise InputError(f"{self.configuration.source}: {unknown('signal', signal, known)}")

    def require_traffic(self) -> None:
        if not {"route-files", "additional-files", "load-state"} & set(self.configuration.options):
            raise InputError(f"{self.configuration.source} has no traffic: add `--routes FILE`")

    def require_junctions(self) -> None:
        if not self.left_alone and not self.junctions:
            raise InputError(f"{self.configuration.source} has no signals (traffic lights)")
        if not self.junctions:
            reasons = sorted(self.left_alone.items(), key=lambda item: "selected" in item[1])
            listed = "; ".join(f"'{signal}': {reason}" for signal, reason in reasons[:5])
            raise InputError(
                f"no signal of {self.configuration.source} can be controlled. {listed}"
            )


def read_scenario(configuration: Configuration) -> Scenario:
    if configuration.is_set("mesosim"):
        raise InputError(
            f"{configuration.source} asks for mesosim, whose loops give no pulses: "
            "run it with `-- --mesosim false`"
        )
    files = configuration.files("net-file") + configuration.files("additional-files")
    network, programs, left_alone = _read_files(files, configuration.time_s("begin", 0.0))
    ways = defaultdict(list)
    for way in network.connections:
        ways[way.signal].append(way)
    junctions = []
    for signal, program in sorted(programs.items()):
        if configuration.is_set("tls.all-off"):
            left_alone[signal] = "it is switched off by tls.all-off"
        elif signal not in left_alone:
            try:
                junctions.append(build_junction(program, ways[signal], network))
            except UncontrollableError as reason:
                left_alone[signal] = str(reason)
    return Scenario(configuration, network, tuple(junctions), programs, left_alone)


def _read_files(
    files: Sequence[Path], begin_s: float
) -> tuple[Network, dict[str, Program], dict[str, str]]:
    """Returns the network, each signal's active program, and the railway's signals."""
    builder = NetworkBuilder()
    programs = ProgramLibrary(begin_s)
    railway: dict[str, str] = {}
    for path in files:
        with reading(path):
            for element in elements(path):
                builder.add(element)
                programs.add(element)
                if element.tag == "junction" and element.get("type") in _RAILWAY:
                    railway[element.attrib["id"]] = _RAILWAY[element.attrib["type"]]
    if not builder.lanes:
        raise InputError(f"{files[0]} has no edges: is it a SUMO network (.net.xml)?")
    with reading(files[0]):
        return builder.build(), programs.active, railway
