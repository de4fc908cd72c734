"""What a user may set. Each option is declared here, and nowhere else.

The command line, the Python API and config files all take theirs from these fields.
"""

# ruff: noqa: RUF009 - `_option` makes a field, and no default

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import Enum, StrEnum, auto
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from sumo_lookahead._model.detectors import Faults, Layout, LoopFile

_Value = TypeVar("_Value")
_MOST_NODES = 100_000  # for each signal, memory grows with the budget


class Objective(StrEnum):
    WAITING = "waiting"
    THROUGHPUT = "throughput"


class Strategy(StrEnum):
    QUEUE = "queue"
    EXHAUSTIVE = "exhaustive"


class Sensing(StrEnum):
    LOOPS = "loops"
    PERFECT = "perfect"


class Backend(StrEnum):
    LIBSUMO = "libsumo"
    TRACI = "traci"


class Takes(Enum):
    """The kinds of value that need more than a type to describe them."""

    TIME = auto()
    TIME_OR_ZERO = auto()
    NAMES = auto()
    PATH = auto()
    CONTROLLER = auto()
    DETECTORS = auto()
    FAULTS = auto()
    WEIGHTS = auto()
    FACTORS = auto()


class Declaration(NamedTuple):
    key: str  # in a config file; after `--` on the command line; with `_` for `-` in Python
    takes: Takes | range | type[bool] | type[StrEnum]
    help: str
    metavar: str | None


def _option(
    default: _Value,
    key: str,
    takes: Takes | range | type[bool] | type[StrEnum],
    text: str,
    metavar: str | None = None,
) -> _Value:
    return field(default=default, metadata={"option": Declaration(key, takes, text, metavar)})


@dataclass(frozen=True, kw_only=True)
class SignalSettings:
    """How one signal is controlled."""

    objective: Objective = _option(Objective.WAITING, "objective", Objective, "What to plan for.")
    strategy: Strategy = _option(
        Strategy.QUEUE, "strategy", Strategy, "With queue, no plan cuts a moving queue."
    )
    max_wait_s: float = _option(120.0, "max-wait", Takes.TIME, "The longest wait for green.", "S")
    # After a minute, people cross on red.
    max_walk_wait_s: float = _option(
        60.0, "max-walk-wait", Takes.TIME, "The longest wait for people on foot.", "S"
    )
    fixed_order: bool = _option(False, "fixed-order", bool, "Keep each program's order of stages.")
    lead_lag: bool = _option(
        True, "lead-lag", bool, "Never hold the oncoming traffic alone, for the sake of turners."
    )
    priority: bool = _option(
        True, "priority", bool, "Treat public transport and emergency vehicles like cars."
    )
    weights: Mapping[str, float] | None = _option(
        None,
        "weights",
        Takes.WEIGHTS,
        "What the delay of a class counts, such as bus=40,pedestrian=2. A car's counts 1.",
        "CLASS=W,CLASS=W",
    )
    favour: Mapping[str, float] | None = _option(
        None,
        "favour",
        Takes.FACTORS,
        'A factor on the delay of a street, approach or movement, such as "High Street=2".',
        "NAME=F,NAME=F",
    )
    budget: int = _option(3000, "budget", range(_MOST_NODES + 1), "For one decision.", "NODES")


@dataclass(frozen=True, kw_only=True)
class Settings:
    """How a whole scenario is controlled."""

    signals: tuple[str, ...] | None = _option(
        None, "signals", Takes.NAMES, "Control only these; the others keep their programs.", "ID,ID"
    )
    sensing: Sensing = _option(
        Sensing.LOOPS, "sensing", Sensing, "Perfect reads the true vehicles."
    )
    detectors: Layout | LoopFile | None = _option(
        None,
        "detectors",
        Takes.DETECTORS,
        "A layout (minimal, standard, redundant, advance or a file), `own` for the scenario's "
        "detectors, or a SUMO file of them. Several files may be given. Default: standard.",
        "LAYOUT_OR_FILE",
    )
    faults: Faults | None = _option(
        None,
        "faults",
        Takes.FAULTS,
        "Spoil the loops, by the run's seed. from=T and until=T count from the begin.",
        "miss=P,false=P,dead=P,stuck=P",
    )
    coupling: bool = _option(True, "coupling", bool, "Keep each signal's plan from its neighbours.")
    default: SignalSettings = field(default_factory=SignalSettings)
    by_signal: Mapping[str, SignalSettings] = field(default_factory=dict)

    def of(self, signal: str) -> SignalSettings:
        return self.by_signal.get(signal, self.default)

    def without_priority(self) -> "Settings":
        by_signal = {name: replace(own, priority=False) for name, own in self.by_signal.items()}
        return replace(self, default=replace(self.default, priority=False), by_signal=by_signal)


@dataclass(frozen=True, kw_only=True)
class Launch:
    """How SUMO is run. What is None stays as the scenario has it."""

    seed: int | None = _option(None, "seed", range(2**31), "Default: the scenario's own.", "N")
    end_s: float | None = _option(
        None, "end", Takes.TIME, "Stop at this simulation time (seconds or H:M:S).", "T"
    )
    backend: Backend | None = _option(None, "backend", Backend, "Default: libsumo, if installed.")
    gui: bool = _option(False, "gui", bool, "Watch the run in sumo-gui.")
    warm_up_s: float = _option(
        0.0, "warm-up", Takes.TIME_OR_ZERO, "Leave the first seconds out of all figures.", "S"
    )


@dataclass(frozen=True, kw_only=True)
class Options:
    """All that one command was given."""

    settings: Settings
    launch: Launch
    out: Path | None = _option(
        None, "out", Takes.PATH, "A new or empty folder. Default: runs/NAME-N.", "DIR"
    )
    report: bool = _option(False, "report", bool, "Add report.html, movements.csv and event logs.")
    priority_cost: bool = _option(
        False, "priority-cost", bool, "Run once more without priority, to measure what it costs."
    )
    controller: Any = _option(
        None,
        "controller",
        Takes.CONTROLLER,
        "Your own, in place of the look-ahead. Keywords go in brackets: CLASS(green_s=20).",
        "FILE.py:CLASS",
    )
    sumo: Path | None = _option(
        None,
        "sumo",
        Takes.PATH,
        "Your own `sumo`, or the folder that it is installed in. Default: the package's.",
        "PROGRAM",
    )
    unused: tuple[str, ...] = ()  # the keys of the config file that the command has no use for
