"""What benchmarks may vary in the controller. Users get the one set of defaults."""

from dataclasses import dataclass, field

from sumo_lookahead._control.arbiter import RULES
from sumo_lookahead._control.planning.weights import Weights
from sumo_lookahead._model.views import Reason


@dataclass(frozen=True)
class Tuning:
    weights: Weights = field(default_factory=Weights)
    rules: frozenset[Reason] = frozenset(RULES)  # those that are switched on
