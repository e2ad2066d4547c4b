"""A regrade of eight problems at once, on PostgreSQL with two workers. `python -m benchmarks.regrade ANSWERS`"""

import resource
import sys
import time
from itertools import product
from typing import Any

from benchmarks.site import CORE, make_class, site, typed, wait_until_marked

SLIPS = (2, 1, 0)  # each student sends each problem three times
SAMPLE = 100  # different variants of each problem, which is quicker to set up and no quicker to regrade


def fill(assignment: Any, students: list[Any]) -> float:
    """Every old mark is wrong, so every score changes. Returns how long the marks alone took to insert."""
    from django.db import connection, transaction
    from django.utils import timezone

    from bank.models import Variant
    from courses.models import Work
    from courses.scoring.scores import chunks, ensure_scores
    from grading.models import Mark, Submission

    inserting, now = 0.0, timezone.now()
    for item in assignment.items.all():
        drawn = [Variant.drawn(item.revision, "si") for _ in range(SAMPLE)]
        sheets = [[typed(variant.instance, slips) for slips in SLIPS] for variant in drawn]
        for some in chunks(students):
            like = [drawn[n % SAMPLE] for n in range(len(some))]
            variants = Variant.objects.bulk_create(
                Variant(revision=item.revision, seed=v.seed, units="si", givens=v.givens, key=v.key) for v in like
            )
            Work.objects.bulk_create(
                Work(item=item, enrolment=s, variant=v, started=True) for s, v in zip(some, variants, strict=True)
            )
            sent = Submission.objects.bulk_create(
                Submission(variant=variant, answers=answers, received_at=now)
                for n, variant in enumerate(variants)
                for answers in sheets[n % SAMPLE]
            )
            start = time.monotonic()
            with transaction.atomic():
                Mark.objects.bulk_create(
                    Mark(
                        submission=one,
                        part=part,
                        verdict="incorrect",
                        credit=0,
                        fingerprint=one.answers[part],
                        marked_at=now,
                    )
                    for one, part in product(sent, item.revision.file.parts)
                )
            inserting += time.monotonic() - start
    ensure_scores((student.pk for student in students), [assignment])
    with connection.cursor() as cursor:
        cursor.execute("ANALYZE")
    return inserting


def regrade(answers: int) -> str:
    with site(workers=2) as running:
        from bank import catalogue
        from bank.problem_file import load
        from courses.assignments.regrading import Correction, apply
        from courses.scoring.scores import Cause
        from grading.models import Mark

        each = len(SLIPS) * sum(len(catalogue.built_in(slug).parts) for slug in CORE)
        assignment, students = make_class(-(-answers // each), len(CORE))
        bare = fill(assignment, students)
        start = time.monotonic()
        for item in assignment.items.all():
            apply(
                Correction(assignment, item=item, file=load(f"{item.revision.text}# corrected\n")), Cause("Benchmark")
            )
        wait_until_marked(3600)
        took = time.monotonic() - start
        assert set(assignment.scores.values_list("points", "pending")) == {(assignment.points, False)}
        return (
            f"Regrade of {Mark.objects.exclude(replaced_at=None).count()} answers: {took:.1f} s, "
            f"against {bare:.1f} s for a "
            f"bare bulk_create; {running.worker_megabytes:.0f} MB a worker, and "
            f"{resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB in the process that started it"
        )


if __name__ == "__main__":
    print(regrade(int(sys.argv[1])))
