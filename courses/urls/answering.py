from django.urls import include, path

from courses.views import answering, autosave, help, overview

in_problem = [
    path("", answering.problem, name="problem"),
    path("status/", answering.status, name="problem_status"),
    path("reading/", answering.reading, name="problem_reading"),
    path("draft/", autosave.draft, name="problem_draft"),
    path("sketches/", autosave.sketches, name="problem_sketches"),
    path("query/<str:part>/", answering.query, name="query"),
]

urlpatterns = [
    path("help/answers/", help.answers, name="answers_help"),
    path("assignments/<int:assignment_id>/", overview.assignment, name="assignment"),
    path("assignments/<int:assignment_id>/clock/", autosave.clock, name="assignment_clock"),
    path("assignments/<int:assignment_id>/problems/<int:item_id>/", include(in_problem)),
]
