"""`compare` gives what `run` gives in a fresh process, for the very class that it was given."""

import os
import random
import shutil
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import libsumo
import numpy as np
import pytest
from sumo_lookahead import Controller, InputError, compare, run
from sumo_lookahead._own_controllers.naming import named, split_names
from sumo_lookahead._own_controllers.packing import pack
from sumo_lookahead._own_controllers.unpacking import Unpacked
from support.scenarios import cli, crossroads, states, table

TIMER = """
class Timer:
    green_s = 10
    def __init__(self, signal, green_s=None):
        self.green_s = green_s or self.green_s
    def choose(self, view):
        return int(view.time_s // ({green_s})) % 2
"""
BY_PATH = """import sys, importlib.util as util
spec = util.spec_from_file_location("other", "mine.py")
spec.loader.exec_module(module := sys.modules.setdefault("other", util.module_from_spec(spec)))"""
SHORT = {"end": 150, "seeds": 1}


def write(path, text):
    Path(path).parent.mkdir(exist_ok=True)
    Path(path).write_text(text)


def timer(path="mine.py", green_s="self.green_s", before=""):
    write(path, before + TIMER.format(green_s=green_s))
    return f"{path}:Timer"


def delay_s(controller, seed=1):
    return run("cross", controller=controller, seed=seed, end=150).mean_delay_s


def compared_s(*controllers):
    found = compare("cross", controllers=controllers, **SHORT)
    assert not found.failures
    return [row["mean_delay_s"] for row in found.results]


def script(text):
    write("script.py", f"from sumo_lookahead import compare, run\n{text}")
    done = subprocess.run([sys.executable, "script.py"], capture_output=True, text=True)
    return done.stdout, done.stderr


@pytest.fixture
def expected_s():
    """For greens of 10 and 55 s."""
    found = [delay_s(timer("plain.py", green_s)) for green_s in (10, 55)]
    assert found[0] != found[1]
    return found


def test_a_sweep_is_one_command(expected_s, out):
    names = [f"{timer()}(green_s={green_s})" for green_s in (10, 55)]
    words = ["--seeds", 1, "--end", 150, "--out", out]
    assert cli("compare", "cross", "--controllers", ",".join(names), *words).returncode == 0
    rows = table(out / "results.csv")
    assert [row["controller"] for row in rows] == names
    assert [float(row["mean_delay_s"]) for row in rows] == expected_s


def test_keywords_from_python(expected_s):
    exec(TIMER.format(green_s="self.green_s"), found := {"__name__": "__main__"})
    sweep = [partial(found["Timer"], green_s=own) for own in np.array([10, 55])]
    assert compared_s(*sweep) == expected_s == [delay_s(own) for own in sweep]
    assert named(sweep[1]).name == "Timer(green_s=55)"


@pytest.mark.parametrize(
    "brackets",
    ["(green_s=open('x','w'))", "(20)", "(**{})", "(a=1)(b=2)", "(green_s=1, green_s=2)", "(a=)"],
)
def test_keywords_are_never_code(brackets):
    with pytest.raises(InputError, match="NAME=VALUE"):
        run("cross", controller=timer() + brackets)
    assert not Path("x").exists()


def test_a_keyword_that_the_class_does_not_take():
    with pytest.raises(InputError, match="unexpected keyword argument 'red_s'"):
        compare("cross", controllers=timer() + "(red_s=1)")


def test_names_are_split_outside_brackets():
    names = ["it's/a.py:A(b=[1,2], c='),')", "fixed", "C:\\b.py:B(d='e:F')"]
    assert list(split_names(",".join(names))) == names
    assert (named(names[2]).place, named(names[2]).keywords) == ("C:\\b.py", {"d": "e:F"})


@pytest.mark.parametrize(
    ("green_s", "change"),
    [
        ("self.green_s", "Timer.green_s = 55"),
        ("params.GREEN_S", "import params; params.GREEN_S = 55"),
        ("10", "Timer.choose = lambda self, view: int(view.time_s // 55) % 2"),
        ("self.green_s", "class Timer(Timer): green_s = 55"),
        ("self.green_s", f"{BY_PATH}\nTimer = module.Timer; Timer.green_s = 55"),
        ("params.GREEN_S", "import params; params.GREEN_S = 55\nclass Timer(Timer): pass"),
    ],
)
def test_what_a_script_changed_is_carried_over(expected_s, green_s, change):
    write("params.py", "GREEN_S = 10")
    timer(green_s=green_s, before="import params")
    printed, errors = script(f"""from mine import Timer
def show(): print(compare("cross", controllers=Timer, **{SHORT}).results[0]["mean_delay_s"])
show()
{change}
show()""")
    assert list(map(float, printed.split())) == expected_s, errors


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ("open('mine.py', 'w').write('class Timer: pass')", "has changed since it was imported"),
        ("import threading; Timer.lock = threading.Lock()", "cannot be copied"),
    ],
)
def test_what_cannot_be_carried_over_is_refused(change, reason):
    timer()
    call = f'print(compare("cross", controllers=Timer, **{SHORT}).failures)'
    assert reason in "".join(script(f"from mine import Timer\n{change}\n{call}"))


def test_a_helpers_classes_of_any_kind_are_carried_over(expected_s):
    write(
        "params.py",
        """import abc, dataclasses, enum, functools, typing
class Mode(enum.Enum): ON = 1
class Pair(typing.NamedTuple): first: int = 1
@dataclasses.dataclass
class Data: mode: Mode = Mode.ON
class Times(abc.ABC):
    green_s = 10
    @functools.cached_property
    def kept(self): return Data()""",
    )
    timer(green_s="params.Times.green_s", before="import params")
    printed, errors = script(f"""import mine, params
params.Times.green_s = 55
print(compare("cross", controllers=mine.Timer, **{SHORT}).results[0]["mean_delay_s"])""")
    assert printed.split() == [str(expected_s[1])], errors


def test_helpers_of_one_name_are_kept_apart(expected_s):
    for folder, green_s in (("a", 10), ("b", 55)):
        write(f"{folder}/params.py", f"GREEN_S = {green_s}")
    own = [timer(f"{folder}/mine.py", "GREEN_S", "from params import GREEN_S") for folder in "ab"]
    assert [delay_s(name) for name in own] == expected_s == compared_s(*own)
    assert "params" not in sys.modules


def test_a_file_that_is_not_listed_is_never_answered_from_an_old_result(expected_s):
    own, found = timer(green_s="int(open('green.txt').read())"), []
    for green_s in ("10", "55"):
        write("green.txt", green_s)
        found += compared_s(own)
    assert found == expected_s


@pytest.mark.parametrize("is_listed", [True, False])
def test_a_machine_without_the_files_gets_a_copy_or_says_what_is_missing(is_listed, tmp_path):
    write("own/green.txt", "55")
    write("lib/params.py", "import pathlib\ndef read(path): return int(path.read_text())")
    lines = "import sys, pathlib", "HERE = pathlib.Path(__file__).parent"
    lines += "sys.path.append(str(HERE.parent / 'lib'))", "import params"
    own = timer("own/mine.py", "params.read(HERE / 'green.txt')", "\n".join(lines))
    with Path("own/mine.py").open("a") as file:
        file.write("    files = ['green.txt']" * is_listed)
    source = pack(named(own))
    for folder in ("own", "lib"):
        shutil.rmtree(folder)
    view = type("View", (), {"time_s": 60})
    with Unpacked(source, tmp_path / "copy").loaded(1) as loaded:
        try:
            with loaded.enclosure.calling():
                answer = loaded.new(None).choose(view)
        except InputError as error:
            answer = str(error)
    assert answer == 1 if is_listed else "green.txt is not on this machine" in answer


@pytest.mark.parametrize(
    "draw",
    ["random.random()", "np.random.rand()", "np.random.default_rng().random()", "OWN.random()"],
)
def test_random_numbers_repeat_with_the_seed(draw):
    before = "import random, numpy as np\nOWN = random.Random()"
    own, state = timer(green_s=f"1 + {draw}", before=before), random.getstate()
    first, again = (run("cross", controller=own, seed=1, end=150) for _ in range(2))
    other = run("cross", controller=own, seed=2, end=150)
    assert states(first.folder) == states(again.folder) != states(other.folder)
    assert compared_s(own) == [first.mean_delay_s] and random.getstate() == state


def test_what_was_sensed_is_stated_as_far_as_it_is_known(out):
    controllers = [timer(before="import libsumo"), "fixed"]
    eyes = {"eyes": {"sensing": "perfect"}}
    found = compare("cross", controllers=controllers, settings=eyes, out=out, **SHORT)
    assert "mine.py:Timer may have read the true vehicles" in found.verdicts["cross"]
    assert "eyes read the true vehicles" in found.verdicts["cross"]
    assert "anonymous loop pulses" not in found.report.read_text(encoding="utf-8")


def test_a_comparison_keeps_the_health_of_the_loops():
    words = ["--controllers", "lookahead", "--faults", "dead=0.3", "--seeds", 1, "--end", 900]
    assert "Note: lookahead: " in cli("compare", "cross", *words).stdout


@pytest.mark.parametrize(
    ("deed", "reason"),
    [
        ("os._exit(0)", "SystemExit"),
        ("os.kill(os.getpid(), 9)", "status -9"),
        ("time.sleep(99)", "gave no answer in 1 s"),
    ],
)
def test_a_controller_that_leaves_or_hangs_costs_its_own_run(deed, reason):
    own = timer(green_s=deed, before="import os, time")
    write("mine.py", Path("mine.py").read_text() + "    patience_s = 1")
    found = compare("cross", controllers=[own, "fixed"], **SHORT)
    assert reason in found.failures[0]["error"] and len(found.results) == 1


def test_a_controller_may_change_folder_and_leave_a_thread(expected_s):
    before = "import os, threading, time\nos.makedirs('model', exist_ok=True); os.chdir('model')"
    here = Path.cwd()
    assert delay_s(timer(before=before)) == expected_s[0] and Path.cwd() == here
    deed = "view.time_s == 1 and threading.Thread(target=time.sleep, args=[9999]).start() or 10"
    assert compared_s(timer(green_s=deed, before=before)) == expected_s[:1]


def test_sigterm_ends_a_comparison_whose_controller_will_not_stop():
    stubborn = """import os, time
def wait():
    open("started", "w").write(str(os.getpid()))
    while True:
        try: time.sleep(9)
        except BaseException: pass"""
    words = ["compare", "cross", "--seeds", "1", "--controllers", timer("m.py", "wait()", stubborn)]
    with subprocess.Popen([sys.executable, "-m", "sumo_lookahead", *words]) as process:
        while process.poll() is None and not (
            Path("started").exists() and Path("started").read_text()
        ):
            time.sleep(0.1)
        process.send_signal(signal.SIGTERM)
        process.wait(timeout=45)  # the controller's own limit is 60 s
    with pytest.raises(ProcessLookupError):
        os.kill(int(Path("started").read_text()), 0)


def test_numpy_arguments():
    given = {"seeds": np.arange(1, 3), "demand": np.linspace(0.5, 1, 2), "jobs": np.int64(2)}
    assert len(compare("cross", controllers="fixed", end=np.float32(40), **given).results) == 4
    done = run("cross", seed=np.int64(3), end=20, coupling=np.False_, budget=np.int32(9))
    assert done.summary["settings"]["seed"] == 3


def test_the_callers_own_simulation_stays_open(home):
    libsumo.start(["sumo", "-c", str(crossroads(home))])
    try:
        libsumo.simulationStep(7)
        assert run("cross", end=20).summary["settings"]["backend"] == "traci"
        with pytest.raises(InputError, match="yours is open"):
            run("cross", end=20, backend="libsumo")
        assert libsumo.simulation.getTime() == 7
    finally:
        libsumo.close()


def test_runs_in_threads_take_turns():
    seeds = range(1, 5)
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(partial(delay_s, None), seeds)) == [delay_s(None, s) for s in seeds]


def test_another_threads_words_reach_the_terminal():
    before = "import threading\ndef say():\n t = threading.Thread(target=print, args=['heard'])\n"
    before += " t.start(); t.join()"
    own = timer(green_s="view.time_s == 1 and say() or 10", before=before)
    assert script(f"run('cross', controller='{own}', end=9); print('end')")[0] == "heard\nend\n"


def test_the_plugin_names_each_key_that_it_does_not_act_on(home):
    write("o.toml", 'controller = "a.py:A"\nreport = true\nseed = 1\nwarm-up = 9\nmax-wait = 50')
    with pytest.warns(UserWarning) as caught:
        Controller(["sumo", "-c", crossroads(home)], config="o.toml")
    keys = {str(own.message).split("`")[1] for own in caught}
    assert keys == {"controller", "report", "seed", "warm-up"}
