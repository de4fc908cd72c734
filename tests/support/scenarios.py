"""Small scenarios built with the real netconvert, and ways to run and judge them."""

import csv
import json
import shutil
import signal
import subprocess
import sys
import xml.etree.ElementTree as ET
from dataclasses import replace
from itertools import groupby, pairwise
from pathlib import Path

from sumo_lookahead._control.arbiter import RULES
from sumo_lookahead._control.tuning import Tuning
from sumo_lookahead._measure.safety.audit import audit, read_signal_log
from sumo_lookahead._options.reading import read_options
from sumo_lookahead._runtime.installation import install
from sumo_lookahead._runtime.loop_control import LoopControl
from sumo_lookahead._runtime.run import Detail, make_run
from sumo_lookahead._runtime.summary import write_summary
from sumo_lookahead._scenario.bundled import bundled_scenario
from sumo_lookahead._scenario.files.tools import run_tool, sumo_home
from sumo_lookahead._scenario.locate import locate
from sumo_lookahead._scenario.reader import read_scenario
from sumo_lookahead._sumo.session import simulate

ROOT = Path(__file__).parents[2]
GAME = sumo_home() / "tools" / "game"
PROGRAM = [sys.executable, "-m", "sumo_lookahead"]
ARMS = {"N": (0, 200), "E": (200, 0), "S": (0, -200), "W": (-200, 0)}


def flow(start, end, per_hour, attributes="", until=300):
    return (
        f'<flow id="{start}{end}{len(attributes)}" from="{start}C" to="C{end}" end="{until}" '
        f'period="exp({per_hour / 3600})" departLane="best" {attributes}/>'
    )


PAVEMENTS = ("--sidewalks.guess", "--crossings.guess")
EVERY_TURN = "".join(flow(a, b, 90) for a in ARMS for b in ARMS if a != b)


def build(folder, nodes, edges, routes, *netconvert, additional="", options="", connections=""):
    """Writes a scenario that has no end: it runs until everybody has arrived."""
    folder.mkdir(exist_ok=True, parents=True)
    inputs = {"n": nodes, "e": edges, "x": connections}
    arguments = ["--no-turnarounds", "-o", "net.xml", *netconvert]
    for option, content in inputs.items():
        (folder / f"{option}.xml").write_text(f"<plain>{content}</plain>", encoding="utf-8")
        arguments += [f"-{option}", f"{option}.xml"]
    run_tool("netconvert", [*arguments, "-X", "never"], about=folder, folder=folder)
    (folder / "routes.xml").write_text(f"<routes>{routes}</routes>", encoding="utf-8")
    if additional:
        (folder / "add.xml").write_text(f"<additional>{additional}</additional>", encoding="utf-8")
        options += '<additional-files value="add.xml"/>'
    files = '<net-file value="net.xml"/><route-files value="routes.xml"/>'
    path = folder / "test.sumocfg"
    path.write_text(f"<configuration>{files}{options}</configuration>", encoding="utf-8")
    return path


def crossroads(folder, *netconvert, routes=EVERY_TURN, node="", edge="", **more):
    """Four arms of 200 m around the signal C. With one lane each, N has links 0-2, E 3-5, ..."""
    node = node or 'type="traffic_light"'
    nodes = f'<node id="C" x="0" y="0" {node}/>'
    nodes += "".join(f'<node id="{arm}" x="{x}" y="{y}"/>' for arm, (x, y) in ARMS.items())
    edges = "".join(
        f'<edge id="{a}{b}" from="{a}" to="{b}" {edge}/>'
        for arm in ARMS
        for a, b in ((arm, "C"), ("C", arm))
    )
    return build(folder, nodes, edges, routes, *netconvert, **more)


def with_a_stub(folder, routes=""):
    """Two one-way roads cross. That from the north ends in a lane of 20 cm, `stub_0`."""
    nodes = '<node id="C" x="0" y="0" type="traffic_light"/><node id="M" x="0" y="12"/>'
    nodes += "".join(f'<node id="{arm}" x="{x}" y="{y}"/>' for arm, (x, y) in ARMS.items())
    edges = '<edge id="NC" from="N" to="M"/><edge id="stub" from="M" to="C" length="0.2"/>'
    edges += "".join(f'<edge id="{a}{b}" from="{a}" to="{b}"/>' for a, b in ("CS", "WC", "CE"))
    return build(folder, nodes, edges, routes)


def turning_lanes(turn=""):
    """Connections that keep the inner of two lanes for left turns, with these attributes."""
    return "".join(
        f'<connection from="{arm}C" to="C{end}" fromLane="{lane}" toLane="{lane}" {turn * lane}/>'
        for arm, left, ahead, right in ("NESW", "ESWN", "SWNE", "WNES")
        for end, lane in ((right, 0), (ahead, 0), (left, 1))
    )


def with_two_rings(home, routes):
    """netconvert gives a left turn a phase only if it has a lane of its own."""
    options = ("--tls.default-type", "NEMA", "--default.lanenumber", "2")
    return crossroads(home, *options, routes=routes, connections=turning_lanes())


def program(*phases, name="own", signal="C", kind="static"):
    """Each phase is a duration, a state and, if need be, more attributes."""
    body = "".join(
        f'<phase duration="{d}" state="{s}" {" ".join(more)}/>' for d, s, *more in phases
    )
    return f'<tlLogic id="{signal}" programID="{name}" type="{kind}">{body}</tlLogic>'


NS, EW = "GGgrrrGGgrrr", "rrrGGgrrrGGg"
NS_AMBER, EW_AMBER, ALL_RED = "yyyrrryyyrrr", "rrryyyrrryyy", "r" * 12


def slow_amber(seconds, name):
    return program((30, NS), (seconds, NS_AMBER), (30, EW), (seconds, EW_AMBER), name=name)


def copy_of(name, folder):
    shutil.copytree(bundled_scenario(name).parent, folder)
    return folder / f"{name}.sumocfg"


def model(path, *sumo_options):
    return read_scenario(locate(str(path), (), sumo_options))


def control(path, out, *sumo_options, config=None, rules=RULES, **given):
    """Runs a scenario in this process, insists that it was safe, and returns the summary."""
    options = read_options(config, given)
    installation = install(model(path, *sumo_options), options.settings)
    installation = replace(installation, tuning=Tuning(rules=frozenset(rules)))
    out.mkdir(parents=True)
    detail = Detail.TABLES if options.report else Detail.TOTALS
    summary = write_summary(make_run(LoopControl(installation), options.launch, out, detail), out)
    assert audit(installation.scenario, read_signal_log(out / "signals.xml")) == []
    return summary


def simulate_with_loops(installation, launch, folder, new_stepper):
    """With a stepper of one's own, which is made from the connection and the installation."""
    files, configuration = [installation.write_loops(folder)], installation.scenario.configuration
    return simulate(configuration, launch, files, folder, lambda s: new_stepper(s, installation))


def compile_kernels():
    install(model("cross"), read_options(None, {}).settings).rehearse()


def assert_all_served(summary):
    assert summary["arrived"] == summary["vehicles"] > 0
    assert summary["teleports"] == summary["collisions"] == 0
    assert summary["solver"]["decisions"] > 0


def cli(*words, cwd=None, env=None):
    done = subprocess.run(
        [*PROGRAM, *map(str, words)], cwd=cwd, env=env, capture_output=True, encoding="utf-8"
    )
    assert "Traceback" not in done.stderr, done.stderr
    return done


def started(*words):
    """The program in the background. It heeds the signals that a shell or nohup may ignore."""

    def heed():
        for number in (signal.SIGINT, signal.SIGHUP):
            signal.signal(number, signal.SIG_DFL)

    return subprocess.Popen([*PROGRAM, *words], stderr=subprocess.PIPE, text=True, preexec_fn=heed)


def summary_in(folder):
    return json.loads((folder / "summary.json").read_text(encoding="utf-8"))


def states(folder, signal="C"):
    return [(s.time_s, s.state) for s in read_signal_log(folder / "signals.xml")[signal]]


def spells(timeline, link, letters):
    """How long each complete spell lasted in which a link showed one of some letters."""
    runs = groupby(timeline, lambda shown: shown[1][link] in letters)
    starts = [(is_shown, next(run)[0]) for is_shown, run in runs]
    return [round(end - start, 3) for (is_shown, start), (_, end) in pairwise(starts) if is_shown]


def table(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def fill_in(sheet, count_of):
    rows = [row | {"count": count_of(row)} for row in table(sheet)]
    with sheet.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, rows[0])
        writer.writeheader()
        writer.writerows(rows)


def trips(folder):
    return [trip.attrib for trip in ET.parse(folder / "tripinfo.xml").getroot().iter("tripinfo")]


def plain_sumo(path, *options, cwd=None):
    run_tool("sumo", ["-c", path, *options], about=path, folder=cwd)
