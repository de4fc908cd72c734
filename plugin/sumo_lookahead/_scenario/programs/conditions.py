"""The switching conditions of an actuated program, as far as they can be known beforehand."""

import math
import operator
import re
import xml.etree.ElementTree as ET
from collections import defaultdict
from collections.abc import Callable

# SUMO applies these strictly in this order, so 20 - 5 + 10 is 5.
_OPERATORS: dict[str, Callable[[float, float], float]] = {
    **dict.fromkeys(("**", "^"), math.pow),
    "*": operator.mul,
    "/": operator.truediv,
    "+": operator.add,
    "-": operator.sub,
    "%": math.fmod,
    **dict.fromkeys(("=", "=="), operator.eq),
    "!=": operator.ne,
    "<": operator.lt,
    ">": operator.gt,
    "<=": operator.le,
    ">=": operator.ge,
    **dict.fromkeys(("and", "&&"), lambda left, right: bool(left and right)),
    **dict.fromkeys(("or", "||"), lambda left, right: bool(left or right)),
}
_BRACKETS = re.compile(r"\(([^()]*)\)")
_CLOCKS = ("g:", "r:", "c:")  # the time on green, on red and in the cycle
_DEEPEST = 30


class Conditions:
    def __init__(self, logic: ET.Element, decimals: int) -> None:
        """SUMO rounds each partial result to the `decimals` of its outputs."""
        self._decimals = decimals
        self._values = {c.attrib["id"]: c.attrib["value"] for c in logic.iter("condition")}
        self._assigned: dict[str, list[str]] = defaultdict(list)  # what each is worked out from
        for own in logic.iter("assignment"):
            self._assigned[own.attrib["id"]] += [own.attrib["check"], own.attrib["value"]]
        self._functions = {
            function.attrib["id"]: [text for own in function for text in own.attrib.values()]
            for function in logic.iter("function")
        }

    def named(self, name: str) -> float | None:
        """The value of a condition, if it is constant."""
        is_fixed = name in self._values and name not in self._assigned
        return self.constant(self._values[name]) if is_fixed else None

    def constant(self, expression: str) -> float | None:
        """None if it depends on the traffic or on the time."""
        try:
            return self._value(expression, 0)
        except (ValueError, ArithmeticError):
            return None

    def keeps_time(self, expression: str) -> bool:
        """Whether it reads a clock, or a variable that counts by building on itself."""
        words = self._read_by([expression])
        counters = (
            word
            for word in words & self._assigned.keys()
            if word in self._read_by(self._assigned[word][1::2])
        )
        return any(word.startswith(_CLOCKS) for word in words) or any(counters)

    def _read_by(self, expressions: list[str]) -> set[str]:
        pending, seen = list(expressions), set[str]()
        while pending:
            for word in {w.lstrip("-") for w in re.findall(r"[^\s()!,]+", pending.pop())} - seen:
                seen.add(word)
                function, _, argument = word.partition(":")
                if function in self._functions:
                    pending += [argument, *self._functions[function]]
                pending += [self._values.get(word, ""), *self._assigned.get(word, ())]
        return seen

    def _value(self, expression: str, depth: int) -> float:
        if depth > _DEEPEST:
            raise ValueError(expression)
        while _BRACKETS.search(expression):
            expression = _BRACKETS.sub(
                lambda inner: self._written(self._value(inner[1], depth + 1)), expression
            )
        words = expression.split()
        if len(words) == 2 and words[0] == "not":
            return float(not self._word(words[1], depth))
        for sign, apply in _OPERATORS.items():
            while sign in words[1:-1]:
                place = words.index(sign, 1)
                result = apply(*(self._word(words[place + side], depth) for side in (-1, 1)))
                if len(words) == 3:
                    return float(result)
                words[place - 1 : place + 2] = [self._written(result)]
        [word] = words
        return self._word(word, depth)

    def _word(self, word: str, depth: int) -> float:
        if word.startswith("!"):
            return float(not self._word(word[1:], depth))
        if word.startswith("-"):
            return -self._word(word[1:], depth)
        if word in self._values and word not in self._assigned:
            return self._value(self._values[word], depth + 1)
        return float(word)

    def _written(self, value: float) -> str:
        return f"{value:.{self._decimals}f}"
