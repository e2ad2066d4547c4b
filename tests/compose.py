"""The services of docker-compose.yml as plain processes, with its own commands, settings and health checks.

Only what a container would keep apart is changed: addresses become loopback ports, and /tmp a folder for each.
"""

import os
import re
import subprocess
import sys
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from pathlib import Path

import yaml

from tests import processes

PASSWORD = "p@ss/word: #1"  # which a URL could not carry as it stands


def services(**variables):
    def fill(match):
        name, operator, text = match.groups()
        if operator == "?" and not variables.get(name):
            raise LookupError(text)
        return variables.get(name) or text

    def filled(node):
        if isinstance(node, dict):
            return {key: filled(value) for key, value in node.items()}
        if isinstance(node, list):
            return list(map(filled, node))
        return re.sub(r"\$\{(\w+):([-?])(.*?)}", fill, node) if isinstance(node, str) else node

    return filled(yaml.safe_load((processes.ROOT / "docker-compose.yml").read_text())["services"])


def _replaced(words, old, new):
    """If the file no longer said that, a test could reach a server that it did not start."""
    assert any(old in word for word in words)
    return [word.replace(old, str(new)) for word in words]


@dataclass
class Stack:
    services: dict
    folder: Path
    ports: dict[str, int]
    postgres: processes.Process = None
    redis: processes.Process = None
    web: processes.Process = None
    workers: list[processes.Process] = field(default_factory=list)

    @property
    def url(self):
        return f"http://127.0.0.1:{self.ports['web']}/"

    @property
    def env(self):
        given = self.services["web"]["environment"]
        (database,) = _replaced([given["DATABASE_URL"]], "@postgres/", f"@127.0.0.1:{self.ports['postgres']}/")
        (queue,) = _replaced([given["REDIS_URL"]], "//redis:6379/", f"//127.0.0.1:{self.ports['redis']}/")
        return processes.environment(self.folder, **given | {"DATABASE_URL": database, "REDIS_URL": queue})

    def for_worker(self, number, command):
        return _replaced(command, "/tmp/", f"{self.folder}/worker{number}-")

    def is_healthy(self, service, number=0):
        kind, *command = self.services[service]["healthcheck"]["test"]
        assert kind == ("CMD-SHELL" if service == "worker" else "CMD")
        if service == "worker":
            command = ["sh", "-c", *self.for_worker(number, command)]
        elif service == "web":
            command = _replaced(command, ":8000/", f":{self.ports['web']}/")
        else:
            command = [command[0], "-p", str(self.ports[service]), *command[1:]]
        folders = (Path(sys.executable).parent, processes.postgresql_programs(), os.environ["PATH"])
        env = {"PATH": os.pathsep.join(map(str, folders))}
        return subprocess.run(command, env=env, capture_output=True, timeout=60).returncode == 0


@contextmanager
def up(folder, workers=1, kingpost=processes.COMMAND, **variables):
    defined = services(POSTGRES_PASSWORD=PASSWORD, **variables)
    site = Stack(defined, folder, {})

    def port(service):
        return site.ports.setdefault(service, processes.free_port())

    def start(command, ready):
        program, *arguments = command
        assert program == "kingpost"
        return stack.enter_context(processes.Process([*kingpost, *arguments], ready, env=site.env, cwd=processes.ROOT))

    with ExitStack() as stack:
        given = defined["postgres"]["environment"]
        account = {"user": given["POSTGRES_USER"], "password": given["POSTGRES_PASSWORD"]}
        site.postgres = stack.enter_context(processes.postgresql_server(port("postgres"), **account))
        site.redis = stack.enter_context(processes.redis_server(port("redis"), defined["redis"]["command"][1:]))
        serve = _replaced(defined["web"]["command"], "0.0.0.0", "127.0.0.1")
        site.web = start(_replaced(serve, "8000", port("web")), site.url)
        assert defined["worker"]["environment"] == defined["web"]["environment"]
        for number in range(workers):
            command = site.for_worker(number, defined["worker"]["command"])
            site.workers.append(start(command, "The worker is running"))
        yield site
