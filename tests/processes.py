"""Real Kingpost, PostgreSQL and Redis processes, each on a free loopback port and with data of its own."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

import pytest

ROOT = Path(__file__).parents[1]
COMMAND = [sys.executable, str(ROOT / "manage.py")]


def environment(data, **more):
    """Whatever real site the shell points at, a test must not reach it."""
    own = ("KINGPOST_", "DJANGO_", "DATABASE_URL", "REDIS_URL", "CELERY_")
    inherited = {name: value for name, value in os.environ.items() if not name.startswith(own)}
    return inherited | {"KINGPOST_DATA": str(data)} | more


def run(env, *arguments, stdin=""):
    return subprocess.run([*COMMAND, *arguments], env=env, input=stdin, capture_output=True, text=True, timeout=120)


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def wait_for(condition, what, seconds=90):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.05)
    return found


def fetch(url):
    with build_opener(ProxyHandler({})).open(url, timeout=30) as response:
        return response.url, response.read().decode()


@contextmanager
def running(command, ready, **options):
    """Yields a function that gives the output so far, once that holds `ready`."""
    with tempfile.NamedTemporaryFile() as log:
        process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=log, stderr=log, **options)

        def output():
            return Path(log.name).read_text(errors="replace")

        try:
            wait_for(lambda: ready in output() or process.poll() is not None, command)
            assert process.poll() is None, output()
            yield output
        finally:
            process.terminate()
            try:
                process.wait(20)
            finally:
                process.kill()


@contextmanager
def site(env, command="serve"):
    port = free_port()
    url = f"http://127.0.0.1:{port}/"
    with running([*COMMAND, command, "--port", str(port)], url, env=env) as output:
        yield url, output


@contextmanager
def redis(port):
    program = shutil.which("redis-server")
    if not program:
        pytest.skip("Redis is not installed. Get it with: sudo apt-get install redis-server")
    with running([program, "--bind", "127.0.0.1", "--port", str(port), "--save", ""], "Ready to accept"):
        yield f"redis://127.0.0.1:{port}/0"


@contextmanager
def postgresql(durable=False):
    found = shutil.which("initdb") or max(Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None)
    if not found:
        pytest.skip("PostgreSQL is not installed. Get it with: sudo apt-get install postgresql")
    programs, port = Path(found).resolve().parent, free_port()
    with tempfile.TemporaryDirectory() as folder:
        options = {"cwd": folder}
        if os.geteuid() == 0:  # PostgreSQL refuses to run as root
            shutil.chown(folder, "nobody")
            options["user"] = "nobody"
        initdb = [programs / "initdb", "-D", "data", "-U", "kingpost", "-A", "trust", "-E", "UTF8", "--no-locale", "-N"]
        subprocess.run(initdb, check=True, capture_output=True, **options)
        server = [
            programs / "postgres",
            "-D",
            "data",
            "-h",
            "127.0.0.1",
            "-p",
            str(port),
            "-k",
            "",
            *([] if durable else ["-F"]),
        ]
        with running(server, "ready to accept connections", **options):
            yield f"postgresql://kingpost@127.0.0.1:{port}/postgres"
