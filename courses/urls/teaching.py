from django.urls import include, path

from courses.views import browsing, builder, correcting, course, floors, oversight, people, student_work

in_course = [
    path("", course.course, name="course"),
    path("settings/", course.settings, name="course_settings"),
    path("copy/", course.copy_to_new_term, name="copy_course"),
    path("students/", people.students, name="students"),
    path("students/add/", people.add, name="add_person"),
    path("students/invitations/", people.invitations, name="invitations"),
    path("students/<int:person_id>/", people.person, name="person"),
    path("review/", oversight.review, name="review"),
    path("review/let-stand/", oversight.let_stand, name="let_stand"),
    path("assignments/new/", builder.new_assignment, name="new_assignment"),
]

in_assignment = [
    path("build/", builder.builder, name="builder"),
    path("settings/", builder.settings, name="assignment_settings"),
    path("marking/", builder.marking, name="marking"),
    path("restart-trial/", builder.restart_trial, name="restart_trial"),
    path("extensions/", oversight.extensions, name="extensions"),
    path("floors/", floors.floor_list, name="floors"),
    path("log/", oversight.log, name="log"),
    path("problems/<int:item_id>/preview/", browsing.pinned_preview, name="item_preview"),
    path("problems/<int:item_id>/correct/", correcting.correct, name="correct"),
    path("students/<int:student_id>/", student_work.student_work, name="student_work"),
]

urlpatterns = [
    path("", course.home, name="home"),
    path("bank/", browsing.bank, name="bank"),
    path("bank/add/", browsing.add, name="add_problem"),
    path("bank/thumbnails/<path:slug>.svg", browsing.thumbnail, name="thumbnail"),
    path("bank/problems/<path:slug>/", browsing.preview, name="preview"),
    path("courses/new/", course.new_course, name="new_course"),
    path("courses/<int:course_id>/", include(in_course)),
    path("assignments/<int:assignment_id>/", include(in_assignment)),
]
