"""A message that was queued before an upgrade names its task, so the names never change."""

from importlib import import_module
from inspect import signature

from kingpost.celery import app

# Each task's name in the releases so far, and the arguments that its messages carry.
RELEASED = {
    "grading.mark_submissions": ["submission_ids"],
    "courses.print_step": ["run_id", "step"],
    "kingpost.pulse": [],
}


def test_every_released_task_has_its_name_and_arguments_in_a_module_that_a_worker_imports():
    modules = [*app.conf.include, "kingpost.worker"]
    for module in modules:
        import_module(module)
    for name, arguments in RELEASED.items():
        task = app.tasks[name].run
        assert (list(signature(task).parameters), task.__module__ in modules) == (arguments, True), name
