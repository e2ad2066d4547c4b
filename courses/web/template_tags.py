"""The filters and tags that every template can use."""

from collections.abc import Iterable
from datetime import datetime
from decimal import Decimal

from django import template
from django.conf import settings
from django.contrib.staticfiles import finders
from django.urls import reverse
from django.utils import dateformat, timezone
from django.utils.timesince import timesince

from bank.catalogue import topic_title
from bank.presentation import Part
from courses.scoring.lateness import steps_as_text
from courses.scoring.policy import plain_points

register = template.Library()
register.filter("topic", topic_title)
register.filter("late_steps", steps_as_text)


@register.filter
def field_scripts(parts: Iterable[Part]) -> list[str]:
    """Lists the scripts of these parts' fields, for those that have one."""
    scripts = dict.fromkeys(f"fields/{part.prompt.field}.js" for part in parts)
    return [script for script in scripts if finders.find(script)]


@register.filter
def points(value: Decimal) -> str:
    return plain_points(value)


@register.filter(expects_localtime=True)
def when(moment: datetime, seconds: bool = False) -> str:
    """Formats a date and time in the course's time zone, which it names."""
    return dateformat.format(moment, "j M Y, H:i:s T" if seconds else "D j M Y, H:i T")


@register.filter(expects_localtime=True)
def hour(moment: datetime) -> str:
    return dateformat.format(moment, "H:i:s T")


@register.filter
def age(moment: datetime) -> str:
    seconds = (timezone.now() - moment).total_seconds()
    return f"{seconds:.0f} s" if seconds < 120 else timesince(moment)


@register.simple_tag(takes_context=True)
def link(context: template.RequestContext, name: str, *arguments: object) -> str:
    """Returns a whole address, to be read off a screen or a slip of paper."""
    path = reverse(name, args=arguments)
    return f"{settings.SITE_URL}{path}" if settings.SITE_URL else context.request.build_absolute_uri(path)
