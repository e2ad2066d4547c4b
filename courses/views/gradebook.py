from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from django.views.decorators.http import require_safe

from bank.presentation import parts, question, solution
from courses.gradebook import as_csv, by_name, gradebook
from courses.scores import records
from courses.views.access import in_assignment, in_course


@require_safe
def table(request: HttpRequest, course_id: int) -> HttpResponse:
    me = in_course(request, course_id, staff=True)
    return render(request, "gradebook/table.html", {"me": me, "book": gradebook(me.course)})


@require_safe
def export(request: HttpRequest, course_id: int) -> HttpResponse:
    course = in_course(request, course_id, staff=True).course
    name = slugify(f"{course.title} {course.term} gradebook", allow_unicode=True)
    response = HttpResponse(as_csv(gradebook(course)), content_type="text/csv; charset=utf-8")
    response["Content-Disposition"] = content_disposition_header(True, f"{name}.csv") or "attachment"
    return response


@require_safe
def student_work(request: HttpRequest, assignment_id: int, student_id: int) -> HttpResponse:
    me, assignment = in_assignment(request, assignment_id, staff=True)
    student = get_object_or_404(me.course.students, pk=student_id)
    found = {record.work.item_id: record for record in records(student.work.filter(item__assignment=assignment))}
    problems = []
    for item in assignment.items.select_related("revision"):
        problem: dict[str, object] = {"item": item}
        if record := found.get(item.pk):
            instance = record.work.variant.instance
            rows = [(p, instance.problem.steps[p.name].result(instance), record.parts[p.name]) for p in parts(instance)]
            problem |= {"record": record, "question": question(instance), "solution": solution(instance), "parts": rows}
        problems.append(problem)
    later = (other for other in sorted(me.course.students, key=by_name) if by_name(other) > by_name(student))
    score = student.scores.filter(assignment=assignment).first()
    context = {"me": me, "assignment": assignment, "student": student, "problems": problems, "score": score}
    return render(request, "gradebook/student.html", context | {"next": next(later, None)})
