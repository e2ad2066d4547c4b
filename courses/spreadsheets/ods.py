"""LibreOffice's format. It is read here because libraries expand its repeated cells before any limit can apply."""

import re
from collections.abc import Iterable, Iterator
from itertools import groupby
from xml.etree.ElementTree import Element

from courses.spreadsheets.package import Package
from courses.spreadsheets.table import (
    EMPTY,
    Cell,
    Row,
    Tally,
    collect,
    require_few_cells,
    require_few_sheets,
    require_within,
    text_cell,
)
from courses.spreadsheets.values import cell_of

_CELLS = ("table-cell", "covered-table-cell")


def is_spreadsheet(package: Package) -> bool:
    has_parts = "content.xml" in package and "mimetype" in package
    return has_parts and b"spreadsheet" in next(package.chunks("mimetype"), b"")


def sheets(content: bytes) -> Iterator[tuple[str, list[Row]]]:
    tally = Tally()
    for (_, name), found in groupby(_visible(Package(content)), key=lambda pair: pair[0]):
        yield name, collect(_rows(element for _, element in found), tally)


def _visible(package: Package) -> Iterator[tuple[tuple[int, str], Element]]:
    """Yields each row and cell of the sheets that are not hidden, after its sheet's number and name."""
    hidden, style = set[str](), ""
    number, name, is_shown, cells = 0, "", False, 0
    for element in package.elements("content.xml", _CELLS, ("style", "table-properties", "table", "table-row")):
        if element.tag == "style":
            style = element.get("name", "")
        elif element.tag == "table-properties":
            if element.get("display") == "false":
                hidden.add(style)
                require_few_sheets(len(hidden))
        elif element.tag == "table":
            require_few_sheets(number := number + 1)
            name, is_shown = element.get("name", ""), element.get("style-name") not in hidden
        elif is_shown:
            require_few_cells(cells := cells + (element.tag in _CELLS))
            yield (number, name), element


def _rows(elements: Iterable[Element]) -> Iterator[tuple[int, list[Cell]]]:
    first, last, width, cells = 1, 0, 0, list[Cell]()
    for element in elements:
        if element.tag == "table-row":
            if cells:
                yield from ((number, cells) for number in range(first, last + 1))
            first, last = last + 1, last + max(int(element.get("number-rows-repeated", 1)), 1)
            width, cells = 0, []
            continue
        repeats = max(int(element.get("number-columns-repeated", 1)), 1)
        if (cell := _cell(element)).text:
            require_within(last, width + repeats)
            cells += [EMPTY] * (width - len(cells)) + [cell] * repeats
        width += repeats
    if cells:
        yield from ((number, cells) for number in range(first, last + 1))


def _cell(element: Element) -> Cell:
    kind = element.get("value-type")
    if not kind and not len(element):
        return EMPTY
    for space in element.iter():
        if space.tag in ("s", "tab", "line-break"):
            space.text = " "
    shown = text_cell(" ".join("".join(line.itertext()) for line in element.findall("p"))).text
    match kind:
        case "float" | "currency" | "percentage":
            cell = cell_of(float(element.get("value", "")), "%" if kind == "percentage" else "")
            padded = re.fullmatch(r"[A-Za-z]*0[\d-]+", shown) and cell.number.isdecimal()
            return Cell(shown, cell.number) if padded else cell
        case "date" | "time":
            return Cell(shown or element.get(f"{kind}-value", ""), is_date=True)
    return Cell(shown)
