"""The model of kind "truss"."""

from bank.structures.truss.model import TrussModel

__all__ = ["MODEL", "TrussModel"]

MODEL = TrussModel
