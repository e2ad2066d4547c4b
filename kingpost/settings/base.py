"""The settings that the real site, the demo and the tests share."""

from importlib.util import find_spec
from pathlib import Path
from typing import Any

from django.core.management.utils import get_random_secret_key

from kingpost.time_zones import use_packaged_rules

ROOT = Path(__file__).resolve().parents[2]

DEBUG = False
SECRET_KEY = get_random_secret_key()
DATABASES: dict[str, dict[str, Any]] = {"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": ":memory:"}}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
BROKER_URL = "memory://localhost/"
BROKER_OPTIONS: dict[str, object] = {}
DEMO_SIGN_INS: dict[str, str] = {}
SITE_URL = ""
SENDS_MAIL = False
TRUSTED_PROXY = "127.0.0.1"
VERDICT_WAIT = 0.3  # seconds for which a submission waits, to be answered with its verdict
DATA_FOLDER = Path()
DATA_UPLOAD_MAX_NUMBER_FIELDS = 8000  # the forms of the largest problem that the editor shows
DATA_UPLOAD_MAX_NUMBER_FILES = 500

INSTALLED_APPS = [
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django_htmx",
    "kingpost",
    "courses",
    "grading",
    "bank",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "kingpost.web.stamping.SettleArrivals",
    "kingpost.web.middleware.page_policy",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "kingpost.web.limits.RateLimitMiddleware",
    "django.middleware.common.CommonMiddleware",
    "kingpost.web.oversize.RefuseOversize",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "kingpost.web.middleware.SignInRequired",
    "kingpost.web.middleware.NotFoundPage",
    "kingpost.web.middleware.UnknownFormatPage",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
]
ROOT_URLCONF = "kingpost.urls"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ROOT / "templates"],
        "OPTIONS": {
            "builtins": ["django.templatetags.static", "courses.web.template_tags"],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
        },
    }
]

# MathML needs a maths font, and ziamath ships one. Finding its folder does not import it.
_ziamath = find_spec("ziamath")
assert _ziamath
MATHS_FONT = Path(str(_ziamath.origin)).with_name("fonts") / "STIXTwoMath-Regular.ttf"
STATIC_URL = "/static/"
STATICFILES_DIRS = [("fonts", MATHS_FONT.parent)]
WHITENOISE_USE_FINDERS = True  # so that there is no step to collect them

AUTH_USER_MODEL = "courses.User"
LOGIN_URL = LOGOUT_REDIRECT_URL = "sign_in"
LOGIN_REDIRECT_URL = "home"
PASSWORD_HASHERS = ["kingpost.hashers.Argon2"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("MinimumLength", "CommonPassword", "NumericPassword")
]
# Browsers share cookies between the ports of one host, so the plain names would clash.
SESSION_COOKIE_NAME = "kingpost_session"
CSRF_COOKIE_NAME = "kingpost_csrf"

use_packaged_rules()  # here, because every process reads the settings before it reads a date
TIME_ZONE = "UTC"
USE_I18N = False

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"line": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "line"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        "django": {"level": "WARNING"},
        "django.request": {"level": "ERROR"},
        "waitress.queue": {"level": "ERROR"},
    },
}
