"""From counts to a scenario that carries them."""

import xml.etree.ElementTree as ET
from pathlib import Path

import pytest
from sumo_lookahead._counts.fit import geh
from support.scenarios import cli, control, crossroads, fill_in, flow, table, trips


def imported(scenario, out, count_of, *options, periods=()):
    assert cli("count-sheet", scenario, "--out", "counts.csv", *periods).returncode == 0
    fill_in(Path("counts.csv"), count_of)
    done = cli("import-counts", scenario, "counts.csv", "--out", out, *options)
    assert done.returncode == 0, done.stderr
    return done.stdout, table(out / "fit.csv")


def is_main(row):
    return row["turn"] == "through" and row["approach"].endswith(("eastbound", "westbound"))


def test_the_geh_statistic():
    assert (geh(1000, 900), geh(0, 0)) == (pytest.approx(3.244, abs=0.001), 0)


def test_consistent_counts_are_met_by_trips_from_edge_to_edge(out):
    printed, fit = imported(
        "arterial", out, lambda row: 500 if is_main(row) else 40, "--lorries", "10%"
    )
    assert len(fit) == 60 and "Warning" not in printed and "under 5 for 60 of 60" in printed
    for row in fit:
        assert geh(float(row["count"]), float(row["simulated"])) == pytest.approx(
            float(row["geh"]), abs=0.02
        )
    first, second = (
        control(out / "scenario.sumocfg", out / str(s), seed=s, end=600) for s in (1, 2)
    )
    assert first["vehicles"] != second["vehicles"]
    assert first["by_class"]["truck"]["vehicles"] / first["vehicles"] == pytest.approx(
        0.1, abs=0.04
    )
    mid_block = [t for t in trips(out / "1") if t["departLane"][1:2] == "-"]  # such as A-B
    assert len(mid_block) < 0.05 * first["vehicles"]


def test_neighbours_that_disagree_are_named_and_a_blank_is_fed_by_them(out):
    def count_of(row):
        if row["approach"].startswith("A-B "):
            return 250 if is_main(row) else 0
        if row["signal"] == "B" and is_main(row):
            return ""
        return 600 if is_main(row) else 0

    printed, fit = imported("pair", out, count_of)
    assert "neighbours disagree: A sends 600 an hour to B, which counts 250" in printed
    assert printed.count("neighbours disagree") == 1 and len(fit) == 23
    routes = ET.parse(out / "counted.rou.xml").iter("route")
    through = [r for r in routes if r.get("edges").endswith("-B B-A A-West")]
    assert sum(float(route.get("probability")) for route in through) > 550


def test_periods_and_a_count_that_cannot_be_met(home, out):
    def count_of(row):
        is_peak = row["period"] == "07:30-08:00"
        return (1900 if is_peak else 300) if is_main(row) else 60

    bus = '<vType id="bus" vClass="bus"/>' + flow("N", "S", 30, 'type="bus"', until=30000)
    path = crossroads(home, routes=flow("W", "E", 900, until=30000) + bus)
    printed, fit = imported(path, out, count_of, periods=["--periods", "7:00-7:30,7:30-8:00"])
    poor = [row for row in fit if float(row["geh"]) >= 5]
    assert {row["period"] for row in poor} == {"07:30-08:00"}
    assert "1900 in 07:30-08:00 for WC eastbound, through, at C cannot be met" in printed
    summary = control(out / "scenario.sumocfg", out / "run", seed=1, end=26000)
    assert summary["settings"]["begin_s"] == 25200 and "bus" in summary["by_class"]
    assert not any(trip["id"].startswith("WE") for trip in trips(out / "run"))


def test_nobody_turns_round_at_the_edge_of_the_map_to_be_counted_twice(home, out):
    back = "".join(f'<connection from="C{arm}" to="{arm}C"/>' for arm in "NESW")
    imported(crossroads(home, connections=back), out, lambda _: 80)
    assert {
        len(r.get("edges").split()) for r in ET.parse(out / "counted.rou.xml").iter("route")
    } == {2}


def test_a_bad_sheet_leaves_no_folder(out):
    Path("counts.csv").write_text("signal,approach,turn,count\nD,x,left,4")
    done = cli("import-counts", "cross", "counts.csv", "--out", out)
    assert done.returncode == 2 and "row 2: unknown signal" in done.stderr and not out.exists()
