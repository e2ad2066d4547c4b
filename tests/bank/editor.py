"""Driving the editor's forms."""

import tomllib

from bank.editing.changes import changed
from bank.editing.form import build

TEXT = """# Written for week 3.
title = "Shelf"  # a working title
topic = "shear-moment"
statement = 'A shelf carries {{ P }}.'
require = ["M < 90 [kN*m]"]

[given]
# Longer than the stock boards.
L = { si = "3..8 step 1 m", us = "10..26 step 1 ft" }  # the span
P = "10..30 step 1 kN"

# The shelf itself.
[model.beam]
kind = "beam"
length = "L"
supports = [
  { kind = "pin", at = 0 },  # the wall
  { kind = "roller", at = "L" },  # the post
]
loads = [{ kind = "point", at = "L / 2", value = "P" }]

# First the reaction.
[[step]]
name = "R"
formula = "P / 2"
unit = "kN"

# Then the moment.
[[step]]
name = "M"
formula = "P * L / 4"  # at midspan
unit = "kN*m"
ask = "Moment"
"""


def ids(text):
    return {node.path: node.id for node in build(tomllib.loads(text)).walk()}


def edit(path, typed, suffix="", text=TEXT):
    return changed(text, {ids(text)[path] + suffix: typed})


def act(verb, path, kind="", text=TEXT):
    return changed(text, {f"{ids(text)[path]}-kind": kind}, f"{verb}-{ids(text)[path]}")
