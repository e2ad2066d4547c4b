"""A site and its workers, on real Redis servers."""

from contextlib import contextmanager

import pytest
from redis import Redis

from tests import certificates, processes

pytestmark = pytest.mark.compose

WELL, QUEUE_DOWN = (200, {"database": "ok", "queue": "ok"}), (503, {"database": "ok", "queue": "down"})


@pytest.fixture(scope="module")
def data(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    assert processes.run(processes.environment(folder), "migrate").returncode == 0
    return folder


@contextmanager
def worker_at_work(env, pulse):
    """Yields once it has sent a task through Redis, and run it."""
    pulse.unlink(missing_ok=True)
    with processes.Process([*processes.COMMAND, "worker", "--pulse", pulse], "is running", env=env) as worker:
        processes.wait_for(pulse.exists, "a task to be run")
        yield worker


@contextmanager
def redis_with_tls(folder, name):
    port, (certificate, key) = processes.free_port(), certificates.self_signed(folder, name)
    tls = ["--tls-port", str(port), "--tls-cert-file", certificate, "--tls-key-file", key, "--tls-auth-clients", "no"]
    with processes.redis_server(0, ["--save", "", *tls]):
        yield f"rediss://127.0.0.1:{port}/0", certificate


def test_an_unknown_certificate_is_refused_until_it_is_named_or_not_checked(data, tmp_path):
    with redis_with_tls(tmp_path, "IP:127.0.0.1") as (url, certificate):
        env = processes.environment(data, REDIS_URL=url)
        with processes.site(env) as (site, output):
            assert processes.health(site) == QUEUE_DOWN
            assert "ssl_ca_certs=FILE" in output()
        refused = processes.run(env, "worker")
        assert (refused.returncode, "ssl_cert_reqs=none" in refused.stderr) == (1, True)
        for option in (f"ssl_ca_certs={certificate}", "ssl_cert_reqs=none"):
            with worker_at_work(env | {"REDIS_URL": f"{url}?{option}"}, tmp_path / "pulse") as worker:
                assert "certificate" not in worker.output()


def test_another_hosts_certificate_is_refused(data, tmp_path):
    with redis_with_tls(tmp_path, "DNS:elsewhere.example") as (url, certificate):
        refused = processes.run(processes.environment(data, REDIS_URL=f"{url}?ssl_ca_certs={certificate}"), "worker")
    assert (refused.returncode, "mismatch" in refused.stderr) == (1, True)


def test_the_queue_is_the_one_in_redis_url_as_it_is_written(data, tmp_path):
    port, other = processes.free_port(), f"redis://127.0.0.1:{processes.free_port()}/0"
    strays = dict.fromkeys(("CELERY_BROKER_URL", "CELERY_BROKER_READ_URL", "CELERY_BROKER_WRITE_URL"), other)
    strays |= {"CELERY_RESULT_BACKEND": other, "CELERY_CONFIG_MODULE": "missing", "CELERY_LOADER": "missing"}
    url = f"redis://:a/b#c@127.0.0.1:{port}/2?socket_timeout=5&client_name=marker"
    with (
        processes.redis_server(port, ["--save", "", "--requirepass", "a/b#c"]),
        worker_at_work(processes.environment(data, REDIS_URL=url, **strays), tmp_path / "pulse"),
        Redis("127.0.0.1", port, password="a/b#c") as client,
    ):
        assert ("marker", "2") in {(one["name"], one["db"]) for one in client.client_list()}


def test_a_redis_that_takes_no_writes_is_down(data):
    with (
        processes.redis(processes.free_port()) as url,
        processes.site(processes.environment(data, REDIS_URL=url)) as (site, output),
        Redis.from_url(url) as client,
    ):
        for setting in ("maxmemory", "min-replicas-to-write"):
            client.config_set(setting, 1)
            assert processes.health(site) == QUEUE_DOWN
            client.config_set(setting, 0)
            assert processes.health(site) == WELL
        assert "maxmemory" in output()


def test_a_worker_that_is_killed_leaves_nothing_for_ever(data, tmp_path):
    with processes.redis(processes.free_port()) as url, Redis.from_url(url) as client:
        env, lasting = processes.environment(data, REDIS_URL=url), []
        for _ in range(2):
            with worker_at_work(env, tmp_path / "pulse") as worker:
                worker.kill()
            lasting.append({key: client.dump(key) for key in client.scan_iter() if client.ttl(key) == -1})
        assert lasting[0] == lasting[1]
        assert "pulse" not in str(lasting)
