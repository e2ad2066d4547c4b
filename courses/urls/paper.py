from django.urls import path

from courses.views.paper import paper
from courses.views.paper_entry import paper_entry, paper_reading

urlpatterns = [
    path("assignments/<int:assignment_id>/paper/", paper, name="paper"),
    path("assignments/<int:assignment_id>/paper/entry/", paper_entry, name="paper_entry"),
    path("assignments/<int:assignment_id>/paper/reading/", paper_reading, name="paper_reading"),
]
