"""The columns that say who a row is about, under the headings that LMSs and registrars give them."""

import re
import unicodedata
from collections.abc import Mapping
from typing import NamedTuple

from courses.spreadsheets.table import Row, Table

FIELDS = {
    "last_name": "Last name",
    "first_name": "First name",
    "name": "Whole name",
    "student_id": "Student ID",
    "username": "Username",
    "email": "E-mail",
    "section": "Section",
    "canvas_id": "Canvas ID",
    "role": "Role",
    "status": "Status",
}
IDENTIFIERS = ("student_id", "canvas_id", "username", "email")

# As `folded` leaves them. Where a file has two for one field, the earlier here is taken.
_HEADINGS = {
    "last_name": """lastname surname familyname last lname studentlastname studentlast legallastname
        nachname familienname nomdefamille apellidos apellido sobrenome cognome achternaam efternamn nazwisko
        фамилия 姓""",
    "first_name": """firstname givenname givennames firstnames forename forenames first fname studentfirstname
        studentfirst studentfirstmiddle firstmiddle firstmiddlename firstandmiddlenames
        legalfirstname preferredfirstname vorname prenom voornaam fornamn imie имя 名""",
    "name": """sortablename studentname fullname student name displayname lastnamefirstname lastfirst namelastfirst
        studentsname nombrecompleto nomecompleto nom nombre nome naam фио 姓名 氏名""",
    "student_id": """studentsisid studentid sisuserid sisid orgdefinedid idnumber
        studentnumber studentno studentnum studentnbr studentidnumber
        universityid campusid emplid bannerid registrationnumber registrationno regno matriculationnumber matricno
        rollnumber rollno enrolmentno enrollmentno candidatenumber sid uin idno matrikelnummer matrikelnr idnummer
        numerodidentification numeroetudiant numerodeid matricula matricola studentnummer 学号 学籍番号 학번
        permnumber perm permno permid pid puid cwid ufid ruid uid id""",
    "username": """username sisloginid loginid login netid loginname userlogin campususername
        uniqname unityid onyen eid computingid networkid userid user benutzername
        anmeldename nomdutilisateur nombredeusuario usuario gebruikersnaam""",
    "email": """email emailaddress studentemail studentemailaddress campusemail universityemail schoolemail
        primaryemail preferredemail emailid mail emailadresse emailadres adressedecourriel courriel adresseemail
        direcciondecorreo correoelectronico correo enderecodeemail""",
    "section": """section sections sectionname sectionnumber sectionno classsection coursesection sectioncode
        sectionmembership sec sect childcourseid
        group groups gruppe gruppen groupe groupes grupo grupos seccion turma""",
    "canvas_id": "canvasid canvasuserid",
    "role": "role roles courserole rolle",
    "status": """enrollmentstatus enrolmentstatus registrationstatus regstatus enrlstatus enrollstatus enrollmentstate
        status studentstatus statuscode statut estado situacao availability""",
}
_FIELD_OF = {heading: field for field, headings in _HEADINGS.items() for heading in headings.split()}
# The endings by which a campus's own heading is known, such as "NVU Email", over the words that `words_of` gives.
_ENDINGS = {
    "email": re.compile(r"\b(?:e ?mail|mail)(?: (?:address|addr|id))?$"),
    "username": re.compile(r"\b(?:user ?name|login|net ?id)(?: id)?$"),
    "last_name": re.compile(r"\b(?:last ?name|surname|family name)$|^name last$"),
    "first_name": re.compile(r"\b(?:first ?name|given names?|forenames?)$|^name first$"),
    "student_id": re.compile(r"\b(?:student|univ|university|campus|college|matric\w*) (?:id|number|no|nbr)$"),
    "section": re.compile(r"^(?:lab|lecture|discussion|recitation|tutorial|enrolled) (?:section|group)$"),
}
_CAMPUS_ID = re.compile(r"[A-Z]{1,6}(?:[ _-](?:ID|[Nn]umber)| ?#)(?: ?#| [Nn]umber)?")  # "NVU ID", but not "PAID"
_OTHERS = re.compile(
    r"""\b(?: advis[eo]r | instructor | teacher | tutor | ta | professor | lecturer | supervisor | mentor | coach
    | parent | guardian | mother | father | emergency | partner | grader | marker | sponsor | employer | course | class
    | term | section | group | team | crn | room | seat | row | lms | lti | sl | sr | phone | tel | fee | aid
    | financial | admit | visa | housing | marital )s?\b""",
    re.VERBOSE,
)
_SECOND_BEST = re.compile("personal|home|private|alt|other|second|pref|former", re.IGNORECASE)
_CANVAS_HEADINGS = {"sisuserid", "sisloginid", "sectionsisid"}
_NOTHING = {"-", "--", "–", "—", "n/a", "#n/a", "null", "none", "?"}
_SCIENTIFIC = re.compile(r"\d(?:[.,]\d+e\+?|e\+)\d+", re.IGNORECASE)
_FORMULA_ERROR = re.compile(r"#(?:DIV/0!|REF!|VALUE!|NAME\?|NUM!|NULL!|SPILL!|#+)")
_PARTICLES = {"al", "bin", "da", "de", "del", "della", "den", "der", "di", "dos", "du", "el", "la", "le", "van", "von"}
_SUFFIXES = {"jr", "sr", "ii", "iii", "iv"}
_TYPESET = str.maketrans("’‘‐‑–", "''---")


class Person(NamedTuple):
    """Who a row is about. Each value is empty where the row does not give it."""

    first_name: str = ""
    last_name: str = ""
    student_id: str = ""
    username: str = ""
    email: str = ""
    section: str = ""
    canvas_id: str = ""

    def __str__(self) -> str:
        return f"{self.first_name} {self.last_name}".strip() or next(iter(self.identifiers.values()), "")

    @property
    def identifiers(self) -> dict[str, str]:
        return {field: value for field in IDENTIFIERS if (value := getattr(self, field))}


def folded(name: str) -> str:
    """Returns a name without case, accents or punctuation, which people type differently from a registrar."""
    return "".join(c for c in unicodedata.normalize("NFKD", name[:1000]).casefold() if c.isalnum())


def words_of(text: str) -> list[str]:
    """Splits a heading or a status into folded words, at punctuation and inside camelCase."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text[:100].replace("#", " number "))
    return [folded(word) for word in re.findall(r"[^\W_]+", spaced)]


def without_fraction(identifier: str) -> str:
    """Removes the ".0" that a script adds to an identifier which it takes for a number."""
    return re.sub(r"^(\d+)[.,]00?$", r"\1", identifier)


def is_reformatted(student_id: str) -> bool:
    """Says whether an ID has grouped thousands or full-width digits, which are seldom the campus's doing."""
    return bool(re.fullmatch(r"\d{1,3}(?:[,. ]\d{3})+|[０-９]+", student_id))


def is_nothing(text: str) -> bool:
    """Whether a cell is empty, or holds a placeholder such as "n/a"."""
    return not text or text.casefold() in _NOTHING


def _key(heading: str) -> str:
    whole = folded(heading[:100].replace("#", "number")) if heading[:1] != "#" else folded(heading[:100])
    return whole if whole in _FIELD_OF else folded(re.sub(r"\(.*\)", "", heading[:100]))


def is_about_others(heading: str) -> bool:
    """Says whether a heading, such as "Advisor Email" or "Course ID", is about something other than the student."""
    return _key(heading) not in _FIELD_OF and bool(_OTHERS.search(" ".join(words_of(heading))))


def field_headed(heading: str) -> str:
    """Names the field that a heading stands for, if any."""
    if field := _FIELD_OF.get(_key(heading)):
        return field
    plain = re.sub(r"\(.*\)", "", heading[:100]).strip()
    # A value such as x@e.mail, or a line of headings split at the wrong separator, can end like a heading.
    if not re.fullmatch(r"(?:[^\W\d]|[ .'’#-]){1,40}", plain) or len(words := words_of(plain)) > 4:
        return ""
    found = (field for field, ending in _ENDINGS.items() if ending.search(" ".join(words)))
    field = next(found, "student_id" if _CAMPUS_ID.fullmatch(plain) else "")
    return "" if field != "section" and is_about_others(heading) else field


def is_personal(heading: str) -> bool:
    """Whether a heading names one of a person's fields."""
    return bool(field_headed(heading))


def find_columns(table: Table, headings: Row) -> dict[str, int]:
    """Finds the column for each field by its heading."""
    keys = [_key(text) for text in headings.texts]
    columns = {}
    for heading, field in _FIELD_OF.items():
        if field not in columns and heading in keys:
            columns[field] = keys.index(heading)
    # A second address or a preferred name is taken only where there is no other.
    for place, text in sorted(enumerate(headings.texts), key=lambda pair: bool(_SECOND_BEST.search(pair[1]))):
        if field := field_headed(text):
            columns.setdefault(field, place)
    # In Canvas's class list, "Student ID" is Canvas's own number. In its list of groups, "user_id" is the campus's.
    if {"studentsisid", "studentid"} <= set(keys):
        columns.setdefault("canvas_id", keys.index("studentid"))
    if {"canvasuserid", "userid", "loginid"} <= set(keys):
        columns.setdefault("student_id", keys.index("userid"))
    # Canvas's "ID" is its own number for the person, and not the campus's.
    if "id" in keys and (_CANVAS_HEADINGS & set(keys) or any(map(is_points_row, table.rows[:40]))):
        if columns.get("student_id") == keys.index("id"):
            del columns["student_id"]
        columns.setdefault("canvas_id", keys.index("id"))
    # "Name" beside "Vorname" is the surname, and "Nombre" beside "Apellidos" the first name.
    if "name" in columns and keys[columns["name"]] in ("name", "nom", "nombre", "nome", "naam"):
        missing = {"first_name", "last_name"} - columns.keys()
        if len(missing) == 1:
            columns[missing.pop()] = columns.pop("name")
    return columns


def is_points_row(row: Row) -> bool:
    return any(cell.text.casefold() == "points possible" for cell in row.cells)


def person_in(row: Row, columns: Mapping[str, int]) -> tuple[Person, list[str]]:
    """Reads the person in a row, and says which values were left out because they cannot be right."""
    values = {field: row.cell(columns.get(field)).text for field in Person._fields}
    faults = []
    for field in IDENTIFIERS:
        value = values[field].removeprefix("#")  # which Brightspace puts before an identifier
        if field == "canvas_id":  # a whole number, whereas a campus's ID is text and may well be 1234.0
            value = without_fraction(value)
        if field == "email":
            value = re.sub("^mailto:", "", value.rpartition("<")[2].removesuffix(">"))
        if is_nothing(value) or (field != "username" and value.casefold() == "nan"):  # a script's empty cell
            value = ""
        elif _FORMULA_ERROR.fullmatch(values[field]):
            faults.append(f'{FIELDS[field]} "{values[field][:40]}" is an error from a spreadsheet.')
            value = ""
        elif _SCIENTIFIC.fullmatch(value) or row.cell(columns.get(field)).is_date:
            faults.append(f'{FIELDS[field]} "{value[:40]}" was spoilt by a spreadsheet. Format that column as text.')
            value = ""
        elif field == "email" and not re.fullmatch(r"[^@\s]+@[^@\s]+", value):
            faults.append(f'"{value[:40]}" is not an e-mail address.')
            value = ""
        values[field] = value
    if (whole := row.cell(columns.get("name")).text) and not values["last_name"]:
        first, values["last_name"] = split_name(whole)
        values["first_name"] = values["first_name"] or first
    for field in ("first_name", "last_name"):
        values[field] = values[field].translate(_TYPESET)
    if is_nothing(values["section"]):
        values["section"] = ""
    return Person(**values), faults


def split_name(whole: str) -> tuple[str, str]:
    """The first name and the last, from "Last, First" or "First Last"."""
    last, comma, first = whole.replace("，", ",").partition(",")
    suffix, _, rest = first.partition(",")
    if folded(suffix) in _SUFFIXES and rest.strip():  # "Corbel, Jr., Cy"
        return rest.strip(), f"{last.strip()}, {suffix.strip()}"
    if folded(suffix) in _SUFFIXES and " " in last.strip():  # "Cy Corbel, Jr."
        first, last = split_name(last)
        return first, f"{last}, {suffix.strip()}"
    if comma:
        return first.strip(), last.strip()
    words = whole.split()
    start = len(words) - 1 - (len(words) > 2 and folded(words[-1]) in _SUFFIXES)
    while start > 1 and words[start - 1].casefold() in _PARTICLES:
        start -= 1
    return " ".join(words[:start]), " ".join(words[start:])
