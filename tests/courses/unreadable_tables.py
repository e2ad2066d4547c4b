"""Files that are no table, each with its refusal."""

import io
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl import Workbook

from tests.courses.sheets import WORKBOOKS, saved, xlsx


def repacked(content, part, old, new):
    with ZipFile(io.BytesIO(content)) as source, ZipFile(file := io.BytesIO(), "w", ZIP_DEFLATED) as target:
        assert old in source.read(part)
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(old, new) if name == part else source.read(name))
    return file.getvalue()


def far(cell):
    book = Workbook()
    book.active["A1"], book.active[cell] = "ID", "x"
    return saved(book)


ODS = (WORKBOOKS / "class.ods").read_bytes()
REFUSED = {
    "is empty": lambda: b"\n ,\n",
    "limit of 4 MB": lambda: b"x" * 4_000_001,
    "row 5,001": lambda: b"ID\n" * 5001,
    "501 columns": lambda: b"a," * 501,
    "250,000 cells": lambda: (b"a," * 400 + b"\n") * 700,
    "Row 2 has a quotation mark": lambda: b'ID,Name\n1,"Yoke\n2,Shackle\n',
    "web page": lambda: b"<html><table>",
    "neither a table": lambda: b"%PDF-1.7",
    "cut short": lambda: xlsx([["ID"]])[:900],
    "row 1,048,576": lambda: far("A1048576"),
    "16,384 columns": lambda: far("XFD2"),
    "limit of 16 MB": lambda: repacked(ODS, "content.xml", b"Section", b" " * 16_000_000),
    "The workbook is damaged or": lambda: repacked(ODS, "content.xml", b"?>", b'?><!DOCTYPE a [<!ENTITY b "c">]>'),
    "limit is 5,000 rows": lambda: repacked(
        ODS, "content.xml", b'"16384"/>', b'"9" office:value-type="float" office:value="1"/>'
    ),
    "far apart|row 65,536": (WORKBOOKS / "sparse.xls").read_bytes,
}
