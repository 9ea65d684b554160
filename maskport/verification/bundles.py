"""Read each member of a written bundle back, and compare it with its source."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial

from maskport.api.members import open_bundle, read_member
from maskport.base import limits
from maskport.base.options import Options, ReadOptions
from maskport.io.bundles import Bundled, Member, MemberReaders
from maskport.io.files import Source
from maskport.ir import Scene
from maskport.raster.scenes import pixels
from maskport.verification.results import Verification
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
        read_back = partial(_read_back, readers, name, expected)
        with limits.guarded(scene.file, scene.limits):
            picture = pixels(expected, options.draw, premultiplied=True)
            comparison = compared_with_output(expected, picture, via, read_back, own, options)
        yield Verification(scene.file, (comparison,), scene.diagnostics)


def _read_back(readers: Callable[[], MemberReaders], name: str, like: Scene) -> Scene:
    return read_member(readers(), ReadOptions(like.width, like.height, member=name))
