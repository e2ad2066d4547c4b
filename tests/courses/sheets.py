"""Files to upload, and the steps of uploading one."""

import io
import re
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from django.core.files.uploadedfile import SimpleUploadedFile
from openpyxl import Workbook

from courses.spreadsheets.people import is_personal
from courses.spreadsheets.reading import read_table
from courses.spreadsheets.roster import read_roster

ROSTERS = Path(__file__).with_name("rosters")
WORKBOOKS = Path(__file__).with_name("workbooks")  # written by xlwt and odfpy


def saved(book):
    book.save(file := io.BytesIO())
    return file.getvalue()


def xlsx(rows, **formats):
    book = Workbook()
    for row in rows:
        book.active.append(row)
    for cell, number_format in formats.items():
        book.active[cell].number_format = number_format
    return saved(book)


class Preview:
    def __init__(self, person, url, content, query=""):
        file = SimpleUploadedFile("sheet.csv", content.encode() if isinstance(content, str) else content)
        self.person, self.url = person, person.client.post(url, {"file": file}).url + query
        self.text = person.page(self.url).replace("&quot;", '"').replace("&#x27;", "'")

    def confirm(self, **more):
        digest = re.search(r'name="digest" value="(\w+)"', self.text)[1]
        return " ".join(self.person.client.post(self.url, {"digest": digest, **more}, follow=True).text.split())


MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def archive(parts, method=ZIP_DEFLATED):
    with ZipFile(file := io.BytesIO(), "w") as target:
        for name, content in parts.items():
            target.writestr(ZipInfo(name), content, method, 1)  # with no date, so that the bytes never vary
    return file.getvalue()


def xlsx_parts(rows, strings="", styles="", sheets=1, settings=""):
    """A workbook's parts, from the XML inside each. Its sheets all name the same part."""
    links = {"worksheet": "worksheets/sheet1.xml", "sharedStrings": "sharedStrings.xml", "styles": "styles.xml"}
    listed = "".join(f'<sheet name="S{n}" sheetId="{n + 1}" r:id="worksheet"/>' for n in range(sheets))
    linked = "".join(f'<Relationship Id="{kind}" Type="{LINKS}/{kind}" Target="{to}"/>' for kind, to in links.items())
    return {
        "xl/workbook.xml": f'<workbook xmlns="{MAIN}" xmlns:r="{LINKS}">{settings}<sheets>{listed}</sheets></workbook>',
        "xl/_rels/workbook.xml.rels": f"<Relationships>{linked}</Relationships>",
        "xl/worksheets/sheet1.xml": f'<worksheet xmlns="{MAIN}"><sheetData>{rows}</sheetData></worksheet>',
        "xl/sharedStrings.xml": f'<sst xmlns="{MAIN}">{strings}</sst>',
        "xl/styles.xml": f'<styleSheet xmlns="{MAIN}">{styles}</styleSheet>',
    }


def parts_of(content):
    with ZipFile(io.BytesIO(content)) as source:
        return {name: source.read(name) for name in source.namelist()}


def roster_of(content, **choices):
    return read_roster(read_table(content.encode() if isinstance(content, str) else content, is_personal), **choices)
