from datetime import datetime
from decimal import Decimal

from django import template
from django.conf import settings
from django.urls import reverse
from django.utils import dateformat

from bank.catalogue import topic_title
from courses.gradebook import plain_points
from courses.models import Course

register = template.Library()
register.filter("topic", topic_title)


@register.filter
def points(value: Decimal) -> str:
    return plain_points(value)


@register.filter(expects_localtime=True)
def when(moment: datetime, seconds: bool = False) -> str:
    """In the course's time zone, which it names."""
    return dateformat.format(moment, "j M Y, H:i:s T" if seconds else "D j M Y, H:i T")


@register.simple_tag(takes_context=True)
def join_link(context: template.RequestContext, course: Course) -> str:
    path = reverse("join_course", args=[course.spaced_code])
    return f"{settings.SITE_URL}{path}" if settings.SITE_URL else context.request.build_absolute_uri(path)
