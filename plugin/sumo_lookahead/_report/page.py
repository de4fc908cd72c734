"""Writes report.html: one file that needs no network."""

from collections.abc import Collection
from functools import partial
from pathlib import Path
from urllib.parse import quote

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from plotly.offline import get_plotlyjs

from sumo_lookahead._comparison.store import MARKER
from sumo_lookahead._files import write_text
from sumo_lookahead._model import colours
from sumo_lookahead._model.errors import InputError, unknown
from sumo_lookahead._report.blocks import Explorer, Page
from sumo_lookahead._report.comparison_page import comparison_page
from sumo_lookahead._report.packing import DETAIL_BYTES, pack_explorer, packed
from sumo_lookahead._report.run_page import run_page
from sumo_lookahead._runtime.summary import SUMMARY

REPORT, PAGE_FORMAT = "report.html", 1


def write_report(folder: Path, in_full: Collection[str] = (), against: str | None = None) -> Path:
    """From the folder of a run or a comparison. The signals `in_full` are never thinned."""
    if (folder / MARKER).is_file():
        page = comparison_page(folder, against)
    elif (folder / SUMMARY).is_file():
        if against:
            raise InputError(f"--against needs a comparison, but {folder} holds a single run")
        page = run_page(folder)
    else:
        raise InputError(f"{folder} holds no run ({SUMMARY}) and no comparison ({MARKER})")
    write_text(folder / REPORT, _render(page, in_full))
    return folder / REPORT


def _render(page: Page, in_full: Collection[str]) -> str:
    explorers = [b for section in page.sections for b in section.blocks if isinstance(b, Explorer)]
    known = {view.id for explorer in explorers for view in explorer.signals}
    if strangers := sorted(set(in_full) - known):
        raise InputError(unknown("signal", strangers[0], known))
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
    )
    limit_bytes = DETAIL_BYTES // max(1, len(explorers))
    return environment.get_template(REPORT).render(
        page=page,
        colours=colours,
        format=PAGE_FORMAT,
        packed=packed,
        quote=partial(quote, safe=""),
        pack_explorer=lambda explorer: pack_explorer(explorer, limit_bytes, in_full),
        plotly=get_plotlyjs(),
    )
