"""What docker-compose.yml and the Dockerfile promise. tests/faults runs their commands and health checks."""

import re

import pytest

from tests import compose, processes

SHOW = "from django.conf import settings as s; print(s.SITE_URL, s.TRUSTED_PROXY, s.EMAIL_HOST, s.DEFAULT_FROM_EMAIL)"


def test_there_is_no_default_password():
    with pytest.raises(LookupError, match="set POSTGRES_PASSWORD"):
        compose.services()


def test_every_service_is_checked_and_workers_can_be_multiplied():
    services = compose.services(POSTGRES_PASSWORD="x")
    assert all("healthcheck" in service for service in services.values())
    assert [name for name, service in services.items() if {"ports", "container_name"} & service.keys()] == ["web"]
    assert services["postgres"]["volumes"] == ["postgres:/var/lib/postgresql/data"]
    assert services["web"]["volumes"] == services["worker"]["volumes"] == ["data:/data"]


def test_the_image_keeps_its_data_in_the_volume_and_does_not_run_as_root():
    dockerfile = (processes.ROOT / "Dockerfile").read_text()
    assert re.findall(r"^USER (.*)", dockerfile, re.MULTILINE) == ["kingpost"]
    assert "KINGPOST_DATA=/data" in dockerfile
    assert re.findall(r"^WORKDIR (.*)", dockerfile, re.MULTILINE) == ["/data"]


def test_the_port_is_open_to_other_machines_only_on_request():
    assert compose.services(POSTGRES_PASSWORD="x")["web"]["ports"] == ["127.0.0.1:8000:8000"]
    opened = compose.services(POSTGRES_PASSWORD="x", KINGPOST_BIND="0.0.0.0", PORT="80")
    assert opened["web"]["ports"] == ["0.0.0.0:80:8000"]


def test_up_rebuilds_the_image():
    services = compose.services(POSTGRES_PASSWORD="x")
    assert services["web"]["pull_policy"] == services["worker"]["pull_policy"] == "build"
    documented = re.findall("docker compose up.*", (processes.ROOT / "docs" / "operating.md").read_text())
    assert {"--build" in command for command in documented} == {True}


def test_the_operators_variables_reach_the_site(tmp_path):
    services = compose.services(
        POSTGRES_PASSWORD="x",
        KINGPOST_URL="https://kingpost.example.edu",
        KINGPOST_PROXY="*",
        EMAIL_URL="smtp+tls://mail.example.edu:587",
        KINGPOST_MAIL_FROM="marks@example.edu",
    )
    env = compose.Stack(services, tmp_path, {name: processes.free_port() for name in services}).env
    shown = processes.run(env, "shell", "--no-imports", "-c", SHOW).stdout
    assert shown == "https://kingpost.example.edu * mail.example.edu marks@example.edu\n"


def test_a_pulse_that_cannot_be_written_is_refused(tmp_path):
    env = processes.environment(tmp_path, REDIS_URL=f"redis://127.0.0.1:{processes.free_port()}/0")
    refused = processes.run(env, "worker", "--pulse", str(tmp_path / "no such folder" / "pulse"))
    assert (refused.returncode, "cannot be written" in refused.stderr) == (1, True)
