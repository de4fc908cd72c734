"""A user's own controller, as the manual shows it and as it goes wrong."""

import re
from pathlib import Path

import distributed
import numpy as np
import pytest
from sumo_lookahead import InputError, compare, run
from sumo_lookahead._measure.safety.audit import audit, read_signal_log
from support.scenarios import ROOT, cli, crossroads, model, states, table, trips

MANUAL = (ROOT / "docs" / "own-controller.md").read_text(encoding="utf-8")
EXAMPLE, POLICY, SCRIPT = re.findall(r"```python\n(.*?)```", MANUAL, re.DOTALL)
LEAST = "import random\nclass Mine:\n    def __init__(self, signal): self.n = len(signal.stages)\n"


def controller(answer, more=""):
    Path("mine.py").write_text(
        f"{LEAST}    def choose(self, view):\n        return {answer}\n{more}"
    )
    return "mine.py:Mine"


def test_the_manuals_example_against_every_baseline_on_an_imported_map(out):
    Path("mine.py").write_text(EXAMPLE)
    town = ["--out", "town", "--vary", "--pedestrians", "--rate", 600]
    assert cli("import-osm", ROOT / "tests" / "data" / "town.osm", *town).returncode == 0
    words = ["--controllers", "mine.py:LongestQueue,baselines", "--seeds", "1-2", "--end", 300]
    done = cli("compare", "town/scenario.sumocfg", *words, "--out", out)
    assert done.returncode == 0, done.stderr
    rows, page = table(out / "results.csv"), (out / "report.html").read_text(encoding="utf-8")
    assert {row["unsafe"] for row in rows} == {"0"} and len(rows) == 18
    assert rows[0]["vehicles"] != rows[1]["vehicles"] and "same in every seed" not in page
    assert "did not ask for `view.sumo`, and the longest wait applied" in page
    assert re.search("mine.py:LongestQueue .* the best baseline", done.stdout)


def test_the_manuals_script(capsys):
    exec(SCRIPT, {})
    assert "the best baseline, webster" in capsys.readouterr().out


@pytest.mark.parametrize(
    "answer",
    ["random.randrange(self.n)", "random.choice([None, -1, 99, 'x', 0.5, 1, 0])", "view.stage"],
)
def test_any_answer_is_safe_and_starves_nobody(answer, home, out):
    path = crossroads(home, "--tls.layout", "incoming", "--tls.allred.time", "2")
    summary = run(path, controller=controller(answer), out=out, max_wait=60).summary
    assert audit(model(path), read_signal_log(out / "signals.xml")) == []
    assert summary["arrived"] == summary["vehicles"] and len(states(out)) > 20
    assert (summary["controller"]["bad_answers"] > 0) == ("None" in answer)


def test_opting_out_and_reading_the_traffic_are_reported(home, out):
    own = controller("view.sumo.vehicle.getIDCount() * 0", "    longest_wait = False")
    summary = run(crossroads(home), controller=own, out=out, end=280).summary
    assert "read the true traffic from SUMO, and opted out" in summary["notes"][0]
    assert max(float(trip["waitingTime"]) for trip in trips(out)) > 150


def test_an_error_shows_the_users_line_and_loses_no_other_run(out):
    own = controller("1 // (view.time_s < 50)")
    found = compare("cross", controllers=[own, "fixed"], seeds=1, end=100, out=out)
    [failure] = found.failures
    assert "mine.py, line 5 (`return 1 // (view.time_s < 50)`), with ZeroDiv" in failure["error"]
    assert [row["controller"] for row in found.results] == ["fixed"]


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("mine.py:Mien", "nearest is 'Mine'"),
        ("none.py:Mine", "cannot read"),
        ("mine.py", "FILE.py:CLASS"),
        ("bad.py:Mine", "bad.py, line 1"),
        ("pathlib:Path", "no class with a method"),
    ],
)
def test_a_class_that_cannot_be_loaded(name, message):
    controller("0")
    Path("bad.py").write_text("class Mine")
    with pytest.raises(InputError, match=message):
        run("cross", controller=name)


def test_an_edit_to_a_helper_or_its_data_is_never_answered_from_an_old_result(out):
    Path("policy.py").write_text(f"import helper_of_policy\n{POLICY}")
    words = ["--controllers", "policy:Policy", "--seeds", 1, "--end", 60, "--out", out]
    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    printed = []
    with distributed.LocalCluster(n_workers=1, **options) as cluster:
        for helper, weight in (("", 1), ("", 1), ("x = 1", 1), ("x = 1", 2)):
            Path("helper_of_policy.py").write_text(helper)
            np.save("weights.npy", np.full((2, 6), weight))
            done = cli("compare", "cross", *words, "--scheduler", cluster.scheduler_address)
            assert done.returncode == 0, done.stderr
            printed.append("Reused" in done.stdout)
    assert printed == [False, True, False, False]


def test_a_class_from_a_notebook(out):
    class Alternating:
        def __init__(self, signal):
            self.stages = signal.stages

        def choose(self, view):
            return int(view.time_s // 20) % 2

    [row] = compare("cross", controllers=[Alternating], seeds=1, end=200, out=out).results
    assert row["mean_delay_s"] == run("cross", controller=Alternating, seed=1, end=200).mean_delay_s


def test_settings_and_levels_of_demand(home, out):
    routes = '<flow id="a" from="WC" to="CE" end="200" period="5"/>'
    words = ["--controllers", "lookahead", "--seeds", "1-2", "--demand", "0.5,1.5", "--out", out]
    setting = ["--setting", "sparse: detectors=minimal faults=miss=0.1,false=0.1", "--max-wait", 90]
    done = cli("compare", crossroads(home, routes=routes), *words, *setting)
    assert "The demand is the same in every seed" in done.stdout and "Caution" not in done.stdout
    rows = table(out / "results.csv")[::2]
    assert [(row["controller"], row["demand"], row["vehicles"]) for row in rows] == [
        *(("lookahead", "0.5", "20"), ("sparse", "0.5", "20")),
        *(("lookahead", "1.5", "60"), ("sparse", "1.5", "60")),
    ]
    assert rows[1]["settings"] == "detectors=minimal faults=miss=0.1,false=0.1 max-wait=90"
    assert "Delay against demand" in (out / "report.html").read_text(encoding="utf-8")
    with pytest.raises(InputError, match="only how the signals are controlled"):
        compare("cross", settings={"short": {"end": 9}})


def test_websters_plan_is_safe_strong_and_says_where_it_gives_up(home, out):
    found = compare("arterial", controllers="fixed,webster", seeds=1, end=1200, out=out)
    fixed, webster = found.results
    assert webster["mean_delay_s"] < 0.8 * fixed["mean_delay_s"] and webster["unsafe"] == 0
    nema = crossroads(home, "--tls.default-type", "NEMA", edge='numLanes="2"')
    done = cli("compare", nema, "--controllers", "webster", "--seeds", 1, "--end", 60)
    assert "webster made no full plan for C, because it has a NEMA program" in done.stdout
