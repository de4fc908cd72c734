"""Figures by movement, against a fixed-time junction that can be worked out by hand."""

import pytest
from sumo_lookahead._model.errors import InputError
from sumo_lookahead._performance.details import read_details
from sumo_lookahead._performance.figures import level_of_service
from support.scenarios import (
    EW,
    EW_AMBER,
    NS,
    NS_AMBER,
    build,
    cli,
    control,
    crossroads,
    flow,
    program,
    table,
    trips,
)

# East-west is green from 0 to 27 s of each minute.
PLAN = program((27, EW), (3, EW_AMBER), (27, NS), (3, NS_AMBER))
STEADY = '<vType id="DEFAULT_VEHTYPE" sigma="0" speedDev="0"/>'


def fixed(path, out, *words):
    """The signal's figures under its own program."""
    done = cli("compare", path, "--controllers", "as-shipped", "--seeds", 1, "--out", out, *words)
    assert done.returncode == 0, done.stderr
    return {(row["approach"], row["turn"]): row for row in table(out / "movements.csv")}


def steady(period_s, begin_s=0, until=600):
    times = f'begin="{begin_s}" end="{until}" period="{period_s}"'
    return STEADY + f'<flow id="f" from="WC" to="CE" {times} departSpeed="max"/>'


def test_even_arrivals_at_a_fixed_signal(home, out):
    """Cars are due at the line 4.5, 14.5, ... 54.5 s into each minute. The last three meet red,
    wait 25.5, 15.5 and 5.5 s for green, and leave 2 s apart. Moving off costs each about 1.5 s:
    (46.5 + 2 + 4 + 4.5) / 6 = 9.5 s.
    """
    rows = fixed(crossroads(home, routes=steady(10, 1), additional=PLAN), out)
    row = rows["WC eastbound", "through"]
    assert (row["vehicles"], row["los"], row["queue_p95"]) == ("60", "A", "3")
    assert float(row["delay_s"]) == pytest.approx(9.5, abs=0.3)
    assert float(row["stops"]) == float(row["arrivals_on_green"]) == 0.5
    assert float(row["longest_wait_s"]) == pytest.approx(23.5, abs=1.5)  # 2 s go on braking
    assert row["split_failures"] == row["still_queued"] == "0"
    assert {r["vehicles"] for r in rows.values() if r is not row} == {"0"} and len(rows) == 12


def test_a_queue_that_reaches_past_the_approach_is_not_forgotten(home, out):
    """40 cars a minute come for 3 minutes, and 15 leave in each green."""
    nodes = '<node id="C" x="0" y="0" type="traffic_light"/><node id="M" x="-40" y="0"/>'
    nodes += '<node id="W" x="-500" y="0"/><node id="E" x="100" y="0"/><node id="N" x="0" y="99"/>'
    edges = "".join(f'<edge id="{a}{b}" from="{a}" to="{b}"/>' for a, b in ("WM", "MC", "CE", "NC"))
    plan = program((27, "rG"), (3, "ry"), (27, "Gr"), (3, "yr"))
    routes = steady(1.5, until=180).replace('"WC"', '"WM"')
    row = fixed(build(home, nodes, edges, routes, additional=plan), out)["MC eastbound", "through"]
    [whole] = table(out / "results.csv")
    assert row["vehicles"] == whole["vehicles"] == "120" and row["los"] == "F"
    assert float(row["delay_s"]) == pytest.approx(float(whole["mean_delay_s"]), rel=0.02)
    assert int(row["split_failures"]) in (6, 7) and int(row["queue_p95"]) > 40


def test_each_vehicle_is_counted_once_on_both_back_ends(home, out, backend):
    summary = control(crossroads(home), out, report=True, backend=backend)
    rows, [own] = table(out / "movements.csv"), read_details(out)["signals"].values()
    for row in rows:
        name = row["edge"][0] + row["to_edge"][1]
        assert int(row["vehicles"]) == sum(trip["id"].startswith(name) for trip in trips(out))
    assert own["total"]["vehicles"] == summary["vehicles"]
    assert 0.8 < own["total"]["delay_s"] / summary["mean_delay_s"] <= 1
    assert 0.6 < sum(stage["share"] for stage in own["stages"]) < 1


def test_watching_changes_no_signal(home, out, tmp_path):
    path = crossroads(home)
    watched, plain = control(path, out, report=True), control(path, tmp_path / "plain")
    assert watched["mean_delay_s"] == plain["mean_delay_s"]
    assert not (tmp_path / "plain" / "movements.csv").exists()


def test_people_and_their_wait(home, out):
    people = '<personFlow id="p" end="300" number="10" departPos="-9">'
    people += '<walk from="WC" to="CE" arrivalPos="9"/></personFlow>'
    routes = people + flow("N", "S", 900)
    summary = control(
        crossroads(home, "--sidewalks.guess", "--crossings.guess", routes=routes), out, report=True
    )
    [used] = (c for c in read_details(out)["signals"]["C"]["crossings"] if c["people"])
    assert used["people"] == 10 and used["crossing"].startswith("crossing on the south")
    assert used["wait_s"] == pytest.approx(summary["pedestrians"]["mean_delay_s"], abs=4)


def test_the_warm_up_is_left_out_of_all_figures(home, out):
    path = crossroads(home, routes=steady(10, 1), additional=PLAN)
    row = fixed(path, out, "--warm-up", 300)["WC eastbound", "through"]
    [whole] = table(out / "results.csv")
    # One that set out at 291 s reaches the line after the warm-up.
    assert (whole["vehicles"], row["vehicles"], whole["warm_up_s"]) == ("30", "31", "300.0")
    with pytest.raises(InputError, match="leaves nothing"):
        control(path, out / "run", end=100, **{"warm-up": 100})


def test_levels_of_service():
    delays_s = (0, 10, 10.1, 20, 35, 55, 80, 80.1)
    assert "".join(map(level_of_service, delays_s)) == "AABBCDEF"
