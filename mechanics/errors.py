"""The errors that the solvers raise."""


class MechanicsError(ValueError):
    """The structure, or the question put to it, has no single answer."""


class UnstableError(MechanicsError):
    """The structure is a mechanism."""
