"""The model of kind "section"."""

from bank.structures.section.model import SectionModel

__all__ = ["MODEL", "SectionModel"]

MODEL = SectionModel
