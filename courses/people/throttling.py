"""Slows guessing at passwords and codes. A class may share one address, so nobody is shut out by that alone."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import timedelta

from django.conf import settings
from django.core import signing
from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.crypto import salted_hmac

from courses.models import Guess

WINDOW = timedelta(minutes=5)
REMEMBERED = timedelta(days=1)
TRIES = 10  # for one account from one place, or for one browser
TRIES_FROM_ANYWHERE = 50  # for one account
BUSY_ADDRESS = 300  # failures, past which someone there is trying many accounts or codes
TRIES_FROM_A_BUSY_ADDRESS = 2

DEVICE_COOKIE = "kingpost_device"


class TooManyTriesError(Exception):
    def __str__(self) -> str:
        return "There have been too many wrong tries. Wait five minutes, then try again."


@dataclass
class Attempt:
    right: bool = False


def _digest(bucket: str) -> str:
    return salted_hmac("guesses", bucket.encode(errors="replace"), algorithm="sha256").hexdigest()[:32]


def _count(bucket: str, within: timedelta = WINDOW) -> int:
    return Guess.objects.filter(bucket=_digest(bucket), at__gt=timezone.now() - within).count()


@contextmanager
def limited(limits: Mapping[str, int | None]) -> Iterator[Attempt]:
    """Counts a try in each bucket unless it turns out right. It is counted first, so that racing tries see it."""
    if any(most and _count(bucket) >= most for bucket, most in limits.items()):
        raise TooManyTriesError
    rows = Guess.objects.bulk_create(Guess(bucket=_digest(bucket)) for bucket in limits)
    yield (attempt := Attempt())
    if attempt.right:
        Guess.objects.filter(pk__in=[row.pk for row in rows]).delete()
    else:
        Guess.objects.filter(at__lt=timezone.now() - REMEMBERED).delete()


def _accounts_known_to_browser(request: HttpRequest) -> list[str]:
    try:
        return list(signing.loads(request.COOKIES.get(DEVICE_COOKIE, ""), salt=DEVICE_COOKIE))
    except signing.BadSignature:
        return []


def remember_device(request: HttpRequest, response: HttpResponse, username: str) -> None:
    """Notes in a signed cookie that this account has signed in from this browser.

    A browser from which an account has signed in has tries of its own, which nobody else can use up.
    """
    known = list(dict.fromkeys([_digest(username), *_accounts_known_to_browser(request)]))[:10]
    response.set_cookie(
        DEVICE_COOKIE,
        signing.dumps(known, salt=DEVICE_COOKIE),
        max_age=timedelta(days=365),
        secure=settings.SESSION_COOKIE_SECURE,
        httponly=True,
        samesite="Lax",
    )


def password_limits(request: HttpRequest, username: str) -> dict[str, int | None]:
    """Returns the buckets in which a try at a password is counted, each with its limit."""
    if _digest(username) in _accounts_known_to_browser(request):
        return {f"known device {username}": TRIES}
    place = f"passwords from {request.META.get('REMOTE_ADDR')}"
    most = TRIES_FROM_A_BUSY_ADDRESS if _count(place) >= BUSY_ADDRESS else TRIES
    return {f"{place} for {username}": most, f"password of {username}": TRIES_FROM_ANYWHERE, place: None}


def code_limits(request: HttpRequest, code: str) -> dict[str, int | None]:
    """Returns the buckets in which a try at a code is counted, each with its limit.

    A busy address can use a course code that has worked there, or a personal one: those are too long to guess.
    """
    if request.user.is_authenticated:
        return {f"codes by account {request.user.pk}": TRIES}
    place = f"codes from {request.META.get('REMOTE_ADDR')}"
    let_through = len(code) > 8 or _count(f"{place}: {code}", REMEMBERED)
    browser = request.COOKIES.get(settings.CSRF_COOKIE_NAME)
    return {place: None if let_through else BUSY_ADDRESS, **({f"codes by browser {browser}": TRIES} if browser else {})}


def remember_working_code(request: HttpRequest, code: str) -> None:
    bucket = f"codes from {request.META.get('REMOTE_ADDR')}: {code}"
    if not _count(bucket, WINDOW):
        Guess.objects.create(bucket=_digest(bucket))
