import csv
import os
import re
import shutil
import signal
import subprocess
import time
import xml.etree.ElementTree as ET
from pathlib import Path

import distributed
import psutil
import pytest
from sumo_lookahead._comparison.baselines import write_programs
from sumo_lookahead._comparison.controllers import CONTENDERS, Logic
from sumo_lookahead._comparison.standings import outcome
from sumo_lookahead._comparison.statistics import interval
from support.scenarios import (
    EW,
    EW_AMBER,
    NS,
    NS_AMBER,
    PAVEMENTS,
    PROGRAM,
    cli,
    control,
    copy_of,
    crossroads,
    flow,
    model,
    program,
    started,
)

NASTY = "=1+<img src=x onerror=alert(1)>"
QUICK = ["--controllers", "lookahead,actuated", "--seeds", "1-3", "--end", "200"]


def rows(folder):
    with (folder / "results.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def finished(folder):
    return set(folder.glob("runs/*/*-*/result.json"))


@pytest.fixture(scope="module")
def full(tmp_path_factory):
    """Every controller, on a scenario with a hostile name."""
    folder = tmp_path_factory.mktemp("full")
    path = copy_of("pair", folder / "pair").rename(folder / "pair" / f"{NASTY}.sumocfg")
    done = cli("compare", path, "--seeds", "1-2", "--end", "400", "--out", folder / "out")
    assert done.returncode == 0, done.stderr
    return folder / "out", done.stdout


@pytest.mark.xdist_group("full")
def test_every_controller_runs_safely_and_the_headline_is_against_the_best(full, out):
    folder, printed = full
    table = rows(folder)
    assert [row["controller"] for row in table[::2]] == list(CONTENDERS)
    assert {row["unsafe"] for row in table} == {"0"} and "Note:" not in printed
    assert {row["scenario"] for row in table} == {f"'{NASTY}"}
    assert all(float(row["co2_kg"]) > 0 for row in table)
    delay = {
        n: sum(float(r["mean_delay_s"]) for r in table if r["controller"] == n) for n in CONTENDERS
    }
    best = min((name for name in delay if CONTENDERS[name].is_baseline), key=delay.get)
    assert f"the best baseline, {best}:" in printed and "the signals as they are" in printed
    assert ("That one sees the true vehicles" in printed) == (
        best in ("max-pressure", "delay-based")
    )
    assert delay["fixed"] == delay["as-shipped"] > delay["actuated"]
    assert float(table[0]["mean_delay_s"]) == control("pair", out, seed=1, end=400)["mean_delay_s"]


def test_the_terminal_names_the_movements_that_are_worse_off(home, out):
    """A fixed plan that gives the side road most of the time suits the side road."""
    plan = program((40, NS), (3, NS_AMBER), (8, EW), (3, EW_AMBER))
    routes = flow("W", "E", 1100, until=600) + flow("N", "S", 100, until=600)
    words = ["--controllers", "lookahead,fixed", "--seeds", "1-4", "--end", 600, "--out", out]
    printed = cli("compare", crossroads(home, routes=routes, additional=plan), *words).stdout
    assert "1 of 2 movements is clearly worse off than under fixed" in printed
    assert re.search(r"NC southbound +through .* \+\d+\.\d ± ", printed)


def test_results_are_reused_only_while_their_inputs_stand(home, out):
    path = copy_of("cross", home)
    cli("compare", path, *QUICK, "--out", out, "--jobs", 1)
    first = rows(out)
    assert "Reused 6 of 6" in cli("compare", path, *QUICK, "--out", out).stdout
    assert "Reused 3 of 6" in cli("compare", path, *QUICK, "--out", out, "--no-priority").stdout
    routes = home / "cross.rou.xml"
    routes.write_text(routes.read_text().replace("0.15", "0.25"))
    assert "Reused" not in cli("compare", path, *QUICK, "--out", out).stdout
    assert rows(out) != first


def test_a_damaged_run_is_made_again(out):
    words = [
        "compare",
        "cross",
        "--controllers",
        "fixed",
        "--seeds",
        "1-5",
        "--end",
        30,
        "--out",
        out,
    ]
    cli(*words)
    first, places = rows(out), sorted(out.glob("runs/*/*"))
    (places[0] / "details.json.gz").write_bytes(b"\x1f\x8b")
    (places[1] / "result.json").write_text('{"format": 1}')
    (places[2] / "signals.xml.gz").unlink()
    (places[3] / "checksums.json").write_text("[]")
    done = cli("report", out)
    assert done.returncode == 2 and "run `compare` again" in done.stderr
    (out / "comparison.json").write_text('{"form')
    assert "Reused 1 of 5" in cli(*words).stdout and rows(out) == first


def test_an_interrupted_comparison_resumes_to_the_result_of_one_in_series(out, tmp_path):
    words = ["compare", "cross", *QUICK, "--out", out, "--jobs", "2"]
    process = started(*words)
    while not finished(out) and process.poll() is None:
        time.sleep(0.02)
    children = psutil.Process(process.pid).children(recursive=True)
    process.send_signal(signal.SIGINT)
    assert "Traceback" not in process.communicate()[1] and process.returncode == 130
    assert not any(child.is_running() for child in children)
    assert re.search("Reused [1-5] of 6", cli(*words).stdout)
    cli("compare", "cross", *QUICK, "--out", "series", "--jobs", 1)
    assert rows(out) == rows(tmp_path / "series")


def test_a_failed_run_is_reported_and_loses_no_other(home, out):
    broken = crossroads(home, routes='<trip id="x" from="WC" to="nowhere" depart="0"/>')
    done = cli("compare", broken, "cross", *QUICK, "--seeds", 1, "--out", out)
    assert done.returncode == 1 and "Failed: lookahead, seed 1" in done.stderr
    assert [row["scenario"] for row in rows(out)] == ["cross", "cross"]
    assert "nowhere" in (out / "report.html").read_text(encoding="utf-8")
    assert "too few seeds to tell" in done.stdout


def test_a_baseline_that_cannot_adapt_is_called_out_and_no_time_switch_displaces_it(home, out):
    rigid = 'minDur="20" maxDur="20"'
    phases = (20, NS, rigid), (3, NS_AMBER), (20, EW, rigid), (3, EW_AMBER)
    own = program(*phases) + program(*phases, name="later")
    own += '<WAUT id="w" refTime="0" startProg="own"><wautSwitch time="92" to="later"/></WAUT>'
    own += '<wautJunction wautID="w" junctionID="C"/>'
    own += '<inductionLoop id="d" lane="WC_0" pos="9" file="sub/d.xml"/>'
    path = crossroads(home, additional=own, options='<summary value="s.xml"/>')
    before = set(home.iterdir())
    printed = cli("compare", path, "--controllers", "actuated", "--seeds", 1, "--out", out).stdout
    assert "actuated never varied its greens at C" in printed and "not in charge" not in printed
    assert set(home.iterdir()) == before


def test_skipping_beats_plain_actuation_where_stages_are_not_needed(home, out):
    routes = '<flow id="a" from="WC" to="CE" end="600" period="9"/>'
    routes += '<flow id="b" from="NC" to="CS" end="600" period="11"/>'
    path = crossroads(home, "--tls.layout", "incoming", routes=routes)
    cli("compare", path, "--controllers", "actuated,actuated-skipping", "--seeds", 1, "--out", out)
    plain, skipping = rows(out)
    assert float(skipping["mean_delay_s"]) < 0.8 * float(plain["mean_delay_s"])
    assert skipping["unsafe"] == "0"


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--seeds", "5-1"], "--seeds must be like"),
        (["--seeds", "1-999999999"], "limit of 1000"),
        (["--controllers", "actuatd"], "the nearest is 'actuated'"),
        (["--out", "."], "something other than a comparison"),
    ],
)
def test_bad_input(words, message):
    Path("mine.txt").touch()
    done = cli("compare", "cross", *words)
    assert done.returncode == 2 and message in done.stderr


def test_a_cluster_that_loses_a_worker_gives_the_same_results(home, out, tmp_path):
    path = copy_of("cross", home)
    cli("compare", path, *QUICK, "--out", "local")
    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with distributed.LocalCluster(n_workers=2, **options) as cluster:
        command = ["compare", path, *QUICK, "--out", out, "--scheduler", cluster.scheduler_address]
        process = subprocess.Popen([*PROGRAM, *command])
        while not finished(out) and process.poll() is None:
            time.sleep(0.02)
        shutil.rmtree(home)  # the workers have only what was sent to them
        os.kill(cluster.workers[0].pid, signal.SIGKILL)
        assert len(finished(out)) < 6
        assert process.wait() == 0
    assert rows(out) == rows(tmp_path / "local")


def test_intervals_and_outcomes():
    found = interval([1, 2, 3, 4, 5])
    assert (found.mean, found.margin) == pytest.approx((3, 2.776445 * (2.5 / 5) ** 0.5))
    differences = ([-5, -5.1], [5, 5.1], [-0.1, 0.1, 0], [0, 0], [-5, -9], [-5])
    assert [outcome(interval(values), 30) for values in differences] == [
        *("better", "worse", "tie", "tie", "too few seeds to tell", "too few seeds to tell")
    ]
    assert outcome(interval([5, 5.1]), 30, more_is_better=True) == "better"


def test_baselines_get_a_variant_in_which_the_walk_clearance_keeps_its_length(home, tmp_path):
    scenario = model(crossroads(home, *PAVEMENTS))

    def clearance(parameters):
        write_programs(scenario, Logic.ACTUATED, parameters, tmp_path / "own.xml")
        phase = ET.parse(tmp_path / "own.xml").findall("*/phase")[1]
        return [float(phase.get(name, phase.get("duration"))) for name in ("minDur", "maxDur")]

    plain, walk = CONTENDERS["actuated"].variants
    assert (clearance(plain), clearance(walk)) == ([5, 60], [5, 5])
