import os
import shutil
import signal
import subprocess
import time
import xml.etree.ElementTree as ET
from statistics import fmean

import psutil
import pytest
from sumo_lookahead._model.errors import SimulationError
from sumo_lookahead._scenario.files import tools
from support.scenarios import (
    PROGRAM,
    cli,
    control,
    copy_of,
    crossroads,
    started,
    states,
    summary_in,
    trips,
)


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_a_run_writes_its_folder_and_changes_nothing_else(home, out):
    path = copy_of("cross", home)
    before = contents(home)
    bare = {name: value for name, value in os.environ.items() if name != "SUMO_HOME"}
    done = cli("run", path, "--out", out, "--end", 600, "--seed", 7, env=bare)
    summary, delays = (
        summary_in(out),
        [float(t["timeLoss"]) + float(t["departDelay"]) for t in trips(out)],
    )
    assert done.returncode == 0 and f"{summary['mean_delay_s']:.1f} s" in done.stdout
    assert summary["mean_delay_s"] == pytest.approx(fmean(delays), abs=0.001)
    assert (summary["format"], summary["vehicles"], summary["settings"]["seed"]) == (
        1,
        len(delays),
        7,
    )
    assert summary["p95_delay_s"] <= summary["p99_delay_s"] <= max(delays)
    assert len(ET.parse(out / "detectors.add.xml").findall("inductionLoop")) == summary["loops"]
    assert contents(home) == before


def test_both_back_ends_and_two_runs_with_one_seed_agree(tmp_path):
    def result(name, **options):
        control("pair", tmp_path / name, end=400, **options)
        return trips(tmp_path / name), states(tmp_path / name, "A")

    first = result("first", seed=1)
    assert first == result("again", seed=1) == result("socket", seed=1, backend="traci")
    assert first != result("other", seed=2)


def test_vehicles_that_never_get_in_count_too(out):
    summary = control("cross", out, "--scale", "6", end=200)
    assert summary["never_inserted"] > 0 and summary["vehicles"] == len(trips(out))


def test_perfect_sensing_says_so(out):
    assert "true vehicles" in cli("run", "cross", "--end", 60, "--sensing", "perfect").stdout


def test_a_bare_network_with_routes_and_sumo_options(home, out, tmp_path):
    crossroads(home)
    words = [
        "--routes",
        home / "routes.xml",
        "--out",
        out,
        "--",
        "--end",
        50,
        "--fcd-output",
        "f.xml",
    ]
    assert cli("run", home / "net.xml", *words).returncode == 0
    assert summary_in(out)["settings"]["end_s"] == 50 and (tmp_path / "f.xml").exists()
    assert "--routes" in cli("run", home / "net.xml").stderr


def test_an_earlier_run_is_never_overwritten(tmp_path):
    for _ in range(2):
        cli("run", "cross", "--end", 10)
    before = contents(tmp_path / "runs")
    assert {path.parent.name for path in before} == {"cross-1", "cross-2"}
    done = cli("run", "cross", "--out", "runs/cross-1")
    assert done.returncode == 2 and "not empty" in done.stderr
    assert contents(tmp_path / "runs") == before


@pytest.mark.parametrize(
    ("file", "content", "words", "message"),
    [
        ("test.sumocfg", None, [], "there is no file"),
        ("test.sumocfg", "<configuration><net", [], "test.sumocfg"),
        ("test.sumocfg", "<configuration/>", [], "names no net-file"),
        ("net.xml", None, [], "net.xml: No such file"),
        ("net.xml", "<net><edge", [], "net.xml is not well-formed"),
        ("routes.xml", None, [], "routes.xml"),
        ("routes.xml", None, ["--backend", "traci"], "routes.xml"),
        ("other", "", ["--signals", "X"], "unknown signal 'X'; the nearest is 'C'"),
        ("other", "", ["--", "--mesosim", "true"], "mesosim"),
        ("other", "", ["--", "--no-such-option"], "no-such-option"),
        ("other", "", ["--max-wait", "0"], "max-wait must be"),
        ("other", "", ["--end", "10", "--", "--begin", "20"], "not after the begin"),
    ],
)
def test_bad_input_ends_in_one_message(home, out, file, content, words, message):
    path = crossroads(home)
    (home / file).unlink() if content is None else (home / file).write_text(content)
    done = cli("run", path, "--out", out, *words)
    assert done.returncode == 2 and not out.exists()
    [line] = done.stderr.splitlines()
    assert line.startswith("Error: ") and message in line


def test_a_network_without_signals(home):
    done = cli("run", crossroads(home, node='type="priority"'))
    assert done.returncode == 2 and "has no signals" in done.stderr


def test_sumo_failing_in_mid_run_gives_its_own_reason(home, backend):
    early = "".join(f'<trip id="{n}" from="WC" to="CE" depart="{n}"/>' for n in (0, 300, 600))
    path = crossroads(home, routes=early + '<trip id="x" from="WC" to="nowhere" depart="900"/>')
    done = cli("run", path, "--backend", backend)
    assert done.returncode == 1 and "mid-run" in done.stderr and "nowhere" in done.stderr


def test_a_missing_system_library_names_the_packages(tmp_path, monkeypatch):
    """The real binary, asking for a library that no machine has."""
    (tmp_path / "bin").mkdir()
    broken = shutil.copy(tools.binary("sumo"), tmp_path / "bin")
    monkeypatch.setattr(tools, "sumo_home", lambda: tmp_path)
    with open(broken, "r+b") as file:  # noqa: PTH123
        content = file.read().replace(b"libc.so.6", b"libQ.so.6")
        file.seek(0)
        file.write(content)
    with pytest.raises(SimulationError, match=r"system library lib.*apt-get install libgl1"):
        tools.run_tool("sumo", ["--version"], about=tmp_path)


def long_run(out, backend):
    words = ["run", "cross", "--out", out, "--end", "1e9", "--backend", backend]
    process = started(*words)
    while not (out / "sumo.log").exists() and process.poll() is None:
        time.sleep(0.05)
    time.sleep(1)
    return process, psutil.Process(process.pid).children(recursive=True)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupted_run_leaves_no_sumo(out, backend, number):
    process, children = long_run(out, backend)
    assert len(children) == (backend == "traci")
    process.send_signal(number)
    assert "Traceback" not in process.communicate()[1] and process.returncode == 130
    assert not any(child.is_running() for child in children) and not out.exists()


def test_sumo_being_killed(out):
    process, [sumo] = long_run(out, "traci")
    sumo.kill()
    errors = process.communicate()[1]
    assert process.returncode == 1 and "killed by signal 9" in errors and "Traceback" not in errors


@pytest.mark.skipif(not shutil.which("xvfb-run"), reason="needs a virtual screen")
def test_sumo_gui_gives_the_same_result(out, tmp_path):
    words = ["run", "cross", "--gui", "--end", "60", "--out", out, "--", "--delay", "0"]
    subprocess.run(["xvfb-run", "--auto-servernum", *PROGRAM, *words], check=True)
    control("cross", tmp_path / "headless", end=60)
    assert states(out) == states(tmp_path / "headless")


def test_sumo_gui_without_a_screen():
    done = cli("run", "cross", "--gui", env={**os.environ, "DISPLAY": ""})
    assert done.returncode != 0 and "display" in done.stderr.lower()
