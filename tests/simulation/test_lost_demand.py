"""Whoever SUMO drops, or runs otherwise than written, is in the summary and beside the verdict."""

import re
import xml.etree.ElementTree as ET
from random import Random

import pytest
from sumo_lookahead import compare
from sumo_lookahead._scenario.route_order import out_of_order
from support.scenarios import PAVEMENTS, cli, control, crossroads, flow, model, plain_sumo

WALK = '<walk from="WC" to="CE"/>'


def trip(name, depart, more=""):
    return f'<trip id="{name}" from="WC" to="CE" depart="{depart}" {more}/>'


def shuffled_demand(dice):
    for name in range(25):
        at_s = dice.randrange(40) + 4 * name
        times = f'begin="{at_s}" end="{at_s + dice.choice([9, 30, 400])}"'
        rate = dice.choice(['number="3"', 'period="7"', 'perHour="400"'])
        yield dice.choice(
            [
                trip(name, at_s),
                trip(name, f"0:{at_s // 60}:{at_s % 60}", 'line="7"'),
                f'<flow id="{name}" from="NC" to="CS" {times} {rate}/>',
                f'<interval {times}><flow id="{name}" from="NC" to="CS" {rate}/></interval>',
                f'<person id="{name}" depart="{at_s}">{WALK}</person>',
                f'<personFlow id="{name}" {times} {rate}>{WALK}</personFlow>',
            ]
        )


@pytest.mark.parametrize(("seed", "begin_s"), [(1, 0), (2, 0), (3, 45), (4, 45)])
def test_the_trips_out_of_order_are_those_that_sumo_loses(home, seed, begin_s):
    path = crossroads(home, *PAVEMENTS, routes="".join(shuffled_demand(Random(seed))))
    loaded = []
    for steps in ("0", "999"):  # with 0, SUMO takes the trips in any order
        options = ["--route-steps", steps, "-b", str(begin_s), "-e", "150", "--log", "log.txt"]
        plain_sumo(
            path,
            *options,
            "--tripinfo-output",
            "t.xml",
            "--tripinfo-output.write-undeparted",
            cwd=home,
        )
        rows = ET.parse(home / "t.xml").getroot()
        loaded.append(
            {
                row.get("id")
                for row in rows
                if row.tag == "tripinfo" or float(row.get("depart")) >= 0
            }
        )
    ignored = list(out_of_order(model(path).configuration, begin_s, 150))
    warned = set(re.findall("ignoring '(.*)'", (home / "log.txt").read_text()))
    lost = loaded[0] - loaded[1]
    assert {own.id for own in ignored} == {name.partition(".")[0] for name in lost} <= warned
    assert sum(own.count for own in ignored) == len(lost) > 5


def test_they_are_counted_although_sumo_never_reads_that_far(home, out):
    routes = "".join(trip(f"main{s}", s) for s in range(0, 2000, 20))
    routes += '<flow id="side" from="NC" to="CS" end="2000" period="10"/>'
    routes += f'<person id="p" depart="5">{WALK}</person>' + trip("late", 500)
    summary = control(crossroads(home, *PAVEMENTS, routes=routes), out, end=99)
    assert "sorted" not in (out / "sumo.log").read_text()
    assert (summary["vehicles"], summary["dropped"]) == (5, 10)
    assert "ignored 10 vehicles and 1 people that are out of order" in summary["notes"][-1]


@pytest.mark.parametrize("quiet", ["--no-warnings true", "--aggregate-warnings 0 --language de"])
def test_each_change_to_the_demand_is_named_whatever_the_log_options(home, out, quiet, backend):
    routes = '<trip id="lost" from="CE" to="WC" depart="0"/>' + trip("far", 0, 'departPos="999"')
    routes += '<vehicle id="past" depart="0" departPos="90"><route edges="NC CS"/>'
    routes += '<stop lane="NC_1" endPos="20" duration="5"/></vehicle>'
    routes += '<person id="p" depart="1"><ride from="WC" to="CE" lines="none"/></person>'
    words = ["--ignore-route-errors", "true", "--time-to-teleport.ride", "20", *quiet.split()]
    path = crossroads(home, *PAVEMENTS, routes=routes)
    summary = control(path, out, *words, end=60, backend=backend)
    assert {change["what"][:30]: change["count"] for change in summary["demand_changes"]} == {
        "people or containers were remo": 1,
        "vehicles had no valid route, o": 1,
        "vehicles missed a stop or a pa": 1,
        "vehicles did not start or end ": 1,
    }
    assert len(summary["cautions"]) == 4 and set(summary["cautions"]) <= set(summary["notes"])


def test_vehicles_that_a_calibrator_takes_away_count_as_removed(home, out):
    sink = '<calibrator id="c" edge="CE" pos="5">'
    sink += '<flow begin="0" end="999" vehsPerHour="0"/></calibrator>'
    routes = "".join(trip(s, s) for s in range(0, 50, 10))
    assert control(crossroads(home, routes=routes, additional=sink), out, end=99)["removed"] == 5


def test_lost_people_and_collisions_stand_beside_the_verdict(home, out):
    reckless = '<vType id="r" tau="0.1" sigma="1" speedDev="0.4"/>'
    routes = reckless + flow("W", "E", 1500, 'type="r"') + flow("N", "S", 300) + trip("a", 50)
    path = crossroads(
        home, *PAVEMENTS, routes=routes + f'<person id="p" depart="5">{WALK}</person>'
    )
    found = compare(path, controllers=["lookahead", "fixed"], seeds=[1], end=300, out=out)
    for text in (found.verdicts["test"], found.report.read_text(encoding="utf-8")):
        assert "Caution: SUMO ignored 1 people" in text and "there were collisions" in text
    assert cli("run", path, "--end", 300, "--report", "--out", "run").returncode == 0
    page = (out.parent / "run" / "report.html").read_text(encoding="utf-8")
    assert re.search(r'class="problem">SUMO counted \d+ collisions', page)
