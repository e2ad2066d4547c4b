"""The model of kind "fatigue"."""

from bank.structures.fatigue.model import FatigueModel

__all__ = ["MODEL", "FatigueModel"]

MODEL = FatigueModel
