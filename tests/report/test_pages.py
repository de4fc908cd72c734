"""The pages, in a real browser and with real clicks."""

import csv
import re
import shutil
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright
from sumo_lookahead._report import page as report
from support.scenarios import ROOT, cli, control, copy_of, crossroads, table

pytestmark = pytest.mark.skipif(not shutil.which("chromium"), reason="needs a browser")
NASTY = "=北京<img src=x onerror=alert(1)></script>"


@pytest.fixture
def visit():
    """Opens a page, which must ask for nothing else and raise no error."""
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page, faults = browser.new_page(viewport={"width": 1300, "height": 900}), []
        page.on("pageerror", faults.append)
        page.on("dialog", faults.append)
        page.on("request", lambda r: r.url.startswith(("file", "blob", "data")) or faults.append(r))

        def go(folder):
            page.goto((folder / "report.html").as_uri())
            expect(page.locator(".name").first).to_contain_text("ignal", timeout=30_000)
            return page

        yield go
        assert faults == []
        browser.close()


def click_on(page, point):
    """Plotly takes clicks on a layer above its points."""
    point.scroll_into_view_if_needed()
    box = point.bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    page.locator(".hovertext").first.wait_for()
    page.mouse.down()
    page.mouse.up()


def saved(page, section):
    with page.expect_download() as download:
        page.locator(f"{section} h3 button").first.click()
    return download.value.path().read_text(encoding="utf-8-sig")


def test_a_run_keeps_names_as_text_and_says_why_it_switched(home, out, visit):
    escaped = NASTY.replace("<", "&lt;")
    path = crossroads(home, edge=f'name="{escaped}"')
    assert cli("run", path, "--report", "--end", 200, "--out", out).returncode == 0
    assert table(out / "movements.csv")[0]["approach"] == f"'{NASTY} eastbound"
    page = visit(out)
    expect(page.locator("h1 + .verdict")).to_contain_text(f"at {NASTY}")
    expect(page.locator(".timeline .ytick").last).to_contain_text(f"{NASTY} westbound, lane 1")
    click_on(page, page.locator(".timeline .point").nth(2))
    expect(page.locator(".why")).to_contain_text(
        re.compile(r"because of the \S+\nBelieved to be queued")
    )
    page.fill(".from", "150")
    page.fill(".to", "9999")
    page.keyboard.press("Tab")
    assert page.evaluate("document.querySelector('.timeline .plot').layout.xaxis.range") == [
        150,
        200,
    ]
    assert f'"\'{NASTY} eastbound","left"' in saved(page, ".tables")
    assert saved(page, ".purdue").startswith("<svg")
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_a_click_on_the_map_opens_that_signal(home, out, visit):
    words = ["--controllers", "lookahead,fixed", "--seeds", "1-2", "--end", 300, "--out", out]
    assert cli("compare", copy_of("pair", home), *words).returncode == 0
    before = (out / "report.html").read_bytes()
    assert cli("report", out).returncode == 0 and (out / "report.html").read_bytes() == before
    page = visit(out)
    expect(page.locator(".map .textpoint")).to_have_count(2)
    first, other = map(str.strip, page.locator(".map .textpoint").all_text_contents())
    expect(page.locator(".name")).to_have_text(f"Signal {first}")
    click_on(page, page.locator(".map .point").nth(1))
    expect(page.locator(".name")).to_have_text(f"Signal {other}")
    expect(page.locator(".tables")).to_contain_text("Movements: fixed")
    expect(page.locator(".timeline")).to_contain_text("why it switched")
    page.select_option(".controller", "fixed")
    expect(page.locator(".timeline .plot")).not_to_contain_text("why it switched")
    expect(page.locator(".chart").last).to_contain_text("travelling")
    expect(page.locator("body")).to_contain_text("Queue length error")


def test_with_several_controllers_each_sentence_names_its_own(home, out, visit):
    code = "class Flip:\n  def __init__(self, signal): pass\n"
    Path("mine.py").write_text(
        f"{code}  def choose(self, view): return int(view.time_s // 70) % 2\n"
    )
    names = "mine.py:Flip,lookahead,actuated"
    words = ["--controllers", names, "--seeds", "1-3", "--end", 300, "--out", out]
    assert cli("compare", "cross", *words).returncode == 0
    page = visit(out)
    expect(page.locator(".verdict")).to_contain_text(
        "mine.py:Flip is worse than actuated in: Delay"
    )
    expect(page.locator(".verdict")).to_contain_text("Under mine.py:Flip, ")
    cells = [cell for row in csv.reader(saved(page, ".tables").splitlines()) for cell in row]
    assert any(cell.startswith("'+") for cell in cells)
    assert not any(cell.startswith(("+", "-")) for cell in cells)


def test_a_large_page_is_thinned_and_says_so(out, visit, monkeypatch):
    control("pair", out, report=True, end=600)
    monkeypatch.setattr(report, "DETAIL_BYTES", 6000)
    thin = report.write_report(out).stat().st_size
    expect(visit(out).locator(".thinned")).to_contain_text("diagrams end at")
    assert report.write_report(out, ["A"]).stat().st_size > thin + 3000


@pytest.mark.parametrize("kind", ["run", "comparison"])
def test_a_folder_of_the_first_release(kind, tmp_path, visit):
    folder = shutil.copytree(ROOT / "tests" / "data" / "release-0.1" / kind, tmp_path / kind)
    assert cli("report", folder).returncode == 0
    page = visit(folder)
    expect(page.locator(".verdict")).to_contain_text("3.8 s" if kind == "run" else "3.5 s")
    expect(page.locator(".timeline .ytick").first).to_contain_text("links 0")


@pytest.mark.parametrize("kind", ["run", "comparison"])
def test_a_folder_of_the_second_release(kind, tmp_path, visit):
    folder = shutil.copytree(ROOT / "tests" / "data" / "release-a85f0d2" / kind, tmp_path / kind)
    assert cli("report", folder).returncode == 0
    page = visit(folder)
    expect(page.locator(".verdict")).to_contain_text("vehicles lost" if kind == "run" else "7.9 s")
    expect(page.locator(".tables")).to_contain_text("The whole signal")
    expect(page.locator(".timeline")).to_contain_text("why it switched")
    expect(page.locator(".purdue .point").first).to_be_attached()


def test_a_folder_of_something_else(tmp_path):
    done = cli("report", tmp_path)
    assert done.returncode == 2 and "holds no run" in done.stderr
