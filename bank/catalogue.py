"""The built-in problems, found by their files: problems/TOPIC/NAME.toml has the slug TOPIC/NAME."""

import os
import re
from functools import cache
from pathlib import Path

from bank import pictures
from bank.errors import ProblemError, located, suggestion
from bank.problem_file import ProblemFile, decode, load
from bank.toml_reading import MAX_BYTES

FOLDER = Path(__file__).with_name("problems")

# In the order that a course meets them. Any other topic follows, under its own name.
TOPICS = {
    "trusses": "Trusses",
    "stress-strain": "Stress and strain",
    "axial": "Axial members",
    "torsion": "Torsion",
    "shear-moment": "Shear and moment",
    "bending": "Bending stress",
    "beam-shear": "Shear stress in beams",
    "beam-design": "Beam design",
    "deflection": "Deflection of beams",
    "eccentric": "Eccentric loads",
    "plane-stress": "Plane stress",
    "plane-strain": "Plane strain",
    "pressure-vessels": "Pressure vessels",
    "combined-loading": "Combined loading",
    "failure": "Failure theories",
    "fatigue": "Fatigue",
    "energy": "Energy methods",
    "buckling": "Buckling",
}


def topic_title(topic: str) -> str:
    return TOPICS.get(topic, topic.replace("-", " ").capitalize())


@cache
def slugs() -> tuple[str, ...]:
    order = {topic: index for index, topic in enumerate(TOPICS)}
    paths = sorted(FOLDER.glob("*/*.toml"), key=lambda path: (order.get(path.parent.name, len(order)), path))
    return tuple(f"{path.parent.name}/{path.stem}" for path in paths)


@cache
def built_in(slug: str) -> ProblemFile:
    if slug not in slugs():
        raise ProblemError(f"there is no such problem in the bank{suggestion(slug, slugs())}")
    return read(FOLDER / f"{slug}.toml")


@cache
def starters() -> dict[str, ProblemFile]:
    """A small example problem for each kind of model, keyed by that kind."""
    return {path.stem: read(path) for path in sorted(FOLDER.with_name("starters").glob("*.toml"))}


def read(path: Path) -> ProblemFile:
    """Load a problem file, with the pictures that lie beside it."""

    def beside(name: str) -> tuple[str, bytes]:
        if not re.fullmatch(r"[^/\\\0]+", name):
            raise ProblemError("a picture must lie in the same folder as the file")
        return pictures.accept(_read_limited(path.parent / name, pictures.MAX_UPLOAD_BYTES), name)

    text, found = pictures.adopt(decode(_read_limited(path, MAX_BYTES)), beside)
    pictures.beside_files.update(found)
    return load(text)


def _read_limited(path: Path, most: int) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(most + 1)
    except OSError as error:
        raise ProblemError(f"cannot be read: {error.strerror}") from None


def find(name: str) -> ProblemFile:
    """Load a problem by its built-in slug, or by its file's path."""
    with located(name):
        if name in slugs():
            return built_in(name)
        if not os.path.exists(name):  # noqa: PTH110 (Path.exists raises on a name that is too long)
            raise ProblemError(f"there is no such file, and no such problem in the bank{suggestion(name, slugs())}")
        return read(Path(name))


def search(words: str = "", topic: str = "") -> list[str]:
    """The slugs of a topic whose title, topic, statement or parts hold every one of the words."""
    return [slug for slug in slugs() if topic in ("", built_in(slug).topic) and holds(_searchable(slug), words)]


def holds(text: str, words: str) -> bool:
    """Whether text in lower case contains every one of the words."""
    # Without their endings, so that "shafts" finds a shaft and "thin-walled" a thin wall.
    return all(re.sub(r"(?<=\w{3})(?:e?s|ed|ing)$", "", word) in text for word in re.findall(r"\w+", words.casefold()))


@cache
def _searchable(slug: str) -> str:
    return f"{slug} {searchable(built_in(slug))}"


def searchable(problem: ProblemFile) -> str:
    """The text of a problem that a search looks in, in lower case."""
    texts = [
        text.source for step in problem.steps.values() for text in (step.ask, *(r.text for r in step.explain)) if text
    ]
    return " ".join([problem.title, topic_title(problem.topic), problem.statement.source, *texts]).casefold()
