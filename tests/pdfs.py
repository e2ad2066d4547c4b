import re
import unicodedata
from io import BytesIO

from pypdf import PdfReader


def pages_of(pdf):
    """Each page's text, with the italics of maths as plain letters."""
    texts = (unicodedata.normalize("NFKC", page.extract_text()) for page in PdfReader(BytesIO(pdf)).pages)
    return [" ".join(text.split()) for text in texts]


def papers_in(pdf):
    """Each paper's text, by the code at the head of its pages."""
    found = {}
    for page in pages_of(pdf):
        code = re.search(r"[Pp]aper (\w{3}-\w{3})", page)[1]
        found[code] = f"{found.get(code, '')} {page}"
    return found


def given(text, symbol, unit):
    return float(re.search(rf"\b{symbol} ?= ?([\d.]+) ?{unit}\b", text)[1])
