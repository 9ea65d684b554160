"""Each generated page is drawn as Chromium draws it, or reported."""

import base64
import html
import os
import random

import numpy as np
import pytest
import stylesheets
from stylesheets import HEIGHT, WIDTH
from support import premultiplied

import maskport
from maskport.verification.compare import different_between_renderers

COUNT = max(int(os.environ.get("MASKPORT_SEEDS", "0")), 48)
ACROSS = 8
# Chromium snaps tiles to pixels, and its edges under a transform are softer.
STRAY_PIXELS = WIDTH * HEIGHT // 100


def frame(text):
    kind = "image/svg+xml" if text.startswith("<svg") else None
    source = f'src="data:{kind};base64,{base64.b64encode(text.encode()).decode()}"'
    source = source if kind else f'srcdoc="{html.escape(text)}"'
    return f'<iframe scrolling=no style="float:left;border:0" width={WIDTH} height={HEIGHT} {source}></iframe>'


def in_chromium(texts, screenshot):
    """Many to a screenshot, which is the slow part."""
    for start in range(0, len(texts), ACROSS**2):
        batch = texts[start : start + ACROSS**2]
        page = '<!doctype html><body style="margin:0">' + "".join(map(frame, batch))
        sheet = screenshot(page, ACROSS * WIDTH, ACROSS * HEIGHT)
        for index in range(len(batch)):
            row, column = divmod(index, ACROSS)
            yield sheet[row * HEIGHT :][:HEIGHT, column * WIDTH :][:, :WIDTH]


@pytest.mark.parametrize("kind", stylesheets.KINDS)
def test_each_page_is_drawn_right_or_reported(kind, screenshot):
    texts = (stylesheets.document(kind, seed) for seed in range(COUNT))
    scenes = {text: maskport.load(text.encode(), width=WIDTH, height=HEIGHT) for text in texts}
    silent = [
        text for text, scene in scenes.items() if not any(d.is_loss for d in scene.diagnostics)
    ]
    assert len(silent) > 0.6 * COUNT, "reporting everything proves nothing"
    pictures = list(in_chromium(silent, screenshot))
    assert len({picture.tobytes() for picture in pictures}) > len(silent) / 3
    for text, theirs in zip(silent, pictures):
        ours = maskport.render(scenes[text])
        wrong = different_between_renderers(premultiplied(ours), premultiplied(theirs))
        assert np.count_nonzero(wrong) <= STRAY_PIXELS, text


def test_only_what_chromium_refuses_is_called_invalid(chromium):
    chance = random.Random(1)
    made = (stylesheets.declaration(kind, chance) for kind in ("painting", "sizing") * COUNT * 8)
    declarations = sorted({text for text in made if "var(" not in text})
    page = chromium.new_page()
    supported = page.evaluate("all => all.map(text => CSS.supports(text))", declarations)
    page.close()
    assert COUNT < sum(supported) < len(supported) - COUNT
    for text, is_valid in zip(declarations, supported):
        source = (
            f'<!doctype html><div style="width:9px;height:9px"><div style="{html.escape(text)}">'
        )
        codes = {found.code for found in maskport.load(source.encode()).diagnostics}
        assert "unsupported-property" in codes or ("invalid-value" not in codes) == is_valid, text
