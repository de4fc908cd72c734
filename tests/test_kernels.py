"""Compiled kernels: their cache, their types and their bounds."""

import gc
import json
import os
import subprocess
import sys
from pathlib import Path

import numba
import numpy as np
import pytest
from sumo_lookahead import _kernel_cache
from sumo_lookahead._jit import binder, compiled, kernel
from support.scenarios import ARMS, PAVEMENTS, cli, crossroads, flow

PROGRAM = """
import numpy as np
from sumo_lookahead._jit import compiled, kernel
@kernel
def inner(values, place):
    return values[place]
def element(values, place):
    return inner(values, place)
print(compiled(element)(np.arange(5), {place}))
"""


def run_a_kernel(place=3, before="", **variables):
    script, text = Path("kernel.py"), before + PROGRAM.format(place=place)
    if not script.exists():  # numba goes by the file's date
        script.write_text(text)
    variables |= {"XDG_CACHE_HOME": str(Path("cache").absolute())}
    command = [sys.executable, script]
    done = subprocess.run(command, env=os.environ | variables, capture_output=True, text=True)
    return (done.stdout or done.stderr).splitlines()[-1]


def test_kernels_are_kept_apart_for_each_processor_and_numba(monkeypatch):
    folders = {_kernel_cache._platform.__wrapped__()}
    for owner, name in (
        (numba.config, "CPU_NAME"),
        (numba.config, "BOUNDSCHECK"),
        (numba, "__version__"),
    ):
        monkeypatch.setattr(owner, name, "other")
        folders.add(_kernel_cache._platform.__wrapped__())
    assert len(folders) == 4


@pytest.mark.parametrize("suffix", ["nbc", "nbi"])
@pytest.mark.parametrize("damage", ["cut", "zeroed", "cut and unsealed"])
def test_a_damaged_cache_is_made_again(suffix, damage):
    assert run_a_kernel() == "3"
    [path], [seal] = Path("cache").rglob(f"*.{suffix}"), Path("cache").rglob("checksum")
    whole = path.read_bytes()
    damaged = whole[:100] + bytes(len(whole) - 100) * (damage == "zeroed")
    path.write_bytes(damaged)
    if "unsealed" in damage:
        seal.unlink()
    assert run_a_kernel() == "3" and path.read_bytes() != damaged


@pytest.mark.parametrize(
    "change",
    [
        "import numba.core.cpu as cpu; del cpu.CPUTargetOptions",
        "import sumo_lookahead._inlining as own; own._SKIPPED += ('_gone',); own._Part = None",
    ],
    ids=["options", "steps"],
)
def test_a_numba_without_its_private_parts_still_compiles(change):
    assert run_a_kernel(before=change) == "3"


def test_a_cached_kernel_is_loaded_without_what_only_compiling_needs():
    report = "import atexit, sys; atexit.register(lambda: print('numba.np.linalg' in sys.modules))"
    assert [run_a_kernel(before=report) for _ in range(2)] == ["True", "False"]


def element(values, place):
    return values[place]


@pytest.mark.parametrize(
    "other",
    [(np.zeros(5), 1), (np.arange(10)[::2], 1), (np.arange(5), 1.5), (np.eye(2, dtype=int), 1)],
)
def test_a_later_call_with_other_types_is_an_error(other):
    pick = compiled(element)
    assert pick(np.arange(5), 2) == 2 and pick(np.arange(9), np.int64(7)) == 7
    with pytest.raises(TypeError, match="other types"):
        pick(*other)


@kernel
def add_to(sums, terms, place):
    sums[place] += terms[0][place] + terms[1][place]
    return sums[place]


def test_bound_kernels_keep_their_own_arrays_and_write_to_them():
    bind, sums = binder(add_to), [np.zeros(3), np.zeros(3)]
    first, second = (bind(sums[n], (np.arange(3), np.full(3, 10.0**n))) for n in (0, 1))
    gc.collect()
    assert [first(2), second(1), first(2)] == [3, 11, 6]
    assert [list(values) for values in sums] == [[0, 0, 6], [0, 11, 0]]


def test_bounds_checks_reach_the_kernels():
    assert run_a_kernel(place=5, NUMBA_BOUNDSCHECK="1").startswith("IndexError")


@pytest.mark.timeout(600)  # it compiles every kernel anew
def test_no_kernel_reads_or_writes_out_of_bounds(home):
    people = '<personFlow id="p" end="300" period="9"><walk from="WC" to="CE"/></personFlow>'
    routes = people + '<vType id="bus" vClass="bus"/>' + flow("N", "S", 60, 'type="bus"')
    routes += "".join(flow(a, b, 500) for a in ARMS for b in ARMS if a != b)
    jam = crossroads(home, *PAVEMENTS, routes=routes, edge='numLanes="2"')
    queues = {name: [{"arrival": n} for n in range(9)] for name in "ABCD"}
    problem = {"queues": queues, "stages": [[n] for n in "ABCD"], "headway": 2, "intergreen": 2}
    Path("plain.json").write_text(json.dumps(problem))
    for words in (
        ["run", jam, "--end", 500, "--faults", "miss=0.1,false=0.3,dead=0.1,stuck=0.1"],
        ["run", jam, "--end", 300, "--strategy", "exhaustive", "--sensing", "perfect"],
        ["run", "berlin", "--end", 400, "--", "--scale", 4],
        ["solve", "plain.json", "--budget", 50],
    ):
        done = cli(*words, env=os.environ | {"NUMBA_BOUNDSCHECK": "1"})
        assert done.returncode == 0, done.stderr
