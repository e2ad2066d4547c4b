from django.urls import include, path

AREAS = ("accounts", "teaching", "authoring", "answering", "results", "insights", "practice", "uploads", "paper")

urlpatterns = [path("", include(f"courses.urls.{area}")) for area in AREAS]
