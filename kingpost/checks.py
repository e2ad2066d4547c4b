"""Django system checks, whose warnings are printed as a command starts."""

from django.conf import settings
from django.core import checks


@checks.register(checks.Tags.security)
def mail_password_is_encrypted(**_: object) -> list[checks.CheckMessage]:
    if not settings.EMAIL_HOST_PASSWORD or settings.EMAIL_USE_TLS or settings.EMAIL_USE_SSL:
        return []
    message = "EMAIL_URL starts with smtp://, so its password is sent unencrypted."
    return [checks.Warning(message, hint="Use smtp+tls:// or smtp+ssl://.", id="kingpost.W001")]
