"""Imports run one way."""

import ast
import subprocess
import sys
from graphlib import TopologicalSorter
from pathlib import Path

import pytest
import sumo_lookahead

PACKAGE = Path(sumo_lookahead.__file__).parent
BASE = {"_model", "_files", "_garbage", "_machine", "_paths", "_text"}
BASE |= {"_jit", "_inlining", "_kernel_cache", "_packed_arguments"}
INPUTS = BASE | {"_scenario", "_options", "_own_controllers"}
RUN = INPUTS | {"_sensing", "_traffic", "_control", "_sumo", "_measure", "_runtime"}
MAY_IMPORT = {
    "_model": set(),
    "_scenario": BASE,
    "_options": BASE | {"_scenario"},
    "_own_controllers": BASE,
    "_sensing": BASE | {"_traffic"},
    "_solver": BASE,
    "_traffic": BASE,
    "_control": BASE | {"_sensing", "_solver", "_traffic"},
    "_sumo": BASE | {"_scenario", "_sensing", "_traffic"},
    "_measure": BASE | {"_scenario", "_sensing", "_sumo"},
    "_counts": BASE | {"_scenario", "_measure"},
    "_runtime": RUN,
    "_plugin": RUN,
    "_comparison": RUN,
    "_drawing": BASE | {"_solver"},
    "_report": BASE | {"_comparison", "_measure", "_runtime", "_sumo"},
    "_api": RUN | {"_comparison", "_report"},
}


def imported_by(path):
    """Also inside functions and for type checkers, and by `import_module`."""
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom):
            yield from (node.module, *(f"{node.module}.{alias.name}" for alias in node.names))
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.Call) and getattr(node.func, "id", "") == "import_module":
            yield from (own.value for own in node.args if isinstance(own, ast.Constant))


@pytest.mark.parametrize("part", MAY_IMPORT)
def test_a_part_imports_only_those_below_it(part):
    names = [
        name.split(".") for path in (PACKAGE / part).rglob("*.py") for name in imported_by(path)
    ]
    assert {name[1] for name in names if name[0] == "sumo_lookahead"} <= MAY_IMPORT[part] | {part}
    assert part == "_sumo" or not {name[0] for name in names} & {"traci", "libsumo"}


def test_every_part_has_its_rule():
    parts = {path.parent.name for path in PACKAGE.glob("*/__init__.py")}
    assert parts == {*MAY_IMPORT, "_cli"}


def test_no_files_import_each_other_in_a_circle():
    imports = {
        ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts): set(imported_by(path))
        for path in PACKAGE.rglob("*.py")
    }
    assert len(list(TopologicalSorter(imports).static_order())) > len(imports) > 100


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
