"""The controllers that can be compared."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import Any

from sumo_lookahead._model.errors import InputError, unknown
from sumo_lookahead._model.settings import Sensing, Settings
from sumo_lookahead._own_controllers.naming import named
from sumo_lookahead._own_controllers.packing import Source, pack

LOOKAHEAD = "lookahead"
TRUE_TRAFFIC = "each vehicle's true place, speed and turn"


class Logic(Enum):
    LOOKAHEAD = auto()
    PERFECT = auto()
    AS_SHIPPED = auto()
    STATIC = auto()
    ACTUATED = auto()
    SKIPPING = auto()
    DELAY_BASED = auto()
    MAX_PRESSURE = auto()
    WEBSTER = auto()
    USER = auto()
    NO_PRIORITY = auto()  # the look-ahead again, only to tell what its priority costs


@dataclass(frozen=True)
class Contender:
    name: str
    logic: Logic
    senses: str
    # Each is run, and the one with the least delay on a scenario stands for the controller.
    variants: tuple[Mapping[str, str], ...] = ({},)
    settings: Settings | None = None  # in place of the comparison's
    source: Source | None = None  # of a user's own

    @property
    def is_baseline(self) -> bool:
        return self.logic not in (Logic.LOOKAHEAD, Logic.PERFECT, Logic.USER, Logic.NO_PRIORITY)

    @property
    def is_adaptive(self) -> bool:
        return self.logic not in (Logic.AS_SHIPPED, Logic.STATIC, Logic.WEBSTER)

    @property
    def is_sumos_actuation(self) -> bool:
        return self.logic in (Logic.ACTUATED, Logic.SKIPPING, Logic.DELAY_BASED)

    @property
    def sees_true_vehicles(self) -> bool:
        return self.logic in (Logic.DELAY_BASED, Logic.MAX_PRESSURE) or self.senses == TRUE_TRAFFIC

    @property
    def has_loops(self) -> bool:
        """Whether it runs on our loops and sequencer, and not inside SUMO."""
        return not self.is_baseline or self.logic is Logic.MAX_PRESSURE

    def under(self, shared: Settings) -> "Contender":
        """With what it may sense under its own settings, or else the comparison's."""
        is_perfect = (self.settings or shared).sensing is Sensing.PERFECT and not self.is_baseline
        return replace(self, senses=TRUE_TRAFFIC) if is_perfect else self


_OWN_LOOPS = "SUMO's own loops, up to 2 s before each stop line"
# Without a jam threshold, SUMO ignores the loop of a lane whose links are not all green together.
_TUNED: tuple[Mapping[str, str], ...] = (
    {"jam-threshold": "30"},
    {"max-gap": "2", "detector-gap": "1"},
    {"max-gap": "2", "jam-threshold": "5"},
)
# No parameters of SUMO's, but changes to the phases
FIXED_CLEARANCE = "fixed-walk-clearance"  # a green that runs on after a walk keeps its length
RESTING = "rest-in-green"  # the main stage, or any, stays green until another is called
_WALK = {FIXED_CLEARANCE: "true"}
_TUNED += tuple({**_TUNED[2], **own} for own in (_WALK, {RESTING: "main"}, {RESTING: "any"}))
_SKIPPING = (_TUNED[2], {**_TUNED[2], **_TUNED[1]}, _TUNED[-1])
_PERIODS = ({"period": "5"}, {"period": "15"})
_PLANS = tuple(
    {"cycle": cycle, **own}
    for cycle in ("common", "own")
    for own in ({"headway": "2"}, {"headway": "2.6"}, {"headway": "2", "peak": "900"})
)

CONTENDERS = {
    contender.name: contender
    for contender in (
        Contender(LOOKAHEAD, Logic.LOOKAHEAD, "anonymous loop pulses, transponders, push buttons"),
        Contender("lookahead-perfect", Logic.PERFECT, TRUE_TRAFFIC),
        Contender("as-shipped", Logic.AS_SHIPPED, "whatever the scenario's own programs use"),
        Contender("fixed", Logic.STATIC, "nothing"),
        Contender("webster", Logic.WEBSTER, "the whole demand, beforehand", _PLANS),
        Contender("actuated", Logic.ACTUATED, _OWN_LOOPS, ({}, _WALK)),
        Contender("actuated-tuned", Logic.ACTUATED, _OWN_LOOPS, _TUNED),
        Contender("actuated-skipping", Logic.SKIPPING, _OWN_LOOPS, _SKIPPING),
        Contender(
            "delay-based", Logic.DELAY_BASED, "each vehicle's time loss, within 100 m", ({}, _WALK)
        ),
        Contender(
            "max-pressure", Logic.MAX_PRESSURE, "each vehicle's true place and turn", _PERIODS
        ),
    )
}
_GROUPS = {
    "all": list(CONTENDERS),
    "baselines": [name for name, own in CONTENDERS.items() if own.is_baseline],
}


def choose_contenders(
    wanted: Sequence[Any] | None, settings: Mapping[str, Settings]
) -> list[Contender]:
    """Users' own come first, then the look-ahead under each of its named `settings`."""
    own, names = [], set[str]()
    for controller in dict.fromkeys(wanted or ["all"]):
        name = controller.strip() if isinstance(controller, str) else None
        if name is None or ":" in name:
            found = named(controller)
            own.append(Contender(found.name, Logic.USER, "see the notes", source=pack(found)))
        elif name in CONTENDERS or name in _GROUPS:
            names.update(_GROUPS.get(name, [name]))
        elif name not in settings:
            raise InputError(unknown("controller", name, [*CONTENDERS, *_GROUPS, *settings]))
    known = [contender for name, contender in CONTENDERS.items() if name in names]
    varied = [replace(CONTENDERS[LOOKAHEAD], name=n, settings=s) for n, s in settings.items()]
    chosen = sorted([*own, *known, *varied], key=lambda contender: contender.is_baseline)
    for name, count in Counter(contender.name for contender in chosen).items():
        if count > 1 or (name in settings and name in CONTENDERS):
            raise InputError(f"two controllers are called '{name}': give each its own name")
    return chosen


def check_rival(name: str | None, contenders: Sequence[Contender]) -> None:
    """For the one that the detail is to be set against."""
    subjects = [own.name for own in contenders if own.logic in (Logic.USER, Logic.LOOKAHEAD)]
    others = [own.name for own in contenders if own.logic is not Logic.NO_PRIORITY]
    if name is not None and name not in others:
        raise InputError(f"--against: {unknown('controller', str(name), others)}")
    if name in subjects[:1]:
        raise InputError(f"--against: the detail is that of {name} itself, so name another")
