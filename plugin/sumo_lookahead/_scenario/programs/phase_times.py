"""Reads a program's phases with the times for which SUMO's logics really run them."""

import re
import xml.etree.ElementTree as ET
from collections.abc import Sequence
from dataclasses import replace
from math import inf

from sumo_lookahead._scenario.files.spelling import seconds
from sumo_lookahead._scenario.programs.conditions import Conditions
from sumo_lookahead._scenario.programs.program import NEMA, Phase, UncontrollableError

_BY_CONDITION = -1.0  # in place of a time, it leads to the condition minDur:N or the like
_ACTUATED_LEAST_S = 1.0  # that logic looks at a phase no sooner
_GAP_OUT = "DEFAULT"  # as a target's condition, it stands for the usual gap control


def read_phases(logic: ET.Element, decimals: int) -> tuple[tuple[Phase, ...], str]:
    """Returns the phases and, if the least time of one cannot be known beforehand, the reason."""
    kind, elements = logic.get("type", "static"), list(logic.iter("phase"))
    conditions, phases, unknown = Conditions(logic, decimals), [], ""
    for number, element in enumerate(elements):
        phase = _as_written(element, number, conditions, kind)
        if kind == "static":  # it runs every phase for its duration
            phase = phase if phase.is_green else _lasting(phase, phase.duration_s)
        else:
            try:
                least_s = _least_s(phase, number, elements, conditions, kind)
                phase = _with_least(phase, least_s, kind)
            except UncontrollableError as reason:
                unknown = unknown or str(reason)
        phases.append(phase)
    return tuple(phases), unknown


def _as_written(element: ET.Element, number: int, conditions: Conditions, kind: str) -> Phase:
    def limit_s(name: str) -> float | None:
        written_s = seconds(element.attrib[name]) if name in element.attrib else None
        return conditions.named(f"{name}:{number}") if written_s == _BY_CONDITION else written_s

    following = "" if kind == "delay_based" else element.get("next", "")  # that logic ignores it
    digits = re.match(r"\s*\+?(\d+)", element.get("name", ""))
    return Phase(
        state=element.attrib["state"],
        duration_s=seconds(element.attrib["duration"]),
        min_duration_s=limit_s("minDur"),
        max_duration_s=limit_s("maxDur"),
        successors=tuple(int(index) for index in following.split()),
        name=str(int(digits[1])) if digits and kind == NEMA else "",
        amber_s=seconds(element.get("yellow", "0")),
        red_s=seconds(element.get("red", "0")),
        extension_s=seconds(element.attrib["vehext"]) if "vehext" in element.attrib else None,
    )


def _least_s(
    phase: Phase, number: int, elements: Sequence[ET.Element], conditions: Conditions, kind: str
) -> float | None:
    """Under a logic that adapts. None for a phase that declares no limits."""
    declared = elements[number].attrib
    if "minDur" in declared and phase.min_duration_s is None:
        raise UncontrollableError(f"the condition minDur:{number} is no constant")
    least_s = phase.duration_s if phase.min_duration_s is None else phase.min_duration_s
    if kind == NEMA:
        return least_s
    has_limits = "minDur" in declared or "maxDur" in declared
    most_s = inf if phase.max_duration_s is None else phase.max_duration_s
    can_stretch = has_limits and (most_s if most_s >= least_s else phase.duration_s) > least_s
    if can_stretch and "earliestEnd" in declared:
        raise UncontrollableError(f"phase {number} is held to a time in the cycle (earliestEnd)")
    if kind != "actuated":
        return least_s if has_limits else None
    following = [n for n in phase.successors if 0 <= n < len(elements)]
    targets = {n: elements[n].attrib for n in following or [(number + 1) % len(elements)]}
    for target, own in targets.items():
        for rule in ("earlyTarget", "finalTarget"):
            if conditions.keeps_time(own.get(rule, "")):
                raise UncontrollableError(f"the {rule} of phase {target} depends on the time")
    rules = [(own.get("earlyTarget"), own.get("finalTarget")) for own in targets.values()]
    if (can_stretch or number in targets) and any(map(any, rules)):
        early = [rule for rule, _ in rules if rule]
        if _runs_to_its_maximum(phase, number, early, conditions):
            if most_s == inf:
                raise UncontrollableError(f"phase {number} runs to a maximum that is no constant")
            least_s = max(least_s, most_s)
    is_too_short = least_s < _ACTUATED_LEAST_S
    return max(least_s, _ACTUATED_LEAST_S) if has_limits or is_too_short else None


def _runs_to_its_maximum(
    phase: Phase, number: int, early_targets: Sequence[str], conditions: Conditions
) -> bool:
    """Under switching rules of the program's own, only an `earlyTarget` ends a phase sooner."""
    values = [conditions.constant(rule) for rule in early_targets]
    if _GAP_OUT in early_targets or any(values):
        return False
    if None in values and not phase.is_green:
        raise UncontrollableError(f"the traffic decides how long phase {number}, a change, lasts")
    return None not in values


def _with_least(phase: Phase, least_s: float | None, kind: str) -> Phase:
    if least_s is None:
        return phase
    if not phase.is_green and kind != NEMA:  # no logic extends it
        return _lasting(phase, least_s)
    most_s = phase.max_duration_s
    if most_s is None and phase.min_duration_s is None:
        most_s = least_s
    return replace(
        phase,
        duration_s=max(phase.duration_s, least_s),
        min_duration_s=least_s,
        max_duration_s=most_s and max(most_s, least_s),
    )


def _lasting(phase: Phase, duration_s: float) -> Phase:
    return replace(phase, duration_s=duration_s, min_duration_s=None, max_duration_s=None)
