"""Excel's present format.

openpyxl interprets its addresses, dates and number formats. It does not open the file, because it builds an object
for every style, sheet and cell of a row before any limit can apply.
"""

import posixpath
import re
from collections.abc import Iterator
from datetime import datetime
from typing import NamedTuple
from xml.etree.ElementTree import Element

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format
from openpyxl.utils.cell import coordinate_to_tuple
from openpyxl.utils.datetime import CALENDAR_MAC_1904, CALENDAR_WINDOWS_1900, from_excel
from openpyxl.utils.escape import unescape

from courses.spreadsheets.package import Package
from courses.spreadsheets.table import (
    EMPTY,
    MAX_CELLS,
    Cell,
    Row,
    Tally,
    collect,
    require_at_most,
    require_few_cells,
    require_few_sheets,
    require_within,
    text_cell,
)
from courses.spreadsheets.values import cell_of

MAX_STYLES = 70_000  # Excel's own limit is 65,490
MAX_LINKS = 5000
# Built-in formats that show a date in East Asian and Thai editions. openpyxl does not list them.
_LOCAL_DATES = {*range(27, 37), *range(50, 59), *range(71, 82)}


class _Format(NamedTuple):
    code: str = ""
    is_date: bool = False


class _Link(NamedTuple):
    kind: str
    part: str


def workbook_part(package: Package) -> str:
    """Finds the part that lists the sheets. There is none in another kind of document."""
    linked = [link.part for link in _links(package, "").values() if link.kind == "officeDocument"]
    named = (part for part in [*linked, "xl/workbook.xml"] if re.search(r"workbook\w*\.xml$", part, re.IGNORECASE))
    return next((part for part in named if part in package), "")


def sheets(content: bytes) -> Iterator[tuple[str, list[Row]]]:
    package, tally = Package(content), Tally()
    main = workbook_part(package)
    links, listed, epoch = _links(package, main), [], CALENDAR_WINDOWS_1900
    for element in package.elements(main, bare=("sheet", "workbookPr")):
        if element.tag == "sheet":
            listed.append((element.get("name", ""), element.get("state", "visible"), element.get("id", "")))
            require_few_sheets(len(listed))
        elif element.get("date1904") in ("1", "true"):
            epoch = CALENDAR_MAC_1904
    parts = {kind: part for kind, part in links.values() if part in package}
    book = _Book(package, parts.get("sharedStrings", "xl/sharedStrings.xml"), parts.get("styles", ""), epoch)
    for name, state, link in listed:
        if state == "visible" and link in links and links[link].kind == "worksheet":
            yield _unescaped(name), collect(book.rows(links[link].part), tally)


class _Book:
    """What a workbook's sheets share."""

    def __init__(self, package: Package, strings_part: str, styles_part: str, epoch: datetime) -> None:
        self._package, self._epoch, self._cells = package, epoch, 0
        self._formats = _formats(package, styles_part) if styles_part else []
        self._strings: list[Cell] = []
        for element in package.elements(strings_part, whole=("si",)) if strings_part in package else ():
            self._strings.append(text_cell(_text(element)))
            require_at_most(MAX_CELLS, len(self._strings), "texts")

    def rows(self, part: str) -> Iterator[tuple[int, list[Cell]]]:
        number, column, cells = 0, 0, list[Cell]()
        for element in self._package.elements(part, whole=("c",), bare=("row",)):
            if element.tag == "row":
                if cells:
                    yield number, cells
                number, column, cells = int(float(element.get("r", number + 1))), 0, []
                continue
            self._cells += 1
            require_few_cells(self._cells)
            column = coordinate_to_tuple(address)[1] if (address := element.get("r")) else column + 1
            if len(element) and (cell := self._cell(element)).text:
                require_within(number, column)
                cells += [EMPTY] * (column - len(cells))
                cells[column - 1] = cell
        if cells:
            yield number, cells

    def _cell(self, element: Element) -> Cell:
        kind, value = element.get("t", "n"), element.findtext("v", "")
        if kind == "inlineStr":
            return text_cell("".join(map(_text, element.findall("is"))))
        if not value.strip():
            return EMPTY
        match kind:
            case "s":
                return self._strings[int(value)]
            case "b":
                return cell_of(value in ("1", "true"))
            case "d":  # as a Strict workbook keeps a date
                return Cell(text_cell(value).text.replace("T", " ").removesuffix(" 00:00:00"), is_date=True)
            case "n":
                return self._number(float(value), int(element.get("s") or 0))
        return text_cell(_unescaped(value))

    def _number(self, value: float, style: int) -> Cell:
        code, is_date = self._formats[style] if 0 <= style < len(self._formats) else _Format()
        try:
            return cell_of(from_excel(value, self._epoch) if is_date else value, code)
        except (OverflowError, ValueError):  # beyond the calendar, where Excel shows only hashes
            return Cell(f"{value:.15g}", is_date=True)


def _links(package: Package, part: str) -> dict[str, _Link]:
    """Lists the parts that this one refers to, by their ids."""
    folder, name = posixpath.split(part)
    listing, links = posixpath.join(folder, "_rels", f"{name}.rels"), {}
    for element in package.elements(listing, bare=("Relationship",)) if listing in package else ():
        target = posixpath.normpath(posixpath.join(folder, element.get("Target", ""))).lstrip("/")
        links[element.get("Id", "")] = _Link(element.get("Type", "").rpartition("/")[2], target)
        require_at_most(MAX_LINKS, len(links), "sheets and links")
    return links


def _formats(package: Package, part: str) -> list[_Format]:
    """Lists the number format of each style that a cell can have."""
    known = {number: _Format(code, is_date_format(code)) for number, code in BUILTIN_FORMATS.items()}
    known |= dict.fromkeys(_LOCAL_DATES, _Format(is_date=True))
    within, numbers = "", []
    for element in package.elements(part, bare=("numFmts", "numFmt", "cellXfs", "cellStyleXfs", "dxfs", "xf")):
        if element.tag not in ("numFmt", "xf"):
            within = element.tag
        elif within == "numFmts":
            code = element.get("formatCode", "")[:255]
            known[int(element.get("numFmtId", 0))] = _Format(code, is_date_format(code))
        elif within == "cellXfs":
            numbers.append(int(element.get("numFmtId", 0)))
        require_at_most(MAX_STYLES, len(numbers) + len(known), "styles")
    return [known.get(number, _Format()) for number in numbers]


def _text(element: Element) -> str:
    """Joins a text's runs, without the guide to pronunciation that Japanese Excel keeps beside them."""
    runs = (child.text if child.tag == "t" else child.findtext("t") for child in element if child.tag in ("t", "r"))
    return _unescaped("".join(filter(None, runs)))


def _unescaped(text: str) -> str:
    """Turns _x000D_ into the character that it stands for. Two such codes can be the halves of one character."""
    if "_x" not in text:
        return text
    return unescape(text).encode("utf-16", "surrogatepass").decode("utf-16", "replace")
