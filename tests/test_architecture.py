"""Imports run one way."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest
import sumo_lookahead

PACKAGE = Path(sumo_lookahead.__file__).parent
BASE = {"_model", "_files", "_jit", "_kernel_cache", "_machine", "_paths", "_text"}
MAY_IMPORT = {
    "_model": set(),
    "_scenario": BASE,
    "_sensing": BASE,
    "_solver": BASE,
    "_control": BASE | {"_sensing", "_solver"},
    "_performance": BASE | {"_scenario"},
    "_simulation": BASE | {"_scenario", "_performance", "_sensing", "_control"},
    "_comparison": BASE | {"_scenario", "_performance", "_sensing", "_control", "_simulation"},
    "_drawing": BASE | {"_solver"},
    "_report": BASE | {"_comparison", "_performance", "_simulation"},
    "_api": BASE | {"_scenario", "_performance", "_simulation", "_comparison", "_report"},
}


def imported_by(part):
    for path in (PACKAGE / part).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom):
                yield node.module.split(".")
            elif isinstance(node, ast.Import):
                yield from (alias.name.split(".") for alias in node.names)


@pytest.mark.parametrize("part", MAY_IMPORT)
def test_a_part_imports_only_those_below_it(part):
    names = list(imported_by(part))
    assert {name[1] for name in names if name[0] == "sumo_lookahead"} <= MAY_IMPORT[part] | {part}
    assert part == "_simulation" or not {name[0] for name in names} & {"traci", "libsumo"}


def test_the_public_names_are_the_promised_ones():
    promised = {"Arrival", "Controller", "Customer", "Green", "InputError", "LookaheadError"}
    promised |= {"Plan", "PlannedStage", "Problem", "Road", "read_problem", "solve"}
    promised |= {"Comparison", "RunResult", "Signal", "View", "compare", "run"}
    assert set(sumo_lookahead.__all__) == promised
    assert all(callable(getattr(sumo_lookahead, name)) for name in promised)


@pytest.mark.parametrize(
    ("code", "unwanted"),
    [
        ("from sumo_lookahead import solve, read_problem", {"sumo", "traci", "libsumo"}),
        ("import sumo_lookahead._cli.app", {"numba", "numpy", "traci", "matplotlib"}),
    ],
)
def test_light_uses_stay_light(code, unwanted):
    command = [sys.executable, "-c", f"{code}; import sys; print(*sys.modules)"]
    assert not unwanted & set(subprocess.check_output(command, text=True).split())
