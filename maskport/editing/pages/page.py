"""What a repair expects of the place where the file is shown."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from maskport.editing.pages.usage import Usage


class Page(NamedTuple):
    is_browser: bool = True
    """Whether the box can have any size and shape, and the art can take the pointer."""
    reaches_in: bool = True
    """Whether the file may be inline: then it inherits, and shares rules and ids with others."""
    usage: Usage | None = None
    """What the site's own files say. Without it, any class may be one that they style."""
