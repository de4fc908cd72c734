"""Writes a sheet with a row for each movement, to fill in with a spreadsheet."""

from collections.abc import Sequence
from pathlib import Path

from sumo_lookahead._counts.periods import Period
from sumo_lookahead._files import replacing, write_csv
from sumo_lookahead._measure.sites import Movement, find_sites
from sumo_lookahead._model.network import Network
from sumo_lookahead._scenario.reader import Scenario

SHEET_FORMAT = 1


def write_blank_sheet(scenario: Scenario, periods: Sequence[Period], path: Path) -> int:
    """Returns the number of movements."""
    network = scenario.network
    movements = [
        (m.signal, site.name, m.approach, m.turn, network.streets.get(m.to_edge, m.to_edge))
        for site in find_sites(scenario)
        for m in site.movements
        if _is_for_cars(network, m)
    ]
    header = ["signal", "junction", "approach", "turn", "into", *["period"] * bool(periods)]
    times = [[str(own)] for own in periods] or [[]]
    rows = [(*movement, *time, None, SHEET_FORMAT) for time in times for movement in movements]
    write = _write_workbook if path.suffix.lower() == ".xlsx" else _write_marked_csv
    write(path, [*header, "count", "format"], rows)
    return len(movements)


def _is_for_cars(network: Network, movement: Movement) -> bool:
    ends = (
        [network.lanes[lane] for lane in movement.lanes],
        network.carriageways.get(movement.to_edge, []),
    )
    return all(any(lane.admits_cars for lane in lanes) for lanes in ends)


def _write_marked_csv(path: Path, header: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    """Without a byte order mark, Excel garbles the names that are not plain ASCII."""
    write_csv(path, header, rows, encoding="utf-8" if str(rows).isascii() else "utf-8-sig")


def _write_workbook(path: Path, header: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    from openpyxl import Workbook

    book = Workbook()
    sheet = book.active
    sheet.title, sheet.freeze_panes = "counts", "A2"
    for row in (header, *rows):
        sheet.append(row)
    for column in sheet.columns:
        widest = max(len(str(cell.value)) for cell in column)
        sheet.column_dimensions[column[0].column_letter].width = min(widest + 3, 50)
        for cell in (own for own in column if isinstance(own.value, str)):
            cell.data_type = "s"  # even if it begins like a formula
    with replacing(path) as draft:
        book.save(draft)
