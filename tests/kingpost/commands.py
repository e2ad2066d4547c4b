"""Running the kingpost command."""

from tests import processes


def succeeds(env, *arguments):
    done = processes.run(env, *map(str, arguments))
    assert done.returncode == 0, done.stderr
    return done.stdout
