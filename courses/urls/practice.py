from django.urls import include, path

from courses.views import practice

in_practice = [
    path("", practice.topics, name="practice"),
    path("<str:ticket>/", practice.problem, name="practice_problem"),
    path("<str:ticket>/reading/", practice.reading, name="practice_reading"),
]

urlpatterns = [path("courses/<int:course_id>/practice/", include(in_practice))]
