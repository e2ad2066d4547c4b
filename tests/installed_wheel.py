"""Kingpost as it is installed, away from the checkout. `make test-wheel` runs this, since a build needs the network."""

import re
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

from benchmarks.load import Browser
from tests import processes
from tests.processes import ROOT

PACKAGES = ("kingpost", "courses", "grading", "bank", "mechanics", "templates")


def files(root):
    found = (path for package in PACKAGES for path in (root / package).rglob("*") if path.is_file())
    return {path.relative_to(root) for path in found if "__pycache__" not in path.parts}


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """A new environment with the wheel alone. It is built from only what the Docker image would be given."""
    folder = tmp_path_factory.mktemp("installed")
    source, prefix = folder / "source", folder / "venv"
    for name in re.findall(r"^!(.*)", (ROOT / ".dockerignore").read_text(), re.MULTILINE):
        (source / name).parent.mkdir(parents=True, exist_ok=True)
        (shutil.copytree if (ROOT / name).is_dir() else shutil.copy)(ROOT / name, source / name)
    venv.create(prefix, symlinks=True)
    pip = [sys.executable, "-m", "pip", "--quiet"]
    subprocess.run([*pip, "wheel", "--no-deps", "--wheel-dir", folder, source], check=True)
    subprocess.run([*pip, "--python", prefix, "install", "--no-deps", *folder.glob("*.whl")], check=True)
    shutil.rmtree(source)
    # This lends it the dependencies, but not the checkout: a folder that is named here has its own .pth files ignored.
    (next(prefix.glob("lib/*/site-packages")) / "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    return prefix


@pytest.fixture
def env(installed, tmp_path, monkeypatch):
    monkeypatch.setattr(processes, "COMMAND", [str(installed / "bin" / "kingpost")])
    monkeypatch.chdir(tmp_path)
    return processes.environment(tmp_path, PYTHONPATH="")


def signed_in(url, username, password):
    browser = Browser(url)
    browser.request("/sign-in/")
    return browser, browser.request("/sign-in/", {"username": username, "password": password})


def test_every_file_is_there(installed, env):
    where = processes.run(env, "shell", "--no-imports", "-c", "import bank; print(bank.__path__[0])").stdout
    library = Path(where.strip()).parent
    assert library.is_relative_to(installed)
    assert files(library) == files(ROOT)


def test_the_demo_marks_its_answers_and_serves_its_pages(env):
    with processes.site(env, "demo") as (url, output):
        browser, home = signed_in(url, "instructor", "kingpost-demo")
        static = re.findall(r'"/(static/[^"]+\.(?:css|js|svg))"', home)
        assert static
        assert all(processes.fetch(url + path)[1] for path in static)
        assert "<table" in browser.request("/help/answers/")
        assert "<svg" in browser.request("/bank/problems/beam-design/lightest-steel-section/")
        marking = processes.run(env, "mark", "3", "--settings", "kingpost.settings.demo")
        assert re.search(r"Marked (\d\d+) of \1 submissions", marking.stdout)
        assert "Traceback" not in output()


def test_the_real_site_makes_a_course_with_its_introduction(env):
    with processes.site(env) as (url, output):
        assert processes.run(env, "instructor", "add", "ann", stdin="a long shaft").returncode == 0
        browser, _ = signed_in(url, "ann", "a long shaft")
        assert "/assignments/1/" in browser.request("/courses/new/", {"title": "Strength", "time_zone": "UTC"})
        assert "Traceback" not in output()
