from pathlib import Path

import pytest
from django.db import transaction

import courses
from courses import locking
from courses.models import Item
from tests.lock_order import LockOrderError


def test_only_one_module_locks_rows():
    files = Path(courses.__file__).parent.rglob("*.py")
    assert [file.name for file in files if "select_for_update" in file.read_text()] == ["locking.py"]


@pytest.mark.parametrize("how", ["lock", "update"])
def test_a_lock_out_of_order_fails_a_test(student, assignment, item, how):
    items = Item.objects.filter(pk=item.pk)
    with transaction.atomic():
        locking.lock_score(student.enrolment, assignment)
        with pytest.raises(LockOrderError, match="courses_item is locked after courses_score"):
            locking.lock_items(items) if how == "lock" else items.update(points=1)
    with transaction.atomic():
        assert locking.lock_items(items) == [item]
