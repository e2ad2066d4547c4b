"""The model of kind "stress"."""

from bank.structures.stress.model import StressModel

__all__ = ["MODEL", "StressModel"]

MODEL = StressModel
