"""The app's configuration, which has scores updated as marks are stored."""

from django.apps import AppConfig


class CoursesConfig(AppConfig):
    name = "courses"

    def ready(self) -> None:
        from courses.scoring.scores import score_marks
        from grading.signals import marking

        marking.connect(score_marks)
