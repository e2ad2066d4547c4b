"""The model of kind "beam"."""

from bank.structures.beam.model import BeamModel

__all__ = ["MODEL", "BeamModel"]

MODEL = BeamModel
