"""Figures by movement, against a fixed-time junction that can be worked out by hand."""

import pytest
from sumo_lookahead._files import write_csv
from sumo_lookahead._measure.details import read_details
from sumo_lookahead._measure.figures import level_of_service, stage_spells
from sumo_lookahead._measure.safety.times import Shown
from sumo_lookahead._measure.sites import find_sites
from sumo_lookahead._model.errors import InputError
from sumo_lookahead._model.junction import Geometry
from sumo_lookahead._report.signal_tables import over_seeds
from sumo_lookahead._scenario.programs.junctions import as_junction
from sumo_lookahead._scenario.programs.program import Phase, Program
from support.scenarios import (
    EW,
    EW_AMBER,
    NS,
    NS_AMBER,
    PAVEMENTS,
    build,
    cli,
    control,
    crossroads,
    flow,
    model,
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
    summary = control(crossroads(home, *PAVEMENTS, routes=routes), out, report=True)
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


def test_levels_of_service_go_by_the_delay_as_it_is_shown():
    delays_s = (0, 10, 10.1, 20, 35.04, 55, 80, 80.1)
    assert "".join(map(level_of_service, delays_s)) == "AABBCDEF"


@pytest.mark.parametrize(("period_s", "levels"), [(3.2, "F"), (4.4, "BC")])
def test_a_movement_over_capacity_is_f_whatever_its_delay(home, out, period_s, levels):
    """At most 17 cars leave in each green of a minute, and 18.8 or 13.6 come."""
    path = crossroads(home, routes=steady(period_s, until=900), additional=PLAN)
    row = fixed(path, out, "--end", 900)["WC eastbound", "through"]
    assert float(row["delay_s"]) < 80 and row["los"] in levels
    assert row["over_capacity"] == str(levels == "F")


def test_queues_count_those_who_wait_to_enter(home, out, backend):
    summary = control(
        crossroads(home, routes=steady(0.8) + flow("N", "S", 900)),
        out,
        report=True,
        end=400,
        backend=backend,
    )
    rows = [row for row in table(out / "movements.csv") if row["vehicles"] != "0"]
    waiting, outside = sum(int(row["still_queued"]) for row in rows), summary["never_inserted"]
    assert 200 < outside <= waiting <= summary["vehicles"] - summary["arrived"]
    assert max(int(row["queue_p95"]) for row in rows) > 200


def test_every_signal_and_movement_has_a_name_of_its_own():
    sites = find_sites(model("berlin"))
    names = [(site.name, m.approach, m.turn) for site in sites for m in site.movements]
    assert len(set(names)) == len(names) and len({site.name for site in sites}) == len(sites)
    assert "Rudower Chaussee (945141768)" in {site.name for site in sites}


def test_the_corridor_is_named_after_the_street_between_its_signals(out):
    control("berlin", out, report=True, end=20)
    assert read_details(out)["corridor"]["direction"] == "Rudower Chaussee southwestbound"


def test_an_all_red_is_not_taken_for_a_stage_for_people_alone():
    phases = [("Grr", 20), ("yrr", 3), ("rrr", 6), ("rGr", 20), ("ryr", 3), ("rrG", 9), ("rrr", 6)]
    written = Program("C", "0", "static", tuple(Phase(*phase) for phase in phases))
    junction = as_junction(written, Geometry(crossings=frozenset({2})))
    shown = [
        Shown(*own) for own in zip((0, 20, 23, 29, 49, 52, 61), [s for s, _ in phases], strict=True)
    ]
    assert stage_spells(junction, shown, 99) == [(0, (0, 20)), (1, (29, 49)), (2, (52, 61))]


def test_over_several_seeds_the_longest_wait_is_the_longest_of_any():
    rows = [{"delay_s": d, "los": "C", "longest_wait_s": w} for d, w in ((34.9, 50), (35.18, 90))]
    assert over_seeds(rows) == {"delay_s": pytest.approx(35.04), "los": "C", "longest_wait_s": 90}


def test_no_cell_of_a_table_can_be_read_as_a_formula(tmp_path):
    write_csv(tmp_path / "t.csv", "abcde", [("-A1 Ring", "-E1", "+1", -2.5, "-12")])
    assert list(table(tmp_path / "t.csv")[0].values()) == ["'-A1 Ring", "'-E1", "+1", "-2.5", "-12"]
