"""Gathers the URL patterns of every feature."""

from django.urls import include, path

FEATURES = ("people", "answering", "authoring", "assignments", "paper", "gradebook", "insights", "practice")

urlpatterns = [path("", include(f"courses.{feature}.urls")) for feature in FEATURES]
