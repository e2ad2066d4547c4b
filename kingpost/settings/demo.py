"""The demo. It reads none of a real site's variables, so its known passwords can never reach one."""

from kingpost.settings.base import *  # noqa: F403
from kingpost.settings.data import data_folder, secret_key, sqlite

DATA_FOLDER = data_folder("demo")
SECRET_KEY = secret_key(DATA_FOLDER)
# Not the real site's file name, in case KINGPOST_DATA is ever pointed at this folder.
DATABASES = {"default": sqlite(DATA_FOLDER / "demo.sqlite3")}
ALLOWED_HOSTS = ["127.0.0.1", "localhost"]
SESSION_COOKIE_NAME = "kingpost_demo_session"
DEMO_SIGN_INS = {"instructor": "instructor", "student": "student01", "password": "kingpost-demo"}
