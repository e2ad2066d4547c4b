import errno
import os

import pytest
from django.core.exceptions import ImproperlyConfigured

from kingpost.files import new_file
from kingpost.settings.data import secret_key


@pytest.fixture(params=["hard links", "no hard links"])
def drive(request, tmp_path, monkeypatch):
    def refuse(*_):
        raise PermissionError(errno.EPERM, "Operation not permitted")  # as FAT does

    if request.param == "no hard links":
        monkeypatch.setattr(os, "link", refuse)
    return tmp_path


def files(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir()}


def test_a_file_appears_only_when_it_is_whole(drive):
    with new_file(drive / "new") as file:
        file.write(b"whole")
        assert not (drive / "new").exists()
    assert files(drive) == {"new": b"whole"}
    assert (drive / "new").stat().st_mode & 0o077 == 0


def test_a_failure_leaves_nothing(drive):
    with pytest.raises(ZeroDivisionError), new_file(drive / "new") as file:
        file.write(bytes(1 // 0))
    assert files(drive) == {}


def test_a_file_that_appears_meanwhile_is_kept(drive):
    with pytest.raises(FileExistsError), new_file(drive / "new"):
        (drive / "new").write_bytes(b"another's")
    assert files(drive) == {"new": b"another's"}


def test_the_secret_key_is_made_once(drive):
    key = secret_key(drive)
    assert (len(key) > 50, secret_key(drive), list(files(drive))) == (True, key, ["secret-key"])


def test_a_secret_key_that_another_process_is_writing_is_waited_for(tmp_path, monkeypatch):
    (tmp_path / "secret-key").touch()
    monkeypatch.setattr("time.sleep", lambda _: (tmp_path / "secret-key").write_text("theirs\n"))
    assert secret_key(tmp_path) == "theirs"


def test_a_secret_key_that_stays_empty_is_refused(tmp_path, monkeypatch):
    (tmp_path / "secret-key").touch()
    monkeypatch.setattr("time.sleep", lambda _: None)
    with pytest.raises(ImproperlyConfigured, match="is empty"):
        secret_key(tmp_path)
