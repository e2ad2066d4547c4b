from django.urls import path

from courses.views.answers_upload import answers_upload
from courses.views.roster_upload import roster_upload

urlpatterns = [
    path("courses/<int:course_id>/students/import/", roster_upload, name="roster_upload"),
    path("assignments/<int:assignment_id>/answers/", answers_upload, name="answers_upload"),
]
