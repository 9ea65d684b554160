"""The rasterizer. `plan` lays out the work, `coverage` scans all paths, `painter` composites."""

from maskport.raster.draw import coverage_of, draw_planes, picture
from maskport.raster.plan import Settings

__all__ = ["Settings", "coverage_of", "draw_planes", "picture"]
