"""Authors' pictures. Each is named by its content, so a revision's text fixes its pictures too."""

import re
import struct
from collections.abc import Callable
from hashlib import sha256
from io import BytesIO

from PIL import Image, ImageOps

from bank.errors import ProblemError, located
from bank.picture_metadata import ORIENTATION, strip_metadata
from bank.toml_reading import MAX_MODELS, read_toml

MAX_UPLOAD_BYTES = 4_000_000
MAX_PIXELS = 25_000_000
MAX_SIDE = 20_000  # each row costs memory of its own, however narrow
MAX_BYTES = 500_000
SIDES = (1600, 1200, 900, 600, 300)  # the longer side, cut down until the picture fits
MAX_SCANS = 100
ENDINGS = {"PNG": "png", "JPEG": "jpg"}

# Those that came with a file on disk. The site adds its database to the stores.
beside_files: dict[str, bytes] = {}
stores: list[Callable[[str], bytes | None]] = [beside_files.get]


def find(name: str) -> bytes:
    for store in stores:
        if data := store(name):
            return data
    raise ProblemError(f'file: there is no picture "{name}"; attach it again')


def _name(data: bytes, ending: str) -> str:
    return f"{sha256(data).hexdigest()[:32]}.{ending}"


def accept(data: bytes, called: str = "") -> tuple[str, bytes]:
    """Check and clean an uploaded picture, and return its name and its bytes.

    It is made upright and small enough for a page, and loses the camera's notes of time and place.
    """
    if len(data) > MAX_UPLOAD_BYTES:
        raise ProblemError(f"the picture is larger than {MAX_UPLOAD_BYTES // 10**6} MB")
    try:
        stripped, orientation = strip_metadata(data)
        image: Image.Image = Image.open(BytesIO(stripped), formats=("PNG", "JPEG"))
        ending = ENDINGS[image.format or ""]
        if max(image.size) > MAX_SIDE:
            raise ProblemError(f"the picture is too long; the most is {MAX_SIDE:,} pixels a side")
        # Each scan of a progressive JPEG is a pass over every pixel.
        if image.width * image.height > MAX_PIXELS or (ending == "jpg" and stripped.count(b"\xff\xda") > MAX_SCANS):
            raise Image.DecompressionBombError
        if called == _name(data, ending) and len(data) <= MAX_BYTES and max(image.size) <= SIDES[0]:
            image.load()
            return called, data
        # Each step lets go of the last one's pixels, which can take 100 MB.
        image.getexif()[ORIENTATION] = orientation
        ImageOps.exif_transpose(image, in_place=True)
        if image.mode.startswith("I"):  # sixteen bits of grey, which a plain conversion turns white
            image = image.point(lambda level: level / 256)
        image = image.convert("RGBA" if ending == "png" else "RGB")
    except ProblemError:
        raise
    except Image.DecompressionBombError:
        raise ProblemError(f"the picture is too detailed; the most is {MAX_PIXELS // 10**6} megapixels") from None
    except (OSError, ValueError, SyntaxError, TypeError, struct.error):
        raise ProblemError("the picture is not a PNG or JPEG, or it is damaged") from None
    image.info.clear()
    for side in SIDES:
        image.thumbnail((side, side))
        image.save(saved := BytesIO(), "PNG" if ending == "png" else "JPEG", quality=88)
        if saved.tell() <= MAX_BYTES:
            break
    return _name(saved.getvalue(), ending), saved.getvalue()


def named_in(text: str) -> list[str]:
    """The names of the pictures that a problem file uses, even if the file has faults."""
    try:
        models = read_toml(text).get("model") if "picture" in text else None
    except ProblemError:
        return []
    tables = [one for one in models.values() if isinstance(one, dict)] if isinstance(models, dict) else []
    files = (one.get("file") for one in tables[:MAX_MODELS] if one.get("kind") == "picture")
    return list(dict.fromkeys(file for file in files if isinstance(file, str)))


def adopt(text: str, fetch: Callable[[str], tuple[str, bytes] | None]) -> tuple[str, dict[str, bytes]]:
    """The text with the lasting name of each picture that `fetch` has accepted, and those pictures."""
    found = {}
    for called in named_in(text):
        with located(called):
            picture = fetch(called)
        if picture:
            name, found[picture[0]] = picture
            text = re.sub(rf"""(\bfile\s*=\s*["']){re.escape(called)}(?=["'])""", rf"\g<1>{name}", text)
    return text, found
