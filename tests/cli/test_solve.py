import json
import os
import re
from pathlib import Path

import pytest
from sumo_lookahead import InputError, read_problem, solve
from support.scenarios import ROOT, cli

LEAST = {
    "queues": {"A": [{"arrival": 0}, {"arrival": 3, "weight": 20}], "B": [{"arrival": 1}]},
    "stages": [["A"], ["B"]],
    "headway": 2,
    "intergreen": 4,
    "min_green": 0,
}


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "problem.json"
    path.write_text(json.dumps(LEAST))
    return path


def test_the_examples_in_the_docs(file):
    page = (ROOT / "docs" / "solver.md").read_text(encoding="utf-8")
    least, code, coupled = re.findall(r"```\w+\n(.*?)```", page, re.DOTALL)
    exec(code, {})
    assert json.loads(least) == LEAST
    Path("coupled.json").write_text(coupled)
    assert json.loads(cli("solve", "coupled.json", "--json").stdout)["cost"] == 17


def test_json_output(file):
    result = json.loads(cli("solve", file, "--json").stdout)
    assert (result["cost"], result["optimal"], result["lower_bound"]) == (8, True, 8)
    assert [green["queues"] for green in result["plan"]] == [["A"], ["B"]]
    assert set(result["pruned"]) == {"bound", "shared", "crossing", "skew"}


def test_names_stay_text_in_the_table_and_the_plot(file, tmp_path):
    file.write_text(json.dumps(LEAST).replace('"A"', r'"[/b] $\\x$"'))
    done = cli("solve", file, "--plot", "plan.svg")
    assert r"[/b] $\x$" in done.stdout and "Cost 8: optimal" in done.stdout
    assert "Path through the grid" in (tmp_path / "plan.svg").read_text()


def test_a_bad_file_ends_with_status_2(file):
    file.write_text("{")
    done = cli("solve", file)
    assert done.returncode == 2 and "not valid JSON" in done.stderr


@pytest.mark.filterwarnings("ignore:.*Windows-1252")
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_any_ordinary_encoding(file, encoding):
    file.write_bytes(json.dumps(LEAST, indent=1).replace('"A"', '"Süd"').encode(encoding))
    assert solve(read_problem(file)).departures_s["Süd"] == (0, 3)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"headwy": 2}, "unknown key 'headwy'; the nearest is 'headway'"),
        ({"headway": "2"}, "headway must be a number"),
        ({"headway": {"A": 2}}, r"headway\.B must be a number"),
        ({"intergreen": -1}, "intergreen must be a number from 0"),
        ({"intergreen": [[0, 4], [4]]}, r"intergreen\[1\] must be a list"),
        ({"min_green": [1, float("nan")]}, r"min_green\[1\]"),
        ({"stages": [["A"]]}, "none gives green to the queue 'B'"),
        ({"stages": [["A"], ["B", "Z"]]}, r"stages\[1\]: unknown queue 'Z'"),
        ({"stages": ["A", "B"]}, r"stages\[0\] must be a list"),
        ({"queues": []}, "queues must be an object"),
        ({"queues": {"A": [{}], "B": []}}, r"queues\.A\[0\], the key 'arrival' is missing"),
        ({"queues": {"A": [{"arrival": True}], "B": []}}, r"queues\.A\[0\]\.arrival"),
        ({"queues": {"A": [{"arrival": 0}] * 2001, "B": []}}, "the limit is 2000"),
        ({"queues": {"A": [{"arrival": 0}] * 200_000}}, "larger than the limit"),
        ({"format": 2}, "format is 2"),
    ],
)
def test_a_fault_is_named_by_its_key(file, change, message):
    file.write_text(json.dumps(LEAST | change))
    with pytest.raises(InputError, match=message):
        read_problem(file)


def test_an_accent_spelt_in_two_ways_on_an_ascii_terminal(file):
    text = json.dumps(LEAST).replace('"A"', '"Süd"', 1).replace('"A"', '"Su\u0308d"')
    file.write_text(text, encoding="utf-8")
    done = cli("solve", file, env={**os.environ, "PYTHONIOENCODING": "ascii"})
    assert done.returncode == 0 and "Cost 8" in done.stdout


def test_a_repeated_key_does_not_silently_lose_a_queue(file):
    file.write_text(json.dumps(LEAST).replace('"B": [', '"A": ['))
    with pytest.raises(InputError, match="'A' stands twice"):
        read_problem(file)
