"""The model of kind "wall"."""

from bank.structures.wall.model import WallModel

__all__ = ["MODEL", "WallModel"]

MODEL = WallModel
