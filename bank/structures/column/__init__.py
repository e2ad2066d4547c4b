"""The model of kind "column"."""

from bank.structures.column.model import ColumnModel

__all__ = ["MODEL", "ColumnModel"]

MODEL = ColumnModel
