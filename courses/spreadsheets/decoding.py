"""Decodes a file's bytes as text. Where the file does not say how, the guess comes with a warning."""

import codecs
import re
from contextlib import suppress
from typing import NamedTuple

from charset_normalizer import from_bytes

from courses.spreadsheets.table import SheetError, shortened

ENCODINGS = {
    "utf-8": "UTF-8",
    "utf-16-le": "UTF-16",
    "utf-16-be": "UTF-16, big-endian",
    "cp1252": "Western European (Windows-1252)",
    "mac-roman": "Western European (Mac)",
    "cp850": "Western European (DOS)",
    "cp1250": "Central European (Windows-1250)",
    "cp1251": "Cyrillic (Windows-1251)",
    "cp1253": "Greek (Windows-1253)",
    "cp1254": "Turkish (Windows-1254)",
    "cp1255": "Hebrew (Windows-1255)",
    "cp1256": "Arabic (Windows-1256)",
    "cp1257": "Baltic (Windows-1257)",
    "cp1258": "Vietnamese (Windows-1258)",
    "cp874": "Thai (Windows-874)",
    "gb18030": "Simplified Chinese (GBK)",
    "cp950": "Traditional Chinese (Big5)",
    "cp932": "Japanese (Shift JIS)",
    "cp949": "Korean (EUC-KR)",
}
# The first mark of UTF-32 begins with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_NOT_LATIN = ["cp1251", "cp1253", "cp1255", "cp1256", "cp874", "gb18030", "cp950", "cp932", "cp949"]
_STRAY = re.compile("[\udc80-\udcff]")
_AS_WESTERN = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(0x80, 0x100)}
_CHECK = "If that is wrong, choose the encoding, or save the file as CSV UTF-8."


class Decoded(NamedTuple):
    text: str
    encoding: str
    warning: str = ""


def decode(content: bytes, chosen: str = "") -> Decoded:
    if encoding := chosen or _wide_encoding(content):
        name = ENCODINGS.get(encoding, encoding)
        try:
            # Some codecs let half of a surrogate pair through, which no database stores.
            return Decoded(content.decode(encoding).encode().decode("utf-8-sig"), name)
        except LookupError:
            raise SheetError(f'"{encoding}" is not an encoding. Try one of {", ".join(ENCODINGS)}.') from None
        except UnicodeError:
            raise SheetError(f"It is not text in the encoding {name}, or it is cut short.") from None
    text = content.decode("utf-8-sig", "surrogateescape")
    first = _STRAY.search(text)
    if not first:
        return Decoded(text, "UTF-8")
    strays = len(text) - len(_STRAY.sub("", text))
    if content.startswith(codecs.BOM_UTF8) or len(text) - len(text.encode("ascii", "ignore")) > 2 * strays:
        text = text.translate(_AS_WESTERN)
        found = f"Some bytes of this UTF-8 file were read as Windows-1252: {_sample(text, first.start())}."
        return Decoded(text, "UTF-8", f"{found} If that is wrong, type it again and save the file as CSV UTF-8.")
    encoding = _guess_encoding(content)
    text = content.decode(encoding, "replace")
    at = next((index for index, character in enumerate(text) if not character.isascii()), 0)
    found = f"The file does not state its encoding. It was read as {ENCODINGS[encoding]}: {_sample(text, at)}."
    return Decoded(text, ENCODINGS[encoding], f"{found} {_CHECK}")


def _wide_encoding(content: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    even, odd = content[:2000:2].count(0), content[1:2000:2].count(0)
    if max(even, odd) > max(len(content[:2000]) / 8, 4 * min(even, odd)):
        return "utf-16-le" if odd > even else "utf-16-be"
    return ""


def _guess_encoding(content: bytes) -> str:
    """Guesses the code page of text that is not Unicode.

    Accents stand alone among plain letters, and a few names are too little to tell one Latin page from another.
    """
    runs = re.findall(rb"[\x80-\xff]+", content[:200_000])
    if 3 * sum(len(run) for run in runs if len(run) > 2) > sum(map(len, runs)):
        words = b" ".join(re.findall(rb"[\x80-\xff][\x40-\xff]*", content[:200_000]))
        if best := from_bytes(words, cp_isolation=_NOT_LATIN, threshold=0.5).best():
            with suppress(StopIteration):
                return next(name for name in _NOT_LATIN if codecs.lookup(name) == codecs.lookup(best.encoding))
    # Here a Mac keeps its commonest accents, and Windows has punctuation or nothing.
    in_words = len(re.findall(rb"[a-zA-Z][\x81\x87-\x89\x8d-\x90\x9d\x9f]|[a-z][\x8a\x8e]", content[:200_000]))
    return "mac-roman" if 3 * in_words > len(runs) else "cp1252"


def _sample(text: str, at: int) -> str:
    before = re.split(r'[\r\n\t,;"]', text[max(at - 20, 0) : at])[-1]
    after = re.split(r'[\r\n\t,;"]', text[at : at + 40])[0]
    line = max(text.count("\n", 0, at), text.count("\r", 0, at)) + 1
    return f'line {line} has "{shortened((before + after).strip())}"'
