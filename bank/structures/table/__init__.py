"""The model of kind "table"."""

from bank.structures.table.model import TableModel

__all__ = ["MODEL", "TableModel"]

MODEL = TableModel
