"""URL patterns for accounts, joining and rosters."""

from django.contrib.auth import views as auth
from django.urls import include, path

from courses.people.views import accounts, joining, people, roster_upload

urlpatterns = [
    path("sign-in/", accounts.SignIn.as_view(), name="sign_in"),
    path("sign-out/", auth.LogoutView.as_view(), name="sign_out"),
    path("password/", accounts.ChangePassword.as_view(), name="password"),
    path("password/forgot/", accounts.ForgotPassword.as_view(), name="forgot_password"),
    path("password/reset/<uidb64>/<token>/", accounts.ResetPassword.as_view(), name="reset_password"),
    path("address/", accounts.address, name="address"),
    path("join/", joining.enter_code, name="join"),
    path("join/<str:code>/", joining.join, name="join_course"),
    path("claim/<str:code>/", joining.claim, name="claim"),
    path(
        "courses/<int:course_id>/students/",
        include(
            [
                path("", people.students, name="students"),
                path("add/", people.add, name="add_person"),
                path("import/", roster_upload.roster_upload, name="roster_upload"),
                path("invitations/", people.invitations, name="invitations"),
                path("<int:person_id>/", people.person, name="person"),
            ]
        ),
    ),
]
