"""Broken loops on a real crossroads: they are named, stood in for, and taken back."""

from math import inf
from statistics import fmean, pstdev

import pytest
from sumo_lookahead import InputError
from sumo_lookahead._measure.safety.audit import read_signal_log
from sumo_lookahead._model.detectors import Faults
from sumo_lookahead._options.reading import read_options
from sumo_lookahead._runtime.faults import FaultInjector
from support.scenarios import assert_all_served, control, crossroads, flow, trips

TRAFFIC = "".join(flow(a, b, 350, until=900) for a, b in ("WE", "EW", "NS", "SN"))


@pytest.fixture
def street(home):
    return crossroads(home, routes=TRAFFIC)


def test_sound_loops_are_not_accused(street, out):
    summary = control(street, out, faults="miss=0.05,false=0.02")
    assert_all_served(summary)
    assert summary["suspects"] == summary["fallbacks"] == []


def test_loops_on_an_idle_lane_beside_a_busy_one_are_not_accused(home, out):
    kerbside = '<vType id="kerbside" lcSpeedGain="0"/>'
    flows = TRAFFIC.replace('departLane="best"', 'type="kerbside"')
    path = crossroads(home, routes=kerbside + flows, edge='numLanes="2"')
    assert control(path, out, faults="miss=0.05", seed=1)["suspects"] == []


def test_the_exit_straight_ahead_is_not_accused_where_everybody_turns(home, out):
    path = crossroads(home, routes=flow("W", "N", 400, until=900))
    assert control(path, out, seed=1)["suspects"] == []


@pytest.mark.parametrize("fault", ["dead", "stuck"])
def test_broken_loops_are_named_and_cost_little(street, out, fault):
    ratios = []
    for seed in (1, 2, 3):
        sound = control(street, out / f"sound-{seed}", seed=seed)
        summary = control(street, out / str(seed), seed=seed, faults=f"{fault}=0.125,from=100")
        assert_all_served(summary)
        assert len(summary["broken_loops"]) == 2
        assert {s["loop"]: s["fault"] for s in summary["suspects"]} == summary["broken_loops"]
        assert all(100 < suspect["since_s"] < 700 for suspect in summary["suspects"])
        ratios.append(summary["mean_delay_s"] / sound["mean_delay_s"])
    assert fmean(ratios) < 1.25


@pytest.mark.parametrize("fault", ["dead", "stuck"])
def test_a_loop_that_recovers_is_taken_back(street, out, fault):
    suspects = control(street, out, seed=1, faults=f"{fault}=0.125,until=600")["suspects"]
    assert len(suspects) == 2 and all(600 <= s["until_s"] < 660 for s in suspects)


@pytest.mark.parametrize("fault", ["dead", "stuck"])
def test_a_signal_with_no_usable_loops_runs_its_program_until_they_recover(street, out, fault):
    summary = control(street, out, faults=f"{fault}=1,from=200,until=700")
    assert_all_served(summary)
    [fallback] = summary["fallbacks"]
    assert 260 <= fallback["since_s"] < 600 and 700 <= fallback["until_s"] < 720
    log = read_signal_log(out / "signals.xml")["C"]
    assert {shown.program for shown in log if 620 < shown.time_s < 700} == {"0"}
    assert {shown.program for shown in log if 760 < shown.time_s < 900} == {"online"}


def test_loops_that_never_report_are_listed(street, out):
    summary = control(street, out, faults="dead=1")
    assert_all_served(summary)
    assert {suspect["loop"] for suspect in summary["suspects"]} == set(summary["broken_loops"])
    assert any(note.endswith("had fallen silent: C.") for note in summary["notes"])


def test_faults_follow_the_seed(street, tmp_path):
    faults = "miss=0.1,false=0.1,dead=0.2"
    runs = [
        control(street, tmp_path / str(n), seed=seed, end=200, faults=faults)
        for n, seed in enumerate((1, 1, 2))
    ]
    assert trips(tmp_path / "0") == trips(tmp_path / "1")
    assert runs[0]["broken_loops"] == runs[1]["broken_loops"] != runs[2]["broken_loops"]


def test_pulses_are_missed_and_invented_at_the_rates_asked_for():
    injector, reports = FaultInjector(Faults(miss=0.2, false=0.1), [0], 1, 0.0), []
    for second in range(4100):
        visit = [(second, (0, second, off_s, 4.0, False)) for off_s in (inf, second + 0.5)]
        reports += injector.spoil(visit if second < 4000 else [], second + 1.0)
    lengths_m = [pulse[3] for _, pulse in reports if pulse[2] == inf]
    assert len(reports) == 2 * len(lengths_m)
    assert lengths_m.count(4.0) == pytest.approx(3200, abs=80)
    assert lengths_m.count(5.0) == pytest.approx(400, abs=60)


@pytest.mark.parametrize("length", [0.12, 1])
def test_a_real_cabinets_pulses(length):
    injector = FaultInjector(Faults(tick_s=0.1, length=length), [0], 1, 0.0)
    visits = [
        (n, (0, n + 0.26, off_s, 5.0, False)) for n in range(900) for off_s in (inf, n + 0.78)
    ]
    pulses = [pulse for _, pulse in injector.spoil(visits, 900.0)]
    assert pulses[3][1:3] == pytest.approx((1.2, 1.7))
    lengths_m = [pulse[3] for pulse in pulses]
    assert lengths_m[::2] == lengths_m[1::2]
    assert (fmean(lengths_m), pstdev(lengths_m)) == pytest.approx(
        (5, 0.6) if length < 1 else (0, 0), abs=0.06
    )


def test_faults_may_be_a_table_in_a_config_file(tmp_path):
    (config := tmp_path / "options.toml").write_text('[faults]\nmiss = 0.1\nfrom = "0:10:00"')
    assert read_options(config, {}).settings.faults == Faults(miss=0.1, from_s=600)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("mis=0.1", "'mis'.*'miss'"),
        ("dead=10%", "share from 0 to 1 for dead"),
        ("dead=nan", "share from 0 to 1 for dead"),
        ("dead=0.6,stuck=0.6", "more than all"),
        ("dead=1,from=9,until=5", "after `from`"),
    ],
)
def test_bad_faults_are_named(text, message):
    with pytest.raises(InputError, match=message):
        read_options(None, {"faults": text})


def test_a_loop_is_not_accused_of_missing_those_who_start_beyond_it(home, out):
    """Ten cars set off after the second loop of an arm, whose first loop is as silent as it is."""
    late = '<flow id="late" from="WC" to="CE" departPos="140" end="900" period="90"/>'
    path = crossroads(home, routes=late + flow("N", "S", 350, until=900))
    assert control(path, out, seed=1)["suspects"] == []
