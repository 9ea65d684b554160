"""Plane geometry, with y pointing down."""

from maskport.geometry.affine import IDENTITY, Affine
from maskport.geometry.box import EMPTY, EVERYWHERE, Box
from maskport.geometry.path import Path, PathBuilder
from maskport.geometry.stroke_style import Stroke

__all__ = ["EMPTY", "EVERYWHERE", "IDENTITY", "Affine", "Box", "Path", "PathBuilder", "Stroke"]
