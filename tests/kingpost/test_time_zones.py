import subprocess
import sys
from importlib.resources import files

import pytest

from kingpost import time_zones
from tests import processes

DEADLINE = """
from datetime import UTC, datetime
from zoneinfo import ZoneInfo
ZoneInfo("America/Vancouver")
import kingpost.settings.base
print(datetime(2027, 1, 15, 23, 59, tzinfo=ZoneInfo("America/Vancouver")).astimezone(UTC))
"""


def test_a_deadline_ignores_the_systems_older_rules(tmp_path):
    """Vancouver kept the same clock as Los Angeles until it stopped putting it back, in 2026."""
    (tmp_path / "America").mkdir()
    (tmp_path / "America" / "Vancouver").write_bytes((files("tzdata") / "zoneinfo/America/Los_Angeles").read_bytes())
    env = processes.environment(tmp_path, PYTHONTZPATH=str(tmp_path))
    done = subprocess.run([sys.executable, "-c", DEADLINE], env=env, cwd=processes.ROOT, capture_output=True, text=True)
    assert done.stdout == "2027-01-16 06:59:00+00:00\n", done.stderr


@pytest.mark.parametrize(
    ("name", "text", "warned"),
    [("tzdata.zi", "# version 2999a\n", True), ("+VERSION", "2999a", True), ("tzdata.zi", "# version 2025b", False)],
)
def test_newer_rules_on_the_system_are_reported(tmp_path, monkeypatch, caplog, name, text, warned):
    (tmp_path / name).write_text(text)
    monkeypatch.setattr(time_zones, "SYSTEM_FOLDERS", (tmp_path / "missing", tmp_path))
    time_zones.warn_of_newer_rules()
    assert ("pip install --upgrade tzdata" in caplog.text) == warned
