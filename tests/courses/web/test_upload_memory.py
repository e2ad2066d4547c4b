"""Uploads that are small to send and large to read, under a cap on memory."""

import json
import re
import subprocess
import sys

import pytest

from tests import processes

OUTCOMES = {
    "empty cells": "over 250,000 cells",
    "styles": "over 70,000 styles",
    "shared texts": "over 250,000 texts",
    "runs in one text": "far more markup",
    "one text in every cell": "over 8,000,000 characters",
    "one long text": "far more markup",
    "sheets": "over 1,000 sheets",
    "sheets of one part": "limit of 16 MB",
    "nesting": "far more markup",
    "attributes": "far more markup",
    "names": "far more markup",
    "bzip2": "damaged",
    "understated size": "damaged",
    "ods spaces": "far more markup",
    "ods padding": "far more markup",
    "ods sheets": "over 1,000 sheets",
    "ods repeats": "over 8,000,000 characters",
    "xls corners": "far apart|row 65,536",
    "tall": "20,000 pixels a side",
    "wide": "20,000 pixels a side",
    "PNG tags": r"Read: \(8, 4\)",
    "JPEG tags": r"Read: \(8, 4\)",
    "MPO tags": r"Read: \(8, 4\)",
    "long problems": "20 MB unpacked",
    "understated problem": "damaged",
}


@pytest.mark.skipif(sys.platform != "linux", reason="the cap on memory needs Linux")
def test_padded_files_are_read_or_refused_within_100_mb(tmp_path):
    env = processes.environment(tmp_path, DJANGO_SETTINGS_MODULE="kingpost.settings.base")
    command = [sys.executable, "-m", "tests.courses.padded_files"]
    done = subprocess.run(command, cwd=processes.ROOT, env=env, capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stderr
    found = json.loads(done.stdout)
    assert found.keys() == OUTCOMES.keys()
    assert {name: said for name, said in found.items() if not re.search(OUTCOMES[name], said)} == {}
