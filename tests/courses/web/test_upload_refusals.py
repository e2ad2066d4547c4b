"""Every refusal of an upload reaches its sender on the upload's own page, with its cause."""

import html
import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from courses.authoring import own_problems, problem_sets
from courses.models import Upload
from courses.spreadsheets.table import MAX_BYTES
from courses.web.pending_uploads import MAX_PENDING_UPLOADS
from grading.models import Submission
from kingpost.web.oversize import MAX_REQUEST_BYTES
from tests.courses.problem_files import TEXT, image, zipped
from tests.courses.sheets import Preview, xlsx
from tests.courses.unreadable_tables import REFUSED

PDF = b"%PDF-1.7\n%\xe2\xe3\xcf\xd3\n1 0 obj\n"
SHEET = "Username,Last name,1a\nstudent,Student,1 MPa"
SLOW = ("250,000 cells", "limit of 16 MB")  # to build and read; the reader's own tests have them
UNREADABLE = {cause: content for cause, content in REFUSED.items() if cause not in SLOW} | {
    "It is a PDF": lambda: PDF,
    "That file is empty": lambda: b"",
    "Row 3 has a quotation mark that is not closed": lambda: b'ID,Name\n1,Yoke\n2,"Shackle\n',
    "has a password": lambda: b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + "EncryptedPackage".encode("utf-16-le"),
    "an archive or a document": lambda: zipped({"word/document.xml": b"<w/>"}),
    "not text in the encoding UTF-16": lambda: SHEET.encode("utf-16")[:-1],
    "No column is headed": lambda: xlsx([["Load", "Span"], [1, 2]]),
}


def file(content, name="sheet.csv"):
    return SimpleUploadedFile(name, content)


def refusal(response, path):
    """The text of the notices and field errors on the page, which must be the one at `path`."""
    assert (response.status_code, response.request["PATH_INFO"]) == (200, path)
    found = re.findall(r'class="(?:notice (?:error|warning)|errorlist)"[^>]*>(.*?)</(?:p|ul)>', response.text, re.S)
    return html.unescape(" ".join(found))


@pytest.fixture(params=["roster", "answers"])
def url(request, course, item):
    if request.param == "roster":
        return reverse("roster_upload", args=[course.pk])
    return reverse("answers_upload", args=[item.assignment_id])


@pytest.fixture
def send(teacher, url):
    return lambda *files: refusal(teacher.client.post(url, {"file": files}, follow=True), url)


def test_an_unreadable_sheet_is_refused_on_its_page(course, teacher, url, send):
    for cause, content in UNREADABLE.items():
        assert re.search(cause, send(file(content())))
    # Nor can the last of them be confirmed.
    confirmed = teacher.client.post(f"{url}?upload={Upload.objects.latest('pk').pk}", follow=True)
    assert "No column is headed" in refusal(confirmed, url)
    assert (course.enrolments.count(), Submission.objects.count()) == (1, 0)


def test_a_sheet_is_exactly_one_file(send, settings):
    settings.DATA_UPLOAD_MAX_NUMBER_FILES = 2
    assert "Choose a file" in send()
    assert "one file at a time" in send(file(b"a"), file(b"b"))
    assert "more than 2 files" in send(file(b"a"), file(b"b"), file(b"c"))
    assert not Upload.objects.exists()


def test_a_damaged_request_returns_to_its_page(teacher, url):
    response = teacher.client.generic("POST", url, b"cut", "multipart/form-data")
    assert "damaged on the way" in refusal(teacher.client.get(response.url), url)


def test_another_page_s_bad_request_is_not_redirected(teacher, settings):
    settings.DATA_UPLOAD_MAX_NUMBER_FILES = 0
    assert teacher.client.post(reverse("password"), {"file": file(b"a")}).status_code == 400


def test_a_file_that_is_no_longer_held_says_why(teacher, student, item, url, clock):
    def confirm_again(shown):
        return refusal(teacher.client.post(shown.url, follow=True), url)

    student.hoop(item)
    (used := Preview(teacher, url, SHEET)).confirm()
    assert "no longer available: it was confirmed" in confirm_again(used)
    oldest, *_, newest = (Preview(teacher, url, SHEET) for _ in range(MAX_PENDING_UPLOADS + 1))
    assert f"you have sent {MAX_PENDING_UPLOADS} files since" in confirm_again(oldest)
    clock(days=1)
    assert "over a day old" in confirm_again(newest)


def test_a_roster_of_no_students_shows_why_its_rows_were_skipped(course, teacher):
    shown = Preview(teacher, reverse("roster_upload", args=[course.pk]), "ID,Name,Role\n1,Yoke,Teacher")
    assert "It lists no students" in shown.text
    assert "Staff are added one by one" in shown.text


def test_problem_files_are_refused_on_their_page(course, teacher, settings):
    pictured = f'{TEXT}[model.p]\nkind = "picture"\nfile = "a.png"\ndescription = "Teal"'.encode()
    too_many = {f"{number}.toml": b"#" for number in range(settings.DATA_UPLOAD_MAX_NUMBER_FILES + 1)}
    refused = {
        "no file was chosen": {},
        "a.toml: the file is empty": {"a.toml": b""},
        "a.pdf: only .toml": {"a.pdf": PDF},
        "a.toml: line 2 is not UTF-8": {"a.toml": PDF},
        "a.toml: the file is larger than": {"a.toml": b"#" * 1_000_000},
        "a.zip: is not an ordinary ZIP": {"a.zip": zipped({"a.toml": TEXT.encode()})[:-30]},
        "there is no .toml file": {"a.png": image()},
        "a.png: the picture is not a PNG or JPEG": {"a.toml": pictured, "a.png": PDF},
        "a.png: the picture is larger than 4 MB": {"a.toml": pictured, "a.png": bytes(4_000_001)},
        "more than 500 files": too_many,
        "the limit is 500 files": {"a.zip": zipped(too_many)},
    }
    for cause, files in refused.items():
        data = {"files": [file(content, name) for name, content in files.items()]}
        response = teacher.client.post(reverse("upload_problems", args=[course.pk]), data, follow=True)
        assert cause in refusal(response, reverse("own_problems", args=[course.pk]))
    assert not course.problems.exists()


def test_a_problem_file_with_an_unclosed_quote_is_a_draft_that_shows_its_fault(course, teacher):
    teacher.client.post(reverse("upload_problems", args=[course.pk]), {"files": file(b'title = "Hanger\n', "a.toml")})
    path = course.problems.get().get_absolute_url()
    assert "Line 1" in refusal(teacher.client.get(path), path)


def test_pictures_are_refused_in_the_editor(course, teacher):
    own = own_problems.create(course, teacher.user, TEXT)
    form = {"text": TEXT, "view": "toml", "version": own.version, "tab": "one", "action": "attach", "alternative": "x"}
    refused = [
        ("choose a PNG or JPEG file", []),
        ("not a PNG or JPEG", [b""]),
        ("not a PNG or JPEG", [PDF]),
        ("damaged", [image("JPEG")[:-40]]),
        ("20,000 pixels a side", [image(size=(1, 20_001))]),
        ("larger than 4 MB", [bytes(4_000_001)]),
    ]
    for cause, contents in refused:
        response = teacher.client.post(own.get_absolute_url(), form | {"picture": [file(one) for one in contents]})
        assert cause in refusal(response, own.get_absolute_url())
    assert course.problems.get().draft == TEXT


def test_the_pages_check_the_limits_that_the_server_has(course, teacher, settings):
    problems = teacher.page(reverse("own_problems", args=[course.pk]))
    assert f'data-max-request="{MAX_REQUEST_BYTES}"' in problems
    assert f'data-max-files="{min(settings.DATA_UPLOAD_MAX_NUMBER_FILES, problem_sets.MAX_FILES)}"' in problems
    assert f'data-max-bytes="{MAX_BYTES}"' in teacher.page(reverse("roster_upload", args=[course.pk]))
    assert MAX_BYTES < MAX_REQUEST_BYTES
