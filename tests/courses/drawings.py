"""Saving a drawing as its page does."""

from django.urls import reverse


def keep(person, item, **parts):
    url = reverse("problem_sketches", args=[item.assignment_id, item.pk])
    return person.client.post(url, {f"part-{name}": text for name, text in parts.items()})
