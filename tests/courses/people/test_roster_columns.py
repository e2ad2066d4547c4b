"""Which columns and rows of registrars' and LMSs' lists are taken. Everyone here is invented."""

import json

import pytest
from django.core.management import CommandError, call_command

from courses.spreadsheets.people import Person, split_name
from tests.courses.sheets import roster_of, xlsx

ANN = Person("Ann", "Arch", "00417", email="ann@example.edu")


def people(content, **choices):
    return [person for _, person in roster_of(content, **choices).entries]


@pytest.mark.parametrize(
    ("headings", "row", "more"),
    [
        ("Last Name,First Name,ID,Credits,KPU Email", "Arch,Ann,00417,3,ann@example.edu", {}),
        ("UID,Name,E-mail,Major", '00417,"Arch, Ann",ann@example.edu,Civil', {}),
        ("Perm #,Student Last,Student First Middle,Email", "00417,Arch,Ann,ann@example.edu", {}),
        ("KPU ID,Primary Last Name,Primary First Name,Univ. E-Mail Addr", "00417,Arch,Ann,ann@example.edu", {}),
        ("A-Number,Name,studentKpuEmail", "00417,Ann Arch,ann@example.edu", {}),
        ("Student,Last,First,Email", "00417,Arch,Ann,ann@example.edu", {}),
        ("ID,Name,Perm No,Email", "1,Ann Arch,00417,ann@example.edu", {}),
        ("Student ID,SID,Name,Email", ",00417,Ann Arch,ann@example.edu", {}),
        ("UID,KPU ID,Name,Email", "aarch,00417,Ann Arch,ann@example.edu", {"username": "aarch"}),
        ("ID,Name,Email,Lab Section", "00417,Ann Arch,ann@example.edu,L1", {"section": "L1"}),
        ("ID,Name,Email,Section", '00417,Ann Arch,ann@example.edu,"Mon, 9"', {"section": "Mon, 9"}),
        ("Student Name,Student ID,Student SIS ID,Email", "Ann Arch,81,00417,ann@example.edu", {"canvas_id": "81"}),
        (
            "Student Name,Student ID,Student SIS ID,Email",
            "Ann Arch,81,,ann@example.edu",
            {"canvas_id": "81", "student_id": ""},
        ),
        (
            "name,canvas_user_id,user_id,login_id",
            "Ann Arch,81,00417,aarch",
            {"canvas_id": "81", "username": "aarch", "email": ""},
        ),
    ],
)
def test_a_campus_s_own_headings(headings, row, more):
    roster = roster_of(f"{headings}\n{row}")
    assert ([person for _, person in roster.entries], roster.warnings) == ([ANN._replace(**more)], [])


def test_content_finds_a_column_and_what_is_left_unused_is_named():
    roster = roster_of(
        "ID,Name,Advisor Email,Contact,Kennung,Tutorial,Phone,Born,Lab 1,Course ID\n"
        "00417,Ann Arch,x@example.edu,ann@example.edu,7001234,T1,555-010-1234,2006-01-02,9,31337\n"
        "00418,Bo Beam,y@example.edu,bo@example.edu,7001299,T2,555-010-9876,2006-03-04,8,31337"
    )
    assert roster.entries[0].person == ANN
    assert roster.warnings == [
        'Column D, "Contact", was taken for "E-mail" because of what it holds.',
        'Column C, "Advisor Email", looks like e-mail addresses, and is not used.',
        'Column E, "Kennung", looks like IDs, and is not used.',
        'Column F, "Tutorial", looks like sections, and is not used.',
    ]


@pytest.mark.parametrize("other", ["Personal Email", "Parent Email"])
def test_the_campus_s_address_comes_first(other):
    assert people(f"ID,Name,{other},KPU Email\n00417,Ann Arch,home@example.org,ann@example.edu") == [ANN]


@pytest.mark.parametrize(
    ("heading", "staying", "leaving"),
    [
        (
            "Reg Status",
            ["**Web Registered**", "Audit", "Not dropped"],
            ["**Web Dropped**", "Drop/Delete", "Wait Listed"],
        ),
        ("Status", ["E", "RW", "N", ""], ["D", "W", "DD", "Withdrawn 9/12", "Not Enrolled", "Désinscrit"]),
        ("Suspended", ["", "No", "0"], ["Yes", "1", "Ja"]),
        ("Availability", ["Yes"], ["No"]),
        ("Active", ["Y", "TRUE"], ["N", "FALSE", "0"]),
        ("Drop Date", [""], ["2027-01-12", "13/01/2027"]),
        ("Notes", ["", "Front row"], ["Dropped"]),
        ("Notes", ["Left-handed", "Dropped quiz 2"], []),
        ("Grade", ["D", "W"], []),
        ("Fee Status", ["Cancelled", "No"], []),
    ],
)
def test_those_who_have_left_are_skipped(heading, staying, leaving):
    rows = "".join(f"{number},{status}\n" for number, status in enumerate(staying + leaving))
    roster = roster_of(f"ID,{heading}\n{rows}")
    assert [person.student_id for _, person in roster.entries] == [str(number) for number in range(len(staying))]
    assert [one.reason[:13] for one in roster.skipped] == ["The status is"] * len(leaving)


def test_of_two_columns_of_statuses_the_one_with_leavers_is_used():
    assert [p.student_id for p in people("ID,Status,Current Status\n1,Full-time,Active\n2,Part-time,Dropped")] == ["1"]


def test_a_student_who_changed_section_is_kept():
    assert [p.section for p in people("ID,Section,Status\n7,A,Dropped\n7,B,Enrolled")] == ["B"]


def test_identifiers_stay_as_they_are_written():
    ids = ["5678.0", "5678", "0031", "31E204", "B-0007", "604-000-111", "20270000000000000009"]
    for content in ("ID number\n" + "\n".join(ids), xlsx([["ID number"], *([one] for one in ids)])):
        assert [person.student_id for person in people(content)] == ids
    assert 'ends in ".0"' in roster_of("ID,Name\n17.0,Arch\n18.0,Beam").warnings[0]


def test_what_a_spreadsheet_left_in_place_of_an_id_is_not_taken_unseen():
    roster = roster_of("ID;Login\n#REF!;arch\nNaN;nan\n4.417.702;corbel")
    assert [(p.student_id, p.username) for _, p in roster.entries] == [
        ("", "arch"),
        ("", "nan"),
        ("4.417.702", "corbel"),
    ]
    assert '"#REF!" is an error' in roster.warnings[0]
    assert 'the student ID "4.417.702"' in roster.warnings[-1]


@pytest.mark.parametrize(("heading", "value"), [("PAID", "Y"), ("SEQ #", "1"), ("Registered", "2027-01-04")])
def test_a_heading_that_only_resembles_a_known_one_is_not_taken(heading, value):
    assert roster_of(f"{heading},Name\n{value},Ann Arch").columns == {"name": 1}


def test_moodle_s_participants_get_one_group_each_and_a_warning_of_staff():
    groups = ["Bridge team, Lab C", "Lab D", "All, Red", "All, Blue, Red", ""]
    rows = "".join(f'A,B{n},{n}@example.edu,"{names}"\n' for n, names in enumerate(groups))
    roster = roster_of(f'"First name","Last name","Email address",Groups\n{rows}'.replace("Lab", "All, Lab"))
    assert [person.section for _, person in roster.entries][:2] == ["Lab C", "Lab D"]
    assert "has teachers and suspended students in it" in roster.warnings[-1]
    assert [p.section for p in people('ID,Groups\n1,"All, Red"\n2,"All, Blue, Red"\n3,All')] == ["Red", "Red", "All"]


def test_a_suffix_is_not_a_first_name():
    names = ["Corbel, Jr., Cy", "Cy Corbel, Jr.", "CORBEL, CY, III"]
    assert [*map(split_name, names)] == [("Cy", "Corbel, Jr."), ("Cy", "Corbel, Jr."), ("CY, III", "CORBEL")]


def test_the_command_lists_statuses_and_takes_the_page_s_choices(tmp_path, capsys):
    (path := tmp_path / "class.csv").write_text("ID,Name,Status\n1,Arch,E\n2,Beam,D\n3,Corbel,Audit\n4,Dowel,E\n")
    call_command("roster", "read", path, "--json", "--import-status=d", "--skip-status=Audit", "--skip-row=5")
    printed = capsys.readouterr()
    assert [json.loads(line)["last_name"] for line in printed.out.splitlines()] == ["Arch", "Beam"]
    assert 'The status "Audit" is skipped: 1 row.' in printed.err
    assert "Row 5 is skipped. You left it out." in printed.err
    with pytest.raises(CommandError, match=r'No row has the status "Adit"\. It has "E", "D", "Audit"'):
        call_command("roster", "read", path, "--skip-status=Adit")
    with pytest.raises(CommandError, match="No student is read from row 9"):
        call_command("roster", "read", path, "--skip-row=9")
