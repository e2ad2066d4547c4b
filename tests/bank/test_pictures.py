import random
from collections import Counter
from io import BytesIO

import pytest
from PIL import Image, ImageOps

from bank.errors import ProblemError
from bank.pictures import accept


def photo(kind, orientation, mode="RGB"):
    """White, with one black corner."""
    image, exif = Image.new("RGB", (32, 16), "white"), Image.Exif()
    image.paste("black", (0, 0, 8, 8))
    exif[0x0112], exif[0x010F] = orientation, "Camera maker"
    image.convert(mode).save(file := BytesIO(), kind, exif=exif)
    return file.getvalue()


def dark_pixels(image):
    return image.size, [level < 128 for level in image.convert("L").tobytes()]


@pytest.mark.parametrize(("kind", "mode"), [("JPEG", "RGB"), ("JPEG", "CMYK"), ("PNG", "P")])
def test_a_picture_is_turned_as_pillow_would_turn_it(kind, mode):
    for orientation in range(1, 9):
        data = photo(kind, orientation, mode)
        expected = ImageOps.exif_transpose(Image.open(BytesIO(data)))
        assert dark_pixels(Image.open(BytesIO(accept(data)[1]))) == dark_pixels(expected)


def test_a_photo_with_text_under_a_tag_for_a_number_is_still_turned_upright():
    data = photo("JPEG", 6).replace(b"\x01\x0f\x00\x02", b"\x01\x28\x00\x02")
    assert data != photo("JPEG", 6)
    assert Image.open(BytesIO(accept(data)[1])).size == (16, 32)


def test_a_damaged_picture_is_accepted_or_refused():
    chance, outcomes = random.Random(1), Counter()
    for whole in [photo("JPEG", 6), photo("PNG", 6)] * 60:
        data = bytearray(whole)
        data[chance.randrange(min(len(data), 200))] = chance.randrange(256)
        try:
            outcomes[Image.open(BytesIO(accept(bytes(data))[1])).format] += 1
        except ProblemError:
            outcomes["refused"] += 1
    assert outcomes.keys() == {"JPEG", "PNG", "refused"}
