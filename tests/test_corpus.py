"""The reference corpus beside the checkout: pictures that other renderers drew."""

import io
import runpy

import pytest
from PIL import Image
from support import SHARED, codes, require

import maskport

FOLDERS = (
    "masking", "painting", "filters", "text", "rare", "images", "wild", "exports", "css",
    "css-modern", "layers", "openvg", "openvg-edge",
)  # fmt: skip
# docs/verification.md gives the cause of each.
KNOWN_MISSES = {
    "painting": ["marker--recursive-5"],
}


def cases(folder):
    require((SHARED / "corpus").is_dir(), "the corpus in ../shared")
    paths = sorted(path for path in (SHARED / "corpus" / folder).iterdir() if path.suffix != ".png")
    assert paths
    for path in paths:
        width, height = Image.open(path.with_suffix(".png")).size
        yield (
            path,
            maskport.load(path, width=width, height=height, font_dir=SHARED / "corpus/fonts"),
        )


def misses(folder, reference, **options):
    loaded = list(cases(folder))
    judge = runpy.run_path(str(SHARED / "judge/pixels.py"))
    ours = lambda scene: judge["load"](io.BytesIO(maskport.export(scene, "png", **options).data))
    return [
        path.stem
        for path, scene in loaded
        if not judge["compare"](ours(scene), judge["load"](path.with_suffix(reference))).same
    ]


@pytest.mark.parametrize("folder", FOLDERS)
def test_our_pictures_are_the_references(folder):
    assert misses(folder, ".png") == KNOWN_MISSES.get(folder, [])


def test_coverage_in_linear_light():
    assert misses("openvg", ".linear.png", coverage_space="linear") == []


@pytest.mark.parametrize("folder", ["masking", "wild", "exports", "css", "layers", "openvg"])
def test_everything_verifies(folder):
    assert [
        str(result) for _, scene in cases(folder) if not (result := maskport.verify(scene)).ok
    ] == []


@pytest.mark.parametrize("profile", ["portable", "flat"])
@pytest.mark.parametrize("folder", ["masking", "wild", "exports"])
def test_the_profiles_verify(folder, profile):
    results = (maskport.verify(scene, ["svg"], profile=profile) for _, scene in cases(folder))
    assert [str(result) for result in results if not result.ok] == []


@pytest.mark.parametrize(("folder", "most_kept"), [("field", 11), ("themed", 3)])
def test_published_icons_are_repaired_for_good(folder, most_kept):
    require((SHARED / "corpus").is_dir(), "the corpus in ../shared")
    results = [maskport.repair(path) for path in (SHARED / "corpus" / folder).glob("*.svg")]
    assert {code for result in results for code in codes(result)} == {"mask-kept"}
    kept = [result for result in results if result.diagnostics]
    assert len(kept) <= most_kept
    assert [result.file for result in kept if maskport.repair(result.data).changed] == []
