"""URL patterns for the gradebook and its exports."""

from django.urls import include, path

from courses.gradebook.views import categories, exports, table

urlpatterns = [
    path(
        "courses/<int:course_id>/",
        include(
            [
                path("gradebook/", table.table, name="gradebook"),
                path("standing/", table.standing, name="standing"),
                path("categories/", categories.categories, name="categories"),
                path("exports/", exports.exports, name="exports"),
                path("exports/lms/", exports.lms_export, name="lms_export"),
                path("gradebook.csv", exports.gradebook_csv, name="gradebook_csv"),
                path("gradebook.xlsx", exports.gradebook_xlsx, name="gradebook_xlsx"),
                path("answers.csv", exports.answers_csv, name="answers_csv"),
            ]
        ),
    ),
]
