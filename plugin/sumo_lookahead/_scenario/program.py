"""Signal programs, as they are written."""

import xml.etree.ElementTree as ET
from dataclasses import dataclass, field, replace

from sumo_lookahead._model.junction import AMBER, GREEN
from sumo_lookahead._scenario.xml import seconds


@dataclass(frozen=True, slots=True)
class Phase:
    state: str
    duration_s: float
    min_duration_s: float | None = None
    max_duration_s: float | None = None
    successors: tuple[int, ...] = ()  # empty where the next in the list follows

    @property
    def is_green(self) -> bool:
        """Whether it shows green, and nothing that announces a change."""
        letters = set(self.state)
        return bool(letters & set(GREEN)) and not letters & set(AMBER + "u")


@dataclass(frozen=True, slots=True)
class Program:
    signal: str
    id: str
    kind: str
    phases: tuple[Phase, ...]
    offset: str = "0"

    def after(self, phase: int) -> tuple[int, ...]:
        named = tuple(p for p in self.phases[phase].successors if 0 <= p < len(self.phases))
        return named or ((phase + 1) % len(self.phases),)


@dataclass
class ProgramLibrary:
    """Collects programs in the order of loading, and knows which are active at the beginning."""

    begin_s: float
    active: dict[str, Program] = field(default_factory=dict)
    _loaded: dict[tuple[str, str], Program] = field(default_factory=dict)
    _scheduled: dict[str, str] = field(default_factory=dict)  # the program of each time switch

    def add(self, element: ET.Element) -> None:
        if element.tag == "tlLogic":
            program = _read_program(element)
            if program.phases or program.id == "off":
                self.active[program.signal] = self._loaded[program.signal, program.id] = program
            elif (active := self.active.get(program.signal)) and active.id == program.id:
                self.active[program.signal] = replace(active, offset=program.offset)
        elif element.tag == "WAUT":
            self._scheduled[element.attrib["id"]] = _scheduled_program(element, self.begin_s)
        elif element.tag == "wautJunction":
            signal, name = element.attrib["junctionID"], self._scheduled[element.attrib["wautID"]]
            self.active[signal] = self._loaded.get(
                (signal, name), Program(signal, "off", "static", ())
            )


def _scheduled_program(schedule: ET.Element, begin_s: float) -> str:
    program = schedule.attrib["startProg"]
    for switch in schedule.findall("wautSwitch"):
        if seconds(schedule.get("refTime", "0")) + seconds(switch.attrib["time"]) <= begin_s:
            program = switch.attrib["to"]
    return program


def _read_program(logic: ET.Element) -> Program:
    phases = tuple(
        Phase(
            state=phase.attrib["state"],
            duration_s=seconds(phase.attrib["duration"]),
            min_duration_s=seconds(phase.attrib["minDur"]) if "minDur" in phase.attrib else None,
            max_duration_s=seconds(phase.attrib["maxDur"]) if "maxDur" in phase.attrib else None,
            successors=tuple(int(index) for index in phase.get("next", "").split()),
        )
        for phase in logic.findall("phase")
    )
    program = logic.get("programID", "<unknown>")
    return Program(
        logic.attrib["id"], program, logic.get("type", "static"), phases, logic.get("offset", "0")
    )
