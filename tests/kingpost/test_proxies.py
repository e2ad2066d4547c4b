import pytest
from django.core.exceptions import ImproperlyConfigured

from kingpost.web.proxies import BehindProxies, TrustedProxies


def seen(setting, peer, **headers):
    """What the site is told of a request."""
    environ = {"REMOTE_ADDR": peer, "wsgi.url_scheme": "http"}
    environ |= {f"HTTP_X_FORWARDED_{name}": value for name, value in headers.items()}
    return BehindProxies(lambda environ, _: environ, setting)(environ, None)


@pytest.mark.parametrize(
    ("setting", "peer", "forwarded_for", "client"),
    [
        ("127.0.0.1", "127.0.0.1", "192.0.2.1", "192.0.2.1"),
        ("127.0.0.1", "10.0.0.1", "192.0.2.1", "10.0.0.1"),
        ("localhost", "::1", "192.0.2.1", "192.0.2.1"),
        ("172.16.0.0/12", "172.18.0.1", "192.0.2.1", "192.0.2.1"),
        ("172.16.0.0/12", "172.32.0.1", "192.0.2.1", "172.32.0.1"),
        ("172.18.0.1/16", "::ffff:172.18.0.9", "::ffff:192.0.2.1", "192.0.2.1"),
        ("10.0.0.1, fd00::/8", "fd00::2", "198.51.100.9, 192.0.2.1, 10.0.0.1", "192.0.2.1"),
        ("*", "10.0.0.1", "198.51.100.9, 192.0.2.1", "192.0.2.1"),
        ("*,10.0.0.2", "10.0.0.1", "192.0.2.1,10.0.0.2", "192.0.2.1"),
        ("*", "10.0.0.1", "192.0.2.1:50123", "192.0.2.1"),
        ("*", "10.0.0.1", '"[2001:db8::1]:50123"', "2001:db8::1"),
        ("*", "10.0.0.1", "2001:DB8::1", "2001:db8::1"),
        ("*", "10.0.0.1", "192.0.2.1, unknown", "10.0.0.1"),
        ("*", "10.0.0.1", "", "10.0.0.1"),
    ],
)
def test_the_client_is_the_last_address_that_is_not_a_proxys(setting, peer, forwarded_for, client):
    assert seen(setting, peer, FOR=forwarded_for)["REMOTE_ADDR"] == client


@pytest.mark.parametrize(
    ("sent", "scheme"), [("HTTPS", "https"), ("https, http", "https"), ("http,https", "http"), ("gopher", "http")]
)
def test_the_scheme_is_the_browsers(sent, scheme):
    assert seen("*", "10.0.0.1", PROTO=sent)["wsgi.url_scheme"] == scheme


def test_a_strangers_headers_are_removed_and_reported_once(caplog):
    site = BehindProxies(lambda environ, _: environ, "127.0.0.1")
    for _ in range(2):
        environ = {"REMOTE_ADDR": "10.0.0.1", "HTTP_X_FORWARDED_PROTO": "https", "HTTP_X_FORWARDED_HOST": "elsewhere"}
        assert site(environ, None) == {"REMOTE_ADDR": "10.0.0.1"}
    assert caplog.text.count("from 10.0.0.1 are ignored") == 1


@pytest.mark.parametrize("entry", ["nginx", "10.0.0.0/33", "10.0.0.*", "10.0.0.1:80"])
def test_an_entry_that_could_never_match_is_refused(entry):
    with pytest.raises(ImproperlyConfigured, match="takes addresses and ranges"):
        TrustedProxies(f"127.0.0.1,{entry}")
