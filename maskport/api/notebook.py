"""A scene as a picture in a notebook."""

from maskport.ir import Scene
from maskport.pipeline.scenes import export

_LONGEST_SIDE = 1024


def preview(scene: Scene) -> bytes:
    """A PNG by our rasterizer, made smaller if it is large."""
    if scene.width >= scene.height:
        return export(scene, "png", width=min(scene.width, _LONGEST_SIDE)).data
    return export(scene, "png", height=min(scene.height, _LONGEST_SIDE)).data
