"""Look-ahead traffic signal control for SUMO, from induction loops alone.

The names in `__all__` are the public API. Everything that begins with `_` is private.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

from sumo_lookahead._api.results import Comparison, RunResult
from sumo_lookahead._model.errors import InputError, LookaheadError
from sumo_lookahead._model.interface import Signal, View
from sumo_lookahead._model.problem import Customer, Green, Plan, Problem, Road
from sumo_lookahead._model.views import Arrival, PlannedStage

__all__ = [
    "Arrival",
    "Comparison",
    "Controller",
    "Customer",
    "Green",
    "InputError",
    "LookaheadError",
    "Plan",
    "PlannedStage",
    "Problem",
    "Road",
    "RunResult",
    "Signal",
    "View",
    "compare",
    "read_problem",
    "run",
    "solve",
]

if _TYPE_CHECKING:
    from sumo_lookahead._api.comparing import compare
    from sumo_lookahead._api.running import run
    from sumo_lookahead._plugin.controller import Controller
    from sumo_lookahead._solver.problem_file import read_problem
    from sumo_lookahead._solver.solve import solve
else:
    # Loaded on first use: numba and traci take longer to import than `--help` may take.
    _HOMES = {
        "Controller": "_plugin.controller",
        "compare": "_api.comparing",
        "run": "_api.running",
        "read_problem": "_solver.problem_file",
        "solve": "_solver.solve",
    }

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(_import_module(f"{__name__}.{_HOMES[name]}"), name)
