"""Small files that would take much memory to read. Run as a module, it reads each under a cap and prints the result."""

import io
import json
import resource
import struct
import zlib
from pathlib import Path
from zipfile import ZIP_BZIP2

import django
from PIL import Image

from bank import pictures
from bank.errors import ProblemError
from courses.spreadsheets.table import SheetError
from tests.courses.sheets import WORKBOOKS, archive, parts_of, roster_of, xlsx_parts

SPARE_MEMORY = 100_000_000
ID = '<row><c t="inlineStr"><is><t>ID</t></is></c></row>'


def workbook(rows=ID, **more):
    return archive(xlsx_parts(rows, **more))


def ods(rows):
    body = f"<office:document-content><table:table>{rows}</table:table></office:document-content>"
    return archive(parts_of((WORKBOOKS / "class.ods").read_bytes()) | {"content.xml": body})


def understated(name, others):
    """An archive whose part says that it is 50 bytes long, and unpacks to 200 MB."""
    packer = zlib.compressobj(wbits=-15)
    megabyte = packer.compress(bytes(10**6)) + packer.flush(zlib.Z_FULL_FLUSH)
    content = bytearray(archive(others | {name: megabyte * 200 + packer.flush()}, method=0))
    entry = content.rindex(b"PK\x01\x02")
    struct.pack_into("<H", content, entry + 10, 8)  # deflated
    struct.pack_into("<I", content, entry + 24, 50)
    return bytes(content)


def png(width, height, *chunks):
    pixels = zlib.compress(bytes((1 + (width + 7) // 8) * height), 1)
    header = struct.pack(">IIBBBBB", width, height, 1, 0, 0, 0, 0)
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(body)) + kind + body + struct.pack(">I", zlib.crc32(kind + body))
        for kind, body in [(b"IHDR", header), *chunks, (b"IDAT", pixels), (b"IEND", b"")]
    )


def overlapping_tags(count, size):
    """EXIF in which every tag claims the same bytes."""
    tags = b"".join(struct.pack(">HHII", 1000 + number, 5, size // 8, 8) for number in range(count))
    return (b"MM\0*\0\0\0\x08" + struct.pack(">H", count) + tags).ljust(size + 8, b"\1")


def jpeg(marker, body):
    Image.new("RGB", (8, 4)).save(file := io.BytesIO(), "JPEG")
    return b"\xff\xd8" + marker + struct.pack(">H", len(body) + 2) + body + file.getvalue()[2:]


SHEETS = {
    "empty cells": lambda: workbook(f"<row>{'<c/>' * 3_900_000}</row>"),
    "styles": lambda: workbook(styles=f"<cellXfs>{'<xf/>' * 3_000_000}</cellXfs>"),
    "shared texts": lambda: workbook(strings="<si/>" * 260_000),
    "runs in one text": lambda: workbook(strings=f"<si>{'<r/>' * 500_000}</si>"),
    "one text in every cell": lambda: workbook(
        ("<row>" + '<c t="s"><v>0</v></c>' * 400 + "</row>") * 600, strings=f"<si><t>{'a' * 30_000}</t></si>"
    ),
    "one long text": lambda: workbook(strings=f"<si><t>{'a ' * 1_000_000}</t></si>"),
    "sheets": lambda: workbook(sheets=5000),
    "sheets of one part": lambda: workbook(f"<row a='{'a' * 900_000}'/>", sheets=900),
    "nesting": lambda: workbook("<a>" * 500_000),
    "attributes": lambda: workbook("<row " + " ".join(f'a{n}=""' for n in range(120_000)) + "/>"),
    "names": lambda: workbook("".join(f"<a{n}/>" for n in range(10_000))),
    "bzip2": lambda: archive(xlsx_parts(ID), ZIP_BZIP2),
    "understated size": lambda: understated("mimetype", {"content.xml": ""}),
    "ods spaces": lambda: ods(f"<table:table-row><table:table-cell>{'<s/>' * 500_000}"),
    "ods padding": lambda: ods("<a/>" * 1_300_000),
    "ods sheets": lambda: ods("</table:table><table:table>" * 5000),
    "ods repeats": lambda: ods(
        '<table:table-row table:number-rows-repeated="500"><table:table-cell table:number-columns-repeated="500">'
        f"<text:p>{'a' * 30_000}</text:p></table:table-cell></table:table-row>"
    ),
    "xls corners": (WORKBOOKS / "sparse.xls").read_bytes,
}
PICTURES = {
    "tall": lambda: png(1, 24_000_000),
    "wide": lambda: png(24_000_000, 1),
    "PNG tags": lambda: png(8, 4, (b"eXIf", overlapping_tags(5000, 1_000_000))),
    "JPEG tags": lambda: jpeg(b"\xff\xe1", b"Exif\0\0" + overlapping_tags(5000, 65_000)),
    "MPO tags": lambda: jpeg(b"\xff\xe2", b"MPF\0" + overlapping_tags(5000, 65_000)),
}
PROBLEM_SETS = {
    "long problems": lambda: archive({f"{n}.toml": bytes(4_000_000) for n in range(6)}),
    "understated problem": lambda: understated("a.toml", {}),
}


def outcome(read, content):
    """Only the reading is under the cap, which is on top of what the process holds already."""
    held = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
    usual = resource.getrlimit(resource.RLIMIT_AS)
    resource.setrlimit(resource.RLIMIT_AS, (held + SPARE_MEMORY, usual[1]))
    try:
        return f"Read: {read(content)}"
    except (SheetError, ProblemError) as error:
        return "Out of memory" if isinstance(error.__cause__, MemoryError) else str(error)
    finally:
        resource.setrlimit(resource.RLIMIT_AS, usual)


def main():
    django.setup()
    from courses.authoring import problem_sets

    readers = [
        (SHEETS, lambda content: len(roster_of(content).entries)),
        (PICTURES, lambda content: Image.open(io.BytesIO(pictures.accept(content)[1])).size),
        (PROBLEM_SETS, lambda content: problem_sets.upload(None, None, [("a.zip", content)], replace=False)),
    ]
    print(json.dumps({name: outcome(read, make()) for files, read in readers for name, make in files.items()}))


if __name__ == "__main__":
    main()
