"""The headers of a file that a page hands over."""

from django.utils.http import content_disposition_header
from django.utils.text import slugify

from courses.models import Course, Section

TYPES = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "pdf": "application/pdf",
}


def download_headers(course: Course, section: Section | None, what: str, extension: str = "csv") -> dict[str, str]:
    name = slugify(f"{course.title} {course.term} {section or ''} {what}", allow_unicode=True)
    disposition = content_disposition_header(True, f"{name}.{extension}") or "attachment"
    return {"Content-Type": TYPES[extension], "Content-Disposition": disposition}
