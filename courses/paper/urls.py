"""URL patterns for printing papers and entering their answers."""

from django.urls import include, path

from courses.paper.views import answers_upload, paper_entry, print_runs

urlpatterns = [
    path(
        "assignments/<int:assignment_id>/",
        include(
            [
                path("paper/", print_runs.paper, name="paper"),
                path("paper/entry/", paper_entry.paper_entry, name="paper_entry"),
                path("paper/reading/", paper_entry.paper_reading, name="paper_reading"),
                path("answers/", answers_upload.answers_upload, name="answers_upload"),
            ]
        ),
    ),
]
