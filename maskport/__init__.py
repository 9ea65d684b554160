"""Move masked vector art between SVG, CSS, OpenVG and layer trees, verified pixel for pixel."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from maskport.version import __version__

if TYPE_CHECKING:
    from maskport.api import Export, export, load, render
    from maskport.batch import convert_many, verify_many
    from maskport.conversion import Conversion, convert
    from maskport.diagnostics import Diagnostic
    from maskport.errors import MaskportError
    from maskport.hit_testing import hit_test
    from maskport.ir import Scene
    from maskport.limits import Limits
    from maskport.renderer import Renderer
    from maskport.verification import Comparison, Verification, diff, verify

__all__ = [
    "Comparison",
    "Conversion",
    "Diagnostic",
    "Export",
    "Limits",
    "MaskportError",
    "Renderer",
    "Scene",
    "Verification",
    "__version__",
    "convert",
    "convert_many",
    "diff",
    "export",
    "hit_test",
    "load",
    "render",
    "verify",
    "verify_many",
]

# Names are imported on first use, so that the command starts quickly.
_HOMES = {
    "api": ("Export", "export", "load", "render"),
    "batch": ("convert_many", "verify_many"),
    "conversion": ("Conversion", "convert"),
    "diagnostics": ("Diagnostic",),
    "errors": ("MaskportError",),
    "hit_testing": ("hit_test",),
    "ir": ("Scene",),
    "limits": ("Limits",),
    "renderer": ("Renderer",),
    "verification": ("Comparison", "Verification", "diff", "verify"),
}


def __getattr__(name: str) -> Any:
    if name in ("layers", "testing"):
        return import_module(f"maskport.{name}")
    for module, names in _HOMES.items():
        if name in names:
            return globals().setdefault(name, getattr(import_module(f"maskport.{module}"), name))
    raise AttributeError(f"module 'maskport' has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
