from celery import Celery
from django.conf import settings

app = Celery("kingpost", broker=settings.BROKER_URL, include=["grading.tasks", "courses.paper.printing"])
app.conf.update(
    task_ignore_result=True,
    worker_prefetch_multiplier=1,
    worker_enable_remote_control=False,
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,
    broker_transport_options={
        # A student's request must not hang on a queue that is down: the sweep will deliver for it.
        "max_retries": 0,
        "socket_connect_timeout": 1,
        "socket_timeout": 5,
        # Left alone, the in-memory transport looks for work once a second.
        **({"polling_interval": 0.02} if settings.BROKER_URL.startswith("memory:") else {}),
    },
)
app.set_default()  # the current app is otherwise known only to this thread
