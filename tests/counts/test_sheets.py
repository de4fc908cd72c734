"""A sheet of counts is read as people save it."""

import csv
import io
from datetime import time

import pytest
from openpyxl import Workbook, load_workbook
from sumo_lookahead import InputError
from sumo_lookahead._counts.filled_sheet import read_counts
from sumo_lookahead._counts.periods import Period
from sumo_lookahead._measure.sites import Movement, Site
from support.scenarios import cli, crossroads, table

HOUR = Period(0, 3600)
LEFT, AHEAD, SIDE = (
    Movement("007", edge, turn, "", "", approach, turn, (0,), frozenset())
    for edge, approach, turn in (
        ("a", "Mühlweg, Süd eastbound", "left"),
        ("a", "Mühlweg, Süd eastbound", "through"),
        ("-E1", "-E1 northbound", "right"),
    )
)
SITES = [Site("007", "Mühlweg / Am Markt", (0, 0), (LEFT, AHEAD, SIDE), ())]
HEADER = ["signal", "approach", "turn", "count"]
ROWS = [["007", m.approach, m.turn, n] for m, n in ((LEFT, "12.5"), (AHEAD, "1234"), (SIDE, "0"))]
RIGHT = {HOUR: {LEFT: 12.5, AHEAD: 1234, SIDE: 0}}


def read(path, rows, separator=",", encoding="utf-8"):
    csv.writer(text := io.StringIO(), delimiter=separator).writerows(rows)
    path.write_bytes(text.getvalue().encode(encoding))
    return read_counts(path, SITES, HOUR)


def with_counts(*counts):
    return [HEADER, *([*row[:3], count] for row, count in zip(ROWS, counts, strict=True))]


@pytest.fixture
def file(tmp_path):
    return tmp_path / "counts.csv"


@pytest.mark.filterwarnings("ignore:.*Windows-1252")
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("separator", ",;\t|")
def test_any_separator_and_encoding(file, separator, encoding):
    assert read(file, [HEADER, *ROWS], separator, encoding) == RIGHT


@pytest.mark.parametrize(
    "rows",
    [
        with_counts("12,5", "1.234", "0"),
        with_counts("12.50", "1,234", "0.0"),
        with_counts(" 12,5 ", "1\u00a0234", "0,00"),
        [["Counts, May"], [], HEADER, ROWS[2], [], ["", "", "", ""], ROWS[1], ROWS[0]],
        [["Signal", "APPROACH ", "Turn", "Count (veh/h)"], *([c.upper() for c in r] for r in ROWS)],
        [HEADER, *(["7", f"'{row[1]}", *row[2:]] for row in ROWS), ["Total", "", "", "1246.5"]],
        [HEADER, ROWS[0], ["", "", *ROWS[1][2:]], ["", *ROWS[2][1:]]],
        [[*row[::-1], "note"] for row in (HEADER, *ROWS, ROWS[0])],
    ],
)
def test_what_a_spreadsheet_or_a_typist_makes_of_it(file, rows):
    assert read(file, rows, ";") == RIGHT


def test_a_blank_is_not_counted(file):
    assert read(file, with_counts("", "5", "n/a")) == {HOUR: {AHEAD: 5}}


def test_a_workbook_with_a_cover_and_times(tmp_path):
    book = Workbook()
    book.active.append(["Survey"])
    sheet = book.create_sheet()
    sheet.append([*HEADER, "begin", "end"])
    for row in ROWS:
        sheet.append([7, *row[1:3], float(row[3]), time(7), time(7, 30)])
    book.save(path := tmp_path / "counts.xlsx")
    assert read_counts(path, SITES, HOUR) == {Period(25200, 27000): RIGHT[HOUR]}
    sheet["D2"] = "=4*30"
    book.save(path)
    with pytest.raises(InputError, match=r"row 2: the count '=4\*30' is not a number"):
        read_counts(path, SITES, HOUR)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (with_counts("12", "1.234", "0"), "row 3: the count '1.234' could be 1.234 or 1234"),
        (
            with_counts("-4", "many", "0"),
            "row 2: .* not from 0 to 20000.*\n.*row 3: .*not a number",
        ),
        ([HEADER, *ROWS, [*ROWS[0][:3], "13"]], "row 5: row 2 has another count"),
        ([HEADER, ["007", "E1 north", "right", "4"]], "row 2: .* the nearest is '-E1 northbound'"),
        ([HEADER, [*ROWS[0][:2], "right", "4"]], "has no turn 'right', only left, through"),
        ([HEADER, [*ROWS[0][:3], "12", "5"]], "row 2: its cells do not fit"),
        ([[*HEADER, "period"], [*ROWS[0], "7-8"], [*ROWS[1], "7:30-9"]], "07:30-09:00 overlap"),
        ([[*HEADER, "period"], [*ROWS[0], "7-8"], ROWS[1]], "row 3: the period ''"),
        ([[*HEADER, "format"], [*ROWS[0], "2"]], "not of format 1"),
        (with_counts("", "", "0"), "has no traffic"),
        (ROWS, "has no row with the titles"),
    ],
)
def test_a_fault_is_named_with_its_row(file, rows, message):
    with pytest.raises(InputError, match=message):
        read(file, rows)


def test_the_blank_sheet_keeps_names_as_text_and_is_never_written_over(home, file):
    path, book = crossroads(home, edge='name="=1+1"'), file.with_suffix(".xlsx")
    assert cli("count-sheet", path, "--out", file, "--periods", "7-7:30,7:30-8").returncode == 0
    rows = table(file)
    assert len(rows) == 24 and {row["period"] for row in rows} == {"07:00-07:30", "07:30-08:00"}
    assert (rows[0]["approach"], rows[0]["turn"], rows[0]["count"]) == (
        "'=1+1 eastbound",
        "left",
        "",
    )
    assert cli("count-sheet", path, "--out", file).returncode == 2 and table(file) == rows
    assert cli("count-sheet", path, "--out", book).returncode == 0
    assert load_workbook(book, data_only=True).active["C2"].value == "=1+1 eastbound"
