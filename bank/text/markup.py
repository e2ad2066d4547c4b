"""Markdown with $LaTeX$ and {{ name }}. Raw HTML and images are left as text."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from html import escape

from markdown_it import MarkdownIt
from markdown_it.token import Token
from mdit_py_plugins.dollarmath import dollarmath_plugin

from bank.author_checks import author_checks_apply
from bank.errors import ProblemError
from bank.formulas import latex
from bank.text import maths
from bank.units.quantity import Quantity
from mechanics.effort import spend

Shown = Mapping[str, Quantity | str]

MAX_LENGTH = 10_000

_PLACEHOLDER = re.compile(r"\{\{\s*(\w+)\s*\}\}")
_SYMBOL_AND_VALUE = re.compile(r"<math>(?:(?!</math>).)*+</math> = [^ <\n]+")
_BLOCKS = ("math_block", "fence", "code_block")
_MARKDOWN = MarkdownIt("commonmark", {"html": False}).enable("table").disable("image")
# Spaces just inside the dollars are refused, so that "$5 or $6" stays a price.
_MARKDOWN.use(dollarmath_plugin, allow_labels=False, allow_space=False, double_inline=True)


@dataclass(frozen=True)
class Passage:
    """A text with its values filled in, as HTML and as plain text."""

    html: str
    plain: str

    @classmethod
    def of(cls, text: str) -> "Passage":
        return cls(escape(text), text)


@dataclass(frozen=True)
class Markup:
    """An author's text, before a variant's values are filled in."""

    source: str

    @classmethod
    def parse(cls, source: object) -> "Markup":
        if not isinstance(source, str):
            raise ProblemError("must be text in quotes")
        if not author_checks_apply():
            return cls(source.strip())
        if len(source) > MAX_LENGTH:
            raise ProblemError(f"is longer than {MAX_LENGTH:,} characters")
        if control := re.search(r"[\x00-\x08\x0b\x0c\x0e-\x1f]|\t(?=au|imes|ext|heta|an\b)", source):
            raise ProblemError(
                f"holds the control character {control[0]!r}: inside double quotes a LaTeX backslash "
                "must be doubled, or use single quotes"
            )
        return cls(source.strip())

    @property
    def names(self) -> list[str]:
        return _PLACEHOLDER.findall(self.source)

    def passage(self, values: Shown, inline: bool = True) -> Passage:
        return Passage(self.html(values, inline), self.plain(values))

    def html(self, values: Shown, inline: bool = False) -> str:
        """The text as HTML. Maths that cannot be typeset is shown as it was written; `check` is what refuses it."""
        tokens = self._read()
        if inline and [token.type for token in tokens] == ["paragraph_open", "inline", "paragraph_close"]:
            tokens = tokens[1:2]
        filled = [_filled(token, values) for token in tokens]
        html = str(_MARKDOWN.renderer.render(filled, _MARKDOWN.options, {})).strip()
        spend(len(html) // 2)
        return _SYMBOL_AND_VALUE.sub(r'<span class="together">\g<0></span>', html)

    def plain(self, values: Shown) -> str:
        lines = [""]
        for block in self._read():
            lines[-1] += "".join(_plain(token, values) for token in block.children or [block])
            if block.type in ("th_close", "td_close"):
                lines[-1] += " | "
            elif (
                block.type == "tr_close"
                or (lines[-1] and not block.content and block.nesting < 0)
                or block.type in _BLOCKS
            ):
                lines.append("")
        return "\n".join(line.removesuffix(" | ") for line in lines if line)

    def check(self, values: Shown) -> None:
        """Refuse maths that cannot be typeset, and any stray placeholder or LaTeX command."""
        for block in self._read():
            for token in block.children or [block]:
                if token.type.startswith("math"):
                    maths.mathml(_in_latex(token.content, values))
                elif token.type == "text" and (
                    stray := re.search(r"\{\{|\\[a-zA-Z]{2,}", _in_text(token.content, values))
                ):
                    raise ProblemError(f'"{stray[0]}" would be printed as it stands; write {{{{ name }}}} or $maths$')

    def _read(self) -> list[Token]:
        spend(20 + 5 * len(self.source))
        spend(10 * len(self._tokens))  # a table's empty cells are made up, however short its rows
        return self._tokens

    @cached_property
    def _tokens(self) -> list[Token]:
        return _MARKDOWN.parse(self.source)


def _in_text(source: str, values: Shown) -> str:
    def printed(match: re.Match[str]) -> str:
        spend(len(text := str(values[match[1]])))
        return text

    return _PLACEHOLDER.sub(printed, source)


def _in_latex(source: str, values: Shown) -> str:
    def typeset(match: re.Match[str]) -> str:
        value = values[match[1]]
        spend(len(str(value)))
        return "{" + (latex.text(value) if isinstance(value, str) else value.latex) + "}"

    return _PLACEHOLDER.sub(typeset, source)


def _filled(token: Token, values: Shown) -> Token:
    """A token with the values filled in. They go in after parsing, so that they stay text."""
    if token.children:
        return token.copy(children=[_filled(child, values) for child in token.children])
    if not token.type.startswith("math"):
        return token.copy(content=_in_text(token.content, values))
    source, displayed = _in_latex(token.content, values), token.type != "math_inline"
    markup = f"<code>{escape(source)}</code>"
    with suppress(ProblemError):
        markup = maths.mathml(source, displayed)
    return Token("html_inline", "", 0, content=f'<span class="equation">{markup}</span>' if displayed else markup)


def _plain(token: Token, values: Shown) -> str:
    if token.type.startswith("math"):
        with suppress(ProblemError):
            return maths.plain(_in_latex(token.content, values))
    return " " if token.type.endswith("break") else _in_text(token.content, values)
