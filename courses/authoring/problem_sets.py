"""A course's problems as files: one TOML file, or a ZIP of them with their pictures."""

import zlib
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cache, partial
from io import BytesIO
from pathlib import PurePosixPath
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile

from django.db import transaction
from django.utils.text import slugify

from bank import pictures
from bank.budget import limited
from bank.errors import ProblemError, located
from bank.models import StoredPicture
from bank.problem_file import decode
from courses.authoring import own_problems
from courses.errors import RefusedError
from courses.locking import (
    lock_own_problems,
)
from courses.models import Course, OwnProblem, User
from mechanics.effort import spend

MAX_FILES = 500
MAX_UNPACKED = 20_000_000
UPLOAD_VARIANTS, UPLOAD_SECONDS = 25, 30
PROBLEMS, PICTURES = (".toml", ".toml.txt"), (".png", ".jpg", ".jpeg")  # Notepad adds .txt by itself


def file_name(own: OwnProblem) -> str:
    return slugify(own.title)[:80] or "problem"


def as_zip(problems: Iterable[OwnProblem]) -> bytes:
    used: Counter[str] = Counter()
    named: set[str] = set()
    with ZipFile(buffer := BytesIO(), "w", ZIP_DEFLATED) as archive:
        for own in problems:
            used[name := file_name(own)] += 1
            archive.writestr(f"{name}.toml" if used[name] == 1 else f"{name}.{used[name]}.toml", own.draft)
            named.update(filter(str.isprintable, pictures.named_in(own.draft)))
        for picture in StoredPicture.objects.filter(name__in=named).iterator(20):
            archive.writestr(picture.name, bytes(picture.content), ZIP_STORED)
    return buffer.getvalue()


def _unpacked(name: str, data: bytes) -> Iterator[tuple[str, bytes]]:
    if not name.lower().endswith(".zip"):
        if not name.lower().endswith(PROBLEMS + PICTURES):
            raise ProblemError(f"{name}: only .toml, .zip, .png and .jpg files can be uploaded")
        yield name, data
        return
    try:
        with ZipFile(BytesIO(data)) as archive:
            for entry in archive.infolist():
                path = PurePosixPath(entry.filename.replace("\\", "/"))
                if not path.name.lower().endswith(PROBLEMS + PICTURES) or path.name.startswith("."):
                    continue
                if entry.compress_type not in (ZIP_STORED, ZIP_DEFLATED):  # the others unpack without a bound
                    raise BadZipFile
                with archive.open(entry) as file:
                    yield str(path), file.read(pictures.MAX_UPLOAD_BYTES + 1)
    except (BadZipFile, RuntimeError, zlib.error, EOFError, ValueError, OSError):
        raise ProblemError(f"{name}: is not an ordinary ZIP file, or it is damaged or has a password") from None


@limited("reading the upload", UPLOAD_VARIANTS, UPLOAD_SECONDS)
def _read(uploads: Iterable[tuple[str, bytes]]) -> tuple[list[tuple[str, str]], dict[str, bytes]]:
    files: list[tuple[PurePosixPath, bytes]] = []
    size = 0
    for upload in uploads:
        for name, data in _unpacked(*upload):
            files.append((PurePosixPath(name), data))
            if len(files) > MAX_FILES or (size := size + len(data)) > MAX_UNPACKED:
                raise ProblemError(f"the limit is {MAX_FILES} files, and {MAX_UNPACKED // 10**6} MB unpacked")
    by_path = {str(path).lower(): data for path, data in files}

    @cache
    def beside(folder: PurePosixPath, name: str) -> tuple[str, bytes] | None:
        spend(100_000)
        data = by_path.get(str(folder / name).lower())
        return pictures.accept(data, name) if data else None

    texts = []
    found: dict[str, bytes] = {}
    for path, data in files:
        if path.name.lower().endswith(PROBLEMS):
            with located(str(path)):
                spend(2 * len(data))
                text, adopted = pictures.adopt(decode(data), partial(beside, path.parent))
            texts.append((own_problems.title_of(text, path.name.partition(".")[0] or path.name), text))
            found |= adopted
    if not texts:
        raise ProblemError("there is no .toml file among them")
    return texts, found


def upload(course: Course, by: User, uploads: Iterable[tuple[str, bytes]], replace: bool) -> Counter[str]:
    """Stores uploaded problems as drafts, all or none. Returns how many were added, replaced and already there."""
    texts, found = _read(uploads)
    counts: Counter[str] = Counter()
    with transaction.atomic():
        for name, content in found.items():
            StoredPicture.keep(name, content)
        existing = lock_own_problems(course.problems.all())
        drafts, titles = {own.draft for own in existing}, Counter(title for title, _ in texts)
        for title, text in texts:
            same = [own for own in existing if own.title == title] if replace else []
            if text in drafts:
                counts["already here"] += 1
            elif same and (len(same) > 1 or titles[title] > 1):
                raise RefusedError(f'Several problems have the title "{title}", so none can be replaced by it.')
            elif same:
                own_problems.save(same[0], by, text, same[0].version)
                counts["replaced"] += 1
            else:
                own_problems.create(course, by, text, name=title)
                counts["added"] += 1
            drafts.add(text)
    return counts
