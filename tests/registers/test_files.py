"""Files as people save them."""

import io

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from openpyxl import Workbook

from ucc1909.adapters.registers.errors import RegisterError
from ucc1909.complaints.senders import Network, Sender

CLEAN = "Header,Owner\nZEBRAS,Zebra Stores Ltd\n612345,Café Müller\n"
OWNERS = {"612345": "Café Müller", "ZEBRAS": "Zebra Stores Ltd"}


def owners(registers):
    found = registers()
    return {header: found.owner(header) for header in found.headers()}


def workbook(**sheets):
    book = Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return book


def saved(book):
    book.save(file := io.BytesIO())
    return file.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        *(CLEAN.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252")),
        *(CLEAN.replace(",", separator) for separator in (";", "\t", "|", " , ")),
        *(CLEAN.replace("\n", newline) for newline in ("\r\n", "\r", "\n\n,\n", ",,\n")),
        "sep=^\n" + CLEAN.replace(",", "^"),
        "Headers\nAs of 1 May, 2026\n\n" + CLEAN,
        CLEAN + CLEAN,
        "S. No.;Name;PRINCIPAL_ENTITY_NAME;Sender ID (CLI)\n1;x;Zebra Stores Ltd;zebras\n2;y;Café Müller;612345.0\n",
        'Header,Owner\nVM-ZEBRAS-S,"Zebra\nStores\u00a0Ltd"\n="612345",CafÃ© MÃ¼ller\n',
        'Header,Owner\n\u200eＺＥＢＲＡＳ,Zebra Stores Ltd\n"६१२३४५",Café Müller',
        "ZEBRAS,Zebra Stores Ltd\n612345,Café Müller\n",
        "Zebra Stores Ltd\tAD-ZEBRAS\nCafé Müller\t6.12345E+05\n",
    ],
)
def test_every_way_of_saving_gives_the_same_register(load, registers, content):
    assert load("headers", content) == []
    assert owners(registers) == OWNERS


def test_a_workbook_with_a_title_numbers_and_several_sheets(load, registers):
    book = workbook(
        Notes=[["Ask the registry desk"]],
        First=[["Headers"], [], [None, "Owner", "Header"], [None, "Café Müller", 612345], [None, "Nobody", "??"]],
        Second=[["Header", "Owner"], ["ZEBRAS", "Zebra Stores Ltd", "a note"], [4321, "Padded"]],
        Old=[["Header", "Owner"], ["HIDDEN", "Former Ltd"]],
    )
    book["Second"]["A3"].number_format = "000000"
    book["Old"].sheet_state = "hidden"
    bad_row, skipped = load("headers", saved(book))
    assert bad_row.startswith("sheet 'First', line 5: '??'")
    assert skipped.startswith("sheet 'Notes'")
    assert owners(registers) == OWNERS | {"004321": "Padded"}

    load("headers", saved(book), sheet="old")
    assert owners(registers) == {"HIDDEN": "Former Ltd"}
    with pytest.raises(RegisterError, match="no sheet 'New'"):
        load("headers", saved(book), sheet="New")


@pytest.mark.parametrize(
    "number",
    [
        "9000012345",
        "+91 90000-12345",
        "09000012345",
        "919000012345.0",
        "9.000012345E+09",
        "'9000012345",
        "9,000,012,345",
    ],
)
def test_numbers_as_spreadsheets_write_them(load, registers, number):
    assert load("ported", f"MSISDN;Recipient\n{number};RJIL\n") == []
    assert registers().network(Sender("+919000012345")) == Network("Jio")


@pytest.mark.parametrize(
    ("kind", "row", "cause"),
    [
        ("ported", "9.00001E+09,Jio", "lost digits"),
        ("ported", "9E+09,Jio", "lost digits"),
        ("ported", "900001234,Jio", "not a ten-digit"),
        ("ported", "9000012345,ZZ", "not a known operator"),
        ("headers", "TWELVELETTER,Long Ltd", "up to 11"),
        ("headers", "NOBODY,#N/A", "owner is missing"),
        ("headers", "Total,2", "not a name"),
        ("headers", "COMMAS,Salt, Pepper and Co", "unquoted"),
        ("headers", 'QUOTES,"Open Ltd', "not closed"),
        ("headers", "LONGER," + "x" * 301, "longer than 300"),
        ("series", "9000012345,Jio", "first 3 to 7 digits"),
        ("series", "9003,,", "nothing is given"),
        ("preferences", "9000012345,9", "not a list of block codes"),
        ("preferences", "9000012345,1.4", "not a list of block codes"),
    ],
)
def test_a_bad_row_is_named_by_its_line_and_costs_no_other(load, kind, row, cause):
    heading, good = {
        "headers": ("header,owner", 'GOOD{0}{0},"Good, Ltd"'),
        "series": ("series,operator", "900{0},Jio"),
        "ported": ("number,operator", "900000000{0},Jio"),
        "preferences": ("number,categories", "900000000{0},1"),
    }[kind]
    [warning] = load(kind, "\n".join([heading, good.format(1), "", row, good.format(2)]))
    assert warning.startswith("line 4: ")
    assert cause in warning


def test_a_quote_left_open_swallows_no_rows(load, registers):
    assert len(load("headers", CLEAN.replace("\n", '\nQUOTES,"Open Ltd\n', 1))) == 1
    assert owners(registers) == OWNERS


@pytest.mark.parametrize(
    ("kind", "content", "cause"),
    [
        ("headers", "", "no rows"),
        ("headers", "Header,Owner\n", "no rows"),
        ("headers", "Header,Owner\nGOODCO,Good Ltd\n?,A\n!,B\n", "2 of 3 rows are bad"),
        ("headers", "series,operator,circle\n9000,AT,DL\n", "headings of the series register"),
        ("preferences", "number,operator,status\n9000012345,Jio,active\n", "headings of the ported register"),
        ("headers", "900012,Jio\n900013,Airtel\n", "cannot tell the columns"),
        ("headers", "9000012345,Asha Rao\n", "cannot tell the columns"),
        ("headers", "ZEBRAS,Zebras\nOTTERS,Otters\n", "cannot tell the columns"),
        ("headers", "Header,Remark\nZEBRAS,Seen last week\n", "cannot tell the columns"),
        ("headers", "Tag,Firm\n" + "ZEBRAS,Zebra Stores Ltd\n" * 9, "cannot tell the columns"),
        ("headers", "Header,Owner,Owner\nZEBRAS,One,Other\n", "two columns headed 'Owner'"),
        ("series", "612345,Café Müller\n", "cannot tell the columns"),
        ("preferences", "9000012345,Jio\n", "cannot tell the columns"),
        ("ported", "9000012345\n", "cannot tell the columns"),
        ("headers", b"%PDF-1.7", "a PDF"),
        ("headers", saved(workbook(List=[["Header", "Owner"]]))[:-200], "damaged"),
        ("colours", CLEAN, "no register called 'colours'"),
    ],
    ids=lambda value: str(value)[:30] if isinstance(value, str) else "bytes",
)
def test_an_unusable_file_changes_nothing(load, registers, kind, content, cause):
    load("headers", CLEAN)
    with pytest.raises(RegisterError, match=cause):
        load(kind, content)
    assert owners(registers) == OWNERS


@settings(derandomize=True, deadline=None, max_examples=60, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.text(st.sampled_from("ab19,;\"\n\t.E+-='²१ ") | st.characters(codec="utf-8", exclude_characters="\0")))
def test_no_text_spoils_the_rows_before_it(load, registers, tail):
    load("headers", CLEAN + CLEAN * (1 + len(tail)) + tail)
    assert owners(registers).items() >= OWNERS.items()
