"""Layouts, and loops that users bring."""

import gzip
import xml.etree.ElementTree as ET

import pytest
from sumo_lookahead import InputError
from sumo_lookahead._model.network import Connection, Lane, Loop, Network, Use
from sumo_lookahead._options.reading import read_options
from sumo_lookahead._runtime.installation import install
from sumo_lookahead._sensing.layout.hops import LoopMap
from support.scenarios import assert_all_served, cli, control, crossroads, model, trips


def loops_of(path, detectors):
    return install(model(path), read_options(None, {"detectors": detectors}).settings).loops


def loop_file(path, *loops, tag="inductionLoop"):
    body = "".join(
        f'<{tag} id="{lane}-{n}" lane="{lane}" pos="{pos}" file="NUL" {" ".join(more)}/>'
        for n, (lane, pos, *more) in enumerate(loops)
    )
    path.write_text(f"<additional>{body}</additional>", encoding="utf-8")
    return str(path)


@pytest.mark.parametrize(("name", "rows"), [("minimal", 2), ("standard", 5), ("Redundant", 9)])
def test_a_named_layout_has_its_rows_on_every_arm(home, name, rows):
    assert len(loops_of(crossroads(home), name)) == 4 * rows


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_layout_file_sets_the_distances(home, encoding):
    path, layout = crossroads(home), home / "mine.toml"
    layout.write_text("# für uns\r\nrows_m = [100, 40.0]\r\n", encoding=encoding)
    line_m = model(path).network.lanes["WC_0"].length_m
    own = [line_m - loop.position_m for loop in loops_of(path, str(layout)) if loop.lane == "WC_0"]
    assert sorted(own) == pytest.approx([4, 40, 100])


def test_of_two_close_rows_that_at_the_start_of_the_road_is_kept(home):
    """On 90 m of road, the row for 75 m would lie only 8 m behind it."""
    loops = loops_of(crossroads(home, edge='length="90"'), "standard")
    assert sorted(loop.position_m for loop in loops if loop.lane == "WC_0") == [7, 60, 86]


def test_written_loops_can_be_given_back_even_if_the_scenario_loads_them(home, tmp_path):
    path, file = crossroads(home, edge='numLanes="2"'), tmp_path / "my loops.add.xml"
    assert cli("detectors", path, "--detectors", "minimal", "--out", file).returncode == 0
    assert len(ET.parse(file).findall("inductionLoop")) == 16
    control(path, tmp_path / "named", detectors="minimal")
    control(path, tmp_path / "given", "-a", str(file), detectors=str(file))
    assert trips(tmp_path / "given") == trips(tmp_path / "named")


def test_an_edited_file_is_not_written_over(home):
    (file := crossroads(home).with_name("loops.xml")).write_text("mine")
    assert cli("detectors", "cross", "--out", file).returncode == 2
    assert file.read_text() == "mine"


def test_older_packed_and_backward_spellings_mean_the_same(home):
    path = crossroads(home)
    length_m = model(path).network.lanes["WC_0"].length_m
    plain = loops_of(path, loop_file(home / "a.xml", ("WC_0", length_m - 50)))
    loop_file(home / "b.xml", ("WC_0", -50, 'freq="60"'), tag="e1Detector")
    (home / "b.gz").write_bytes(gzip.compress((home / "b.xml").read_bytes()))
    assert loops_of(path, str(home / "b.gz")) == plain


def test_loops_upstream_suffice_and_an_arm_without_any_gets_a_timer(home, out):
    path = crossroads(home)
    beyond = ("CS_0", 20), ("CS_0", 120)  # the second tells nothing more
    file = loop_file(home / "city.xml", ("WC_0", 120), ("EC_0", 120), ("NC_0", -4), *beyond)
    summary = control(path, out, detectors=file)
    assert_all_served(summary)
    assert summary["on_timer"] == {"C": ["SC_0"]}
    assert any("SC_0" in note for note in summary["notes"])
    assert summary["unused_loops"] == 1
    assert summary["mean_delay_s"] < 40


def test_a_signal_without_loops_keeps_its_program(tmp_path, out):
    summary = control("pair", out, end=300, detectors=loop_file(tmp_path / "a.xml", ("BN-B_0", -4)))
    assert summary["signals"]["controlled"] == ["B"]
    assert "no loop" in summary["signals"]["left_alone"]["A"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('<a><e1Detector id="x" lane="WC_7" pos="1"/></a>', "'x' is on an unknown lane 'WC_7'"),
        ('<a><e1Detector id="x" lane="WC_0" pos="900"/></a>', "'x'.* does not fit"),
        ('<a><e1Detector id="x" lane="WC_0" pos="nan"/></a>', "'x' needs a pos"),
        ('<a><e1Detector id="x" pos="1"/></a>', "'lane' is needed"),
        ("<a/>", "has no inductionLoop"),
        ("rows = [30]", "unknown key 'rows'"),
        ("rows_m = [30]\ninside = 'yes'", "inside must be true or false"),
        ("rows_m = [30]\nexits = 1", "exits must be true or false"),
        ("rows_m = [3000]", "from 16 to 400"),
        ("format = 2\nrows_m = [30]", "format 2"),
    ],
)
def test_a_bad_file_is_named(home, content, message):
    path = crossroads(home)
    (home / "bad").write_text(content)
    with pytest.raises(InputError, match=message):
        loops_of(path, str(home / "bad"))


def test_a_misspelt_layout_gets_the_nearest_name():
    with pytest.raises(InputError, match="redundant"):
        read_options(None, {"detectors": "redundent"})


@pytest.mark.parametrize(("gives_way", "lost_s"), [(False, 0.0), (True, 2.29)])
def test_a_way_between_two_loops_takes_longer_where_drivers_must_give_way(gives_way, lost_s):
    """From 13.89 to 4.5 m/s loses 0.71 s at 4.5 m/s², and back again 1.59 s at 2 m/s²."""
    lanes = {f"{edge}_0": Lane(f"{edge}_0", edge, 0, Use.ROAD, 100, 13.89) for edge in "AB"}
    way = Connection("A_0", "B_0", "s", 13.89, 1.0, gives_way=gives_way)
    loops = [Loop(name, name, 50, 3) for name in lanes]
    [hop] = LoopMap(Network(lanes, (way,)), loops, ()).hops_from(0, keeps_lane=False)
    assert hop.travel_s == pytest.approx(100 / 13.89 + 1 + lost_s, abs=0.01)
