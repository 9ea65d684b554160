"""What is to draw the art, as data: a tool, a profile or a format."""

from typing import NamedTuple


class Target(NamedTuple):
    title: str
    """Its name in messages; for a tool, with the version that was tried."""
    lacks: frozenset[str]
    """Names from the catalogue in `maskport.rules`. Every rewrite for it follows from these."""
    declines: frozenset[str] = frozenset()
    """The methods of rewrites that would give the right picture, and yet not serve its users."""
    approximates: bool = False
    """Whether a stand-in may replace what no exact rewrite can. Each is a reported loss."""
    outlines_text: bool = False
    """Whether text may become outlines, where it is cut or would be drawn wrong."""
    is_page: bool = False
    """Whether a page can style the file. Then every mask goes that can, and nothing else changes."""
    is_framed: bool = True
    """Whether nothing shows outside the picture's frame."""
    draws_lines: bool = False
    """Whether a pen follows each stroke, so that it is cut along its centre."""
    is_svg: bool = True
    """Otherwise its writer takes conic gradients, and takes nothing that the target lacks: what
    cannot be rewritten is left out."""

    @property
    def wants_only_outlines(self) -> bool:
        """As a pen or a glyph does. Text then becomes outlines unasked, and that is no loss."""
        return not self.is_framed and not self.is_page

    @property
    def reads_arcs(self) -> bool:
        return not self.lacks & {"arcs", "large-arcs"}


def names(*lines: str) -> frozenset[str]:
    return frozenset(" ".join(lines).split())
