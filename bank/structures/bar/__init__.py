"""The model of kind "bar"."""

from bank.structures.bar.model import BarModel

__all__ = ["MODEL", "BarModel"]

MODEL = BarModel
