"""A beam with drawn parts, and its right diagrams."""

from tests.problems import step

# 6 m between supports, with 2 kN/m along the first 4 m and 10 kN at 5 m: R_A = 7 kN and R_B = 11 kN.
SPAN = """
[model.beam]
kind = "beam"
length = "6 [m]"
supports = [{ kind = "pin", at = "0" }, { kind = "roller", at = "6 [m]" }]
loads = [
  { kind = "distributed", from = "0", to = "4 [m]", value = "2 [kN/m]" },
  { kind = "point", at = "5 [m]", value = "10 [kN]" },
]
"""
SHEAR = "0 | | 7 | straight; 4 | -1 | | constant; 5 | -1 | -11 | constant; 6 | -11"
# The shear is zero at 3.5 m, where M = 7 × 3.5 / 2.
MOMENT = "0 | | 0 | curved+; 3.5 | 12.25 | | curved+; 4 | 12 | | straight; 5 | 11 | | straight; 6 | 0"


def drawn_step(name, model, quantity, **keys):
    return step(name, None, ask=None, model=model, quantity=quantity, **keys)


DIAGRAMS = (drawn_step("V", "beam", "shear"), drawn_step("M", "beam", "moment"))
