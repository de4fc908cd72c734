"""The controllers that can be compared."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum, auto

from sumo_lookahead._model.errors import InputError, unknown

LOOKAHEAD = "lookahead"


class Logic(Enum):
    LOOKAHEAD = auto()
    PERFECT = auto()
    AS_SHIPPED = auto()
    STATIC = auto()
    ACTUATED = auto()
    SKIPPING = auto()
    DELAY_BASED = auto()
    MAX_PRESSURE = auto()


@dataclass(frozen=True)
class Contender:
    name: str
    logic: Logic
    senses: str
    # Each is run, and the one with the least delay on a scenario stands for the controller.
    variants: tuple[Mapping[str, str], ...] = ({},)

    @property
    def is_baseline(self) -> bool:
        return self.logic not in (Logic.LOOKAHEAD, Logic.PERFECT)

    @property
    def is_adaptive(self) -> bool:
        return self.logic not in (Logic.AS_SHIPPED, Logic.STATIC)

    @property
    def is_timed(self) -> bool:
        """Whether it follows time-of-day switches. The others keep the first program's stages."""
        return self.logic is Logic.AS_SHIPPED or not self.is_baseline


_OWN_LOOPS = "SUMO's own loops, up to 2 s before each stop line"
# Without a jam threshold, SUMO ignores the loop of a lane whose links are not all green together.
_TUNED = (
    {"jam-threshold": "30"},
    {"max-gap": "2", "detector-gap": "1"},
    {"max-gap": "2", "jam-threshold": "5"},
)
_SKIPPING = (_TUNED[2], {**_TUNED[2], **_TUNED[1]})
# No parameter of SUMO's: the green that runs on after a crossing has closed keeps its length.
FIXED_CLEARANCE = "fixed-walk-clearance"
_WALK = {FIXED_CLEARANCE: "true"}
_PERIODS = ({"period": "5"}, {"period": "15"})

CONTENDERS = {
    contender.name: contender
    for contender in (
        Contender(LOOKAHEAD, Logic.LOOKAHEAD, "anonymous loop pulses, transponders, push buttons"),
        Contender("lookahead-perfect", Logic.PERFECT, "each vehicle's true place, speed and turn"),
        Contender("as-shipped", Logic.AS_SHIPPED, "whatever the scenario's own programs use"),
        Contender("fixed", Logic.STATIC, "nothing"),
        Contender("actuated", Logic.ACTUATED, _OWN_LOOPS, ({}, _WALK)),
        Contender("actuated-tuned", Logic.ACTUATED, _OWN_LOOPS, (*_TUNED, {**_TUNED[2], **_WALK})),
        Contender("actuated-skipping", Logic.SKIPPING, _OWN_LOOPS, _SKIPPING),
        Contender(
            "delay-based", Logic.DELAY_BASED, "each vehicle's time loss, within 100 m", ({}, _WALK)
        ),
        Contender(
            "max-pressure", Logic.MAX_PRESSURE, "each vehicle's true place and turn", _PERIODS
        ),
    )
}


def choose_contenders(names: str | None) -> list[Contender]:
    chosen = [name.strip() for name in names.split(",")] if names else list(CONTENDERS)
    for name in chosen:
        if name not in CONTENDERS:
            raise InputError(unknown("controller", name, CONTENDERS))
    return [contender for name, contender in CONTENDERS.items() if name in chosen]
