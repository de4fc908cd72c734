"""From a scenario's files to the junctions that can be controlled."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace

from sumo_lookahead._model.errors import InputError, unknown
from sumo_lookahead._model.junction import Junction
from sumo_lookahead._model.network import Network
from sumo_lookahead._model.timetable import Timetable
from sumo_lookahead._scenario.files.configuration import Configuration
from sumo_lookahead._scenario.files.spelling import is_true
from sumo_lookahead._scenario.files.xml import elements, reading, root
from sumo_lookahead._scenario.network import NETWORK_TAGS, NetworkBuilder
from sumo_lookahead._scenario.programs.junctions import build_junctions
from sumo_lookahead._scenario.programs.library import PROGRAM_TAGS, ProgramLibrary
from sumo_lookahead._scenario.programs.program import Program, UncontrollableError

_RAILWAY = {"rail_signal": "it is a rail signal", "rail_crossing": "it is a level crossing"}


@dataclass(frozen=True)
class Scenario:
    configuration: Configuration
    network: Network
    junctions: tuple[Junction, ...]  # each signal under the first program that can be controlled
    left_alone: Mapping[str, str]  # the reason, by signal
    # By signal and program: all that a run can meet, and the models of those that it can control.
    written: Mapping[str, Mapping[str, Program]]
    models: Mapping[str, Mapping[str, Junction]]
    timetables: Mapping[str, Timetable]  # of the signals that have time-of-day switches

    def program_of(self, junction: Junction) -> Program:
        return self.written[junction.signal][junction.program]

    def restricted_to(
        self, signals: Collection[str], reason: str = "it was not selected"
    ) -> "Scenario":
        """The same scenario, with every other signal left to its own program."""
        self.check_signals(signals)
        others = {j.signal: reason for j in self.junctions if j.signal not in signals}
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
    network, library, left_alone = _read_files(configuration)
    ways = defaultdict(list)
    for way in network.connections:
        ways[way.signal].append(way)
    written, models = {signal: library.programs_of(signal) for signal in library.active}, {}
    for signal, programs in sorted(written.items()):
        if configuration.is_set("tls.all-off"):
            left_alone[signal] = "it is switched off by tls.all-off"
        elif signal not in left_alone:
            try:
                own = build_junctions(programs.values(), ways[signal], network)
                models[signal] = {junction.program: junction for junction in own}
            except UncontrollableError as reason:
                left_alone[signal] = str(reason)
    first = tuple(next(iter(own.values())) for own in models.values())
    return Scenario(configuration, network, first, left_alone, written, models, library.timetables)


def _read_files(
    configuration: Configuration,
) -> tuple[Network, ProgramLibrary, dict[str, str]]:
    """Returns the network, the programs, and the railway's signals."""
    builder = NetworkBuilder()
    with reading(configuration.source):
        decimals = int(configuration.text("precision", "2"))
    programs = ProgramLibrary(configuration.time_s("begin", 0.0), decimals)
    files = configuration.files("net-file") + configuration.files("additional-files")
    railway: dict[str, str] = {}
    for path in files:
        with reading(path):
            for element in elements(path, {*NETWORK_TAGS, *PROGRAM_TAGS}):
                builder.add(element)
                programs.add(element)
                if element.tag == "junction" and element.get("type") in _RAILWAY:
                    railway[element.attrib["id"]] = _RAILWAY[element.attrib["type"]]
    for path in configuration.files("load-state"):
        with reading(path):
            for element in elements(path, ["tlLogic"]):
                programs.restore(element)
    if not builder.lanes:
        raise InputError(f"{files[0]} has no edges: is it a SUMO network (.net.xml)?")
    with reading(files[0]):
        is_left_hand = is_true(root(files[0]).get("lefthand", ""))
        return builder.build(is_left_hand=is_left_hand), programs, railway
