"""The URL pattern of an assignment's results."""

from django.urls import path

from courses.insights import views

urlpatterns = [
    path("assignments/<int:assignment_id>/results/", views.insights, name="insights"),
]
