"""A scenario's own outputs are those of plain SUMO, and nobody goes uncounted in silence."""

import gzip
import re
import shutil

import libsumo
import pytest
from sumo_lookahead import Controller
from support.scenarios import EVERY_TURN, PAVEMENTS, cli, control, crossroads, plain_sumo, trips

WALKERS = '<personFlow id="p" end="60" period="20"><walk from="WC" to="CE"/></personFlow>'
OUTPUTS = {
    "plain": '<tripinfo-output value="sub/t.xml"/><statistic-output value="s.xml"/>',
    "packed": '<tripinfo-output value="t.xml.gz"/><personinfo-output value="p.xml"/>',
    "prefix": '<output-prefix value="TIME"/><tripinfo value="t.xml"/><summary value="s.xml"/>',
    "tables": '<tripinfo-output value="t.csv"/><summary-output value="s.csv"/>',
    "sample": '<tripinfo-output value="t.xml"/><device.tripinfo.probability value="0.3"/>',
    "states": '<save-state.times value="30"/><human-readable-time value="true"/>',
    "device": '<device.ssm.probability value="1"/><device.ssm.file value="ssm.xml"/>',
}


def scenario(folder, options):
    loop = '<inductionLoop id="own" lane="WC_1" pos="9" file="sub/loop.xml"/>'
    more = {"routes": WALKERS + EVERY_TURN, "additional": loop, "options": options}
    path = crossroads(folder, *PAVEMENTS, **more)
    (folder / "sub").mkdir()
    return path


def left_behind(folder):
    """Each file's name, with how it begins: its root element or its header."""
    found = {}
    for path in filter(lambda path: path.is_file(), folder.rglob("*")):
        content = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
        start = re.sub(rb"(?s)<\?.*?\?>|<!--.*?-->", b"", content).split()[0]
        found[re.sub(r"\d{4}(-\d\d){5}", "TIME", str(path.relative_to(folder)))] = start[:40]
    return found


@pytest.mark.parametrize("kind", OUTPUTS)
def test_a_run_leaves_the_files_that_plain_sumo_does(kind, home, out, tmp_path):
    path = scenario(home, OUTPUTS[kind] + '<end value="200"/>')
    twin = shutil.copytree(home, tmp_path / "twin")
    plain_sumo(twin / path.name)
    summary = control(path, out)
    assert left_behind(home) == left_behind(twin)
    assert summary["pedestrians"]["walks"] == 3 and summary["unlisted"] == 0
    assert summary["vehicles"] == len(trips(out)) > 40


@pytest.mark.parametrize("kind", ["plain", "states", "device"])
def test_so_does_the_plugin(kind, home, tmp_path):
    path = scenario(home, OUTPUTS[kind])
    twin = shutil.copytree(home, tmp_path / "twin")
    plain_sumo(twin / path.name, "--end", "40")
    controller = Controller(["sumo", "-c", path])
    libsumo.start(controller.command)
    libsumo.simulationStep(40.0)
    libsumo.close()
    assert left_behind(home) == left_behind(twin)


def test_the_scenarios_trip_output_lists_only_those_that_it_asks_for(home, out):
    summary = control(scenario(home, OUTPUTS["plain"]), out, end=100)
    listed = (home / "sub/t.xml").read_text().count("<tripinfo ")
    assert listed == summary["arrived"] < summary["vehicles"]


def test_dropped_vehicles_are_counted_and_said(home, out):
    burst = '<flow id="f" from="WC" to="CE" end="10" number="40"/>'
    summary = control(crossroads(home, routes=burst), out, "--max-depart-delay", "5")
    assert summary["dropped"] == 40 - summary["vehicles"] > 0
    assert any("max-depart-delay" in note for note in summary["notes"])


def test_a_comparison_says_beside_its_verdict_that_controllers_dropped_different_vehicles(out):
    words = ["--controllers", "lookahead,fixed", "--seeds", 1, "--end", 400, "--out", out]
    done = cli("compare", "cross", *words, "--", "--scale", 4, "--max-depart-delay", 5)
    [verdict] = (line for line in done.stdout.splitlines() if line.startswith("cross:"))
    assert "not comparable" in verdict and "not comparable" in (out / "report.html").read_text()


def test_baselines_stay_in_charge_after_a_loaded_state(home, out):
    path = crossroads(home, options='<end value="400"/>')
    plain_sumo(path, "--save-state.times", "50", "--save-state.files", str(home / "warm.xml"))
    words = ["--controllers", "as-shipped,actuated", "--seeds", 1, "--out", out]
    done = cli("compare", path, *words, "--", "--load-state", home / "warm.xml", "--begin", 50)
    shipped, actuated = (out / "results.csv").read_text().splitlines()[1:]
    assert "Note" not in done.stdout
    assert float(actuated.split(",")[3]) < 0.8 * float(shipped.split(",")[3])
