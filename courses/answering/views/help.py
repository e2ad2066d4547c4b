"""The manual's page for students, served by the site itself because exam rooms are often offline."""

from functools import cache

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe
from markdown_it import MarkdownIt

from bank.steps import kinds


@cache
def _answers_page() -> str:
    source = (settings.ROOT / "docs" / "answers.md").read_text(encoding="utf-8")
    html: str = MarkdownIt("commonmark", {"html": False}).enable("table").render(source)
    for kind, step in kinds().items():
        html = html.replace(f"<h2>{step.help_heading}</h2>", f'<h2 id="{kind}">{step.help_heading}</h2>')
    return html


@login_not_required
@require_safe
def answers(request: HttpRequest) -> HttpResponse:
    return render(request, "answering/help.html", {"page": _answers_page()})
