"""A signal program, as it is written."""

import xml.etree.ElementTree as ET
from dataclasses import dataclass

from sumo_lookahead._model.junction import AMBER, GREEN
from sumo_lookahead._scenario.xml import seconds


@dataclass(frozen=True, slots=True)
class Phase:
    state: str
    duration_s: float
    min_duration_s: float | None = None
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

    def after(self, phase: int) -> tuple[int, ...]:
        named = tuple(p for p in self.phases[phase].successors if 0 <= p < len(self.phases))
        return named or ((phase + 1) % len(self.phases),)


def read_program(logic: ET.Element) -> Program:
    phases = tuple(
        Phase(
            state=phase.attrib["state"],
            duration_s=seconds(phase.attrib["duration"]),
            min_duration_s=seconds(phase.attrib["minDur"]) if "minDur" in phase.attrib else None,
            successors=tuple(int(index) for index in phase.get("next", "").split()),
        )
        for phase in logic.findall("phase")
    )
    program = logic.get("programID", "<unknown>")
    return Program(logic.attrib["id"], program, logic.get("type", "static"), phases)
