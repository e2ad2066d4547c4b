from django.urls import path

from courses.views import gradebook

urlpatterns = [
    path("courses/<int:course_id>/gradebook/", gradebook.table, name="gradebook"),
    path("courses/<int:course_id>/gradebook.csv", gradebook.export, name="gradebook_csv"),
]
