"""Public transport, emergency vehicles, and a city's own policy."""

from statistics import fmean

import pytest
from sumo_lookahead import InputError, compare, run
from sumo_lookahead._measure.details import read_details
from sumo_lookahead._options.reading import read_options
from support.scenarios import PAVEMENTS, control, crossroads, flow, table, trips

MAIN_ROAD = flow("W", "E", 900, until=600) + flow("E", "W", 900, until=600)
EVEN = "".join(flow(a, b, 550, until=900) for a, b in ("WE", "EW", "NS", "SN"))


def every(period_s, kind, start="N", end="S", begin=60):
    return (
        f'<vType id="{kind}{start}" vClass="{kind}" length="12"/>'
        f'<flow id="{kind}{start}" type="{kind}{start}" from="{start}C" to="C{end}" '
        f'begin="{begin}" end="560" period="{period_s}" departSpeed="max"/>'
    )


def waits_s(folder, prefix):
    return [float(t["waitingTime"]) for t in trips(folder) if t["id"].startswith(prefix)]


@pytest.mark.parametrize("kind", ["coach", "rail_urban", "subway", "rail"])
def test_all_public_transport_gets_priority(home, out, kind):
    path = crossroads(home, routes=MAIN_ROAD + every(70, kind))
    found = run(path, seed=1, priority_cost=True, out=out).summary["priority"]
    assert found["saved_s"][kind] > 5 and max(waits_s(out, kind)) <= 5
    without = control(path, out / "without", seed=1, priority=False)["priority"]
    cost_s = found["others_delay_s"] - without["others_delay_s"]
    assert found["others_cost_s"] == pytest.approx(cost_s, abs=0.002)


def test_a_comparison_says_what_priority_cost_the_others(home):
    path = crossroads(home, routes=MAIN_ROAD + every(70, "bus"))
    found = compare(path, controllers="lookahead,fixed", seeds=1, end=400)
    [verdict], single = found.verdicts.values(), run(path, seed=1, end=400, priority_cost=True)
    assert f"({single.summary['priority']['others_cost_s']:+.1f} s)." in verdict
    assert [row["controller"] for row in found.results] == ["lookahead", "fixed"]


def test_an_ambulance_has_its_queue_cleared_and_every_clearance_kept(home, out):
    people = '<personFlow id="p" end="560" period="9"><walk from="WC" to="CE"/></personFlow>'
    routes = people + MAIN_ROAD + flow("N", "S", 250, until=600) + every(100, "emergency")
    path = crossroads(home, *PAVEMENTS, routes=routes)
    summary = control(path, out, seed=1, report=True)
    without = control(path, out / "without", seed=1, priority=False)
    own_s, before_s = (s["priority"]["delay_s"]["emergency"] for s in (summary, without))
    assert own_s < min(15, before_s / 2) and summary["arrived"] == summary["vehicles"]
    trace = read_details(out)["traces"]["C"]
    assert len(trace["calls"]) == 5 and "an emergency vehicle" in {c[1] for c in trace["changes"]}
    codes = [int(row["EventId"]) for row in table(out / "events.csv") if int(row["EventId"]) > 100]
    assert codes == [102, 105, 107, 104, 111] * 5


def test_two_calls_at_once_are_served_in_turn(home, out):
    routes = every(100, "emergency") + every(100, "emergency", "W", "E", begin=61)
    control(crossroads(home, routes=flow("E", "W", 600, until=600) + routes), out, seed=1)
    assert max(waits_s(out, "emergencyN")) == 0 and max(waits_s(out, "emergencyW")) <= 8


def test_an_ambulance_that_stops_for_its_work_does_not_keep_the_signal(home, out):
    parked = '<vType id="e" vClass="emergency"/><trip id="e" type="e" from="NC" to="CS" depart="0">'
    parked += '<stop lane="NC_0" endPos="165" duration="500"/></trip>'
    control(crossroads(home, routes=parked + flow("W", "E", 300, until=500)), out, seed=1)
    late = [t for t in trips(out) if t["id"] != "e" and float(t["depart"]) > 150]
    assert fmean(float(trip["waitingTime"]) for trip in late) < 5


@pytest.mark.parametrize("name", ["NC southbound", "nc SOUTHBOUND, through", "NC"])
def test_a_favoured_road_waits_less(home, tmp_path, name):
    (config := tmp_path / "city.toml").write_text(f'[signal.C.favour]\n"{name}" = 5')
    path = crossroads(home, routes=EVEN)
    control(path, tmp_path / "plain", seed=1)
    control(path, tmp_path / "favoured", seed=1, config=config)
    plain, favoured = (fmean(waits_s(tmp_path / own, "NS")) for own in ("plain", "favoured"))
    assert favoured < 0.7 * plain


def test_weights_shift_delay_from_lorries_and_from_people_on_foot(home, tmp_path):
    people = '<personFlow id="p" end="560" period="23"><walk from="NC" to="CS"/></personFlow>'
    routes = people + MAIN_ROAD + every(37, "truck")
    path = crossroads(home, *PAVEMENTS, routes=routes)
    plain, lorries, walkers = (
        control(path, tmp_path / str(n), seed=1, weights=weights)
        for n, weights in enumerate((None, "lorry=20", {"On foot": 20}))
    )
    assert (
        lorries["by_class"]["truck"]["mean_delay_s"]
        < plain["by_class"]["truck"]["mean_delay_s"] - 5
    )
    assert walkers["pedestrians"]["mean_delay_s"] < plain["pedestrians"]["mean_delay_s"] - 3


def test_a_signals_weights_are_added_to_those_at_the_top(tmp_path):
    (config := tmp_path / "city.toml").write_text(
        "[weights]\nbus = 40\n[signal.C.weights]\ntram = 9"
    )
    settings = read_options(config, {"favour": "A, left=2, B=0.5"}).settings
    assert settings.of("C").weights == {"bus": 40, "tram": 9}
    assert settings.of("D").favour == {"A, left": 2, "B": 0.5}


@pytest.mark.parametrize(
    ("option", "message"),
    [
        ({"weights": "buss=3"}, "unknown class 'buss'; the nearest is 'bus'"),
        ({"weights": "bus=-1"}, "from 0.1 to 1000 for 'bus'"),
        ({"weights": "bus"}, "must be like"),
        ({"favour": "Nowhere=2"}, "unknown street, approach or movement 'Nowhere'"),
    ],
)
def test_a_bad_policy_is_named(option, message):
    with pytest.raises(InputError, match=message):
        run("cross", end=5, **option)
