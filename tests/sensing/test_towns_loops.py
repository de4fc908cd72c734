"""The detectors that a town really has: no loop at the line, zones, and several files."""

import pytest
from sumo_lookahead import InputError
from sumo_lookahead._options.reading import read_options
from sumo_lookahead._runtime.installation import install
from support.scenarios import (
    ARMS,
    assert_all_served,
    cli,
    control,
    crossroads,
    flow,
    model,
    spells,
    states,
    trips,
)

TRAFFIC = "".join(flow(a, b, n, until=900) for a, b, n in (("W", "E", 700), ("N", "S", 250)))


def written(path, body):
    path.write_text(f"<additional>{body}</additional>", encoding="utf-8")
    return str(path)


def loop(arm, pos=100):
    return f'<inductionLoop id="{arm}{pos}" lane="{arm}C_0" pos="{pos}" file="NUL"/>'


def zone(arm, extent='pos="-20" endPos="-0.1"'):
    return f'<laneAreaDetector id="{arm}" lane="{arm}C_0" {extent} file="NUL"/>'


def loops_of(path, detectors):
    return install(model(path), read_options(None, {"detectors": detectors}).settings).loops


def test_advance_loops_alone_come_close_to_the_standard_layout(home, tmp_path):
    path = crossroads(home, routes=TRAFFIC)
    assert max(own.position_m for own in loops_of(path, "advance")) < 192.8 - 30
    standard, advance = (
        sum(
            control(path, tmp_path / f"{n}{s}", seed=s, detectors=n)["mean_delay_s"] for s in (1, 2)
        )
        for n in ("standard", "advance")
    )
    assert advance < 1.35 * standard


def test_one_who_was_wrongly_taken_to_have_left_waits_no_longer_than_the_limit(home, out):
    late = (
        '<trip id="late" from="NC" to="CS" depart="0"><stop lane="NC_0" endPos="180" until="70"/>'
    )
    path = crossroads(home, routes=f"{late}</trip>{flow('W', 'E', 1500, until=400)}")
    control(path, out, detectors="advance", max_wait=60)
    assert max(spells(states(out), 1, "r")) <= 60
    assert next(float(t["waitingTime"]) for t in trips(out) if t["id"] == "late") <= 60


def test_zones_alone_call_and_hold_the_green(home, tmp_path):
    path = crossroads(home, routes=TRAFFIC, additional="".join(map(zone, ARMS)))
    summary = control(path, tmp_path / "zones", seed=1, detectors="own")
    timer = control(
        path, tmp_path / "one", seed=1, detectors=written(home / "a.xml", loop("W", -4))
    )
    assert_all_served(summary)
    assert (summary["on_timer"], summary["unused_loops"], summary["suspects"]) == ({}, 0, [])
    assert summary["mean_delay_s"] < min(25, timer["mean_delay_s"])


@pytest.mark.parametrize(
    "extent",
    [
        'pos="-20" endPos="192.8"',
        'pos="172.8" length="20"',
        'endPos="192.8" length="20"',
        'pos="-20"',
    ],
)
def test_each_way_to_give_a_zone_means_the_same(home, extent):
    [own] = loops_of(crossroads(home), written(home / "a.xml", zone("W", extent)))
    assert own.is_area and (own.position_m, own.length_m) == pytest.approx((172.8, 20), abs=0.05)


def test_several_files_and_the_scenarios_own_are_one_set(home, out):
    path = crossroads(home, additional=loop("W") + loop("E"))
    files = [written(home / f"{arm}.xml", loop(arm) + loop("W")) for arm in "NS"]
    whole = loops_of(path, written(home / "all.xml", "".join(map(loop, ARMS))))
    assert (
        {*loops_of(path, ["own", *files])}
        == {*loops_of(path, ",".join(["Own", *files]))}
        == {*whole}
    )
    words = [word for file in files for word in ("--detectors", file)]
    assert "about EC_0, so" in cli("run", path, *words, "--end", 30, "--out", out).stdout


def test_detectors_that_do_not_go_together_are_refused(home):
    path, one = crossroads(home), written(home / "a.xml", loop("W"))
    other = written(home / "b.xml", loop("W").replace('pos="100"', 'pos="9"'))
    for detectors, message in (
        ([one, other], "different loops 'W100'"),
        ([one, "minimal"], "cannot be combined"),
        ("own", "has no inductionLoop"),
    ):
        with pytest.raises(InputError, match=message):
            loops_of(path, detectors)


def test_inspect_says_what_is_unseen_and_where_a_loop_would_help_most(home):
    path = crossroads(home)
    file = written(home / "a.xml", loop("W") + loop("E", -4) + loop("N") + loop("N", -4))
    printed = cli("inspect", path, "--detectors", file).stdout
    assert "One more loop would help most on SC_0, at the stop line." in printed
    rows = [" ".join(line.split()) for line in printed.splitlines()]
    assert "EC_0 who is coming 83 m before the stop line" in rows
    assert "WC_0 whether its turners have found a gap at the stop line" in rows
    assert "unseen" not in cli("inspect", path).stdout


def test_an_empty_road_is_no_reason_to_fall_back(home, out):
    again = '<flow id="again" from="NC" to="CS" begin="1200" end="1300" period="9"/>'
    late = TRAFFIC.replace('end="900"', 'begin="200" end="400"')
    summary = control(crossroads(home, routes=late + again), out, seed=1)
    assert summary["fallbacks"] == summary["suspects"] == []
