"""Takes the metadata out of a PNG or JPEG before Pillow opens it.

Pillow unpacks all that it finds, and a small file can have thousands of tags that each claim the same megabyte.
Only the orientation is needed.
"""

import re
import struct
from contextlib import suppress

ORIENTATION = 0x0112
MAX_JPEG_HEADER = 200_000
_PNG, _JPEG = b"\x89PNG\r\n\x1a\n", b"\xff\xd8"
_PNG_PIXELS = (b"IHDR", b"PLTE", b"tRNS", b"IDAT", b"IEND")
# Frames, tables, the restart interval, and JFIF's and Adobe's segments, which say what the colours mean.
_JPEG_PIXELS = {*range(0xC0, 0xC8), *range(0xC9, 0xD0), 0xDB, 0xDD, 0xE0, 0xEE}
_JPEG_SEGMENT = re.compile(rb"\xff[\xc0-\xcf\xda-\xfe]")
_SCAN, _APP1 = 0xDA, 0xE1
_EXIF = b"Exif\0\0"


def strip_metadata(data: bytes) -> tuple[bytes, int]:
    """Returns the picture without metadata, and its EXIF orientation. Raises ValueError for any other file."""
    if not data.startswith((_PNG, _JPEG)):
        raise ValueError("neither a PNG nor a JPEG")
    stripped, exif = _split_png(data) if data.startswith(_PNG) else _split_jpeg(data)
    return stripped, _orientation(exif.removeprefix(_EXIF))


def _split_png(data: bytes) -> tuple[bytes, bytes]:
    kept, exif, at = bytearray(_PNG), b"", len(_PNG)
    while at < len(data):
        kind, end = data[at + 4 : at + 8], at + 12 + int.from_bytes(data[at : at + 4])
        if kind in _PNG_PIXELS:
            kept += data[at:end]
        elif kind == b"eXIf":
            exif = data[at + 8 : end - 4]
        at = end
    return bytes(kept), exif


def _split_jpeg(data: bytes) -> tuple[bytes, bytes]:
    kept, exif, at = bytearray(_JPEG), b"", len(_JPEG)
    while (found := _JPEG_SEGMENT.search(data, at)) and len(kept) < MAX_JPEG_HEADER:
        start, marker = found.start(), found[0][1]
        if marker == _SCAN:
            return bytes(kept) + data[start:], exif
        at = start + 2 + max(int.from_bytes(data[start + 2 : start + 4]), 2)
        if marker in _JPEG_PIXELS:
            kept += data[start:at]
        elif marker == _APP1 and data.startswith(_EXIF, start + 4):
            exif = exif or data[start + 4 : at]
    raise ValueError("the JPEG has no pixels")


def _orientation(exif: bytes) -> int:
    """Read the EXIF orientation tag. It is 1, for upright, if that is missing or damaged."""
    order = "<" if exif.startswith(b"II") else ">"
    with suppress(struct.error):
        (start,) = struct.unpack_from(f"{order}I", exif, 4)
        for index in range(struct.unpack_from(f"{order}H", exif, start)[0]):
            tag, kind, _, value = struct.unpack_from(f"{order}HHI4s", exif, start + 2 + 12 * index)
            if tag == ORIENTATION and kind in (3, 4):  # a short or a long integer
                return int(struct.unpack_from(order + ("H" if kind == 3 else "I"), value)[0])
    return 1
