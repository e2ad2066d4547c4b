"""Problem files, pictures and archives to upload."""

from io import BytesIO
from zipfile import ZIP_DEFLATED, ZipFile

from PIL import Image

TEXT = """title = "Hanger"
topic = "axial"
statement = "A hanger of {{ A }} carries {{ P }}."
[given]
P = "10..20 step 10 kN"
A = "100 mm^2"
[[step]]
name = "sigma"
formula = "P / A"
unit = "MPa"
ask = "Stress"
"""


def image(kind="PNG", size=(40, 20), **options):
    Image.new("RGB", size, "teal").save(buffer := BytesIO(), kind, **options)
    return buffer.getvalue()


def zipped(files):
    with ZipFile(buffer := BytesIO(), "w", ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()
