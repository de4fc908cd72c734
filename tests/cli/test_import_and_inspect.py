import gzip
import re

import pytest
from sumo_lookahead._scenario.importing.trial import flows
from support.scenarios import ROOT, cli, control, crossroads, model

TOWN = ROOT / "tests" / "data" / "town.osm"


def departures(folder):
    return re.findall(r'<vehicle .*depart="[\d.]+"', (folder / "cars.rou.xml").read_text())


def test_a_map_becomes_a_scenario_that_is_loaded_but_flows(home, out):
    assert cli("import-osm", TOWN, "--out", home).returncode == 0
    summary = control(home / "scenario.sumocfg", out, end=1200)
    assert len(summary["signals"]["controlled"]) == 2
    assert summary["vehicles"] > 300 and summary["teleports"] == 0 and summary["mean_delay_s"] < 60


def test_the_traffic_follows_the_seed_and_the_rate(tmp_path):
    packed = tmp_path / "my town, ü.osm.xml.gz"
    packed.write_bytes(gzip.compress(TOWN.read_bytes()))
    for name, file, seed in (("a", TOWN, 1), ("b c", packed, 1), ("d", TOWN, 2)):
        cli("import-osm", file, "--out", name, "--rate", 200, "--seed", seed)
    assert departures(tmp_path / "a") == departures(tmp_path / "b c") != departures(tmp_path / "d")
    assert len(departures(tmp_path / "a")) == 200


def test_left_hand_traffic_with_pedestrians_and_buses(home, out):
    options = ["--left-hand", "--pedestrians", "--public-transport", "--rate", 600]
    assert cli("import-osm", TOWN, "--out", home, *options).returncode == 0
    assert 'lefthand="true"' in (home / "network.net.xml").read_text()
    assert any(q.is_crossing for q in model(home / "scenario.sumocfg").junctions[0].queues)
    summary = control(home / "scenario.sumocfg", out, end=1200)
    assert summary["pedestrians"]["walks"] > 20 and summary["by_class"]["bus"]["vehicles"] > 0


@pytest.mark.parametrize(
    ("content", "message"),
    [("<net/>", "not OpenStreetMap"), ("PBF", "not well-formed"), ("<osm/>", "netconvert")],
)
def test_a_bad_map_leaves_nothing_behind(tmp_path, home, content, message):
    (tmp_path / "map.osm").write_text(content)
    done = cli("import-osm", "map.osm", "--out", home)
    assert done.returncode == 2 and message in done.stderr and not home.exists()


def test_inspect_explains_a_scenario_in_which_nothing_can_be_controlled(home):
    done = cli(
        "inspect", crossroads(home, options='<tls.all-off value="true"/>'), "--plot", "m.svg"
    )
    assert done.returncode == 0 and "Left alone: C, because it is switched off" in done.stdout


def test_inspect_shows_the_groups_their_intergreens_and_the_loops_inside(home):
    netconvert = "--sidewalks.guess --crossings.guess --tls.allred.time 2 --default.lanenumber 3"
    text = cli("inspect", crossroads(home, *netconvert.split())).stdout
    assert re.search(r"\n0 +0 4 10 14 +vehicles +5 s +3 s +0 s", text)
    assert re.search(r"\n\d+ +21 23 +crossing +5 s +0 s +0 s", text)
    assert re.search(r"\n0( +-){2}( +5){3} +-", text.split("Intergreens")[1])
    wide = crossroads(home, node='type="traffic_light" radius="10"', edge='width="6"')
    assert re.search(r"NC_0 .* :C_1_0", cli("inspect", wide).stdout)


def test_inspect_lists_stages_queues_and_sight_and_draws_the_map(tmp_path):
    text = cli("inspect", "pair", "--signals", "A").stdout
    assert "1. Signal A" in text and "Left alone: B, because it was not selected" in text
    assert re.search(r"0 +GGgrrrGGgrrr +5 s", text)
    assert re.search(r"West-A_0 +9 10 11 +1 +\d+ +150 m", text)
    assert (tmp_path / "runs" / "pair-map.png").read_bytes().startswith(b"\x89PNG")


def test_the_default_rate_is_checked_by_a_trial_run(home, tmp_path):
    assert "flowed in a trial run" in cli("import-osm", TOWN, "--out", home).stdout
    assert flows(home / "scenario.sumocfg")
    cli("import-osm", TOWN, "--out", "jam", "--rate", 6000)
    assert not flows(tmp_path / "jam" / "scenario.sumocfg")
