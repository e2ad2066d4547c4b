"""The model of kind "vessel"."""

from bank.structures.vessel.model import VesselModel

__all__ = ["MODEL", "VesselModel"]

MODEL = VesselModel
