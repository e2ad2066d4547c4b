"""The model of kind "strain"."""

from bank.structures.strain.model import StrainModel

__all__ = ["MODEL", "StrainModel"]

MODEL = StrainModel
