"""Driving the editor's forms."""


def group(page, name):
    return page.get_by_role("group", name=name, exact=True)


def fill(box, fields):
    for label, text in fields.items():
        box.get_by_label(label, exact=True).first.fill(text)
