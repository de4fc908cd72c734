"""Several scenarios in one table, for a page, a spreadsheet and a paper."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import geometric_mean

from sumo_lookahead._comparison.standings import Entry, Standing
from sumo_lookahead._comparison.store import COMPARISON_FORMAT
from sumo_lookahead._files import write_csv, write_text
from sumo_lookahead._report.blocks import Table, number

OVERVIEW = "overview"  # with .csv, .md and .tex
_IN_LATEX = {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
_IN_LATEX |= {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "±": r"$\pm$"}
_IN_LATEX |= {"[": "{[}", "]": "{]}", "*": "{*}", **{letter: f"\\{letter}" for letter in "&%$#_{}"}}


def overview(standings: Sequence[Standing]) -> Table:
    """Each controller's delay, and the change against the one that the detail is set against."""
    names = list(dict.fromkeys(e.name for standing in standings for e in standing.entries))
    rows, ratios = [], []
    for standing in standings:
        delays = (f"{e.mean():.1f}" if (e := standing.named(name)) else "-" for name in names)
        ratios.append(_ratio(standing.ours, standing.rival))
        rival = standing.rival.name if standing.rival else "-"
        rows.append((standing.scenario, rival, _change(ratios[-1]), *delays))
    columns = ([e.mean().mean if (e := s.named(n)) else None for s in standings] for n in names)
    rows.append(
        ("Geometric mean", "", _change(_mean(ratios)), *(number(_mean(own)) for own in columns))
    )
    subject = next((f" under {own.ours.name}" for own in standings if own.ours), "")
    header = "Scenario", "Against", f"Change{subject} (%)", *(f"{n} (s)" for n in names)
    return Table("All scenarios", header, rows, "Mean delay, with its 95 % interval.", 2)


def write_overview(standings: Sequence[Standing], folder: Path) -> None:
    table = overview(standings)
    means = ([*row[:2], *map(_plain_number, row[2:]), COMPARISON_FORMAT] for row in table.rows)
    write_csv(folder / f"{OVERVIEW}.csv", [*table.header, "format"], means)
    for suffix, lines in (("md", _markdown(table)), ("tex", _latex(table))):
        write_text(folder / f"{OVERVIEW}.{suffix}", "".join(f"{line}\n" for line in lines))


def _plain_number(cell: str) -> float | None:
    return None if cell == "-" else float(cell.partition(" ± ")[0])


def _ratio(own: Entry | None, rival: Entry | None) -> float | None:
    return own.mean().mean / rival.mean().mean if own and rival and rival.mean().mean else None


def _mean(values: Sequence[float | None]) -> float | None:
    """Only if every scenario has one."""
    return geometric_mean(filter(None, values)) if all(values) else None


def _change(ratio: float | None) -> str:
    return "-" if ratio is None else f"{100 * (ratio - 1):+z.1f}"


def _markdown(table: Table) -> Iterator[str]:
    def line(cells: Sequence[str]) -> str:
        texts = (re.sub(r"([\\`*_\[\]<>|&~$])", r"\\\1", " ".join(cell.split())) for cell in cells)
        return f"| {' | '.join(texts)} |"

    yield line(table.header)
    yield "|---" * table.text_columns + "|--:" * (len(table.header) - table.text_columns) + "|"
    yield from map(line, table.rows)
    yield f"\n<!-- sumo-lookahead, format {COMPARISON_FORMAT} -->"


def _latex(table: Table) -> Iterator[str]:
    def line(cells: Sequence[str]) -> str:
        texts = (" ".join(cell.split()).translate(str.maketrans(_IN_LATEX)) for cell in cells)
        return " & ".join(texts) + r" \\"

    alignment = "l" * table.text_columns + "r" * (len(table.header) - table.text_columns)
    yield from (
        f"% sumo-lookahead, format {COMPARISON_FORMAT}",
        rf"\begin{{tabular}}{{{alignment}}}",
    )
    for part in ([table.header], table.rows[:-1], table.rows[-1:]):
        yield from (r"\hline", *map(line, part))
    yield from (r"\hline", r"\end{tabular}")
