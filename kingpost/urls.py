from django.urls import include, path

from kingpost.health import healthz

urlpatterns = [path("healthz", healthz, name="healthz"), path("", include("courses.urls"))]
