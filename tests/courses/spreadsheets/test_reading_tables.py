"""Rosters as files, with no database."""

import json
from datetime import date

import pytest
from django.core.management import CommandError, call_command
from openpyxl import Workbook

from courses.spreadsheets.people import is_personal, split_name
from courses.spreadsheets.reading import read_table
from courses.spreadsheets.roster import read_roster
from courses.spreadsheets.table import SheetError
from tests import processes
from tests.courses.sheets import ROSTERS, WORKBOOKS, saved, xlsx
from tests.courses.unreadable_tables import REFUSED

EXPECTED = json.loads((ROSTERS / "expected.json").read_bytes())["files"]
PLAIN = 'Student ID,Name\n0042,"Shackle, Zoë"\n0043,"Yoke, Yusuf"\n'
TWO = [("0042", "Shackle", "Zoë"), ("0043", "Yoke", "Yusuf")]


def read(content, encoding=""):
    return read_roster(read_table(content.encode() if isinstance(content, str) else content, is_personal, encoding))


def people(roster):
    return [(person.student_id, person.last_name, person.first_name) for _, person in roster.entries]


@pytest.mark.parametrize("name", EXPECTED)
def test_the_samples(name):
    roster, expected = read((ROSTERS / name).read_bytes()), EXPECTED[name]
    found = [
        {key.replace("canvas", "lms_user"): v or None for key, v in p._asdict().items()} for _, p in roster.entries
    ]
    assert found == expected["students"]
    assert [one.row.number for one in roster.skipped] == [one["row"] for one in expected["skipped_rows"]]
    assert (roster.headings.number, roster.warnings) == (expected["header_row"], [])


def test_the_command_needs_no_database(tmp_path):
    done = processes.run(processes.environment(tmp_path / "data"), "roster", "read", ROSTERS / "canvas.csv", "--json")
    expected = [{k: v for k, v in one.items() if k != "lms_user_id"} for one in EXPECTED["canvas.csv"]["students"]]
    assert [json.loads(line) for line in done.stdout.splitlines()] == expected
    assert "Row 9 is skipped" in done.stderr
    assert not (tmp_path / "data").exists()


def test_the_command_names_the_file_and_the_fault(tmp_path):
    with pytest.raises(CommandError, match=r"class\.csv: No such file"):
        call_command("roster", "read", tmp_path / "class.csv")
    (tmp_path / "class.csv").write_text("Colour,Size\nred,big\n")
    with pytest.raises(CommandError, match=r"class\.csv: No column is headed"):
        call_command("roster", "read", tmp_path / "class.csv")


@pytest.mark.parametrize(
    "content",
    [
        *(PLAIN.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")),
        PLAIN.replace("\n", "\r"),
        PLAIN.replace("ë", "e\N{COMBINING DIAERESIS}").replace(" ", "\N{NO-BREAK SPACE}"),
        "Strength, Fall\nPrinted today, 9:00\n\nSTUDENT_ID ;name\n0042;Shackle, Zoë\n;\n0043;Yoke, Yusuf\nTotal: 2",
        'sep=|\nName|Student #\nZoë Shackle|="0042"\nYusuf Yoke|\'0043',
        "Vorname:Name:Matrikelnummer\nZoë:Shackle:0042\nYusuf:Yoke:0043",
        xlsx([["ID", "Name"], [42, "Shackle, Zoë"], [43.0, "Yoke, Yusuf"]], A2="0000", A3="0000;@"),
    ],
    ids=lambda content: repr(content[:10]),  # a workbook has the time next, and ids must not vary
)
def test_one_roster_in_many_forms(content):
    assert people(read(content)) == TWO


@pytest.mark.parametrize(
    ("name", "encoding"), [("Müller", "cp1252"), ("Béton", "mac-roman"), ("Четыре Студент Пример", "cp1251")]
)
def test_a_guessed_encoding_is_shown_with_what_it_gave(name, encoding):
    roster = read(f"ID,Surname\n1,{name}".encode(encoding))
    assert people(roster) == [("1", name, "")]
    assert f'line 2 has "{name}"' in roster.warnings[0]


def test_a_chosen_encoding_needs_no_warning():
    roster = read("ID,Surname\n1,Łuk".encode("cp1250"), "cp1250")
    assert (people(roster), roster.warnings) == ([("1", "Łuk", "")], [])


@pytest.mark.parametrize("name", ["class.xls", "class.ods"])
def test_other_workbooks(name):
    roster = read((WORKBOOKS / name).read_bytes())
    assert people(roster) == [TWO[0], ("123456789012", "Yoke", "Yusuf")]
    assert [(row.number, person.section) for row, person in roster.entries] == [(3, "A"), (4, "2")]


def test_a_number_format_gives_an_identifier_its_shape():
    content = xlsx([["ID"], [1234], [1234567], [123456789012]], A2=r'"S"000\-000', A3="000", A4="0.00E+00")
    assert [person.student_id for _, person in read(content).entries] == ["S001-234", "1234567", "123456789012"]


def test_the_sheet_with_the_headings_is_read():
    book = Workbook()
    book.active.append(["Section", "All"])
    for row in (["ID", "Surname"], ["7", "Yoke"]):
        (book["Class"] if "Class" in book else book.create_sheet("Class")).append(row)
    roster = read(saved(book))
    assert people(roster) == [("7", "Yoke", "")]
    assert "several sheets" in roster.warnings[0]


@pytest.mark.parametrize("cause", REFUSED)
def test_a_refusal_names_its_cause(cause):
    with pytest.raises(SheetError, match=cause):
        read(REFUSED[cause]())


def test_rows_that_are_not_students_are_skipped_with_a_reason():
    roster = read(
        "ID,Name,Role,Status\n1,Ann Arch,Student,Enrolled\n2,Bo Beam,Teacher,\n3,Cy Corbel,,Withdrawn\n"
        "1,Ann Arch,,\n4,Di Dowel,,\n4,Ed Eyebar,,\n,Flo Flange,,\n1.2E+11,Gus Gusset,,\n"
        f"5,{'x' * 151},,\n6,Yoke,Yusuf,,x"
    )
    assert people(roster) == [("1", "Arch", "Ann")]
    causes = [
        "Teacher",
        "Withdrawn",
        "repeats row 2",
        "Row 7 also",
        "Row 6 also",
        "no student ID",
        "spoilt",
        "150",
        "5 cells",
    ]
    assert [cause in one.reason for cause, one in zip(causes, roster.skipped, strict=True)] == [True] * 9


def test_a_spoilt_value_is_left_out_and_the_student_kept():
    roster = read(xlsx([["ID", "Login", "Email"], [date(2026, 3, 1), "yoke", "unknown"]]))
    assert roster.entries[0].person.identifiers == {"username": "yoke"}
    assert len(roster.warnings) == 3


def test_a_list_of_addresses_needs_no_heading():
    assert [str(p) for _, p in read("a@example.edu\nb@example.edu").entries] == ["a@example.edu", "b@example.edu"]


def test_names_without_a_comma():
    names = ["Yoke", "Ana Maria de la Viga", "Cy Corbel Jr."]
    assert [*map(split_name, names)] == [("", "Yoke"), ("Ana Maria", "de la Viga"), ("Cy", "Corbel Jr.")]
