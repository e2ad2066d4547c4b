"""The settings in docs/operating.md, in a real nginx that ends TLS."""

import re
import shutil
import ssl
from http.client import HTTPConnection, HTTPSConnection
from urllib.parse import urlencode

import pytest

from tests import certificates, processes

pytestmark = pytest.mark.compose

CONFIGURATION = """
daemon off; master_process off; pid nginx.pid; error_log stderr info; events {{}}
http {{
    access_log off;
    client_body_temp_path body; proxy_temp_path proxy; fastcgi_temp_path a; uwsgi_temp_path b; scgi_temp_path c;
    server {{
        listen 127.0.0.1:{plain}; listen 127.0.0.1:{secure} ssl;
        ssl_certificate {certificate}; ssl_certificate_key {key};
        {location}
    }}
}}
"""


def nginx(folder, site, **settings):
    program = shutil.which("nginx") or shutil.which("/usr/sbin/nginx")
    if not program:
        pytest.skip("nginx is not installed. Get it with: sudo apt-get install nginx")
    (location,) = re.findall(r"```nginx\n(.*?)```", (processes.ROOT / "docs" / "operating.md").read_text(), re.DOTALL)
    assert "http://127.0.0.1:8000;" in location
    location = location.replace("http://127.0.0.1:8000", site.rstrip("/"))
    (folder / "nginx.conf").write_text(CONFIGURATION.format(location=location, **settings))
    return processes.Process([program, "-p", folder, "-c", "nginx.conf", "-e", "stderr"], "event method")


def test_an_instructor_signs_in_over_tls_and_plain_http_is_redirected(tmp_path):
    plain, secure, (certificate, key) = processes.free_port(), processes.free_port(), certificates.self_signed(tmp_path)
    public = f"https://127.0.0.1:{secure}"
    env = processes.environment(tmp_path / "data", KINGPOST_URL=public, KINGPOST_PROXY="127.0.0.0/24")
    with (
        processes.site(env) as (site, _),
        nginx(tmp_path, site, plain=plain, secure=secure, certificate=certificate, key=key),
    ):
        processes.run(env, "instructor", "add", "ada", stdin="a long password\n")
        (insecure := HTTPConnection("127.0.0.1", plain)).request("GET", "/sign-in/")
        assert insecure.getresponse().getheader("Location") == f"{public}/sign-in/"

        def request(path, form=None, cookie=""):
            connection = HTTPSConnection("127.0.0.1", secure, context=ssl.create_default_context(cafile=certificate))
            headers = {"Origin": public, "Cookie": cookie, "Content-Type": "application/x-www-form-urlencoded"}
            connection.request("POST" if form else "GET", path, form and urlencode(form), headers)
            return connection.getresponse()

        page = request("/sign-in/")
        assert "max-age=31536000" in page.getheader("Strict-Transport-Security")
        token = page.getheader("Set-Cookie").split(";")[0]
        form = {"username": "ada", "password": "a long password", "csrfmiddlewaretoken": token.split("=")[1]}
        cookies = request("/sign-in/", form, token).headers.get_all("Set-Cookie")
        (session,) = (cookie for cookie in cookies if cookie.startswith("kingpost_session="))
        assert ("Secure" in session, request("/", cookie=session.split(";")[0]).status) == (True, 200)
