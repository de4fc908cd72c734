"""Collects programs and time-of-day switches in the order in which SUMO loads them."""

import xml.etree.ElementTree as ET
from dataclasses import dataclass, field, replace

from sumo_lookahead._model.junction import GREEN
from sumo_lookahead._model.timetable import Timetable
from sumo_lookahead._scenario.conditions import Conditions
from sumo_lookahead._scenario.program import Phase, Program
from sumo_lookahead._scenario.spelling import is_true, seconds

PROGRAM_TAGS = ("tlLogic", "WAUT", "wautJunction")
LINK_MINIMUM = "linkMinDur:"


@dataclass
class ProgramLibrary:
    begin_s: float
    active: dict[str, Program] = field(default_factory=dict)  # at the begin, by signal
    timetables: dict[str, Timetable] = field(default_factory=dict)  # by signal
    _loaded: dict[tuple[str, str], Program] = field(default_factory=dict)
    _switches: dict[str, Timetable] = field(default_factory=dict)

    def add(self, element: ET.Element) -> None:
        if element.tag == "tlLogic":
            program = _read_program(element)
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


def _read_program(logic: ET.Element) -> Program:
    kind, conditions = logic.get("type", "static"), Conditions(logic)
    phases, unknown = [], ""
    for number, element in enumerate(logic.iter("phase")):
        phases.append(_read_phase(element, number, conditions, is_static=kind == "static"))
        if kind == "static":
            continue
        if "minDur" in element.attrib and phases[-1].min_duration_s is None:
            unknown = f"the condition minDur:{number} is no constant"
        elif conditions.reads_green_time(element.get("earlyTarget", "")):
            unknown = f"the earlyTarget of phase {number} depends on the length of a green"
    parameters = {p.attrib["key"]: p.get("value", "") for p in logic.iter("param")}
    name, offset = logic.get("programID", "<unknown>"), logic.get("offset", "0")
    program = Program(logic.attrib["id"], name, kind, tuple(phases), unknown_minimum=unknown)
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


def _read_phase(
    phase: ET.Element, number: int, conditions: Conditions, *, is_static: bool
) -> Phase:
    def limit_s(name: str) -> float | None:
        written_s = seconds(phase.attrib[name]) if name in phase.attrib else None
        is_by_condition = written_s is not None and written_s < 0
        return conditions.constant(f"{name}:{number}") if is_by_condition else written_s

    duration_s = seconds(phase.attrib["duration"])
    is_least = "maxDur" in phase.attrib and "minDur" not in phase.attrib and not is_static
    return Phase(
        state=phase.attrib["state"],
        duration_s=duration_s,
        min_duration_s=duration_s if is_least else limit_s("minDur"),
        max_duration_s=limit_s("maxDur"),
        successors=tuple(int(index) for index in phase.get("next", "").split()),
        name=phase.get("name", ""),
        amber_s=seconds(phase.get("yellow", "0")),
        red_s=seconds(phase.get("red", "0")),
        extension_s=seconds(phase.attrib["vehext"]) if "vehext" in phase.attrib else None,
    )
