"""The kinds of step that the player knows, in its four classes and in the order of their codes."""

from typing import NamedTuple


class Op(NamedTuple):
    operands: str
    """As the generated file explains them. `@` marks a place among its numbers."""
    calls: int = 1
    """How many OpenVG calls it makes, at most."""

    @property
    def length(self) -> int:
        return 1 + len(self.operands.split())


STATE = {
    "set": Op("parameter value"),
    "set_real": Op("@value parameter"),
    "dashes": Op("@lengths count"),
    "matrix": Op("@matrix mode", 3),
    "place_layer": Op("", 3),
    "color": Op("red_green blue_alpha"),
    "fine_color": Op("@color"),
    "tint": Op("gradient @stops length"),
    "paint": Op("paint mode"),
}
COVER = {
    "clip": Op("@rectangles count path", 0),
    "unclip": Op("", 0),
    "use_mask": Op("whether", 0),
    "mask_outside": Op("", 4),
    "area": Op("x y width height", 0),
}
ON_AREA = {
    "borrow": Op("backdrop", 3),
    "give_back": Op("backdrop", 2),
    "read": Op("image"),
    "clear": Op("", 2),
    "luminance": Op("result image @matrix"),
    "mask": Op("operation"),
    "mask_image": Op("image operation"),
    "mask_bitmap": Op("image operation"),
    "mask_layer": Op("layer operation"),
    "mask_path": Op("path mode operation", 2),
    "copy_mask": Op("layer"),
    "fill_layer": Op("@level layer"),
}
DRAWS = {"fill": Op("path"), "stroke": Op("path"), "image": Op("image")}
OPS = {"end": Op("", 0)} | STATE | COVER | ON_AREA | DRAWS


class PlayerStep(NamedTuple):
    op: str
    """Empty for a comment alone."""
    operands: tuple[object, ...] = ()
    comment: str = ""
