"""Collects programs and time-of-day switches in the order in which SUMO loads them."""

import xml.etree.ElementTree as ET
from dataclasses import dataclass, field, replace

from sumo_lookahead._model.junction import GREEN
from sumo_lookahead._model.timetable import Timetable
from sumo_lookahead._scenario.files.spelling import is_true, seconds
from sumo_lookahead._scenario.programs.phase_times import read_phases
from sumo_lookahead._scenario.programs.program import Program

PROGRAM_TAGS = ("tlLogic", "WAUT", "wautJunction")
LINK_MINIMUM = "linkMinDur:"


@dataclass
class ProgramLibrary:
    begin_s: float
    decimals: int  # SUMO's option `precision`
    active: dict[str, Program] = field(default_factory=dict)  # at the begin, by signal
    timetables: dict[str, Timetable] = field(default_factory=dict)  # by signal
    _loaded: dict[tuple[str, str], Program] = field(default_factory=dict)
    _switches: dict[str, Timetable] = field(default_factory=dict)

    def add(self, element: ET.Element) -> None:
        if element.tag == "tlLogic":
            program = _read_program(element, self.decimals)
            key = program.signal, program.id
            if program.phases or program.id == "off":
                self.active[program.signal] = self._loaded[key] = program
            elif key in self._loaded:  # it only gives the offset and parameters of an earlier one
                self._loaded[key] = _amended(self._loaded[key], program)
                if self.active[program.signal].id == program.id:
                    self.active[program.signal] = self._loaded[key]
        elif element.tag == "WAUT":
            self._switches[element.attrib["id"]] = _read_timetable(element)
        elif element.tag == "wautJunction":
            signal = element.attrib["junctionID"]
            timetable = self.timetables[signal] = self._switches[element.attrib["wautID"]]
            self.active[signal] = self._named(signal, timetable.program_at(self.begin_s))

    def restore(self, saved: ET.Element) -> None:
        """A saved state makes the program active that was so then."""
        program = self._loaded.get((saved.attrib["id"], saved.attrib["programID"]))
        if program and is_true(saved.get("active", "true")):
            self.active[program.signal] = program

    def programs_of(self, signal: str) -> dict[str, Program]:
        """All that a run can meet, beginning with the active one."""
        names = self.timetables[signal].programs if signal in self.timetables else []
        return {name: self._named(signal, name) for name in [self.active[signal].id, *names]}

    def _named(self, signal: str, name: str) -> Program:
        return self._loaded.get((signal, name), Program(signal, "off", "static", ()))


def _read_timetable(waut: ET.Element) -> Timetable:
    since_s, period_s = (seconds(waut.get(name, "0")) for name in ("refTime", "period"))
    switches = [
        (since_s + seconds(switch.attrib["time"]), switch.attrib["to"])
        for switch in waut.iter("wautSwitch")
    ]
    if period_s > 0:
        switches = [(at_s % period_s, program) for at_s, program in switches]
    in_order = sorted(switches, key=lambda switch: switch[0])
    return Timetable(waut.attrib["startProg"], tuple(in_order), max(period_s, 0.0))


def _read_program(logic: ET.Element, decimals: int) -> Program:
    phases, unknown = read_phases(logic, decimals)
    parameters = {p.attrib["key"]: p.get("value", "") for p in logic.iter("param")}
    name, offset = logic.get("programID", "<unknown>"), logic.get("offset", "0")
    kind = logic.get("type", "static")
    program = Program(logic.attrib["id"], name, kind, phases, unknown_time=unknown)
    return _amended(program, replace(program, offset=offset, parameters=parameters))


def _amended(program: Program, later: Program) -> Program:
    parameters = {**program.parameters, **later.parameters}
    minimums_s = {
        int(key.removeprefix(LINK_MINIMUM)): seconds(value)
        for key, value in parameters.items()
        if key.startswith(LINK_MINIMUM)
    }
    if program.kind == "static":  # it does not heed them, and may give a link less
        for link, declared_s in minimums_s.items():
            greens = (p for p in program.phases if p.state[link : link + 1] in tuple(GREEN))
            minimums_s[link] = min(declared_s, sum(phase.duration_s for phase in greens))
    return replace(program, offset=later.offset, parameters=parameters, link_min_green_s=minimums_s)
