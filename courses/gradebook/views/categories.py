"""The page on which an instructor sets the grade categories and their weights."""

from django.contrib import messages
from django.db.models import Sum
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from courses.errors import RefusedError
from courses.gradebook.forms.categories import CategoryForms
from courses.web.access import in_course, posted


def categories(request: HttpRequest, course_id: int) -> HttpResponse:
    me = in_course(request, course_id, "instructor")
    scheme = CategoryForms(me.course, posted(request))
    if scheme.is_valid():
        try:
            scheme.save()
            messages.success(request, "The categories are saved.")
        except RefusedError as refusal:  # another tab has changed them since the form was checked
            messages.error(request, str(refusal))
        return redirect("categories", course_id)
    weight = me.course.categories.aggregate(total=Sum("weight"))["total"]
    context = {
        "me": me,
        "scheme": scheme,
        "weight": weight,
        "uncategorised": [a for a in scheme.assignments if weight is not None and not a.category_id],
    }
    return render(request, "gradebook/categories.html", context)
