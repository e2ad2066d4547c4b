"""300 papers of five problems, printed by the embedded worker. `python -m benchmarks.paper`"""

import time
from io import BytesIO

from pypdf import PdfReader

from benchmarks.site import make_class, site

PAPERS, PROBLEMS = 300, 5


def main() -> None:
    with site(workers=0):
        from django.utils import timezone

        from courses.models import PrintRun, User

        assignment, students = make_class(PAPERS, PROBLEMS, on_paper=True)
        layout = {"size": "a4", "two_sided": True, "roomy": False}
        # Only the row is made, since this process cannot reach the site's queue. The sweep finds it.
        run = assignment.print_runs.create(holders=[s.pk for s in students], by=User.objects.first(), **layout)
        step, since, longest = 0, timezone.now(), 0.0
        for keys, what in ((False, "papers"), (True, "and their keys and solutions")):
            while not (file := run.files.filter(keys=keys, whole=True).first()):
                time.sleep(0.2)
                latest, fault = PrintRun.objects.values_list("step", "fault").get()
                assert not fault, fault
                if latest != step:
                    longest = max(longest, (timezone.now() - since).total_seconds()) if step else 0
                    step, since = latest, timezone.now()
            seconds, pdf = (timezone.now() - run.at).total_seconds(), bytes(file.content)
            pages = len(PdfReader(BytesIO(pdf)).pages)
            print(
                f"{PAPERS} {what}: {seconds:.0f} s from the start, {pages} pages, {len(pdf) / 1e6:.0f} MB", flush=True
            )
            since = timezone.now()
        print(f"The longest step, which is the most that an answer waits: {longest:.1f} s")


if __name__ == "__main__":
    main()
