"""Real tools for the tests, and made-up ones that lack just what a test says."""

import re
from importlib.util import find_spec

from support import require

import maskport
from maskport.tools.adapters import ADAPTERS


def opened(tool):
    is_there = all(find_spec(module.partition(".")[0]) for module in ADAPTERS[tool].modules)
    require(is_there, tool)
    return maskport.open_renderer(tool=tool)


def blind_to(*patterns, refuses=None):
    """A renderer that does not see what matches the patterns, and may refuse a file outright."""

    def draw(svg, width, height):
        text = svg.decode()
        if refuses and re.search(refuses, text):
            raise ValueError("unsupported")
        for pattern in patterns:
            text = re.sub(pattern, "", text)
        draw.calls += 1
        return maskport.render(maskport.load(text.encode(), width=width, height=height))

    draw.calls = 0
    return draw
