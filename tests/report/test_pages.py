"""The pages, in a real browser and with real clicks."""

import csv
import io
import re
import shutil
from pathlib import Path
from unicodedata import normalize

import pytest
from playwright.sync_api import expect, sync_playwright
from pypdf import PdfReader
from sumo_lookahead._report import page as report
from support.scenarios import ROOT, cli, control, copy_of, crossroads, table

pytestmark = pytest.mark.skipif(not shutil.which("chromium"), reason="needs a browser")
NASTY = "=北京<img src=x onerror=alert(1)></script>"


@pytest.fixture
def visit():
    """Opens a page, which must ask for nothing else and raise no error."""
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page, faults = browser.new_page(viewport={"width": 1280, "height": 720}), []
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
        page.locator(f"{section} h3 button:visible").first.click()
    return download.value.path().read_text(encoding="utf-8-sig")


def test_a_run_keeps_names_as_text_and_says_why_it_switched(home, out, visit):
    escaped = NASTY.replace("<", "&lt;")
    path = crossroads(home, edge=f'name="{escaped}"')
    assert cli("run", path, "--report", "--end", 200, "--out", out).returncode == 0
    assert table(out / "movements.csv")[0]["approach"] == f"'{NASTY} eastbound"
    page = visit(out)
    expect(page.locator(".verdict")).to_contain_text(f"at {NASTY}")
    expect(page.locator(".timeline .ytick").last).to_contain_text(f"{NASTY} westbound, lane 1")
    click_on(page, page.locator(".timeline .point").nth(2))
    expect(page.locator(".why")).to_contain_text(
        re.compile(r"because of the .*\nGreen for .*bound \(")
    )
    page.fill(".from", "0:02:30")
    page.fill(".to", "9999")
    page.keyboard.press("Tab")
    expect(page.locator(".timeline .xtick").first).to_have_text("00:02:30")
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
    for direction in ("eastbound", "westbound"):
        expect(page.locator(".chart", has_text=f"travelling {direction}")).to_have_count(2)
    page.reload()
    expect(page.locator(".name")).to_have_text(f"Signal {other}")
    page.go_back()
    expect(page.locator(".name")).to_have_text(f"Signal {first}")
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
    expect(page.locator(".verdict")).to_contain_text("mine.py:Flip loses to the look-ahead")
    expect(page.locator(".verdict a").first).to_contain_text("bound, ")
    cells = [cell for row in csv.reader(saved(page, ".tables").splitlines()) for cell in row]
    assert any(cell.startswith("'+") for cell in cells)
    assert not any(cell.startswith(("+", "-")) for cell in cells)


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    folder = tmp_path_factory.mktemp("study") / "out"
    words = ["--controllers", "lookahead,fixed,actuated", "--seeds", "1-3", "--end", 300]
    assert cli("compare", "arterial", *words, "--against", "fixed", "--out", folder).returncode == 0
    return folder


@pytest.mark.xdist_group("study")
def test_the_answer_is_on_the_first_screen_and_the_detail_can_be_switched(study, visit):
    page = visit(study)
    expect(page.locator(".verdict p").first).to_contain_text("SUMO's best actuated logic")
    expect(page.locator(".table", has_text="Longest wait").first).to_be_in_viewport(ratio=1)
    expect(page.get_by_role("heading", name="What changes against fixed")).to_be_visible()
    page.locator(".against").focus()
    page.keyboard.press("ArrowDown")
    expect(page.locator(".tables")).to_contain_text("Delay by movement against actuated")
    expect(page.get_by_role("heading", name="What changes against fixed")).to_be_hidden()
    page.reload()
    expect(page.locator(".tables")).to_contain_text("Movements: actuated")
    signal = page.locator(".signal").input_value()
    with page.expect_download() as download:
        page.locator(".timeline h3 button").click()
    assert download.value.suggested_filename == f"arterial-{signal.lower()}-lookahead-timeline.svg"
    assert f"arterial, {signal}, lookahead, Timeline" in download.value.path().read_text("utf-8")
    assert not re.search(r"-0(\.0+)? ±|\b1 signals|[rGg]{8}", page.locator("body").inner_text())


@pytest.mark.xdist_group("study")
def test_every_change_is_reached_by_keyboard_with_its_reason_in_view(study, visit):
    page = visit(study)
    page.locator(".to").focus()
    page.keyboard.press("Tab")
    for key, place in (("ArrowDown", 1), ("ArrowDown", 2), ("End", -1)):
        page.keyboard.press(key)
        expect(page.locator(".why")).to_contain_text(
            page.locator(".change option").nth(place).inner_text()
        )
        expect(page.locator(".why")).to_be_in_viewport(ratio=1)


@pytest.mark.xdist_group("study")
def test_it_prints_whole_with_a_summary_on_the_first_page(study, visit):
    page = visit(study)
    expect(page.locator(".chart .legend").first).to_be_visible()
    paper = PdfReader(io.BytesIO(page.pdf(prefer_css_page_size=True))).pages
    first, *rest = (" ".join(own.extract_text().split()) for own in paper)
    assert round(paper[0].mediabox.width) == 595
    assert all(words in first for words in ("% less delay", "Hours lost", "Fuel", "westbound (s)"))
    assert "Distribution of delay" not in first and "Save as" not in "".join(rest)
    [chart] = (own for own in rest if "Distribution of delay" in own)
    assert re.search("lookahead ?fixed ?actuated", normalize("NFKC", chart))  # its legend
    rows = page.locator(".table", has_text="Queue length error").locator("tbody tr").count()
    printed = re.findall(r"bound \d+\.\d \d+\.\d\d ", " ".join(rest).partition("The estimator")[2])
    assert rows == 20 == len(printed)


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
