"""Finds each LMS's grade file format. Every module here but `base` adds its `FORMAT`, as `?lms=MODULE`."""

from functools import cache
from importlib import import_module
from pkgutil import iter_modules

from courses.gradebook.exports.lms_formats.base import LmsFormat


@cache
def lms_formats() -> dict[str, LmsFormat]:
    """Returns the formats by their modules' names, in the order in which they are offered."""
    modules = {found.name: import_module(f"{__name__}.{found.name}") for found in iter_modules(__path__)}
    formats = {name: module.FORMAT for name, module in modules.items() if name != "base"}
    return dict(sorted(formats.items(), key=lambda entry: (entry[1].position, entry[0])))
