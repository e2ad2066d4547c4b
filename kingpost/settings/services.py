"""Reads the URLs of the database, the queue and the mail server. No message repeats one, since it holds a password."""

import re
from collections.abc import Callable
from math import inf
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import SplitResult, parse_qsl, quote, unquote, urlencode, urlsplit

import environ
from django.core.exceptions import ImproperlyConfigured


class UrlFormat(NamedTuple):
    """What one variable's URL looks like."""

    variable: str
    example: str
    schemes: tuple[str, ...]
    path: str  # a regular expression

    def refusal(self) -> ImproperlyConfigured:
        return ImproperlyConfigured(f"{self.variable} must look like {self.example}.")


MAIL_PORTS = {"smtp": 25, "smtp+tls": 587, "smtp+ssl": 465}
DATABASE = UrlFormat(
    "DATABASE_URL", "postgresql://USER:PASSWORD@HOST/NAME", ("postgres", "postgresql"), r"[^@]*|/[^/]*"
)
REDIS = UrlFormat("REDIS_URL", "redis://HOST:6379/0", ("redis", "rediss"), r"/*\d*")
MAIL = UrlFormat("EMAIL_URL", "smtp+tls://USER:PASSWORD@HOST:587", tuple(MAIL_PORTS), r"[^@]*")

_HOST = r"(?:\[[^\]/]+\]|[^:/?#@,\[\]]*)(?::[0-9]*)?"
_OPTION = r"[^#@&=]*(?:=[^#&]*)?"
_AFTER_ACCOUNT = re.compile(
    rf"(?P<hosts>{_HOST}(?:,{_HOST})*)(?P<path>/[^?#]*)?(?:\?(?P<query>{_OPTION}(?:&{_OPTION})*))?(?:#[^@]*)?"
)


def _split(url: str, form: UrlFormat) -> SplitResult:
    """Splits a URL whose password may hold any character, escaped or not, and escapes it.

    The account ends at the first `@` after which the rest makes sense.
    """
    scheme, _, rest = url.strip().partition("://")
    if scheme not in form.schemes:
        raise form.refusal()
    for start in (0, *(at.end() for at in re.finditer("@", rest))):
        found = _AFTER_ACCOUNT.fullmatch(rest, start)
        if not found or not re.fullmatch(form.path, found["path"] or ""):
            continue
        if any(int(port) > 65535 for port in re.findall(r":([0-9]+)(?=,|$)", found["hosts"])):
            continue
        account = ":".join(quote(unquote(part), safe="") for part in rest[: start - 1].split(":", 1)) + "@"
        netloc = (account if start else "") + found["hosts"]
        return SplitResult(scheme, netloc, found["path"] or "/", found["query"] or "", "")
    raise form.refusal()


def _with_one_host(url: str, form: UrlFormat) -> SplitResult:
    parts = _split(url, form)
    try:
        urlsplit(parts.geturl()).port  # noqa: B018 (it raises for a list of hosts, or a bad address in brackets)
    except ValueError:
        raise form.refusal() from None
    return parts


def _joined(parts: SplitResult) -> str:
    """Joins a URL's parts. Unlike `geturl`, it keeps the `//` when there is no host."""
    return f"{parts.scheme}://{parts.netloc}{parts.path}" + (f"?{parts.query}" if parts.query else "")


# Django and psycopg take these for themselves, and libpq takes the rest.
_DRIVER_OPTIONS = {"assume_role", "isolation_level", "pool", "prepare_threshold", "server_side_binding"}


def database(url: str) -> dict[str, Any]:
    """Django's settings for DATABASE_URL."""
    from psycopg.pq import Conninfo  # slow to import, and a site on SQLite never needs it

    try:
        config: dict[str, Any] = environ.Env.db_url_config(_joined(_split(url, DATABASE)))
    except ValueError:
        raise DATABASE.refusal() from None
    options = config.setdefault("OPTIONS", {})
    known = _DRIVER_OPTIONS | {option.keyword.decode() for option in Conninfo.get_defaults()}
    if unknown := options.keys() - known:
        raise ImproperlyConfigured(f'DATABASE_URL has the option "{min(unknown)}", which PostgreSQL does not know.')
    try:
        float(options.setdefault("connect_timeout", 5))
    except ValueError:
        raise ImproperlyConfigured("In DATABASE_URL, connect_timeout must be a number of seconds.") from None
    return config | {"CONN_MAX_AGE": 60, "CONN_HEALTH_CHECKS": True}


def mail(url: str) -> dict[str, Any]:
    """Django's settings for EMAIL_URL."""
    parts = _with_one_host(url, MAIL)
    if not parts.hostname:
        raise MAIL.refusal()
    config = environ.Env.email_url_config(_joined(parts))
    if config.get("EMAIL_USE_TLS") and config.get("EMAIL_USE_SSL"):
        raise ImproperlyConfigured("EMAIL_URL asks for both TLS and SSL. Use smtp+tls:// or smtp+ssl:// alone.")
    config["EMAIL_PORT"] = parts.port or MAIL_PORTS[parts.scheme]
    return {name: value for name, value in config.items() if name.startswith("EMAIL_")}


def _seconds(text: str) -> float:
    if not 0 < (seconds := float(text)) < inf:
        raise ValueError
    return seconds


def _whole(text: str) -> int:
    if not text.isdecimal():
        raise ValueError
    return int(text)


def _switch(text: str) -> bool:
    return {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}[text.lower()]


def _requirement(text: str) -> str:
    if (word := text.lower().removeprefix("cert_")) not in ("required", "optional", "none"):
        raise ValueError
    return word


def _existing(text: str) -> str:
    Path(text).stat()
    return text


Reader = tuple[Callable[[str], object], str]
_SECONDS: Reader = (_seconds, "a number of seconds")
_WHOLE: Reader = (_whole, "a whole number")
_SWITCH: Reader = (_switch, "true or false")
_PATH: Reader = (_existing, "a path that exists")
_TEXT: Reader = (str, "text")
# Other clients take these in the URL, but kombu only as transport options.
_TRANSPORT_OPTIONS = {
    "socket_timeout": _SECONDS,
    "socket_connect_timeout": _SECONDS,
    "socket_keepalive": _SWITCH,
    "retry_on_timeout": _SWITCH,
    "health_check_interval": _WHOLE,
    "max_connections": _WHOLE,
    "client_name": _TEXT,
    "global_keyprefix": _TEXT,
}
_REDIS_OPTIONS: dict[str, Reader] = {
    **_TRANSPORT_OPTIONS,
    "db": _WHOLE,
    "connect_timeout": _SECONDS,
    "heartbeat": (float, "a number of seconds"),
    "ssl_cert_reqs": (_requirement, "required, optional or none"),
    "ssl_check_hostname": _SWITCH,
    **dict.fromkeys(("ssl_ca_certs", "ssl_ca_path", "ssl_certfile", "ssl_keyfile"), _PATH),
    **dict.fromkeys(("ssl_ca_data", "ssl_password", "ssl_ciphers"), _TEXT),
    **dict.fromkeys(("credential_provider", "login_method", "insist"), _TEXT),
}


def _redis_option(name: str, text: str) -> object:
    if name not in _REDIS_OPTIONS:
        raise ImproperlyConfigured(f'REDIS_URL has the option "{name}". It takes {", ".join(sorted(_REDIS_OPTIONS))}.')
    read, wanted = _REDIS_OPTIONS[name]
    try:
        return read(text)
    except (ValueError, KeyError, OSError):
        raise ImproperlyConfigured(f"In REDIS_URL, {name} must be {wanted}.") from None


def broker(url: str) -> tuple[str, dict[str, object]]:
    """The URL and the transport options that kombu needs for REDIS_URL."""
    if url.startswith("memory://"):
        return url, {}
    urls = []
    transport: dict[str, object] = {}
    for one in re.split(r";(?=rediss?://)", url):  # kombu fails over from each to the next
        parts = _with_one_host(one, REDIS)
        options = {name: _redis_option(name, text) for name, text in parse_qsl(parts.query)}
        if "connect_timeout" in options:
            options.setdefault("socket_connect_timeout", options.pop("connect_timeout"))
        transport |= {name: options.pop(name) for name in _TRANSPORT_OPTIONS if name in options}
        if parts.scheme == "rediss":  # left alone, kombu would take any certificate
            checked = options.setdefault("ssl_cert_reqs", "required") != "none"
            options.setdefault("ssl_check_hostname", checked)
        path = f"/{options.pop('db')}" if "db" in options else parts.path
        urls.append(_joined(parts._replace(path=path, query=urlencode(options))))
    return ";".join(urls), transport


def site_address(url: str) -> SplitResult:
    """KINGPOST_URL, in parts."""
    refusal = ImproperlyConfigured("KINGPOST_URL must look like https://kingpost.example.edu.")
    try:
        parts = urlsplit(url.strip())
        parts.port  # noqa: B018 (it raises unless it is a port)
    except ValueError:
        raise refusal from None
    if parts.scheme not in ("http", "https") or not parts.hostname:
        raise refusal
    return parts
