"""Typesets PDFs with typst and joins them with pypdf.

Both come with the extra `pdf`, and are imported only when used.
"""

import json
import shutil
from collections.abc import Mapping, Sequence
from functools import cache
from importlib.util import find_spec
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any

from bank.errors import ProblemError

if TYPE_CHECKING:
    import typst

NOT_INSTALLED = (
    "Printing is not installed on this site. Whoever runs it can add it with: pip install '.[pdf]', "
    "in Kingpost's folder, for the site and for each worker."
)


def is_installed() -> bool:
    return all(map(find_spec, ("typst", "pypdf")))


@cache
def _fonts() -> "typst.Fonts":
    """The fonts for typst. Those of the system are used only for letters that the rest lack, such as Chinese."""
    import typst

    shipped = (spec.origin for name in ("ziafont", "ziamath") if (spec := find_spec(name)))
    return typst.Fonts(font_paths=[Path(str(origin)).with_name("fonts") for origin in shipped])


def compiled(data: object, pictures: Mapping[str, bytes]) -> bytes:
    """Typeset `paper.typ` with this data and these pictures, and return the PDF."""
    import typst

    # typst can read nothing outside this folder.
    with TemporaryDirectory() as name:
        root = Path(name)
        for source in Path(__file__).parent.glob("*.typ"):
            shutil.copy(source, root)
        for file, content in {"data.json": json.dumps(data).encode(), **pictures}.items():
            (root / file).write_bytes(content)
        try:
            pdf = typst.Compiler(root / "paper.typ", root=root, font_paths=_fonts()).compile(pdf_tags=False)
        except typst.TypstError as error:
            raise ProblemError(f"it cannot be typeset: {error.message}") from None
    assert isinstance(pdf, bytes)
    return pdf


def joined(pieces: Sequence[bytes]) -> bytes:
    from pypdf import PdfReader, PdfWriter

    writer, whole = PdfWriter(), BytesIO()
    pictures: dict[object, object] = {}
    for pdf in pieces:
        for page in PdfReader(BytesIO(pdf)).pages:
            _share_pictures(page, writer, pictures)
            writer.add_page(page)
    writer.write(whole)
    return whole.getvalue()


def _share_pictures(page: Any, writer: Any, pictures: dict[object, object]) -> None:
    """Point a page at one shared copy of each picture. Each piece has its own, and the whole needs only one."""
    resources = page["/Resources"]
    for name, reference in list(resources["/XObject"].items()) if "/XObject" in resources else ():
        if (image := reference.get_object())["/Subtype"] == "/Image":
            content = (image["/Width"], image.get_data(), "/SMask" in image and image["/SMask"].get_data())
            if content not in pictures:
                pictures[content] = reference.clone(writer)
            resources["/XObject"][name] = pictures[content]
