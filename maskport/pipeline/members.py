"""Reading one member of a bundle."""

from maskport.base.errors import MaskportError, excerpt
from maskport.base.options import ReadOptions
from maskport.io.bundles import MemberReaders
from maskport.io.files import Source
from maskport.ir import Scene
from maskport.pipeline import formats


def open_bundle(source: Source, format: str, options: ReadOptions) -> MemberReaders:
    return formats.function(formats.checked_bundle(format), "bundle_reader")(source, options)


def read_member(readers: MemberReaders, options: ReadOptions) -> Scene:
    if options.member is None or options.member not in readers:
        held = f"it has {excerpt(', '.join(readers), 200)}" if readers else "it is no bundle"
        raise MaskportError(f'there is no member "{excerpt(options.member)}"; {held}')
    return readers[options.member](options)
