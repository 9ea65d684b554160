"""The symbols of a sprite, each as `<use>` would show it."""

from functools import partial

from maskport.base import limits
from maskport.base.diagnostics import Diagnostics
from maskport.base.options import ReadOptions
from maskport.geometry import Box
from maskport.importers.style.cascade import Element
from maskport.importers.svg import effects
from maskport.importers.svg.document import Document, aspect_of
from maskport.importers.svg.page_facts import handed_down
from maskport.importers.svg.root import open_document, own_size, viewport_nodes
from maskport.io.bundles import MemberReaders
from maskport.io.files import Source
from maskport.ir import Scene
from maskport.ir.scene import Root, requested_size


def _member(whole: Document, symbol: Element, options: ReadOptions) -> Scene:
    diagnostics = Diagnostics(whole.source.name)
    diagnostics.extend(whole.diagnostics.all())
    document = whole.for_member(diagnostics)
    width, height = requested_size(*own_size(document, symbol), options.width, options.height)
    limits.check_size(width, height, "a surface", symbol.sourceline)
    port, view, aspect = Box(0, 0, width, height), document.view_box(symbol), aspect_of(symbol)
    document.window = port
    nodes = viewport_nodes(document, symbol, port, view, aspect)
    shown = view.transformed(view.fitted_into(port, aspect)) if view and not view.is_empty else None
    size = (("viewBox", symbol.get("viewBox")),) if shown else None
    return Scene(
        width,
        height,
        nodes,
        *effects.title_and_description(document, symbol),
        view=(shown, aspect) if shown else None,
        diagnostics=diagnostics.all(),
        mask_units=document.mask_units,
        root=Root(
            None if options.width or options.height else size,
            tuple(handed_down(document, symbol).items()),
            document.comments,
        ),
    )


def read_bundle(source: Source, options: ReadOptions) -> MemberReaders:
    document = open_document(source, options, Diagnostics(source.name))
    symbols = {name: e for name, e in document.ids.items() if document.tag(e) == "symbol"}
    document.outermost.update(symbols.values())
    return {name: partial(_member, document, symbol) for name, symbol in symbols.items()}
