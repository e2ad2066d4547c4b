"""The model of kind "shaft"."""

from bank.structures.shaft.model import ShaftModel

__all__ = ["MODEL", "ShaftModel"]

MODEL = ShaftModel
