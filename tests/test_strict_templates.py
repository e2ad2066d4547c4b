import pytest
from django.template import Context, Template
from django.template.loader import render_to_string

from tests.strict_templates import UndefinedVariableError


def rendered(text):
    return Template(text).render(Context({"word": "beam", "nothing": None}))


@pytest.mark.parametrize(
    "text",
    [
        "{{ missing }}",
        "{{ word.missing }}",
        "{{ nothing.missing }}",
        "{{ missing|default:'' }}",
        "{{ word|default:missing }}",
        "{% for one in missing %}{% endfor %}",
        "{% with one=missing %}{% endwith %}",
        "{% include 'web/_form.html' with form=missing %}",
        "{% url 'course' missing as address %}",
        "{% firstof missing word %}",
        "{% regroup missing by word as groups %}",
        "{% if missing|length %}{% endif %}",
        "{% if word|add:missing %}{% endif %}",
        "{% if missing == 1 %}{% endif %}",
        "{% if word and not word in missing %}{% endif %}",
        "{% if nothing or missing|length > 1 %}{% endif %}",
    ],
)
def test_using_an_undefined_variable_fails(text):
    with pytest.raises(UndefinedVariableError, match="missing is undefined"):
        rendered(text)


@pytest.mark.parametrize(
    ("condition", "holds"),
    [
        ("missing", False),
        ("not nothing.missing", True),
        ("missing or word", True),
        ("missing and missing.size > 1", False),
        ("word == 'beam' and 'x' not in word", True),
        ("nothing > 1", False),
    ],
)
def test_a_condition_may_ask_whether_a_variable_is_there(condition, holds):
    assert rendered(f"{{% if {condition} %}}True{{% else %}}False{{% endif %}}") == str(holds)


def test_the_page_for_a_crash_needs_no_request():
    assert "Something went wrong" in render_to_string("500.html")


def test_a_page_fails_through_the_client_and_names_its_template(client, db, settings, tmp_path):
    (tmp_path / "404.html").write_text("{% for one in missing %}{% endfor %}")
    settings.TEMPLATES = [settings.TEMPLATES[0] | {"DIRS": [tmp_path]}]
    with pytest.raises(UndefinedVariableError, match=r"missing is undefined in 404\.html"):
        client.get("/nowhere/")
