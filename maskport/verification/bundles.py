"""Read each member of a written bundle back, and compare it with its source."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial

from maskport.base import limits
from maskport.base.diagnostics import Diagnostic
from maskport.base.options import Options, ReadOptions
from maskport.io.bundles import Bundled, Member, MemberReaders
from maskport.io.files import Source
from maskport.ir import Scene
from maskport.pipeline.members import open_bundle, read_member
from maskport.raster.scenes import pixels
from maskport.verification.results import Comparison, Verification
from maskport.verification.round_trip import compared_with_output


def verify_members(
    scenes: Sequence[Scene], members: Sequence[Member], written: Bundled, via: str, options: Options
) -> Iterator[Verification]:
    """`scenes` are the members at their size, before any profile."""
    source = Source(written.data, beside=written.companions)
    readers = cache(partial(open_bundle, source, via, ReadOptions()))
    for scene, member, name in zip(scenes, members, written.names, strict=True):
        expected = (written.expected or {}).get(name, scene)
        own = tuple(d for d in member.diagnostics.all() if d not in scene.diagnostics)
        comparison = _compared(expected, readers, name, via, own, options)
        yield Verification(scene.file, (comparison,), scene.diagnostics, allow=options.allow)


@limits.retried_when_deep
def _compared(
    scene: Scene,
    readers: Callable[[], MemberReaders],
    name: str,
    via: str,
    own: tuple[Diagnostic, ...],
    options: Options,
) -> Comparison:
    read_back = lambda: read_member(readers(), ReadOptions(scene.width, scene.height, member=name))
    with limits.guarded(scene.file, scene.limits):
        picture = pixels(scene, options.draw, premultiplied=True)
        return compared_with_output(scene, picture, via, read_back, own, options)
