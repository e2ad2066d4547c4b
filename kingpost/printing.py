"""Variants and marks as the `problems` commands print them."""

from base64 import b64encode
from collections import Counter
from collections.abc import Mapping
from itertools import groupby

from django.conf import settings
from django.template.loader import render_to_string

from bank import catalogue
from bank.instance import Instance
from bank.presentation import question, solution
from bank.working import Derivation, Tabulation, Working
from grading.verdicts import Judgement


def as_record(slug: str, instance: Instance) -> dict[str, object]:
    given = {
        name: {"value": g, "unit": ""} if isinstance(g, str) else {"value": g.magnitude, "unit": g.unit.spelling}
        for name, g in instance.givens.items()
    }
    parts = {
        name: {"kind": step.kind, "unit": instance.unit(name).spelling, **step.record(instance)}
        for name, step in instance.problem.parts.items()
    }
    return {"slug": slug, "seed": instance.seed, "given": given, "parts": parts}


def as_text(slug: str, instance: Instance) -> str:
    asked, solved = question(instance), solution(instance)
    lines = [f"{asked.title} ({slug}, seed {instance.seed})", "", asked.statement.plain]
    lines += [line for exhibit in asked.exhibits for line in ("", *_shown(exhibit))]
    lines += ["", "Key"]
    for part in asked.parts:
        result = instance.problem.steps[part.name].result(instance)
        lines.append(f"  ({part.letter}) {part.ask.plain} [{part.name}]: {result.plain}")
        lines += [f"      {part.prompt.guide.plain}"] if part.prompt.guide else []
        lines += [f"      {letter}. {text.plain}" for letter, text in part.prompt.options]
    lines += ["", "Solution"]
    for step in solved.steps:
        lines += [f"  {step.explain.plain}"] if step.explain else []
        lines.append(f"    {(step.equation or step.result).plain}")
    lines += [f"  {line}".rstrip() for working in solved.working for line in ("", *_shown(working))]
    return "\n".join(lines).replace("\N{NO-BREAK SPACE}", " ") + "\n\n"


def _shown(working: Working) -> list[str]:
    if isinstance(working, Tabulation):
        table = (working.headings, *working.rows)
        widths = [max(map(len, column)) for column in zip(*table, strict=True)]
        return [working.caption, *("  " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in table)]
    if isinstance(working, Derivation):
        lines = [working.caption]
        for argument in working.arguments:
            lines += [f"  {argument.reason}", *(f"    {equation}" for equation in argument.plain)]
        return lines
    return [f"Figure: {working.description}"]


def as_page(slug: str, instance: Instance) -> dict[str, object]:
    return {"slug": slug, "seed": instance.seed, "question": question(instance), "solution": solution(instance)}


def as_html(pages: list[dict[str, object]]) -> str:
    """Returns the variants as one HTML file that needs nothing beside it."""
    folder = settings.ROOT / "kingpost" / "static"
    styles = "".join((folder / name).read_text(encoding="utf-8") for name in ("base.css", "problem.css"))
    font = b64encode(settings.MATHS_FONT.read_bytes()).decode()
    styles = styles.replace(f"fonts/{settings.MATHS_FONT.name}", f"data:font/ttf;base64,{font}")
    return render_to_string("bank/standalone.html", {"pages": pages, "styles": styles})


def catalogue_page() -> str:
    lines = [
        "# The bank",
        "",
        f"There are {len(catalogue.slugs())} problems, each in SI and US units.",
        "`kingpost problems list --markdown` writes this page.",
    ]
    for topic, slugs in groupby(catalogue.slugs(), lambda slug: catalogue.built_in(slug).topic):
        lines += ["", f"## {catalogue.topic_title(topic)}", "", "| Problem | Title | Parts |", "|---|---|---|"]
        for slug in slugs:
            problem = catalogue.built_in(slug)
            kinds = Counter(step.kind for step in problem.parts.values())
            parts = ", ".join(f"{count} {kind}{'s' * (count > 1)}" for kind, count in kinds.items())
            lines.append(f"| [`{slug}`](../bank/problems/{slug}.toml) | {problem.title} | {parts} |")
    return "\n".join(lines)


def marks_record(judged: Mapping[str, Judgement]) -> dict[str, object]:
    return {
        part: {"verdict": j.verdict, "credit": j.credit, "read_as": j.read_as, "feedback": j.remarks()}
        for part, j in judged.items()
    }


def marks_text(judged: Mapping[str, Judgement]) -> str:
    lines = []
    for part, j in judged.items():
        read_as = f", read as {j.read_as}" if j.read_as else ""
        lines.append(f"{part}: {j.verdict}, credit {j.credit:g}{read_as}. {j.remarks()}".rstrip())
    return "\n".join(lines) + "\n\n"
