"""A stored revision's text is read as an author's is, but without the checks."""

from dataclasses import fields

import pytest
from pydantic import Field, field_validator

from bank import catalogue
from bank.author_checks import without_author_checks
from bank.errors import ProblemError
from bank.format_versions import UnknownFormatError
from bank.instance import draw
from bank.problem_file import load, load_stored
from bank.schema import Table, validate
from tests.bank.heavy import file, model, step

ONE = step("s", "1")
PINS = "[{kind='pin',at='0*a'},{kind='roller',at='a'%s}]"
REFUSED = {
    "larger than": file(ONE, "#" * 100_000),
    "unknown key": file(model("beam", length="'a'", supports=PINS % ",colour='red'"), ONE),
    "more than 50 entries": file(ONE, require="'a > 0*a'," * 51),
    "more than 20 entries": file(step("s", "1", "explain = [" + "'Why.'," * 21 + "]")),
    "less than or equal to 1000": file(step("s", "1", "ask = '?'\npoints = 1001")),
    "up to 12 letters": file(model("beam", length="'a'", supports=PINS % "", points="{a_very_long_name='a'}"), ONE),
    "from 0.5%": file(
        model("beam", length="'a'", supports=PINS % "", loads="[{kind='point',at='a/2',value='1[N]'}]"),
        ONE,
        "[[step]]\nname='V'\nkind='diagram'\nmodel='m'\nquantity='shear'\ntolerance='30%'",
    ),
    "cannot be a name": file(ONE, step("t" * 41, "1")),
    "give away": file(ONE, statement="{{ s }}"),
    "dimensions differ": file(ONE, step("t", "a")),
    "longer than 1000": file(step("s", "1" + " " * 1000)),
    "longer than 10,000": file(ONE, statement="s" * 10_001),
    "a billion steps": file("b = '1..2000000000 step 1'\n", ONE),
}


@pytest.mark.parametrize("fault", REFUSED)
def test_what_an_author_is_refused_still_loads_once_stored(fault):
    assert draw(load_stored(REFUSED[fault], 1)).key["s"] == 1
    with pytest.raises(ProblemError, match=fault):
        load(REFUSED[fault])


def test_every_kind_of_model_reads_the_same_once_stored():
    for checked in catalogue.starters().values():
        stored = load_stored(checked.text, 1)
        for field in fields(checked):
            assert getattr(stored, field.name) == getattr(checked, field.name), checked.title


def test_a_new_check_on_a_nested_table_is_for_authors_without_being_told():
    class Inner(Table):
        pattern: str = Field(max_length=3, alias="name")

        @field_validator("pattern")
        @classmethod
        def _no_capitals(cls, name):
            if not name.islower():
                raise ProblemError("has capitals")
            return name

    class Outer(Table):
        first: Inner
        others: dict[str, Inner] = {}

    raw = {"first": {"name": "AB"}, "others": {"b": {"name": "abcd"}}}
    with without_author_checks():
        read = validate(Outer, raw)
    assert (read.first.pattern, read.others["b"].pattern) == ("AB", "abcd")
    with pytest.raises(ProblemError, match="first name: has capitals"):
        validate(Outer, raw)


def test_a_stored_text_that_cannot_be_read_leaves_the_checks_on():
    with pytest.raises(ProblemError, match="unfinished"):
        load_stored(file(step("s", "1 +")), 1)
    with pytest.raises(ProblemError, match="unknown key"):
        load(REFUSED["unknown key"])


def test_an_unknown_version_is_refused_before_its_text_is_read():
    with pytest.raises(UnknownFormatError, match=r"problem is stored in format version 99.*Upgrade"):
        load_stored("not TOML", 99)
