"""The app's models, gathered from the modules of this package."""

from courses.models.allowances import Excusal, Extension
from courses.models.assignments import Assignment, Category, Item
from courses.models.guesses import Guess
from courses.models.history import Change, MarkingRun, MarkQuery
from courses.models.mail import OutgoingMail
from courses.models.papers import Paper, PrintedProblem, PrintFile, PrintRun
from courses.models.people import Course, Enrolment, Invitation, Section, User
from courses.models.problems import OwnProblem, Publication
from courses.models.uploads import Upload
from courses.models.work import Closure, Override, Score, SetAside, Sitting, Work

__all__ = [
    "Assignment",
    "Category",
    "Change",
    "Closure",
    "Course",
    "Enrolment",
    "Excusal",
    "Extension",
    "Guess",
    "Invitation",
    "Item",
    "MarkQuery",
    "MarkingRun",
    "OutgoingMail",
    "Override",
    "OwnProblem",
    "Paper",
    "PrintFile",
    "PrintRun",
    "PrintedProblem",
    "Publication",
    "Score",
    "Section",
    "SetAside",
    "Sitting",
    "Upload",
    "User",
    "Work",
]
