from django.urls import path

from courses.views import insights

urlpatterns = [path("assignments/<int:assignment_id>/results/", insights.insights, name="insights")]
