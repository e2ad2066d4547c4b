"""The real site. docs/operating.md describes each variable."""

import os

from django.core.exceptions import ImproperlyConfigured

from kingpost.settings import services
from kingpost.settings.base import *  # noqa: F403
from kingpost.settings.data import data_folder, secret_key, sqlite
from kingpost.web.proxies import TrustedProxies

DATA_FOLDER = data_folder()
SECRET_KEY = os.environ.get("KINGPOST_SECRET_KEY") or secret_key(DATA_FOLDER)

DATABASES = {"default": sqlite(DATA_FOLDER / "kingpost.sqlite3")}
if _database := os.environ.get("DATABASE_URL"):
    DATABASES = {"default": services.database(_database)}

BROKER_URL, BROKER_OPTIONS = services.broker(os.environ.get("REDIS_URL") or "memory://localhost/")

# The Host header only shapes the join link that an instructor is shown, so any name may reach the site.
ALLOWED_HOSTS = ["*"]
if _address := os.environ.get("KINGPOST_URL"):
    _url = services.site_address(_address)
    ALLOWED_HOSTS = [f"[{_url.hostname}]" if "[" in _url.netloc else str(_url.hostname), "127.0.0.1", "localhost"]
    CSRF_TRUSTED_ORIGINS = [SITE_URL := f"{_url.scheme}://{_url.netloc}"]
    if _url.scheme == "https":
        SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SECURE_SSL_REDIRECT = True
        SECURE_HSTS_SECONDS, SECURE_HSTS_INCLUDE_SUBDOMAINS, SECURE_HSTS_PRELOAD = 365 * 86400, True, True
        SECURE_SSL_HOST, SECURE_REDIRECT_EXEMPT = _url.netloc, ["^healthz$"]
TRUSTED_PROXY = os.environ.get("KINGPOST_PROXY") or "127.0.0.1"
TrustedProxies(TRUSTED_PROXY)  # so that a fault in it stops the site before it migrates

if _mail := os.environ.get("EMAIL_URL"):
    globals().update(services.mail(_mail))
    if not _address:
        raise ImproperlyConfigured("Mail carries links to the site, so EMAIL_URL needs KINGPOST_URL too.")
    DEFAULT_FROM_EMAIL = os.environ.get("KINGPOST_MAIL_FROM") or f"kingpost@{_url.hostname}"
    SENDS_MAIL, EMAIL_TIMEOUT = True, 20
