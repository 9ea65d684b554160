"""Move masked vector art between SVG, CSS, OpenVG and layer trees, verified pixel for pixel."""

from typing import TYPE_CHECKING

from maskport.base import notebook as _notebook
from maskport.base.lazy_names import lazy_names
from maskport.base.version import __version__

if TYPE_CHECKING:
    from maskport import layers as layers
    from maskport import testing as testing
    from maskport.api.conversion import Conversion, convert
    from maskport.api.hit_testing import hit_test
    from maskport.api.renderer import Renderer
    from maskport.api.repairing import Repair, repair
    from maskport.api.svgelements_export import to_svgelements
    from maskport.api.tools import open_renderer, probe, read_probes, write_probes
    from maskport.base.diagnostics import Diagnostic
    from maskport.base.errors import MaskportError
    from maskport.base.limits import Limits
    from maskport.batch.bundling import Bundle, bundle
    from maskport.batch.many import convert_many, verify_many
    from maskport.batch.repairs import repair_many
    from maskport.cli.settings import settings_for
    from maskport.ir import Scene
    from maskport.pipeline.scenes import Export, export, load, render
    from maskport.tools.renderer import ToolRenderer
    from maskport.tools.tool_files import Tool
    from maskport.verification.results import Comparison, Verification
    from maskport.verification.round_trip import diff, verify

__all__ = [
    "Bundle",
    "Comparison",
    "Conversion",
    "Diagnostic",
    "Export",
    "Limits",
    "MaskportError",
    "Renderer",
    "Repair",
    "Scene",
    "Tool",
    "ToolRenderer",
    "Verification",
    "__version__",
    "bundle",
    "convert",
    "convert_many",
    "diff",
    "export",
    "hit_test",
    "load",
    "open_renderer",
    "probe",
    "read_probes",
    "render",
    "repair",
    "repair_many",
    "settings_for",
    "to_svgelements",
    "verify",
    "verify_many",
    "write_probes",
]

_HOMES = {
    "pipeline.scenes": ("Export", "export", "load", "render"),
    "batch.bundling": ("Bundle", "bundle"),
    "batch.many": ("convert_many", "verify_many"),
    "batch.repairs": ("repair_many",),
    "cli.settings": ("settings_for",),
    "api.conversion": ("Conversion", "convert"),
    "base.diagnostics": ("Diagnostic",),
    "base.errors": ("MaskportError",),
    "api.hit_testing": ("hit_test",),
    "api.svgelements_export": ("to_svgelements",),
    "api.repairing": ("Repair", "repair"),
    "api.tools": ("open_renderer", "probe", "read_probes", "write_probes"),
    "tools.renderer": ("ToolRenderer",),
    "tools.tool_files": ("Tool",),
    "ir": ("Scene",),
    "base.limits": ("Limits",),
    "api.renderer": ("Renderer",),
    "verification.results": ("Comparison", "Verification"),
    "verification.round_trip": ("diff", "verify"),
}


def _preview(scene: "Scene") -> bytes:
    from maskport.api.notebook import preview

    return preview(scene)


_notebook.preview = _preview

# Type checkers would take any name for granted if they saw this.
if not TYPE_CHECKING:
    __getattr__, __dir__ = lazy_names(
        __name__,
        _HOMES,
        modules=("layers", "testing"),
        shadowed=("repair",),
        first=("geometry", "ir", "raster"),
    )
