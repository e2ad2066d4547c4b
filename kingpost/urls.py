"""The site's root URL patterns."""

from django.urls import include, path

from kingpost.web.health import healthz

urlpatterns = [path("healthz", healthz, name="healthz"), path("", include("courses.urls"))]
handler400 = "courses.web.bad_requests.bad_request"
