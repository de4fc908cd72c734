"""What an earlier release stored opens in this one."""

import json
import shutil

import pytest
from sumo_lookahead import run
from sumo_lookahead._measure.details import read_details
from support.scenarios import ROOT, cli, control, states, summary_in, table

RELEASED = ROOT / "tests" / "data" / "release-0.1"
SECOND = RELEASED.with_name("release-a85f0d2")


@pytest.fixture
def stored(tmp_path):
    return shutil.copytree(RELEASED, tmp_path / "stored")


def keys(value, prefix=""):
    own = value.items() if isinstance(value, dict) else ()
    return {name for key, inner in own for name in (prefix + key, *keys(inner, f"{prefix}{key}."))}


def test_a_summary_keeps_every_key(out):
    control("cross", out, end=60, seed=1)
    lost = keys(summary_in(RELEASED / "run")) - keys(summary_in(out))
    assert {key for key in lost if not key.startswith("settings.tuning.")} == set()


def test_a_config_file_and_its_layout(out):
    settings = control("cross", out, config=RELEASED / "options.toml")["settings"]
    assert (settings["end_s"], settings["default"]["max_wait_s"]) == (60, 90)
    assert settings["by_signal"]["C"]["fixed_order"] and "layout" in settings["detectors"]


@pytest.mark.parametrize("name", ["loops.xml", "run/detectors.add.xml"])
def test_a_file_of_loops(name, out, tmp_path):
    assert control("cross", out, end=200, detectors=str(RELEASED / name))["loops"] == 24
    (layout := tmp_path / "as-then.toml").write_text("rows_m = [30, 75, 150]")
    control("cross", tmp_path / "standard", end=200, detectors=str(layout))
    assert states(out) == states(tmp_path / "standard")


def test_a_problem_file_gives_the_same_plan():
    stored = json.loads((RELEASED / "plan.json").read_text())
    printed = json.loads(cli("solve", RELEASED / "problem.json", "--json").stdout)
    assert printed.keys() >= stored.keys()
    assert all(printed[key] == stored[key] for key in ("cost", "plan", "departures_s"))


def test_a_comparison_is_continued_and_loses_no_run(stored):
    folder = stored / "comparison"
    runs = set(folder.glob("runs/*/*/*"))
    columns = set((folder / "results.csv").read_text().splitlines()[0].split(","))
    words = ["--end", 60, "--seeds", 1, "--controllers", "fixed", "--out", folder]
    assert cli("compare", "cross", *words).returncode == 0
    assert set(folder.glob("runs/*/*/*")) > runs
    assert set((folder / "results.csv").read_text().splitlines()[0].split(",")) >= columns


def test_a_run_keeps_all_that_the_second_release_wrote(out):
    run("pair", end=60, seed=1, report=True, out=out)
    lost = keys(summary_in(SECOND / "run")) - keys(summary_in(out))
    assert {key for key in lost if not key.startswith("settings.tuning.")} == set()
    assert keys(read_details(SECOND / "run")) <= keys(read_details(out))
    for name in ("movements.csv", "events.csv", "event-detectors.csv"):
        assert table(SECOND / "run" / name)[0].keys() <= table(out / name)[0].keys()


def test_a_config_file_of_the_second_release(out):
    result = run("pair", config=SECOND / "options.toml", out=out)
    assert result.report.exists() and result.summary["controller"]["name"] == "mine.py:Timer"
    assert result.summary["settings"]["default"]["max_walk_wait_s"] == 45


def test_a_comparison_of_the_second_release_is_continued(tmp_path):
    folder = shutil.copytree(SECOND / "comparison", tmp_path / "stored")
    runs, [old, *_] = set(folder.glob("runs/*/*/*")), sorted(folder.glob("runs/*/lookahead-1-*"))
    columns = {name: table(folder / name)[0].keys() for name in ("results.csv", "movements.csv")}
    words = ["--end", 60, "--seeds", 1, "--controllers", "lookahead", "--out", folder]
    assert cli("compare", "pair", *words).returncode == 0
    [new] = set(folder.glob("runs/*/lookahead-1-*")) - {old}
    old_keys, new_keys = (keys(json.loads((own / "result.json").read_text())) for own in (old, new))
    assert set(folder.glob("runs/*/*/*")) > runs and new_keys >= old_keys
    assert all(table(folder / name)[0].keys() >= own for name, own in columns.items())
