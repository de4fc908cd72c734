"""The switching conditions of an actuated program, as far as they can be known beforehand."""

import operator
import re
import xml.etree.ElementTree as ET
from collections.abc import Callable

_OPERATORS: tuple[dict[str, Callable[[float, float], float]], ...] = (
    {"+": operator.add, "-": operator.sub},
    {"*": operator.mul, "/": operator.truediv},
)  # the weakest first
_BRACKETS = re.compile(r"\(([^()]*)\)")
_DEEPEST = 30


class Conditions:
    def __init__(self, logic: ET.Element) -> None:
        self._values = {c.attrib["id"]: c.attrib["value"] for c in logic.iter("condition")}
        self._assigned = {assignment.attrib["id"] for assignment in logic.iter("assignment")}

    def constant(self, expression: str) -> float | None:
        """None if it depends on the traffic or on the time."""
        try:
            return self._value(expression, 0)
        except (ValueError, ZeroDivisionError):
            return None

    def reads_green_time(self, expression: str) -> bool:
        pending, seen = [expression], set()
        while pending:
            for word in re.findall(r"[^\s()!]+", pending.pop()):
                if word.startswith("g:"):
                    return True
                if word in self._values and word not in seen:
                    seen.add(word)
                    pending.append(self._values[word])
        return False

    def _value(self, expression: str, depth: int) -> float:
        if depth > _DEEPEST:
            raise ValueError(expression)
        while _BRACKETS.search(expression):
            expression = _BRACKETS.sub(lambda m: str(self._value(m[1], depth + 1)), expression)
        words = expression.split()
        for alike in _OPERATORS:
            if places := [place for place, word in enumerate(words) if word in alike]:
                sides = (words[: places[-1]], words[places[-1] + 1 :])
                left, right = (self._value(" ".join(side), depth + 1) for side in sides)
                return alike[words[places[-1]]](left, right)
        [word] = words
        if word in self._values and word not in self._assigned:
            return self._value(self._values[word], depth + 1)
        return float(word)
