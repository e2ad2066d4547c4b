"""A problem with drawn parts, for the tests of paper."""

TEXT = """title = "Plank"
topic = "shear-moment"
statement = "A plank of {{ L }} carries {{ P }} at midspan."
[given]
L = "4 m"
P = "10 kN"
[model.beam]
kind = "beam"
length = "L"
supports = [{ kind = "pin", at = "0" }, { kind = "roller", at = "L" }]
loads = [{ kind = "point", at = "L / 2", value = "P" }]
[[step]]
name = "R"
formula = "P / 2"
unit = "kN"
ask = "Reaction"
[[step]]
name = "V"
model = "beam"
quantity = "shear"
points = 2
[[step]]
name = "M"
model = "beam"
quantity = "moment"
"""
SHEAR = "0 | | 5 | constant; 2 | 5 | -5 | constant; 4 | -5"
