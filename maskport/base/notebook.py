"""How a scene draws itself in a notebook. The IR lies below the rasterizer, so the package's
`__init__` hands the function down."""

from collections.abc import Callable
from typing import Any

preview: Callable[[Any], bytes]
"""From a `Scene` to a PNG."""
