"""Build a scene from design-tool layers, without going through JSON.

The classes have the fields of layer JSON, which docs/formats.md lists.
"""

import os
from collections.abc import Sequence
from typing import Any, Literal

import msgspec

from maskport.base.limits import Limits, guarded, retried_when_deep
from maskport.base.options import StrPath
from maskport.importers.layer_tree import from_builders
from maskport.io.files import Source
from maskport.io.layer_model import (
    ConicGradient,
    Coverage,
    Document,
    Ellipse,
    Group,
    Image,
    LinearGradient,
    MaskingGroup,
    Node,
    Path,
    Pattern,
    RadialGradient,
    Rect,
)
from maskport.ir import Scene

__all__ = [
    "ConicGradient",
    "Coverage",
    "Ellipse",
    "Group",
    "Image",
    "LinearGradient",
    "MaskingGroup",
    "Path",
    "Pattern",
    "RadialGradient",
    "Rect",
    "json_schema",
    "scene",
]


@retried_when_deep
def scene(
    width: float,
    height: float,
    children: Sequence[Node],
    *,
    defs: Sequence[Node] = (),
    mask_order: Literal["topmost", "bottommost"] = "topmost",
    title: str = "",
    resource_dir: StrPath | None = None,
) -> Scene:
    """Check a layer tree as its JSON would be checked, and lower it to a scene."""
    document = Document(
        maskport=1,
        width=width,
        height=height,
        mask_order=mask_order,
        title=title,
        defs=defs,
        children=children,
    )
    roots = (os.path.realpath(resource_dir),) if resource_dir else ()
    with guarded(None, Limits()):
        return from_builders(document, Source(b"", roots=roots))


def json_schema() -> dict[str, Any]:
    """The JSON Schema of layer JSON. The package also ships it as layers.schema.json."""
    schema = msgspec.json.decode(msgspec.json.encode(msgspec.json.schema(Document)))
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **schema}
