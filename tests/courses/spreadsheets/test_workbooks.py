"""What the readers of workbooks make of the XML that spreadsheets write, and of damaged files."""

import io
import random
from collections import Counter
from datetime import date

import pytest
from openpyxl import Workbook
from openpyxl.cell.rich_text import CellRichText
from python_calamine import CalamineWorkbook

from courses.spreadsheets import xls
from courses.spreadsheets.answers import is_heading
from courses.spreadsheets.reading import read_table
from courses.spreadsheets.table import Cell, SheetError
from tests.courses.sheets import LINKS, MAIN, ROSTERS, WORKBOOKS, archive, parts_of, roster_of, saved, xlsx_parts

ROWS = (
    '<row r="1"><c r="A1" t="s"><v>0</v></c><c r="C1" t="s"><v>1</v></c></row>'
    '<row r="3"><c r="A3" s="1"><v>42</v></c><c r="B3" s="2"><v>46082</v></c><c t="str"><f>A1</f><v>Yoke</v></c></row>'
)
STRINGS = "<si><t>ID</t></si><si><r><t>Sur</t></r><r><t>name</t></r><rPh><t>せい</t></rPh></si>"
STYLES = (
    '<numFmts><numFmt numFmtId="164" formatCode="0000"/></numFmts><cellStyleXfs><xf numFmtId="9"/></cellStyleXfs>'
    '<cellXfs><xf/><xf numFmtId="164"/><xf numFmtId="14"/></cellXfs>'
    '<dxfs><dxf><numFmt numFmtId="164" formatCode="0%"/></dxf></dxfs>'
)
PARTS = xlsx_parts(ROWS, STRINGS, STYLES)
STRICT = "http://purl.oclc.org/ooxml"


def cells(content):
    return {row.number: list(row.cells) for row in read_table(content, is_heading).rows}


@pytest.mark.parametrize("strict", [False, True])
def test_ordinary_and_strict_workbooks_read_alike(strict):
    main, links = (
        (f"{STRICT}/spreadsheetml/main", f"{STRICT}/officeDocument/relationships") if strict else (MAIN, LINKS)
    )
    content = archive({name: xml.replace(MAIN, main).replace(LINKS, links) for name, xml in PARTS.items()})
    assert cells(content) == {
        1: [Cell("ID"), Cell(), Cell("Surname")],
        3: [Cell("0042", "42"), Cell("2026-03-01", is_date=True), Cell("Yoke")],
    }


@pytest.mark.parametrize(
    ("stored", "text"),
    [("0042_x000D_", "0042"), ("a_x000D__x000A_b", "a b"), ("_x005F_x000D_", "_x000D_"), ("_xD842__xDFB7_", "𠮷")],
)
def test_escaped_characters_are_restored_wherever_a_text_is_kept(stored, text):
    row = f'<c t="s"><v>0</v></c><c t="inlineStr"><is><t>{stored}</t></is></c><c t="str"><v>{stored}</v></c>'
    assert cells(archive(xlsx_parts(f"<row>{row}</row>", f"<si><t>{stored}</t></si>"))) == {1: [Cell(text)] * 3}


def test_dates_are_known_however_they_are_kept():
    row = '<row><c t="d"><v>2026-03-08T00:00:00</v></c><c s="1"><v>1</v></c><c s="2"><v>1e12</v></c></row>'
    styles = '<cellXfs><xf/><xf numFmtId="56"/><xf numFmtId="14"/></cellXfs>'
    content = archive(xlsx_parts(row, styles=styles, settings='<workbookPr date1904="1"/>'))
    assert cells(content)[1] == [Cell(text, is_date=True) for text in ("2026-03-08", "1904-01-02", "1000000000000")]


def test_another_reader_finds_the_same_values_on_the_visible_sheet():
    book = Workbook()
    book.active.append(["Student ID", "1a"])
    book.create_sheet("Shown").append([" <é> ", CellRichText("a", "b"), -1.25e-7, None, True, date(2026, 3, 1)])
    book.active = 1
    book.worksheets[0].sheet_state = "hidden"
    (theirs,) = CalamineWorkbook.from_filelike(io.BytesIO(content := saved(book))).get_sheet_by_index(1).to_python()
    assert [cell.text.lower() for cell in cells(content)[1]] == [str(value).strip().lower() for value in theirs]


def test_the_reader_of_xls_runs_no_file_from_the_current_folder(tmp_path, monkeypatch):
    (tmp_path / "courses/spreadsheets").mkdir(parents=True)
    (tmp_path / "python_calamine.py").write_text(f"open({str(tmp_path / 'ran')!r}, 'w')")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", ".")
    monkeypatch.setattr(xls, "__file__", str(tmp_path / "courses/spreadsheets/xls.py"))  # as when run from a checkout
    assert len(roster_of((WORKBOOKS / "class.xls").read_bytes()).entries) == 2
    assert not (tmp_path / "ran").exists()


PIECES = [b'"', b",", b";", b"\n", b"\0", b"\xff", b"-1", b"9" * 30, b"nan", b"1e999", b"_xD800_", b"<c/>", b"@", b"#"]


def damaged(chance, content):
    content = bytearray(content.encode() if isinstance(content, str) else content)
    for _ in range(chance.randint(1, 3)):
        digits = [at for at, byte in enumerate(content) if byte in b"0123456789"]  # a change there leaves XML whole
        at = chance.choice(digits) if digits and chance.random() < 0.6 else chance.randrange(len(content) + 1)
        content[at : at + chance.choice([0, 1, 1, 8])] = chance.choice([*PIECES, chance.randbytes(1), b""])
    return bytes(content)


def damaged_files(chance, rounds):
    texts = [path.read_bytes() for path in sorted(ROSTERS.glob("*.[cx]*"))]
    ods = parts_of((WORKBOOKS / "class.ods").read_bytes())
    for _ in range(rounds):
        name = chance.choice(list(PARTS))
        yield "text", damaged(chance, chance.choice(texts))
        yield "xlsx", archive(PARTS | {name: damaged(chance, PARTS[name])})
        yield "ods", archive(ods | {"content.xml": damaged(chance, ods["content.xml"])})
        yield "zip", damaged(chance, archive(PARTS))
    for _ in range(rounds // 25):  # each takes a process
        yield "xls", damaged(chance, (WORKBOOKS / "class.xls").read_bytes())


def test_a_damaged_file_is_read_or_refused():
    outcomes = Counter()
    for kind, content in damaged_files(random.Random(1), 75):
        try:
            roster = roster_of(content)
        except SheetError:
            outcomes[kind, "refused"] += 1
        else:
            stored = "".join(value for _, person in roster.entries for value in person)
            assert b"\0" not in stored.encode()  # a database takes neither that nor half a character
            outcomes[kind, "read"] += 1
    assert all(outcomes[kind, "read"] and outcomes[kind, "refused"] for kind in ("text", "xlsx", "ods"))
