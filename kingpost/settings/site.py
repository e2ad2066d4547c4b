"""The real site. docs/operating.md describes each variable."""

import os
from urllib.parse import urlsplit

import environ
from django.core.exceptions import ImproperlyConfigured

from kingpost.settings.base import *  # noqa: F403
from kingpost.settings.data import data_folder, secret_key, sqlite

DATA_FOLDER = data_folder()
SECRET_KEY = os.environ.get("KINGPOST_SECRET_KEY") or secret_key(DATA_FOLDER)

DATABASES = {"default": sqlite(DATA_FOLDER / "kingpost.sqlite3")}
if _database := os.environ.get("DATABASE_URL"):
    if not _database.startswith(("postgres://", "postgresql://")):
        raise ImproperlyConfigured("DATABASE_URL must look like postgresql://USER:PASSWORD@HOST/NAME.")
    DATABASES = {"default": environ.Env.db_url_config(_database) | {"CONN_MAX_AGE": 60, "CONN_HEALTH_CHECKS": True}}
    DATABASES["default"].setdefault("OPTIONS", {}).setdefault("connect_timeout", 5)

BROKER_URL = os.environ.get("REDIS_URL") or "memory://localhost/"
if not BROKER_URL.startswith(("memory://", "redis://", "rediss://")):
    raise ImproperlyConfigured("REDIS_URL must look like redis://HOST:6379/0.")

# The Host header only shapes the join link that an instructor is shown, so any name may reach the site.
ALLOWED_HOSTS = ["*"]
if _address := os.environ.get("KINGPOST_URL"):
    _url = urlsplit(_address)
    if _url.scheme not in ("http", "https") or not _url.hostname:
        raise ImproperlyConfigured("KINGPOST_URL must look like https://kingpost.example.edu.")
    ALLOWED_HOSTS = [_url.hostname, "127.0.0.1", "localhost"]
    CSRF_TRUSTED_ORIGINS = [SITE_URL := f"{_url.scheme}://{_url.netloc}"]
    if _url.scheme == "https":
        SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SECURE_SSL_REDIRECT = True
        SECURE_HSTS_SECONDS, SECURE_HSTS_INCLUDE_SUBDOMAINS, SECURE_HSTS_PRELOAD = 365 * 86400, True, True
        SECURE_SSL_HOST, SECURE_REDIRECT_EXEMPT = _url.netloc, ["^healthz$"]
TRUSTED_PROXY = os.environ.get("KINGPOST_PROXY") or "127.0.0.1"

if _mail := os.environ.get("EMAIL_URL"):
    if not _mail.startswith(("smtp://", "smtp+tls://", "smtp+ssl://")):
        raise ImproperlyConfigured("EMAIL_URL must look like smtp+tls://USER:PASSWORD@HOST:587.")
    if not _address:
        raise ImproperlyConfigured("Mail carries links to the site, so EMAIL_URL needs KINGPOST_URL too.")
    globals().update(environ.Env.email_url_config(_mail))
    DEFAULT_FROM_EMAIL = os.environ.get("KINGPOST_MAIL_FROM") or f"kingpost@{_url.hostname}"
    SENDS_MAIL, EMAIL_TIMEOUT = True, 20
