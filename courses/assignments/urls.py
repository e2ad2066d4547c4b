"""URL patterns for courses, assignments and the problem bank."""

from django.urls import include, path

from courses.assignments.views import (
    builder,
    correcting,
    course,
    extensions,
    floors,
    log,
    problem_bank,
    problem_revisions,
    review,
    student_work,
)

urlpatterns = [
    path("", course.home, name="home"),
    path("courses/new/", course.new_course, name="new_course"),
    path(
        "bank/",
        include(
            [
                path("", problem_bank.bank, name="bank"),
                path("add/", problem_bank.add, name="add_problem"),
                path("thumbnails/<path:slug>.svg", problem_bank.thumbnail, name="thumbnail"),
                path("problems/<path:slug>/", problem_bank.preview, name="preview"),
            ]
        ),
    ),
    path(
        "courses/<int:course_id>/",
        include(
            [
                path("", course.course, name="course"),
                path("settings/", course.settings, name="course_settings"),
                path("copy/", course.copy_to_new_term, name="copy_course"),
                path("review/", review.review, name="review"),
                path("review/let-stand/", review.let_stand, name="let_stand"),
                path("assignments/new/", builder.new_assignment, name="new_assignment"),
                path("problems/<int:problem_id>/revisions/", problem_revisions.revisions, name="problem_revisions"),
            ]
        ),
    ),
    path(
        "assignments/<int:assignment_id>/",
        include(
            [
                path("build/", builder.builder, name="builder"),
                path("settings/", builder.settings, name="assignment_settings"),
                path("marking/", builder.marking, name="marking"),
                path("restart-trial/", builder.restart_trial, name="restart_trial"),
                path("extensions/", extensions.extensions, name="extensions"),
                path("floors/", floors.floor_list, name="floors"),
                path("log/", log.log, name="log"),
                path("problems/<int:item_id>/preview/", problem_bank.pinned_preview, name="item_preview"),
                path("problems/<int:item_id>/correct/", correcting.correct, name="correct"),
                path("students/<int:student_id>/", student_work.student_work, name="student_work"),
            ]
        ),
    ),
]
