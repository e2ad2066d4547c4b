"""The default site, which is one process on SQLite, killed in the middle of marking."""

import json

import pytest

from tests import processes
from tests.faults import inside
from tests.faults.school import KINGPOST, school_at


@pytest.mark.slow
def test_killing_the_server_loses_nothing(tmp_path):
    env, port = processes.environment(tmp_path), processes.free_port()
    url = f"http://127.0.0.1:{port}/"
    server = processes.Process([*KINGPOST, "serve", "--port", str(port)], url, env=env, cwd=processes.ROOT)
    with server, school_at(url, env) as school:
        homework, quiz = school.homework(), school.quiz()

        def crash():
            server.kill()
            school.release()
            server.start()

        homework.send_round(0)
        quiz.start_and_hold()
        assert 0 < len(quiz.ask(inside.waiting)) < len(quiz.students)
        crash()
        homework.send_round(1)
        quiz.assert_right()

        homework.wait_until_marked()
        school.hold(homework.students)
        homework.send_round(2)
        school.wait_until_held()
        crash()
        homework.assert_right()
        assert json.loads(processes.fetch(f"{url}healthz")[1]) == {"database": "ok", "queue": "ok"}
        assert "Traceback" not in server.output()
