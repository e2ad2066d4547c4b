"""The ZIP of XML parts that an .xlsx or .ods file is, read a piece at a time and within limits."""

import io
from collections.abc import Collection, Iterator
from typing import NoReturn
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile

from courses.spreadsheets.table import COPY_IT, MAX_UNPACKED_BYTES, SheetError

CHUNK = 2**15
MAX_ELEMENTS = 1_250_000  # a cell with a text of its own takes five at most
MAX_ELEMENTS_IN_CELL = 10_000
MAX_BYTES_BETWEEN_TAGS = 1_000_000
MAX_DEPTH = 100
MAX_NAMES = 5000  # of elements and attributes, each of which the parser remembers
PADDED = f"The workbook holds far more markup than its cells need. {COPY_IT}"


class Package:
    """An open workbook's ZIP archive.

    Its limits are on all that is read, since many sheets can name the same part.
    """

    def __init__(self, content: bytes) -> None:
        self._archive = ZipFile(io.BytesIO(content))
        self._bytes = self._elements = 0
        _require_small(sum(part.file_size for part in self._archive.infolist()))
        self._parts = {part.filename.replace("\\", "/").lower(): part for part in self._archive.infolist()}

    def __contains__(self, name: str) -> bool:
        return name.lower() in self._parts

    def chunks(self, name: str) -> Iterator[bytes]:
        """Yields a part's bytes. Asked for all at once, Python unpacks a gigabyte whatever size the part states."""
        part = self._parts[name.lower()]
        if part.compress_type not in (ZIP_STORED, ZIP_DEFLATED):  # the others unpack without a bound
            raise BadZipFile(name)
        with self._archive.open(part) as file:
            while chunk := file.read(CHUNK):
                self._bytes += len(chunk)
                _require_small(self._bytes)
                yield chunk

    def elements(self, name: str, whole: Collection[str] = (), bare: Collection[str] = ()) -> Iterator[Element]:
        """Yields a part's `whole` elements with their content, and its `bare` ones without, in order.

        Names lose their prefixes, so Excel's Strict and ordinary formats read alike.
        """
        picker, names = _Picker(whole, bare), dict[str, str]()
        parser = expat.ParserCreate(intern=names)
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = picker.start, picker.end
        parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = picker.text, _refuse_entities
        since_tag = 0
        for chunk in self.chunks(name):
            before = picker.count
            parser.Parse(chunk)
            self._elements += picker.count - before
            since_tag = 0 if picker.count > before else since_tag + len(chunk)
            if self._elements > MAX_ELEMENTS or since_tag > MAX_BYTES_BETWEEN_TAGS or len(names) > MAX_NAMES:
                raise SheetError(PADDED)
            yield from picker.found
            picker.found.clear()
        parser.Parse(b"", True)
        yield from picker.found


class _Picker:
    """Builds the elements that are wanted, and keeps nothing of the rest."""

    def __init__(self, whole: Collection[str], bare: Collection[str]) -> None:
        self.found: list[Element] = []
        self.count = 0
        self._whole, self._bare = whole, bare
        self._builder: TreeBuilder | None = None
        self._depth = self._builder_depth = self._builder_count = 0

    def start(self, name: str, attributes: dict[str, str]) -> None:
        self.count += 1
        self._depth += 1
        if self._depth > MAX_DEPTH or (self._builder and self.count - self._builder_count > MAX_ELEMENTS_IN_CELL):
            raise SheetError(PADDED)
        tag = name.rpartition(":")[2]
        if not self._builder and tag in self._whole:
            self._builder, self._builder_depth, self._builder_count = TreeBuilder(), self._depth, self.count
        if self._builder:
            self._builder.start(tag, _unprefixed(attributes))
        elif tag in self._bare:
            self.found.append(Element(tag, _unprefixed(attributes)))

    def text(self, text: str) -> None:
        if self._builder:
            self._builder.data(text)

    def end(self, name: str) -> None:
        if self._builder:
            element = self._builder.end(name.rpartition(":")[2])
            if self._depth == self._builder_depth:
                self.found.append(element)
                self._builder = None
        self._depth -= 1


def _unprefixed(attributes: dict[str, str]) -> dict[str, str]:
    """Returns the attributes without their namespace prefixes.

    Of two with one name the first is kept: LibreOffice adds its own value-type after the standard's.
    """
    return {key.rpartition(":")[2]: value for key, value in reversed(attributes.items()) if key[:5] != "xmlns"}


def _refuse_entities(*_: object) -> NoReturn:
    raise expat.ExpatError("a workbook declares no document type")


def _require_small(size: int) -> None:
    if size > MAX_UNPACKED_BYTES:
        raise SheetError(f"Unpacked, it is larger than the limit of {MAX_UNPACKED_BYTES // 10**6} MB. {COPY_IT}")
