"""What decides a project, and several scenarios in one table."""

from math import sqrt

import pytest
from sumo_lookahead import InputError, compare
from sumo_lookahead._comparison.manifest import read_manifest
from sumo_lookahead._comparison.statistics import Interval
from support.scenarios import build, copy_of, crossroads, flow, program, table


def test_several_scenarios_end_in_one_table(home, out):
    path = copy_of("cross", home).rename(home / "R&D_1|2.sumocfg")
    found = compare(
        [path, "pair"], controllers="lookahead", against="fixed", seeds=1, end=200, out=out
    )
    own_a, rival_a, own_b, rival_b = (row["mean_delay_s"] for row in found.results)
    *_, mean = table(out / "overview.csv")
    assert float(mean["fixed (s)"]) == pytest.approx(sqrt(rival_a * rival_b), abs=0.05)
    change = 100 * (sqrt(own_a * own_b / rival_a / rival_b) - 1)
    assert float(mean["Change under lookahead (%)"]) == pytest.approx(change, abs=0.05)
    assert r"| R\&D\_1\|2 | fixed |" in (out / "overview.md").read_text(encoding="utf-8")
    assert r"R\&D\_1\textbar{}2 & fixed &" in (out / "overview.tex").read_text(encoding="utf-8")
    assert f"{100 * (1 - own_b / rival_b):.0f} % less delay" in found.verdicts["pair"]


@pytest.mark.parametrize(
    ("name", "message"), [("fixd", "nearest is 'fixed'"), ("lookahead", "itself")]
)
def test_a_bad_rival_is_refused_before_any_run(name, message, out):
    with pytest.raises(InputError, match=message):
        compare("cross", against=name, out=out)
    assert not out.exists()


def test_demand_can_leave_the_timetables_as_they_are(home, out):
    buses = '<vType id="b" vClass="bus"/>'
    buses += '<flow id="b" type="b" from="NC" to="CS" end="300" period="30"/>'
    path = crossroads(home, routes=buses + flow("W", "E", 600))
    compare(path, controllers="fixed", seeds=1, demand=[0.5, 1.5], keep_timetables=True, out=out)
    few, many = (run.result["by_class"] for run in read_manifest(out).runs)
    assert few["bus"]["vehicles"] == many["bus"]["vehicles"] == 10
    assert many["passenger"]["vehicles"] > 2 * few["passenger"]["vehicles"]


def test_a_corridor_is_timed_although_nobody_drives_all_of_it(home, out):
    """Three signals that are always green, 300 m apart, with a limit of 10 m/s."""
    kinds = ("priority", "traffic_light")
    nodes = "".join(
        f'<node id="{name}" x="{300 * place}" y="0" type="{kinds[name in "ABC"]}"/>'
        for place, name in enumerate("WABCE")
    )
    ways = ("WA", "AB", "BC", "CE", "EC", "CB", "BA", "AW")
    edges = "".join(f'<edge id="{a}{b}" from="{a}" to="{b}" speed="10"/>' for a, b in ways)
    routes = '<vType id="DEFAULT_VEHTYPE" sigma="0" speedDev="0"/>' + "".join(
        f'<flow id="{a}" from="{a}" to="{b}" end="100" period="20" departSpeed="max"/>'
        for a, b in (("WA", "BC"), ("AB", "CE"), ("EC", "AW"))
    )
    green = "".join(program((900, "GG"), (3, "yy"), (9, "Gr"), (9, "rG"), signal=s) for s in "ABC")
    found = compare(
        build(home, nodes, edges, routes, additional=green),
        controllers="as-shipped",
        seeds=1,
        out=out,
    )
    [result] = (run.result for run in read_manifest(out).runs)
    times_s = {own["corridor"]: own["travel_s"] for own in result["corridors"]}
    assert times_s == pytest.approx({"eastbound": 60, "westbound": 60}, abs=1)
    [row] = found.results
    assert row["co2_kg"] / row["fuel_kg"] == pytest.approx(3.1, abs=0.1)  # as petrol burns
    assert row["people_delay_h"] == pytest.approx(row["mean_delay_s"] * 15 / 3600, abs=0.001)


def test_no_difference_is_minus_zero():
    assert f"{Interval(-0.2, 2.0):+.0f}" == "+0 ± 2"
