from django.urls import include, path

urlpatterns = [path("", include(f"courses.urls.{area}")) for area in ("accounts", "teaching", "answering", "results")]
