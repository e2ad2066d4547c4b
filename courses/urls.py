from django.contrib.auth import views as auth
from django.urls import include, path

from courses.views import accounts, answering, browsing, builder, course, gradebook, help, joining

in_course = [
    path("", course.course, name="course"),
    path("students/", course.students, name="students"),
    path("settings/", course.settings, name="course_settings"),
    path("assignments/new/", builder.new_assignment, name="new_assignment"),
    path("gradebook/", gradebook.table, name="gradebook"),
    path("gradebook.csv", gradebook.export, name="gradebook_csv"),
]

in_assignment = [
    path("", answering.assignment, name="assignment"),
    path("problems/<int:item_id>/", answering.problem, name="problem"),
    path("problems/<int:item_id>/status/", answering.status, name="problem_status"),
    path("problems/<int:item_id>/reading/", answering.reading, name="problem_reading"),
    path("build/", builder.builder, name="builder"),
    path("settings/", builder.settings, name="assignment_settings"),
    path("marking/", builder.marking, name="marking"),
    path("restart-trial/", builder.restart_trial, name="restart_trial"),
    path("students/<int:student_id>/", gradebook.student_work, name="student_work"),
]

urlpatterns = [
    path("", course.home, name="home"),
    path("sign-in/", accounts.SignIn.as_view(), name="sign_in"),
    path("sign-out/", auth.LogoutView.as_view(), name="sign_out"),
    path("password/", accounts.ChangePassword.as_view(), name="password"),
    path("join/", joining.enter_code, name="join"),
    path("join/<str:code>/", joining.join, name="join_course"),
    path("help/answers/", help.answers, name="answers_help"),
    path("bank/", browsing.bank, name="bank"),
    path("bank/add/", browsing.add, name="add_problem"),
    path("bank/problems/<path:slug>/", browsing.preview, name="preview"),
    path("courses/new/", course.new_course, name="new_course"),
    path("courses/<int:course_id>/", include(in_course)),
    path("assignments/<int:assignment_id>/", include(in_assignment)),
]
