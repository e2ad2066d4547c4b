"""The model of kind "failure"."""

from bank.structures.failure.model import FailureModel

__all__ = ["MODEL", "FailureModel"]

MODEL = FailureModel
