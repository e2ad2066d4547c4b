"""URL patterns for practice."""

from django.urls import include, path

from courses.practice import views

urlpatterns = [
    path(
        "courses/<int:course_id>/practice/",
        include(
            [
                path("", views.topics, name="practice"),
                path("<str:ticket>/", views.problem, name="practice_problem"),
                path("<str:ticket>/reading/", views.reading, name="practice_reading"),
            ]
        ),
    ),
]
