"""Files to upload, and the steps of uploading one."""

import io
import re
from pathlib import Path

from django.core.files.uploadedfile import SimpleUploadedFile
from openpyxl import Workbook

ROSTERS = Path(__file__).with_name("rosters")
WORKBOOKS = Path(__file__).with_name("workbooks")  # written by xlwt and odfpy


def saved(book):
    book.save(file := io.BytesIO())
    return file.getvalue()


def xlsx(rows, **formats):
    book = Workbook()
    for row in rows:
        book.active.append(row)
    for cell, number_format in formats.items():
        book.active[cell].number_format = number_format
    return saved(book)


class Preview:
    def __init__(self, person, url, content, query=""):
        file = SimpleUploadedFile("sheet.csv", content.encode() if isinstance(content, str) else content)
        self.person, self.url = person, person.client.post(url, {"file": file}).url + query
        self.text = person.page(self.url).replace("&quot;", '"').replace("&#x27;", "'")

    def confirm(self, **more):
        digest = re.search(r'name="digest" value="(\w+)"', self.text)[1]
        return " ".join(self.person.client.post(self.url, {"digest": digest, **more}, follow=True).text.split())
