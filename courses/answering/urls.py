"""URL patterns for answering problems and sitting exams."""

from django.urls import include, path

from courses.answering.views import autosave, help, overview, problem

urlpatterns = [
    path("help/answers/", help.answers, name="answers_help"),
    path(
        "assignments/<int:assignment_id>/",
        include(
            [
                path("", overview.assignment, name="assignment"),
                path("clock/", autosave.clock, name="assignment_clock"),
            ]
        ),
    ),
    path(
        "assignments/<int:assignment_id>/problems/<int:item_id>/",
        include(
            [
                path("", problem.problem, name="problem"),
                path("status/", problem.status, name="problem_status"),
                path("reading/", problem.reading, name="problem_reading"),
                path("draft/", autosave.draft, name="problem_draft"),
                path("sketches/", autosave.sketches, name="problem_sketches"),
                path("query/<str:part>/", problem.query, name="query"),
            ]
        ),
    ),
]
