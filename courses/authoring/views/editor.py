"""The editor. Every post saves the draft; with a script, the reply is only the pieces of the page that change."""

import secrets
from dataclasses import dataclass
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from bank import pictures
from bank.editing import changes, faults
from bank.editing.form import build
from bank.editing.names import in_reach
from bank.editing.undoing import undone
from bank.errors import ProblemError
from bank.models import StoredPicture
from bank.toml_reading import read_toml
from bank.units.quantity import System
from courses.authoring import own_problems
from courses.authoring.differences import differences
from courses.authoring.views.editor_preview import preview
from courses.errors import RefusedError
from courses.models import OwnProblem
from courses.web.access import as_id, in_problem, user_of

# After these, the fields stay as the author has them, and so does the text that they were built from.
IN_PLACE = ("live", "another", "si", "us", "save")


@dataclass
class EditorState:
    """The editor's state, all of which travels in the page."""

    text: str
    version: int
    tab: str
    view: str = "forms"
    seed: int = 0
    units: System = "si"
    refusal: str = ""
    conflict: bool = False
    unapplied: bool = False  # the forms hold something that could not be written into the text
    undo: str = ""  # the text before something was removed from it
    renamed: bool = False  # so the fields that use the name are out of date


def edit(request: HttpRequest, course_id: int, problem_id: int) -> HttpResponse:
    me, own = in_problem(request, course_id, problem_id, "instructor")
    action, posted = request.POST.get("action", "save"), request.POST.dict()
    scripted = "X-Editor" in request.headers
    state, found = EditorState(own.draft, own.version, secrets.token_hex(16)), ""
    if "text" in posted:
        state = _apply_post(request, own, action, posted)
        if action == "publish" and not (state.refusal or state.conflict):
            try:
                own_problems.publish(own, user_of(request))
            except ProblemError as fault:
                found, state.refusal = str(fault), "It was not published, because the check found a fault."
            else:
                url = reverse("problem_revisions", args=[course_id, own.pk])
                return HttpResponse(status=204, headers={"Location": url}) if scripted else redirect(url)
    shown = preview(state.text, state.seed, state.units, posted, me.course)
    if state.unapplied:  # the text is as old as the forms, and so are its faults
        shown.fault, shown.question = "", None
    in_place = scripted and (action in IN_PLACE or state.unapplied)
    context = {
        "me": me,
        "own": own,
        "state": state,
        "preview": shown,
        "question": shown.question,
        "solution": shown.solution,
        "in_place": in_place,
        "scripted": scripted,
        "posted": posted,
        "differences": differences(own.draft, state.text) if state.conflict else [],
    }
    as_typed = (in_place and not state.renamed) or state.unapplied
    context |= _forms_context(state, faults.advised(found or shown.fault, state.text), posted if as_typed else {})
    return render(request, "authoring/_update.html" if scripted else "authoring/editor.html", context)


def _apply_post(request: HttpRequest, own: OwnProblem, action: str, posted: dict[str, str]) -> EditorState:
    """Applies the posted fields and action to the draft, saves it, and returns the editor's new state."""
    view = "toml" if posted.get("view") == "toml" else "forms"
    state = EditorState(
        own_problems.clean_draft_text(posted["text"]),
        as_id(posted.get("version", "")),
        own_problems.clean_draft_text(posted.get("tab", ""))[:32],
        action if action in ("forms", "toml") else view,
        secrets.randbelow(10**6) if action == "another" else as_id(posted.get("seed", "")),
        "us" if (action if action in ("si", "us") else posted.get("units")) == "us" else "si",
    )
    if action == "theirs":
        state.text, state.version = own.draft, own.version
        return state
    if action == "mine":  # over the version that was shown, and not one that has come since
        state.version = as_id(posted.get("their-version", ""))
    fields = {name: own_problems.clean_draft_text(text) for name, text in posted.items()}
    try:
        if action == "undo" and fields.get("undo"):
            state.text = undone(fields["undo"], state.text, fields) if view == "forms" else fields["undo"]
        elif view == "forms":
            _apply_forms(state, fields, action)
    except ProblemError as fault:
        state.refusal, state.unapplied, state.view = f"Not saved: {fault}.", True, view
        return state
    try:
        if action == "attach":
            state.text = _with_picture(request, state.text)
    except ProblemError as fault:
        state.refusal = f"The picture was not attached: {fault}."
    try:
        own_problems.save(own, user_of(request), state.text, state.version, state.tab)
        state.version = own.version
    except own_problems.ConflictError:
        state.conflict = True
    except RefusedError as refusal:
        state.refusal = str(refusal)
    return state


def _apply_forms(state: EditorState, fields: dict[str, str], action: str) -> None:
    before = state.text
    text = changes.changed(before, fields, action)
    if action == "reshape" or action.startswith("remove-"):
        # The arrow keys pass through each kind in turn, so a run of those is undone as one.
        state.undo = (action == "reshape" and fields.get("undo")) or changes.before_action(before, fields)
    state.text, state.renamed = text, action in IN_PLACE and changes.has_renamed(before, text)


def _with_picture(request: HttpRequest, text: str) -> str:
    file, description = (
        request.FILES.get("picture"),
        own_problems.clean_draft_text(request.POST.get("alternative", "")).strip(),
    )
    if not file or isinstance(file, list):
        raise ProblemError("choose a PNG or JPEG file")
    if not description:
        raise ProblemError("say what it shows, for those who cannot see it")
    build(read_toml(text))
    name, content = pictures.accept(file.read())
    text = changes.with_model(text, "picture", {"kind": "picture", "file": name, "description": description})
    StoredPicture.keep(name, content)
    return text


def _forms_context(state: EditorState, fault: str, posted: dict[str, str]) -> dict[str, Any]:
    """The fields, the names in reach, and the place of the fault. `posted` is what the page's fields now hold."""
    context: dict[str, Any] = {"fault": fault, "names": in_reach({})}
    try:
        data = read_toml(state.text)
        context["names"] = in_reach(data)
        if state.view == "forms":
            context["form"] = form = build(
                read_toml(own_problems.clean_draft_text(posted["text"])) if "text" in posted else data
            )
            for node in form.walk():
                node.posted = posted
            if fault:
                context["at"] = faults.attach(form, fault, faults.path_of(fault, data))
    except ProblemError as why:
        if state.view == "forms":
            state.view, context["no_forms"] = "toml", why
    if state.view == "toml" and fault:
        context["line"] = faults.line_of(fault, state.text)
    return context
