import gc
import os

import pytest
from django.db import connection

from tests import lock_order, processes, strict_templates


def pytest_configure():
    strict_templates.install()


lock_order.install()


def _uses_the_database(item):
    return {"db", "transactional_db"} & set(item.fixturenames) or item.get_closest_marker("django_db")


def _belongs_to_this_run(item):
    """Only the tests that use the database would run any differently on PostgreSQL, so only they run twice."""
    on_postgresql = connection.vendor == "postgresql"
    if item.get_closest_marker("compose"):
        return on_postgresql
    return not on_postgresql or _uses_the_database(item)


def pytest_collection_modifyitems(config, items):
    config.hook.pytest_deselected(items=[item for item in items if not _belongs_to_this_run(item)])
    items[:] = filter(_belongs_to_this_run, items)
    # By now the heap holds Django, sympy and every test, and walking it again and again is wasted time.
    gc.freeze()
    gc.set_threshold(20_000)


@pytest.fixture(scope="session")
def django_db_modify_db_settings():
    """Each process of the run has a database to itself: in memory, or on a server of its own."""
    if connection.vendor != "postgresql":
        yield
        return
    with processes.postgresql_server(port := processes.free_port()):
        connection.settings_dict.update(HOST="127.0.0.1", PORT=port, USER="kingpost")
        yield


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """CI installs everything, so a skip there means that something went untested."""
    report = yield
    if report.skipped and os.environ.get("CI"):
        report.outcome, report.longrepr = "failed", f"A skip fails in CI. {report.longrepr[2]}"
    return report
