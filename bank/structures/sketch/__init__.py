"""The model of kind "sketch"."""

from bank.structures.sketch.model import SketchModel

__all__ = ["MODEL", "SketchModel"]

MODEL = SketchModel
