"""Takes a request's address and scheme from the forwarding headers of proxies that are trusted.

Waitress can do this only for a single address, and refuses the lists that a chain of proxies sends.
"""

import logging
import re
from collections.abc import Iterable
from ipaddress import IPv4Address, IPv4Network, IPv6Address, IPv6Network, ip_address, ip_network
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from django.core.exceptions import ImproperlyConfigured

log = logging.getLogger(__name__)

Address = IPv4Address | IPv6Address
FORWARDING_HEADERS = (
    "HTTP_FORWARDED",
    *(f"HTTP_X_FORWARDED_{name}" for name in ("FOR", "PROTO", "HOST", "PORT", "BY")),
)


class TrustedProxies:
    """The value of KINGPOST_PROXY: addresses and ranges, or `*` for whatever connects."""

    def __init__(self, setting: str) -> None:
        entries = setting.replace(",", " ").split()
        self._any_peer = "*" in entries
        self._networks = [network for entry in entries if entry != "*" for network in _networks(entry)]

    def lists(self, address: Address | None) -> bool:
        return address is not None and any(address in network for network in self._networks)

    def trusts(self, peer: str) -> bool:
        return self._any_peer or self.lists(_address(peer))

    def client(self, peer: str, forwarded_for: str) -> str:
        """Returns the last address that is not a listed proxy's. Any before it were written by the client."""
        client = peer
        for hop in reversed(forwarded_for.split(",")):
            if (address := _address(hop)) is None:
                break
            client = str(address)
            if not self.lists(address):
                break
        return client


def _networks(entry: str) -> list[IPv4Network | IPv6Network]:
    if entry == "localhost":
        return [ip_network("127.0.0.1"), ip_network("::1")]
    try:
        return [ip_network(entry, strict=False)]
    except ValueError:
        raise ImproperlyConfigured(
            f'KINGPOST_PROXY has "{entry}". It takes addresses and ranges, such as 192.0.2.7,10.1.0.0/16, or *.'
        ) from None


def _address(hop: str) -> Address | None:
    """Reads an address as proxies write it: perhaps quoted, with a port, or as IPv4 inside IPv6."""
    text = hop.strip().strip('"')
    if with_port := re.fullmatch(r"\[(.+)\](?::\d+)?|([\d.]+):\d+", text):
        text = with_port[1] or with_port[2]
    try:
        address = ip_address(text)
    except ValueError:
        return None
    return (address.ipv4_mapped or address) if isinstance(address, IPv6Address) else address


class BehindProxies:
    """WSGI middleware that applies the forwarding headers, and then removes them."""

    def __init__(self, application: WSGIApplication, setting: str) -> None:
        self._application, self._proxies, self._warned = application, TrustedProxies(setting), False

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        sent = {name: environ.pop(name) for name in FORWARDING_HEADERS if name in environ}
        peer = environ["REMOTE_ADDR"]
        if sent and self._proxies.trusts(peer):
            client = self._proxies.client(peer, sent.get("HTTP_X_FORWARDED_FOR", ""))
            environ["REMOTE_ADDR"] = environ["REMOTE_HOST"] = client
            # The first is the browser's. A client that lies about it exposes only its own request.
            scheme = sent.get("HTTP_X_FORWARDED_PROTO", "").split(",")[0].strip(' \t"').lower()
            if scheme in ("http", "https"):
                environ["wsgi.url_scheme"], environ["SERVER_PORT"] = scheme, "443" if scheme == "https" else "80"
        elif sent and not self._warned:
            self._warned = True
            log.warning(
                "Forwarding headers from %s are ignored. If that is your proxy, add it to KINGPOST_PROXY.", peer
            )
        return self._application(environ, start_response)
