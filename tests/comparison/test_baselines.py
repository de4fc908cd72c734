"""Baselines are as strong as a user could make them, and leave alone what the look-ahead does."""

import pytest
from sumo_lookahead import compare
from sumo_lookahead._comparison.webster import Webster
from sumo_lookahead._measure.safety.audit import read_signal_log
from sumo_lookahead._model.settings import Launch
from support.scenarios import (
    EW,
    EW_AMBER,
    NS,
    NS_AMBER,
    cli,
    copy_of,
    crossroads,
    flow,
    model,
    program,
    slow_amber,
    spells,
)

SUMOS = ["fixed", "webster", "actuated", "actuated-skipping", "delay-based"]


def logs(folder, name, signal="C"):
    return [read_signal_log(p)[signal] for p in folder.glob(f"runs/*/{name}-1-*/signals.xml.gz")]


def even(start, end, per_hour, begin_s=0, end_s=3600):
    times = f'begin="{begin_s}" end="{end_s}" vehsPerHour="{per_hour}"'
    return f'<flow id="{start}{end}{begin_s}" from="{start}C" to="C{end}" {times}/>'


def webster(path, folder, **parameters):
    plan = Webster(model(path), Launch(), {"cycle": "own", "headway": "2"} | parameters, folder)
    [own] = plan.programs.values()
    return [phase.duration_s for phase in own.phases], plan.notes()


def test_every_baseline_keeps_the_hours_of_each_program(home, out):
    switches = '<wautSwitch time="100" to="a"/><wautSwitch time="250" to="b"/>'
    waut = f'<WAUT id="w" refTime="0" startProg="off">{switches}</WAUT>'
    own = (
        slow_amber(4, "a") + slow_amber(6, "b") + waut + '<wautJunction wautID="w" junctionID="C"/>'
    )
    routes = flow("W", "E", 500, until=450) + flow("N", "S", 300, until=450)
    path, names = crossroads(home, additional=own, routes=routes), [*SUMOS, "as-shipped"]
    rows = compare(path, controllers=names, seeds=[1], end=450, out=out).results
    assert {row["unsafe"] for row in rows} == {0}
    assert len({r["mean_delay_s"] for r in rows if r["controller"] in ("fixed", "as-shipped")}) == 1
    for log in (log for name in SUMOS for log in logs(out, name)):
        assert {shown.program for shown in log if shown.time_s < 100} == {"off"}
        for begin_s, end_s, amber_s in ((101, 250, 4), (251, 450, 6)):
            part = [(s.time_s, s.state) for s in log if begin_s <= s.time_s < end_s]
            assert set(spells(part, 1, "y")) == {amber_s}


def test_a_signal_without_loops_keeps_its_program_under_every_controller(home, out):
    path = copy_of("pair", home)
    assert cli("detectors", path, "--signals", "A", "--out", "a.xml").returncode == 0
    names = ["lookahead", "actuated", "max-pressure"]
    compare(path, controllers=names, seeds=[1], end=120, detectors="a.xml", out=out)
    assert {s.program for name in names for log in logs(out, name, "B") for s in log} == {"0"}
    assert all(log[-1].program != "0" for name in names for log in logs(out, name, "A"))


@pytest.mark.parametrize(
    ("kind", "limits", "amber_s"),
    [("actuated", 'minDur="6" maxDur="6"', 6), ("static", 'minDur="2" maxDur="4"', 4)],
)
def test_baselines_keep_the_amber_and_the_order_that_a_program_really_has(
    home, out, kind, limits, amber_s
):
    phases = [(9, NS, 'next="2"'), (9, EW, 'next="3"')]
    phases += [(4, NS_AMBER, limits, 'next="1"'), (4, EW_AMBER, limits, 'next="0"')]
    path = crossroads(home, additional=program(*phases, kind=kind))
    rows = compare(path, controllers=SUMOS, seeds=[1], end=150, out=out).results
    assert [row["unsafe"] for row in rows] == [0] * len(SUMOS)
    for log in (log for name in SUMOS for log in logs(out, name)):
        assert set(spells([(s.time_s, s.state) for s in log], 1, "y")) == {amber_s}


def test_actuation_rests_in_green_while_the_side_road_is_quiet(home, out):
    routes = flow("W", "E", 300, until=900) + flow("N", "S", 20, until=900)
    path, names = crossroads(home, routes=routes), ["actuated", "actuated-tuned"]
    plain, tuned = compare(path, controllers=names, seeds=[1], out=out).results
    assert "rest-in-green" in tuned["parameters"] and tuned["unsafe"] == 0
    assert tuned["mean_delay_s"] < 0.7 * plain["mean_delay_s"]


# Y = (900 + 450) / 1800 and L = 8 s give a cycle of (1.5 L + 5) / (1 - Y) = 68 s. Its 60 s of
# effective green are split 1:2, and each green is shown for 1 s more.
PEAK, BY_HAND = even("W", "E", 900) + even("N", "S", 450), [21, 3, 41, 3]


def test_webster_times_for_the_peak_hour(home, tmp_path):
    quiet = even("W", "E", 90, 0, 7200) + even("N", "S", 200, 0, 7200)
    routes = quiet + even("W", "E", 900, 7200, 10800) + even("N", "S", 450, 7200, 10800)
    assert webster(crossroads(home, routes=routes), tmp_path) == (BY_HAND, [])


def test_webster_can_time_for_a_peak_of_15_minutes(home, tmp_path):
    routes = even("W", "E", 900, 0, 900) + even("N", "S", 450, 0, 900) + even("N", "S", 9, 900)
    assert webster(crossroads(home, routes=routes), tmp_path, peak="900") == (BY_HAND, [])


@pytest.mark.parametrize("change", ["grouped", "yielding", "names"])
def test_webster_reads_any_signal_alike(home, tmp_path, change):
    path = crossroads(home, *["--tls.group-signals"] * (change == "grouped"), routes=PEAK)
    for file in (home / "net.xml", home / "routes.xml"):
        text = file.read_text(encoding="utf-8")
        if change == "yielding":
            text = text.replace("GGg", "ggg")
        elif change == "names":
            text = text.replace('tl="C"', 'tl="Ä&amp;5"').replace(
                'Logic id="C"', 'Logic id="Ä&amp;5"'
            )
        file.write_text(text, encoding="utf-8")
    assert webster(path, tmp_path) == (BY_HAND, [])


def test_webster_says_so_only_if_no_vehicle_passes(home, tmp_path):
    _, [note] = webster(
        crossroads(home, routes='<trip id="a" from="WC" to="WC" depart="0"/>'), tmp_path
    )
    assert "no vehicle passes it" in note


def test_a_fallback_is_given_with_its_seed_and_times_unless_the_warm_up_covers_it(home, out):
    routes = even("W", "E", 900, 0, 400) + even("N", "S", 300, 0, 400)
    words = ["compare", crossroads(home, routes=routes), "--controllers", "lookahead", "--seeds", 2]
    words += ["--faults", "stuck=1,until=120"]
    assert "not in charge of C with seed 2 from 6" in cli(*words, "--out", out).stdout
    assert "not in charge" not in cli(*words, "--out", out, "--warm-up", 150).stdout
