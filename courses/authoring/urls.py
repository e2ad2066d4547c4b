"""URL patterns for a course's own problems and their editor."""

from django.urls import include, path

from courses.authoring.views import editor, own_problems

urlpatterns = [
    path(
        "courses/<int:course_id>/problems/",
        include(
            [
                path("", own_problems.problems, name="own_problems"),
                path("new/", own_problems.new, name="new_problem"),
                path("upload/", own_problems.upload, name="upload_problems"),
                path("download/", own_problems.download_all, name="download_problems"),
                path("<int:problem_id>/", editor.edit, name="edit_problem"),
                path("<int:problem_id>/download/", own_problems.download, name="download_problem"),
            ]
        ),
    ),
]
