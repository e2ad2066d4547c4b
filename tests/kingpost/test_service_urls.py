"""Each URL is checked by what the library that uses it then makes of it."""

import ssl
from urllib.parse import quote

import pytest
from django.core import checks
from django.core.exceptions import ImproperlyConfigured
from kombu import Connection

from kingpost.settings import services

PASSWORDS = ["plain", "a/b", "/ab", "12/34", "a#b", "12#b", "a?b", "a?b=c", "p@ss", "p@ss/word: #1", "[a]b", "a;b,c"]
PASSWORDS += ["50%", "a+b=", "pä\\ss", "a:b:c", "a b"]


def queue(url):
    return Connection(services.broker(url)[0])


@pytest.mark.parametrize("written", [str, lambda password: quote(password, safe="")], ids=["as it is", "escaped"])
def test_a_password_may_hold_any_character(written):
    for password in PASSWORDS:
        account = f"ada:{written(password)}@host.example:1234"
        database, mail = services.database(f"postgresql://{account}/site"), services.mail(f"smtp+tls://{account}")
        redis, wanted = queue(f"redis://{account}/3"), ("ada", password, "host.example", 1234)
        assert tuple(database[name] for name in ("USER", "PASSWORD", "HOST", "PORT", "NAME")) == (*wanted, "site")
        assert tuple(mail[f"EMAIL_{name}"] for name in ("HOST_USER", "HOST_PASSWORD", "HOST", "PORT")) == wanted
        assert (redis.userid, redis.password, redis.hostname, redis.port, redis.virtual_host) == (*wanted, "3")


@pytest.mark.parametrize(
    ("url", "wanted"),
    [
        ("postgres://host/site\n", {"HOST": "host", "NAME": "site", "USER": "", "OPTIONS": {"connect_timeout": 5}}),
        ("postgresql://a@[::1]:5433/site", {"HOST": "::1", "PORT": 5433}),
        ("postgresql://a:b@one:1,two:2/site", {"HOST": "one,two", "PORT": "1,2"}),
        ("postgresql://a@campus:b@host/site", {"USER": "a@campus", "PASSWORD": "b"}),
        ("postgresql://a:b@host/site@2027", {"HOST": "host", "NAME": "site@2027"}),
        ("postgresql://a:b@//run/postgresql/site", {"HOST": "/run/postgresql", "NAME": "site"}),
        ("postgresql:///site?host=/run/pg", {"NAME": "site", "OPTIONS": {"host": "/run/pg", "connect_timeout": 5}}),
        ("postgresql://h/site?user=a@b&connect_timeout=9", {"OPTIONS": {"user": "a@b", "connect_timeout": 9}}),
        ("postgresql://h/site?assume_role=owner", {"OPTIONS": {"assume_role": "owner", "connect_timeout": 5}}),
    ],
)
def test_the_forms_of_a_database_url(url, wanted):
    assert wanted.items() <= services.database(url).items()


@pytest.mark.parametrize(
    ("url", "port"),
    [("smtp://h", 25), ("smtp+tls://a@b.edu:c@h", 587), ("smtp+ssl://h/", 465), ("smtp+tls://h:25", 25)],
)
def test_mail_goes_to_the_usual_port_for_its_scheme(url, port):
    config = services.mail(url)
    assert (config["EMAIL_HOST"], config["EMAIL_PORT"]) == ("h", port)


@pytest.mark.parametrize(
    ("url", "warned"),
    [
        ("smtp://a:b@h", True),
        ("smtp://h", False),
        ("smtp+tls://a:b@h", False),
        ("smtp+ssl://a:b@h", False),
        ("smtp://a:b@h?email_use_tls=1", False),
    ],
)
def test_a_mail_password_that_would_go_unencrypted_is_warned_of(settings, url, warned):
    for name, value in services.mail(url).items():
        setattr(settings, name, value)
    assert [found.id for found in checks.run_checks(tags=["security"])] == ["kingpost.W001"] * warned


def test_the_options_of_other_redis_clients_are_passed_on():
    url, options = services.broker("redis://h?db=2&socket_timeout=5&retry_on_timeout=False&connect_timeout=0.5")
    assert url == "redis://h/2"
    assert options == {"socket_timeout": 5, "retry_on_timeout": False, "socket_connect_timeout": 0.5}


@pytest.mark.parametrize(
    ("query", "requirement", "checks_name"),
    [
        ("", ssl.CERT_REQUIRED, True),
        ("?ssl_check_hostname=false", ssl.CERT_REQUIRED, False),
        ("?ssl_cert_reqs=none", ssl.CERT_NONE, False),
        ("?ssl_cert_reqs=CERT_NONE", ssl.CERT_NONE, False),
    ],
)
def test_rediss_checks_the_certificate_unless_told_not_to(query, requirement, checks_name):
    assert queue(f"rediss://h/0{query}").ssl == {"ssl_cert_reqs": requirement, "ssl_check_hostname": checks_name}


def test_a_redis_to_fail_over_to_is_checked_too():
    redis = queue("rediss://one/0?ssl_cert_reqs=none;rediss://two/0")
    redis.maybe_switch_next()
    assert (redis.hostname, redis.ssl["ssl_cert_reqs"]) == ("two", ssl.CERT_REQUIRED)


@pytest.mark.parametrize(
    ("read", "url", "message"),
    [
        (services.database, "mysql://a:secret@h/site", "DATABASE_URL must look like"),
        (services.database, "postgresql://a:secret@h:port/site", "DATABASE_URL must look like"),
        (services.database, "postgresql://a:secret/site", "DATABASE_URL must look like"),
        (services.database, "postgresql://a:secret@h/site?schema=public", 'the option "schema"'),
        (services.database, "postgresql://a:secret@h/site?connect_timeout=5s", "a number of seconds"),
        (services.broker, "redis://:secret@h:99999/0", "REDIS_URL must look like"),
        (services.broker, "redis://:secret@h/queue", "REDIS_URL must look like"),
        (services.broker, "redis://:secret@[h/0", "REDIS_URL must look like"),
        (services.broker, "redis://:secret@one:1,two:2/0", "REDIS_URL must look like"),
        (services.broker, "redis://:secret@h/0?sockets=5", 'the option "sockets"'),
        (services.broker, "redis://:secret@h/0?socket_timeout=-1", "a number of seconds"),
        (services.broker, "rediss://:secret@h/0?ssl_cert_reqs=off", "required, optional or none"),
        (services.broker, "rediss://:secret@h/0?ssl_ca_certs=/no/such.pem", "a path that exists"),
        (services.mail, "smtp://a:secret@", "EMAIL_URL must look like"),
        (services.mail, "smtp://a:secret@h:submission", "EMAIL_URL must look like"),
        (services.mail, "smtp+tls://a:secret@h?email_use_ssl=1", "both TLS and SSL"),
        (services.site_address, "https://[kingpost", "KINGPOST_URL must look like"),
        (services.site_address, "https://kingpost:port", "KINGPOST_URL must look like"),
        (services.site_address, "kingpost.example.edu", "KINGPOST_URL must look like"),
    ],
)
def test_a_fault_is_named_without_the_password(read, url, message):
    with pytest.raises(ImproperlyConfigured, match=message) as refusal:
        read(url)
    assert "secret" not in str(refusal.value)
