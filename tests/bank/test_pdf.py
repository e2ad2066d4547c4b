import zlib
from decimal import Decimal
from io import BytesIO

import pytest
from pypdf import PdfReader

from bank import catalogue
from bank.instance import draw
from bank.pdf import booklets, engine
from bank.pdf.booklets import Booklet, Style, Task, typeset
from bank.presentation import question
from bank.working import Picture
from tests.pdfs import pages_of
from tests.problems import instance, step

SOURCE = '#panic("x") ] *b* _c_ <d> @e // f'


def printed(*instances, holder="Ada", keys=False, **style):
    tasks = [Task(number, Decimal(1), one, {}) for number, one in enumerate(instances, 1)]
    return typeset([Booklet(holder, False, "K7M-2QX", tasks)], Style(**{"title": "Quiz"} | style), keys)


def plain(statement="A test.", **keys):
    return instance(step("x", "1", ask="One"), statement=statement, **keys)


@pytest.mark.parametrize("keys", [False, True])
def test_every_built_in_problem_is_set(keys):
    drawn = [draw(catalogue.built_in(slug), 1, "us" if n % 2 else "si") for n, slug in enumerate(catalogue.slugs())]
    assert len(PdfReader(BytesIO(printed(*drawn, keys=keys))).pages) > len(drawn) / 4


@pytest.mark.parametrize(("size", "points"), [("a4", (595, 842)), ("letter", (612, 792))])
def test_the_sizes_of_paper(size, points):
    box = PdfReader(BytesIO(printed(plain(), size=size))).pages[0].mediabox
    assert (round(box.width), round(box.height)) == points


def test_text_stays_text():
    drawn = plain(f"`{SOURCE}` and #lorem(5) $\\text{{#lorem(6)}}$ <b>", given="")
    (page,) = pages_of(printed(drawn, holder=SOURCE, title=SOURCE, course=SOURCE, instructions=SOURCE))
    assert page.count(SOURCE) == 5
    assert "#lorem(5)" in page
    assert "#lorem(6)" in page
    assert "<b>" in page


def test_names_in_any_script():
    assert "Ирина Πέτρου" in pages_of(printed(plain(), holder="Ирина Πέτρου 王小明 سارة \x07"))[0]


def test_givens_are_text_in_maths_too():
    (page,) = pages_of(printed(plain(r"It is {{ d }}, or $\frac{ {{ d }} }{2}$.", given='d = "37 mm"')))
    assert page.count("37 mm") == 2


@pytest.mark.parametrize(
    "statement",
    [
        r"$\hat y \vec a \overline{AB} \underline{x} \sum_{i=1}^n \int_0^L \mathrm{kN} \mathbf{F} \binom ab x' y''_2$",
        r"$$\begin{cases}a&b\\c\end{cases} \left\langle x\right. \lim_{a} \sqrt[3]{x} \phantom{x} \overbrace{a}^b$$",
        r"${}^2 x_{} \sqrt{} \frac{}{} \left.\right. \! \hspace{1cm} \begin{matrix}\end{matrix} \not= é$",
        "$" + r"\frac{1}{" * 30 + "x" + "}" * 30 + "$",
        "# Head\n\n> a  \n> b\n\n---\n\n3. c\n   - d\n\n```\ne\n```\n\n[f](http://example.com)\n\n|g|h|\n|-|-|\n|1||",
        "> " * 18 + "deep",
        "".join(f"{'  ' * n}- deep\n" for n in range(12)),
        "A long statement. " * 500,
    ],
    ids=range(8),
)
def test_whatever_markdown_and_maths_allow(statement):
    assert "1(a) One" in pages_of(printed(plain(statement)))[-1]


def test_a_negated_relation_is_struck_through_and_not_a_division():
    (page,) = pages_of(printed(plain(r"$a \not< b$")))
    assert "<" in page
    assert not {"/", "⧸"} & set(page)


def test_a_given_stays_on_the_page_after_a_word_too_long_for_a_line():
    pdf, lines = printed(plain("x" * 200 + "{{ d }}", given='d = "37 mm"')), []
    PdfReader(BytesIO(pdf)).pages[0].extract_text(visitor_text=lambda text, *_: lines.extend(text.splitlines()))
    assert 0 < max(line.count("x") for line in lines) < 100


def test_a_picture_is_printed_and_stored_once(monkeypatch):
    def chunk(kind, body):
        return len(body).to_bytes(4) + kind + body + zlib.crc32(kind + body).to_bytes(4)

    heading = (3000).to_bytes(4) + (2).to_bytes(4) + bytes([8, 0, 0, 0, 0])
    png = b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", heading) + chunk(b"IDAT", zlib.compress(bytes(6002)))
    asked = question(plain())
    asked = type(asked)(**vars(asked) | {"exhibits": (Picture(png + chunk(b"IEND", b""), "image/png", "A bar"),)})
    monkeypatch.setattr(booklets, "question", lambda _: asked)
    pages = PdfReader(BytesIO(engine.joined([printed(plain()), printed(plain(), holder="Bo")]))).pages
    (image,), (again,) = (page["/Resources"]["/XObject"].values() for page in pages)
    assert image.get_object()["/Width"] == 3000
    assert image.idnum == again.idnum
