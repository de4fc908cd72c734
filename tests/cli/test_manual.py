"""The manual's commands work, and the help agrees with it."""

import re
import shutil
from pathlib import Path

import pytest
from support.scenarios import ROOT, cli

DOCS = ROOT / "docs"


def test_the_walk_through():
    shutil.copyfile(ROOT / "tests" / "data" / "town.osm", "map.osm")
    text = (DOCS / "walkthrough.md").read_text(encoding="utf-8")
    for command in re.findall("^    sumo-lookahead (.*)", text, re.MULTILINE):
        done = cli(*command.split())
        assert done.returncode == 0, done.stderr
    assert all(Path(name).exists() for name in re.findall(r"`(\w+/report.html)`", text))
    verdict, report = done.stdout.splitlines()[-2:]
    assert "the best baseline" in verdict and report.startswith("Report: versus")


@pytest.mark.parametrize(
    "command", ["run", "compare", "report", "inspect", "detectors", "import-osm", "solve"]
)
def test_every_option_in_the_help_is_in_the_manual(command):
    manual = " ".join(path.read_text(encoding="utf-8") for path in DOCS.glob("*.md"))
    options = set(re.findall(r"--[a-z][a-z-]+[a-z]\b(?!-)", cli(command, "-h").stdout))
    assert len(options) > 1 and {o for o in options if o not in manual} <= {"--help"}
