"""Real Kingpost, PostgreSQL and Redis processes, each on a free loopback port and with data of its own."""

import json
import os
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path
from urllib.error import HTTPError
from urllib.request import ProxyHandler, build_opener

import pytest

ROOT = Path(__file__).parents[1]
COMMAND = [sys.executable, str(ROOT / "manage.py")]
STRICT_COMMAND = [sys.executable, "-m", "tests.strict_templates"]


def environment(data, **more):
    """Whatever real site the shell points at, a test must not reach it."""
    own = ("KINGPOST_", "DJANGO_", "DATABASE_URL", "REDIS_URL", "EMAIL_URL", "CELERY_", "PG")
    inherited = {name: value for name, value in os.environ.items() if not name.startswith(own)}
    inherited.pop("PYTHONDONTWRITEBYTECODE", None)  # or each of a hundred processes compiles the project again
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


class Process:
    """A server that can be killed and started again. Its output gathers over all of its runs."""

    def __init__(self, command, ready, stop_with=signal.SIGTERM, **options):
        self.command, self.ready, self.stop_with, self.options = command, ready, stop_with, options
        self._popen = None

    def __enter__(self):
        self._log = tempfile.NamedTemporaryFile("ab")
        try:
            self.start()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_):
        with self._log:
            if self.alive:
                try:
                    self.kill(self.stop_with)
                finally:
                    self._popen.kill()

    @property
    def pid(self):
        return self._popen.pid

    @property
    def alive(self):
        return bool(self._popen) and self._popen.poll() is None

    def output(self):
        return Path(self._log.name).read_text(errors="replace")

    def start(self):
        before = len(self.output())
        streams = {"stdin": subprocess.DEVNULL, "stdout": self._log, "stderr": self._log}
        self._popen = subprocess.Popen(self.command, **streams, **self.options)
        wait_for(lambda: self.ready in self.output()[before:] or not self.alive, self.command)
        assert self.alive, self.output()

    def kill(self, number=signal.SIGKILL):
        self._popen.send_signal(number)
        self._popen.wait(20)

    @contextmanager
    def frozen(self):
        """It still takes connections but answers none, like a machine that has hung."""
        self._popen.send_signal(signal.SIGSTOP)
        try:
            yield
        finally:
            self._popen.send_signal(signal.SIGCONT)


@contextmanager
def running(command, ready, **options):
    """Yields a function that gives the output so far, once that holds `ready`."""
    with Process(command, ready, **options) as process:
        yield process.output


@contextmanager
def site(env, command="serve"):
    port = free_port()
    url = f"http://127.0.0.1:{port}/"
    with running([*COMMAND, command, "--port", str(port)], url, env=env) as output:
        yield url, output


@contextmanager
def strict_site(env, command="serve"):
    """A site on which an undefined template variable fails, even in a fragment that no test looks at."""
    port = free_port()
    url = f"http://127.0.0.1:{port}/"
    with running([*STRICT_COMMAND, command, "--port", str(port)], url, env=env, cwd=ROOT) as output:
        yield url, output
        assert "UndefinedVariableError" not in output(), output()


def redis_server(port, arguments=("--save", "")):
    program = shutil.which("redis-server")
    if not program:
        pytest.skip("Redis is not installed. Get it with: sudo apt-get install redis-server")
    return Process([program, "--bind", "127.0.0.1", "--port", str(port), *arguments], "Ready to accept")


@contextmanager
def redis(port):
    with redis_server(port):
        yield f"redis://127.0.0.1:{port}/0"


def postgresql_programs():
    found = shutil.which("initdb") or max(Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None)
    if not found:
        pytest.skip("PostgreSQL is not installed. Get it with: sudo apt-get install postgresql")
    return Path(found).resolve().parent


@contextmanager
def postgresql_server(port, durable=False, user="kingpost", password=None):
    """Like the official image, it has a database that is named after its user."""
    programs = postgresql_programs()
    with tempfile.TemporaryDirectory() as folder:
        options = {"cwd": folder, "env": environment(folder)}
        if os.geteuid() == 0:  # PostgreSQL refuses to run as root
            shutil.chown(folder, "nobody")
            options["user"] = "nobody"
        Path(folder, "password").write_text(password or "")
        Path(folder, "password").chmod(0o644)
        access = ["-A", "scram-sha-256", "--pwfile", "password"] if password else ["-A", "trust"]
        initdb = [programs / "initdb", "-D", "data", "-U", user, *access, "-E", "UTF8", "--no-locale", "-N"]
        subprocess.run(initdb, check=True, capture_output=True, **options)
        postgres = [programs / "postgres", "-D", "data", *([] if durable else ["-F"])]
        alone = [postgres[0], "--single", *postgres[1:], "postgres"]
        subprocess.run(alone, input=f"create database {user}".encode(), check=True, capture_output=True, **options)
        command = [*postgres, "-h", "127.0.0.1", "-p", str(port), "-k", ""]
        # After a SIGTERM it would wait for every client to leave.
        with Process(command, "ready to accept connections", signal.SIGINT, **options) as server:
            yield server


@contextmanager
def postgresql(durable=False):
    with postgresql_server(port := free_port(), durable):
        yield f"postgresql://kingpost@127.0.0.1:{port}/kingpost"


def health(url):
    """The status and the JSON of a site's /healthz."""
    try:
        return 200, json.loads(fetch(f"{url}healthz")[1])
    except HTTPError as unwell:
        with unwell:
            return unwell.code, json.load(unwell)
