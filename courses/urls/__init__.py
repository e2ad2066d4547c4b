from django.urls import include, path

AREAS = ("accounts", "teaching", "answering", "results", "insights", "practice")

urlpatterns = [path("", include(f"courses.urls.{area}")) for area in AREAS]
