"""LibreOffice's format. It is read here because libraries expand its repeated cells before any limit can apply."""

import io
import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from defusedxml.ElementTree import fromstring

from courses.sheets.table import EMPTY, Cell, Row, collect, require_within, text_cell
from courses.sheets.values import cell_of

TABLE, OFFICE, TEXT, STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("table", "office", "text", "style")
)


def sheets(content: bytes) -> Iterator[tuple[str, list[Row]]]:
    root = fromstring(ZipFile(io.BytesIO(content)).read("content.xml"))
    hidden = {
        style.get(f"{STYLE}name")
        for style in root.iter(f"{STYLE}style")
        if any(properties.get(f"{TABLE}display") == "false" for properties in style)
    }
    for table in root.iter(f"{TABLE}table"):
        if table.get(f"{TABLE}style-name") not in hidden:
            yield table.get(f"{TABLE}name", ""), collect(_rows(table))


def _rows(table: Element) -> Iterator[tuple[int, list[Cell]]]:
    last = 0
    for row in table.iter(f"{TABLE}table-row"):
        first, last = last + 1, last + max(int(row.get(f"{TABLE}number-rows-repeated", 1)), 1)
        cells: list[Cell] = []
        width = 0
        for element in row:
            repeats = max(int(element.get(f"{TABLE}number-columns-repeated", 1)), 1)
            if (cell := _cell(element)).text:
                require_within(last, width + repeats)
                cells += [EMPTY] * (width - len(cells)) + [cell] * repeats
            width += repeats
        if cells:
            yield from ((number, cells) for number in range(first, last + 1))


def _cell(element: Element) -> Cell:
    for space in element.iter():
        if space.tag in (f"{TEXT}s", f"{TEXT}tab", f"{TEXT}line-break"):
            space.text = " "
    shown = text_cell(" ".join("".join(line.itertext()) for line in element.findall(f"{TEXT}p"))).text
    match kind := element.get(f"{OFFICE}value-type"):
        case "float" | "currency" | "percentage":
            cell = cell_of(float(element.get(f"{OFFICE}value", "")), "%" if kind == "percentage" else "")
            padded = re.fullmatch(r"[A-Za-z]*0[\d-]+", shown) and cell.number.isdecimal()
            return Cell(shown, cell.number) if padded else cell
        case "date" | "time":
            return Cell(shown or element.get(f"{OFFICE}{kind}-value", ""), is_date=True)
    return Cell(shown)
