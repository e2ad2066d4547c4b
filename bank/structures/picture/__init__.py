"""The model of kind "picture"."""

from bank.structures.picture.model import PictureModel

__all__ = ["MODEL", "PictureModel"]

MODEL = PictureModel
