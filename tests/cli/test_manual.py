"""The manual's commands work, and the help agrees with it."""

import re
import shutil
from pathlib import Path

import pytest
from support.scenarios import ROOT, cli, fill_in, table

DOCS = ROOT / "docs"


def is_along_the_main_road(row):
    return row["approach"].startswith("Haupt") and row["turn"] == "through"


def test_the_walk_through():
    shutil.copyfile(ROOT / "tests" / "data" / "town.osm", "map.osm")
    text = (DOCS / "walkthrough.md").read_text(encoding="utf-8")
    printed = {}
    for command in re.findall("^    sumo-lookahead (.*)", text, re.MULTILINE):
        done = cli(*command.split())
        assert done.returncode == 0, done.stderr
        if command.startswith("count-sheet"):
            fill_in(Path("counts.csv"), lambda row: 400 if is_along_the_main_road(row) else 45)
        printed[command.split()[0]] = done.stdout
    assert all(Path(name).exists() for name in re.findall(r"`(\w+/report.html)`", text))
    fit = table(Path("counted/fit.csv"))
    assert len(fit) == 24 and max(float(row["geh"]) for row in fit) < 5
    _, _, _, actuated, shipped, *_, verdict, report = printed["compare"].splitlines()
    assert re.search(r"SUMO's best actuated logic.*: \d+ % less delay \(95 % interval", actuated)
    assert "the signals as they are" in shipped and verdict.startswith(f"counted: {actuated}")
    assert report.startswith("Report: versus")
    loops = table(Path("loops.csv"))
    own = [
        r
        for r in loops
        if (r["signal"], r["approach"], r["lane_from_kerb"]) == ("1", "Hauptstraße eastbound", "1")
    ]
    assert [float(row["distance_m"]) for row in own if row["role"] != "exit"] == [4, 30, 75, 150]
    # The signal is the map's node at 50° north and 9° east, where a degree east is 71.7 km.
    assert float(own[3]["latitude"]) == pytest.approx(50, abs=1e-4)
    assert (9 - float(own[3]["longitude"])) * 71_700 == pytest.approx(156, abs=4)


@pytest.mark.parametrize(
    "command",
    [
        "run",
        "compare",
        "report",
        "inspect",
        "detectors",
        "import-osm",
        "solve",
        "count-sheet",
        "import-counts",
    ],
)
def test_every_option_in_the_help_is_in_the_manual(command):
    manual = " ".join(path.read_text(encoding="utf-8") for path in DOCS.glob("*.md"))
    options = set(re.findall(r"--[a-z][a-z-]+[a-z]\b(?!-)", cli(command, "-h").stdout))
    assert len(options) > 1 and {o for o in options if o not in manual} <= {"--help"}
