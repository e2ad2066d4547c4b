"""The web server that `serve` and `demo` share."""

import signal
import socket
import sys

from django.conf import settings
from django.core.management.base import CommandError
from django.core.wsgi import get_wsgi_application
from waitress.server import BaseWSGIServer, create_server

from kingpost import worker
from kingpost.web.oversize import MAX_DISCARDED_BYTES, LimitingChannel
from kingpost.web.proxies import BehindProxies


def listen(host: str, port: int) -> socket.socket:
    """Opens the listening socket. Call it before any slow work, so that a busy port is reported at once."""
    try:
        return socket.create_server(
            (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET, backlog=1024
        )
    except (OSError, OverflowError) as error:
        raise CommandError(f"Cannot listen on {host} port {port}: {error}. Choose another port.") from None


def address(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    return f"http://{f'[{host}]' if ':' in host else host}:{port}/"


def run(listener: socket.socket, banner: str) -> None:
    if worker.is_embedded():
        worker.start()
    server = create_server(
        BehindProxies(get_wsgi_application(), settings.TRUSTED_PROXY),
        sockets=[listener],
        threads=8,
        connection_limit=900,
        asyncore_use_poll=True,
        max_request_body_size=MAX_DISCARDED_BYTES,
        # Taken as secure unless the proxy says otherwise, or one that says nothing would redirect for ever.
        url_scheme="https" if settings.SITE_URL.startswith("https:") else "http",
        clear_untrusted_proxy_headers=False,  # BehindProxies reads and removes them
    )
    assert isinstance(server, BaseWSGIServer)  # there is one socket
    server.channel_class = LimitingChannel
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())  # waitress then lets running requests finish
    print(banner, flush=True)
    server.run()
