"""From an empty site to a downloaded gradebook, through the pages, with a real worker.

The students read their numbers off the page and work the answers by hand, in the functions below.
"""

import csv
import re
from contextlib import ExitStack
from math import hypot, pi, sqrt

import pytest
from playwright.sync_api import expect

from tests import compose, processes
from tests.browser.steps import assert_accessible, follow, press, sign_in

PASSWORD = "a shaft in torsion"
TORSION = processes.ROOT / "bank" / "problems" / "torsion"


def truss(H, W, a, h):
    right = W / 2 + H * h / (2 * a)
    slope = hypot(a, h) / h
    return [(right, "kN"), (-(W - right) * slope, "kN"), (-right * slope, "kN")]


def shaft(d, L, P, n, G):
    T = 1000 * P / (2 * pi * n / 60)
    twist = 32 * T * L / (pi * G * 1e9 * (d / 1000) ** 4)
    return [(T, "N m"), (16e3 * T / (pi * d**3), "MPa"), (twist * 180 / pi, "deg")]


def timber(L, w, P, a, k, σ):
    left = w * L / 2 + P * (L - a) / L
    M = max(left * x - w * x**2 / 2 - P * max(x - a, 0) for x in [a, *(L * i / 2000 for i in range(2000))])
    return [(M, "kNm"), ((6e6 * M / (σ * k**2)) ** (1 / 3), "mm")]


def receiver(p, d, t):
    hoop = p * d / (2 * t)
    return [(hoop, "MPa"), (hoop / 2, "MPa"), (hoop / 2, "MPa")]


def bracket(σx, σy, τxy, Sy):
    centre, radius = (σx + σy) / 2, hypot((σx - σy) / 2, τxy)
    von_mises = sqrt(σx**2 - σx * σy + σy**2 + 3 * τxy**2)
    return [(centre + radius, "MPa"), (centre - radius, "MPa"), (Sy / (centre + radius), ""), (Sy / von_mises, "")]


# In the assignment's final order, with their points: 40 in all.
PROBLEMS = {
    "Truss with a side load": (truss, 6),
    "Solid shaft transmitting power": (shaft, 9),
    "Size a timber beam": (timber, 10),
    "Stresses in an air receiver": (receiver, 3),
    "Tresca and von Mises for a steel bracket": (bracket, 12),
}


@pytest.fixture(params=["embedded", pytest.param("compose", marks=pytest.mark.compose)])
def empty_site(request, browser, tmp_path):
    with ExitStack() as stack:
        if request.param == "compose":
            site = stack.enter_context(compose.up(tmp_path))
            env, url, output = site.env, site.url, site.web.output
        else:
            env = processes.environment(tmp_path)
            url, output = stack.enter_context(processes.strict_site(env))
        assert "instructor add USERNAME" in output()
        assert processes.run(env, "instructor", "add", "teacher", stdin=PASSWORD).returncode == 0
        yield url
        assert "Traceback" not in output()


def publish_assignment(page):
    follow(page, "New course")
    page.get_by_label("Title").fill("ME 231")
    page.get_by_label("Time zone").select_option("America/Chicago")
    press(page, "Create course")
    expect(page.get_by_role("link", name="How to type answers")).to_be_visible()
    code = page.locator("#join-code").inner_text()

    follow(page, "New assignment")
    page.get_by_label("Title").fill("Core topics")
    page.get_by_label("Due").fill("2099-01-15T23:59")
    page.get_by_label("In bulk").check()
    press(page, "Create and choose problems")
    press(page, "Add problems")

    first, second, third, *others = PROBLEMS
    page.get_by_label("Topic").select_option("torsion")
    expect(page.locator("#count")).to_have_text(f"{len(list(TORSION.glob('*.toml')))} problems")
    follow(page, second)
    statement = page.locator(".statement").inner_text()
    follow(page, "Another variant")
    expect(page.locator(".statement")).not_to_have_text(statement, use_inner_text=True)
    press(page, "Add to this assignment")
    page.get_by_label("Search").fill("king-post")
    expect(page.get_by_role("link", name=third, exact=True)).to_have_count(0)
    press(page, f"Add {first}")
    expect(page.get_by_text("which has 2 problems")).to_be_visible()
    page.get_by_label("Search").fill("")
    for count, title in enumerate([third, *others], 3):
        press(page, f"Add {title}")
        expect(page.get_by_text(f"which has {count} problems")).to_be_visible()
    follow(page, "Back to the assignment")

    for title, (_, points) in PROBLEMS.items():
        page.get_by_label(f"Points for {title}").fill(str(points))
    press(page, f"Move {first} up")
    expect(page.locator(".rows .title")).to_have_text([f"{n}. {title}" for n, title in enumerate(PROBLEMS, 1)])

    press(page, "Try as a student")
    follow(page, first)
    send(page, typed(work_out(page, truss)[1]))
    expect(page.locator(".verdict .badge")).to_have_text(["Correct"] * 3)
    follow(page, "End the trial")
    press(page, "Publish")
    expect(page.get_by_text("The assignment is published.")).to_be_visible()
    return code


def join(page, code, first, last, student_id):
    follow(page, "Join with your course code")
    page.get_by_label("Course code").fill(code.lower())
    press(page, "Continue")
    for label, text in (("First name", first), ("Last name", last), ("Student ID", student_id), ("Username", first)):
        page.get_by_label(label).fill(text)
    page.get_by_label("Password", exact=True).fill(PASSWORD)
    page.get_by_label("Password again").fill(PASSWORD)
    assert_accessible(page)
    press(page, "Create account and join")
    expect(page.get_by_text("Due Thu 15 Jan 2099, 23:59 CST")).to_be_visible()
    follow(page, "Core topics")
    follow(page, next(iter(PROBLEMS)))


def work_out(page, by_hand):
    text = page.locator(".statement").text_content().replace("−", "-")
    givens = {name: float(number) for name, number in re.findall(r"(\w+) = (-?\d+(?:\.\d+)?)", text)}
    return givens, by_hand(**givens)


def typed(answers):
    return [f"{value:.4g} {unit}" for value, unit in answers]


def send(page, texts):
    for field, text in zip(page.locator(".part input[type=text]").all(), texts, strict=True):
        field.fill(text)
    page.locator("#send").click()


def answer_all(page, change):
    numbers = []
    for title, (by_hand, _) in PROBLEMS.items():
        expect(page.get_by_role("heading", level=1)).to_contain_text(title)
        givens, answers = work_out(page, by_hand)
        page.reload()
        assert work_out(page, by_hand)[0] == givens
        numbers.append(givens)
        send(page, change(by_hand, typed(answers), [value for value, _ in answers]))
        expect(page.locator("#status-a .badge")).to_have_text("Saved")
        expect(page.get_by_text("Worked solution")).to_have_count(0)
        follow(page, "Back to the overview" if by_hand is bracket else "Next problem")
    return numbers


def ada(problem, texts, values):
    """All right, with the shaft in US units, but for the last factor of safety: 40 - 12/4 = 37."""
    if problem is shaft:
        return [
            f"{values[0] * 0.737562:.1f} lb-ft",
            f"{values[1] * 0.145038:.3f} ksi",
            f"{values[2] * pi / 180:.5f} rad",
        ]
    return [*texts[:3], "9.9"] if problem is bracket else texts


def ben(problem, texts, values):
    """Truss 4 of 6, shaft 6 of 9, timber 5 of 10, receiver 2 of 3 and bracket 12 of 12: 29."""
    return {
        truss: [texts[0], f"{abs(values[1]):.2f} kN (T)" if values[1] < 0 else "-999 kN", f"{-values[-1]:.2f} kN C"],
        shaft: [f"{2 * values[0]:.1f} Nm", f"{2 * values[1]:.2f} MPa", texts[-1]],  # wrong, carried, right
        timber: [texts[0], ""],
        receiver: [texts[0], f"{values[1]:.1f}", texts[-1]],  # the second has no unit
    }.get(problem, texts)


def test_from_an_empty_site_to_the_gradebook(empty_site, visitor):
    teacher = sign_in(visitor(empty_site), "teacher", PASSWORD)
    code = publish_assignment(teacher)

    first, second = visitor(empty_site), visitor(empty_site, width=375)
    join(first, code, "Ada", "Abutment", "007")
    join(second, code, "Ben", "Bracket", "008")
    assert answer_all(first, ada) != answer_all(second, ben)

    teacher.reload()
    expect(teacher.locator("#marking")).to_contain_text("2 students have answers to mark")
    press(teacher, "Close now")
    press(teacher, "Mark all answers")
    expect(teacher.locator("#marking")).to_contain_text("Every answer is marked")
    follow(teacher, "Open the gradebook")
    with teacher.expect_download() as download:
        follow(teacher, "Download CSV")
    assert list(csv.reader(download.value.path().read_text(encoding="utf-8-sig").splitlines())) == [
        [
            *("Last name", "First name", "Username", "Student ID", "Core topics (out of 40)", "Total (out of 40)"),
            *("Section", "Course grade (%)"),
        ],
        ["Abutment", "Ada", "ada", "007", "37.00", "37.00", "", "92.50"],
        ["Bracket", "Ben", "ben", "008", "29.00", "29.00", "", "72.50"],
    ]

    follow(teacher, "37.00")
    expect(teacher.locator(".history code", has_text="lb-ft")).to_be_visible()
    second.reload()
    follow(second, "Solid shaft transmitting power")
    expect(second.locator(".verdict .badge")).to_have_text(["Incorrect", "Error carried forward", "Correct"])
    expect(second.get_by_role("heading", name="Worked solution")).to_be_visible()
