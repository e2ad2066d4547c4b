from django.apps import AppConfig


class CoursesConfig(AppConfig):
    name = "courses"

    def ready(self) -> None:
        from courses.scores import rescore_marked
        from grading.signals import marked

        marked.connect(rescore_marked)
