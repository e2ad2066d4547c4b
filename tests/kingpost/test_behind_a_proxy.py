from http.client import HTTPConnection
from urllib.parse import urlencode, urlsplit

from tests import processes

PUBLIC = "kingpost.example.edu"


def test_production_settings_pass_djangos_deployment_check(tmp_path):
    env = processes.environment(tmp_path, KINGPOST_URL=f"https://{PUBLIC}")
    done = processes.run(env, "check", "--deploy", "--fail-level", "WARNING")
    assert (done.returncode, "no issues (0 silenced)" in done.stdout) == (0, True), done.stderr
    assert (tmp_path / "secret-key").stat().st_mode & 0o077 == 0


def test_the_site_works_with_the_headers_that_a_tls_proxy_sends(tmp_path):
    env = processes.environment(tmp_path, KINGPOST_URL=f"https://{PUBLIC}")
    with processes.site(env) as (url, _):
        processes.run(env, "instructor", "add", "ada", stdin="a long password\n")

        def request(form=None, **headers):
            connection = HTTPConnection(urlsplit(url).netloc)
            usual = {"Host": PUBLIC, "X-Forwarded-Proto": "https", "X-Forwarded-For": "192.0.2.1"}
            usual |= {"Origin": f"https://{PUBLIC}", "Content-Type": "application/x-www-form-urlencoded"}
            named = {name.replace("_", "-"): value for name, value in headers.items()}
            connection.request("POST" if form else "GET", "/sign-in/", form and urlencode(form), usual | named)
            return connection.getresponse()

        page = request()
        cookie = page.getheader("Set-Cookie")
        assert (page.status, "Secure" in cookie, "max-age=31536000" in page.getheader("Strict-Transport-Security")) == (
            200,
            True,
            True,
        )
        assert "default-src 'self'" in page.getheader("Content-Security-Policy")
        assert request(X_Forwarded_Proto="http").getheader("Location") == f"https://{PUBLIC}/sign-in/"
        assert request(X_Forwarded_Proto="https, http").status == 200
        assert request(Host="elsewhere.example").status == 400

        def sign_in(password, **headers):
            token = cookie.split(";")[0]
            form = {"username": "ada", "password": password, "csrfmiddlewaretoken": token.split("=")[1]}
            return request(form, Cookie=token, **headers).status

        assert sign_in("a long password", Origin="https://elsewhere.example") == 403
        assert [sign_in("wrong") for _ in range(11)][-1] == 429
        assert sign_in("a long password", X_Forwarded_For="192.0.2.2") == 302
