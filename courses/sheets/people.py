"""The columns that say who a row is about, under the headings that LMSs and registrars give them."""

import re
import unicodedata
from collections.abc import Mapping
from typing import NamedTuple

from courses.sheets.table import Row, Table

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
    "last_name": """lastname surname familyname last lname studentlastname legallastname nachname familienname
        nomdefamille apellidos apellido sobrenome cognome achternaam efternamn nazwisko фамилия 姓""",
    "first_name": """firstname givenname givennames firstnames forename forenames first fname studentfirstname
        legalfirstname preferredfirstname vorname prenom voornaam fornamn imie имя 名""",
    "name": """sortablename studentname fullname student name displayname lastnamefirstname lastfirst namelastfirst
        studentsname nombrecompleto nomecompleto nom nombre nome naam фио 姓名 氏名""",
    "student_id": """studentid sisuserid sisid orgdefinedid idnumber studentnumber studentno studentnum studentidnumber
        universityid campusid emplid bannerid registrationnumber registrationno regno matriculationnumber matricno
        rollnumber rollno enrolmentno enrollmentno candidatenumber sid uin idno matrikelnummer matrikelnr idnummer
        numerodidentification numeroetudiant numerodeid matricula matricola studentnummer 学号 学籍番号 학번 id""",
    "username": """username sisloginid loginid login netid loginname userlogin campususername userid user benutzername
        anmeldename nomdutilisateur nombredeusuario usuario gebruikersnaam""",
    "email": """email emailaddress studentemail studentemailaddress campusemail universityemail schoolemail
        primaryemail preferredemail emailid mail emailadresse emailadres adressedecourriel courriel adresseemail
        direcciondecorreo correoelectronico correo enderecodeemail""",
    "section": """section sections sectionname sectionnumber sectionno classsection coursesection sectioncode
        sectionmembership sec childcourseid group groups gruppe gruppen groupe grupo seccion turma""",
    "canvas_id": "canvasid canvasuserid",
    "role": "role roles courserole rolle",
    "status": "enrollmentstatus enrolmentstatus registrationstatus status availability",
}
_FIELD_OF = {heading: field for field, headings in _HEADINGS.items() for heading in headings.split()}
_NOTHING = {"-", "--", "–", "—", "n/a", "#n/a", "null", "none", "?"}
_SCIENTIFIC = re.compile(r"\d(?:[.,]\d+e\+?|e\+)\d+", re.IGNORECASE)
_PARTICLES = {"al", "bin", "da", "de", "del", "della", "den", "der", "di", "dos", "du", "el", "la", "le", "van", "von"}
_SUFFIXES = {"jr", "sr", "ii", "iii", "iv"}
_TYPESET = str.maketrans("’‘‐‑–", "''---")


class Person(NamedTuple):
    """Each value is empty where the row does not give it."""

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
    """Without case, accents or punctuation, which people type differently from a registrar."""
    return "".join(c for c in unicodedata.normalize("NFKD", name).casefold() if c.isalnum())


def is_nothing(text: str) -> bool:
    return not text or text.casefold() in _NOTHING


def _key(heading: str) -> str:
    whole = folded(heading[:100].replace("#", "number")) if heading[:1] != "#" else folded(heading[:100])
    return whole if whole in _FIELD_OF else folded(re.sub(r"\(.*\)", "", heading[:100]))


def is_personal(heading: str) -> bool:
    return _key(heading) in _FIELD_OF


def find_columns(table: Table, headings: Row) -> dict[str, int]:
    keys = [_key(text) for text in headings.texts]
    columns = {}
    for heading, field in _FIELD_OF.items():
        if field not in columns and heading in keys:
            columns[field] = keys.index(heading)
    # Canvas's "ID" is its own number for the person, and not the campus's.
    if "id" in keys and ({"sisuserid", "sisloginid"} & set(keys) or any(map(is_points_row, table.rows[:40]))):
        if columns["student_id"] == keys.index("id"):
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
    """Also says which values were left out because they cannot be right."""
    values = {field: row.cell(columns.get(field)).text for field in Person._fields}
    faults = []
    for field in IDENTIFIERS:
        # Brightspace puts # before an identifier, and a script may have taken one for a number.
        value = re.sub(r"^(\d+)[.,]00?$", r"\1", values[field].removeprefix("#"))
        if field == "email":
            value = re.sub("^mailto:", "", value.rpartition("<")[2].removesuffix(">"))
        if is_nothing(value):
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
    if comma:
        return first.strip(), last.strip()
    words = whole.split()
    start = len(words) - 1 - (len(words) > 2 and folded(words[-1]) in _SUFFIXES)
    while start > 1 and words[start - 1].casefold() in _PARTICLES:
        start -= 1
    return " ".join(words[:start]), " ".join(words[start:])
