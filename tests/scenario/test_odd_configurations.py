"""However a scenario is spelt, it gives the same result."""

import gzip
import shutil
from pathlib import PureWindowsPath

import pytest
from sumo_lookahead._model.names import scenario_name
from sumo_lookahead._paths import cache_folder
from sumo_lookahead._scenario.files.bundle import pack
from support.scenarios import (
    assert_all_served,
    cli,
    control,
    crossroads,
    model,
    plain_sumo,
    slow_amber,
    spells,
    states,
    summary_in,
    trips,
)


@pytest.fixture
def plain(home):
    return crossroads(home)


@pytest.fixture
def reference(plain, tmp_path):
    control(plain, tmp_path / "reference")
    return trips(tmp_path / "reference")


def rewrite(path, options, encoding="utf-8", declared="UTF-8"):
    text = f'<?xml version="1.0" encoding="{declared}"?><configuration>{options}</configuration>'
    path.write_bytes(text.encode(encoding))


FILES = '<net-file value="net.xml"/><route-files value="routes.xml"/>'


def test_gzip_and_synonyms(plain, reference, home, out):
    for name in ("net.xml", "routes.xml"):
        (home / name).write_bytes(gzip.compress((home / name).read_bytes()))
    (home / "net.xml").rename(home / "net.xml.gz")
    rewrite(plain, '<input><n v="net.xml.gz"/></input><routes value="routes.xml"/>')
    control(plain, out)
    assert trips(out) == reference


@pytest.mark.parametrize(
    ("encoding", "declared"),
    [
        ("utf-8-sig", "UTF-8"),
        ("utf-16", "UTF-16"),
        ("latin-1", "ISO-8859-1"),
        ("cp1252", "windows-1252"),
    ],
)
def test_encodings_and_letters_beyond_ascii_in_ids(plain, reference, home, out, encoding, declared):
    rewrite(plain, f"<!-- Köln -->{FILES}", encoding, declared)
    for name in ("net.xml", "routes.xml"):
        text = (home / name).read_text().replace("UTF-8", declared).replace("WC", "Straße")
        text = text if "<?xml" in text else f'<?xml version="1.0" encoding="{declared}"?>{text}'
        text = text.replace('tl="C"', 'tl="Ampel Süd"').replace(
            '<tlLogic id="C"', '<tlLogic id="Ampel Süd"'
        )
        (home / name).write_bytes(text.encode(encoding))
    assert control(plain, out)["signals"]["controlled"] == ["Ampel Süd"]
    assert [t["timeLoss"] for t in trips(out)] == [t["timeLoss"] for t in reference]


def test_awkward_paths_from_another_folder(reference, home, tmp_path, backend, monkeypatch):
    shutil.copytree(home, tmp_path / "Köln & 東京 100%")
    (tmp_path / "elsewhere").mkdir()
    monkeypatch.chdir(tmp_path / "elsewhere")
    out = tmp_path / "a run, ü; 5%"
    control("../Köln & 東京 100%/test.sumocfg", out, backend=backend)
    assert [t["timeLoss"] for t in trips(out)] == [t["timeLoss"] for t in reference]


def test_its_own_outputs_prefix_and_random(plain, reference, home, out):
    (home / "logs").mkdir()
    own = '<output-prefix value="logs/x_"/><tripinfo-output value="t.xml"/><summary value="s.xml"/>'
    rewrite(plain, f'{FILES}{own}<random value="true"/><human-readable-time value="true"/>')
    control(plain, out)
    assert trips(out) == reference
    own_copy = (home / "logs/x_t.xml").read_text()
    assert own_copy.count("<tripinfo ") == len(reference) and 'depart="00:00:' in own_copy
    assert (home / "logs/x_s.xml").stat().st_size > 0


def test_times_as_hours_minutes_and_seconds(plain, out):
    rewrite(plain, f'{FILES}<begin value="0:01:00"/><end value="0:03:00"/>')
    control(plain, out)
    settings = summary_in(out)["settings"]
    assert (settings["begin_s"], settings["end_s"]) == (60, 180)


def test_additional_files_that_include_others(plain, reference, home, out):
    (home / "inner.xml").write_text('<additional><vType id="unused"/></additional>')
    (home / "outer.xml").write_text('<additional><include href="inner.xml"/></additional>')
    control(plain, out, "-a", "scenario/outer.xml")
    assert trips(out) == reference


@pytest.mark.parametrize("step", ["0.05", "0.3", "0.5"])
def test_it_plans_once_a_second_whatever_the_step(plain, out, step):
    summary = control(plain, out, "--step-length", step)
    assert_all_served(summary)
    assert 0.3 < summary["solver"]["decisions"] / summary["settings"]["end_s"] <= 1
    assert len(states(out)) > 20


def test_sublanes(home, out):
    path = crossroads(home, edge='numLanes="2"')
    assert_all_served(control(path, out, "--lateral-resolution", "0.8"))


SPELLINGS = {
    "blanks": "a.xml , b.xml",
    "line breaks": "&#10;\ta.xml,&#10;\tb.xml&#10;",
    "escapes": "%61.xml,sub%20folder/b.xml",
    "variables": "${SCENARIO}/a.xml,${NOTHING}b.xml",
    "home": "~/scenario/a.xml,b.xml",
}


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_every_spelling_of_a_file_list(plain, home, out, spelling, monkeypatch):
    monkeypatch.setenv("SCENARIO", str(home))
    monkeypatch.setenv("SEED", "7")
    monkeypatch.setenv("XDG_CACHE_HOME", str(cache_folder().parent))
    monkeypatch.setenv("HOME", str(home.parent))
    (home / "sub folder").mkdir()
    (home / "a.xml").write_text(f"<additional>{slow_amber(4, 'a')}</additional>")
    for folder in (home, home / "sub folder"):
        (folder / "b.xml").write_text(f"<additional>{slow_amber(6, 'b')}</additional>")
    own = f'<additional-files value="{SPELLINGS[spelling]}"/><seed value="${{SEED}}"/>'
    rewrite(plain, FILES + own)
    plain_sumo(plain, "--end", "1")
    assert control(plain, out, end=100)["settings"]["seed"] == 7
    assert set(spells(states(out), 1, "y")) == {6}
    assert pack("x", model(plain).configuration).inputs["additional-files"][1]


def test_a_comma_in_the_folders_name(reference, home, out, tmp_path, backend):
    folder = home.rename(tmp_path / "north, east")
    control(folder / "test.sumocfg", out, backend=backend)
    assert trips(out) == reference


@pytest.mark.parametrize("encoding", ["gbk", "shift_jis", "big5"])
def test_encodings_with_several_bytes_to_a_letter(plain, home, out, encoding):
    text = (home / "net.xml").read_text().replace("UTF-8", encoding)
    text = text.replace('tl="C"', 'tl="中山"').replace('<tlLogic id="C"', '<tlLogic id="中山"')
    (home / "net.xml").write_bytes(text.encode(encoding))
    assert control(plain, out, end=60)["signals"]["controlled"] == ["中山"]


def test_includes_inside_elements_and_relative_to_their_own_file(plain, home, out):
    (home / "sub").mkdir()
    (home / "sub/closed.xml").write_text('<interval begin="0" end="1"/>')
    (home / "sub/program.xml").write_text(slow_amber(6, "nested"))
    inner = '<rerouter id="r" edges="WC"><include href="closed.xml"/></rerouter>'
    inner += '<include href="program.xml"/>'
    (home / "sub/inner.xml").write_text(f"<additional>{inner}</additional>")
    (home / "outer.xml").write_text('<additional><include href="sub/inner.xml"/></additional>')
    rewrite(plain, f'{FILES}<additional-files value="outer.xml"/>')
    assert model(plain).junctions[0].program == "nested"
    done = cli("compare", plain, "--controllers", "fixed", "--seeds", 1, "--end", 60, "--out", out)
    assert done.returncode == 0


def test_a_signal_id_that_sumo_writes_unescaped(plain, home, out):
    text = (home / "net.xml").read_text().replace('tl="C"', 'tl="A&amp;B"')
    (home / "net.xml").write_text(text.replace('<tlLogic id="C"', '<tlLogic id="A&amp;B"'))
    control(plain, out, end=60)
    assert states(out, "A&B")


@pytest.mark.parametrize("path", ["a/town/run.sumocfg", r"C:\town\osm.sumocfg", "a/town.net.xml"])
def test_a_file_whose_name_says_nothing_is_called_after_its_folder(path):
    assert scenario_name(PureWindowsPath(path)) == "town"
