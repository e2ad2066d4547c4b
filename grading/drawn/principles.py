"""The principles that feedback cites for each kind of fault in a diagram. None of them states a value."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from bank.drawn.trace import Shape


@dataclass(frozen=True)
class Principles:
    """The sentences of feedback for one kind of diagram."""

    convention: str  # for a diagram that is upside down
    jumps: Mapping[str, str]  # by what stands there
    no_jump: str
    change: str  # at a place that has no jump
    shapes: Mapping[Shape, str]
    bow: str  # for a curve that bows the wrong way
    value: str
    ends: Mapping[str, str]  # by what stands there; "" for anything else
    peak: str = ""
    inside: Mapping[str, str] = field(default_factory=dict)  # for a wrong value, by what stands there

    def jump(self, actions: Collection[str]) -> str:
        return _first_that_applies(self.jumps, actions) or self.change

    def value_at(self, actions: Collection[str], at_end: bool) -> str:
        return (
            _first_that_applies(self.ends, [*actions, ""])
            if at_end
            else _first_that_applies(self.inside, actions) or self.value
        )


def _first_that_applies(principles: Mapping[str, str], actions: Collection[str]) -> str:
    return next((text for what, text in principles.items() if what in actions), "")


def _bar_or_shaft_principles(quantity: str, load: str, convention: str) -> Principles:
    return Principles(
        convention,
        {"load": f"{load} makes the {quantity} jump by its size."},
        f"nothing is applied here, so the {quantity} does not jump. A change of section makes no difference to it.",
        f"the {quantity} changes here.",
        dict.fromkeys(Shape, f"nothing is applied along this stretch, so the {quantity} is constant."),
        "",
        f"cut here, and balance everything on one side of the cut to find the {quantity} and its sign.",
        {
            "fixed support": f"next to a support, the {quantity} balances its reaction.",
            "": f"next to a free end, the {quantity} balances whatever is applied there.",
        },
    )


_AT_A_SUPPORT = "a reaction makes the shear force jump by its size."
_AT_A_HELD_END = "next to an end, the shear force balances the reaction and any load there."
_UNDER_A_VARYING_LOAD = "under a load that varies, the shear force is curved."
_WHERE_SHEAR_VARIES = "where the shear force varies, the moment is curved."

PRINCIPLES = {
    "shear": Principles(
        "This is drawn in the opposite sign convention: here an upward force makes the shear force step up, "
        "going from left to right.",
        {
            "load": "a point load makes the shear force jump by its size, in its own direction.",
            "support": _AT_A_SUPPORT,
            "fixed support": _AT_A_SUPPORT,
        },
        "the shear force jumps only at a point load or a support. A couple or a hinge leaves it as it is.",
        "the distributed load changes here, and with it the slope of the shear force.",
        {
            Shape.CONSTANT: "with no distributed load, the shear force is constant.",
            Shape.STRAIGHT: "under a uniform load the shear force is a straight line, which falls if the load is down.",
            Shape.BOWS_POSITIVE: _UNDER_A_VARYING_LOAD,
            Shape.BOWS_NEGATIVE: _UNDER_A_VARYING_LOAD,
        },
        "the curve bows the wrong way. The shear force is steepest where the load is greatest.",
        "the shear force is the sum of the upward forces to the left of the section.",
        {
            "support": _AT_A_HELD_END,
            "fixed support": _AT_A_HELD_END,
            "": "next to a free end, the shear force balances any point load there, and is otherwise zero.",
        },
        "the shear force peaks where the distributed load changes direction. Mark that place and its value.",
    ),
    "moment": Principles(
        "This is drawn in the opposite sign convention: here a sagging moment is positive. Check which way the "
        "axis points.",
        {
            "couple": "a couple makes the moment jump by its size, to the positive side if it is clockwise.",
            "fixed support": "a fixed support's couple makes the moment jump by its size.",
        },
        "the moment jumps only at a couple. A force changes only its slope.",
        "the shear force changes here, and with it the slope or the shape of the moment.",
        {
            Shape.CONSTANT: "where the shear force is zero, the moment is constant.",
            Shape.STRAIGHT: "where the shear force is constant, the moment is a straight line with that slope.",
            Shape.BOWS_POSITIVE: _WHERE_SHEAR_VARIES,
            Shape.BOWS_NEGATIVE: _WHERE_SHEAR_VARIES,
        },
        "the curve bows the wrong way. The moment is steepest where the shear force is greatest in size.",
        "from one place to the next, the moment changes by the area under the shear diagram.",
        {
            "fixed support": "next to a fixed end, the moment balances the support's couple.",
            "couple": "next to an end, the moment balances the couple that is applied there.",
            "": "an end that is free to turn carries no moment.",
        },
        "the moment peaks where the shear force passes through zero. Mark that place and its value.",
        {"hinge": "a hinge carries no moment."},
    ),
    "force": _bar_or_shaft_principles(
        "axial force", "a load", "This is drawn in the opposite sign convention: here tension is positive."
    ),
    "torque": _bar_or_shaft_principles(
        "torque",
        "an applied torque",
        "This is drawn in the opposite sign convention: here torque is positive when its vector points out of "
        "the cut face.",
    ),
}
