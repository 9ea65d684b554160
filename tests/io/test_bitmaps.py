"""Bitmap files: their colours and orientation as browsers show them, and the host left alone."""

import io
import struct
import warnings
import zlib

import numpy as np
import pytest
from PIL import Image, ImageOps
from support import read_png

import maskport
from maskport.io.bitmaps import PNG_SIGNATURE, decode_bitmap, encode_png


def chunk(name, content):
    return (
        struct.pack(">I", len(content))
        + name
        + content
        + struct.pack(">I", zlib.crc32(name + content))
    )


def png(row, width, depth=8, color_type=0, **chunks):
    header = struct.pack(">IIBBBBB", width, 1, depth, color_type, 0, 0, 0)
    parts = {"IHDR": header, **chunks, "IDAT": zlib.compress(b"\0" + bytes(row)), "IEND": b""}
    return PNG_SIGNATURE + b"".join(chunk(name.encode(), data) for name, data in parts.items())


def saved(image, kind, **settings):
    file = io.BytesIO()
    image.save(file, kind, **settings)
    return file.getvalue()


def pixels(data):
    return decode_bitmap(data)[0].pixels


def grey_profile(gamma):
    white = b"XYZ \0\0\0\0" + struct.pack(">3I", 63190, 65536, 54061)
    curve = b"curv\0\0\0\0" + struct.pack(">IHxx", 1, round(gamma * 256))
    table = struct.pack(">I4sII4sII", 2, b"wtpt", 156, 20, b"kTRC", 176, 14)
    header = struct.pack(
        ">I4xI12s12x4s28x12s48x", 192, 0x2100000, b"mntrGRAYXYZ ", b"acsp", white[8:]
    )
    return header + table + white + curve


def srgb(light):
    return 255 * (1.055 * light ** (1 / 2.4) - 0.055)


@pytest.mark.parametrize(
    ("data", "level"),
    [
        (png([128], 1, gAMA=(100_000).to_bytes(4)), srgb(128 / 255)),
        (png([128], 1, gAMA=(55_556).to_bytes(4)), srgb((128 / 255) ** 1.8)),
        (png([10], 1, gAMA=(45_455).to_bytes(4)), 10),
        (png([128], 1, gAMA=(100_000).to_bytes(4), sRGB=b"\0"), 128),
        (png([128], 1, iCCP=b"p\0\0" + zlib.compress(grey_profile(1.8))), srgb((128 / 255) ** 1.8)),
        (png([128], 1, iCCP=b"p\0\0damaged"), 128),
        (saved(Image.new("L", (8, 8), 64), "JPEG", icc_profile=grey_profile(1)), srgb(64 / 255)),
    ],
    ids=["linear", "1.8", "2.2", "sRGB first", "grey profile", "damaged profile", "grey JPEG"],
)
def test_grey_levels_come_out_in_srgb(data, level):
    np.testing.assert_allclose(pixels(data)[0, 0], [level, level, level, 255], atol=1)


def test_display_p3_comes_out_in_srgb():
    # By CSS Color 4, sRGB's red is color(display-p3 0.9175 0.2003 0.1386).
    data = png([234, 51, 35], 1, color_type=2, cICP=bytes([12, 13, 0, 1]))
    np.testing.assert_allclose(pixels(data)[0, 0], [255, 0, 0, 255], atol=2)


@pytest.mark.parametrize(
    "data",
    [
        png([128, 0, 128, 1], 2, 16, tRNS=bytes([128, 0])),
        png([1, 2, 3, 4, 5, 6, 1, 2, 3, 4, 5, 7], 2, 16, 2, tRNS=bytes([1, 2, 3, 4, 5, 6])),
        png([7, 8], 2, tRNS=bytes([0, 7])),
        png([0x78], 2, 4, tRNS=bytes([0, 7])),
        png([0x80], 2, 1, tRNS=bytes([0, 1])),
    ],
    ids=["16-bit grey", "16-bit colour", "8-bit", "4-bit", "1-bit"],
)
def test_only_the_very_colour_of_the_key_is_clear(data):
    assert pixels(data)[0, :, 3].tolist() == [0, 255]


def test_long_text_is_no_damage():
    xmp = b"XML:com.adobe.xmp\0\1\0\0\0" + zlib.compress(b" " * 5_000_000)
    assert pixels(png([9], 1, iTXt=xmp)).tolist() == [[[9, 9, 9, 255]]]


@pytest.mark.parametrize(
    ("kind", "animated"), [("MPO", False), ("GIF", True), ("PNG", True), ("WEBP", True)]
)
def test_a_second_picture_is_animation_except_in_a_jpeg(kind, animated):
    first, second = (Image.new("RGB", (8, 8), color) for color in ("red", "blue"))
    bitmap, more = decode_bitmap(saved(first, kind, save_all=True, append_images=[second]))
    assert more == animated
    np.testing.assert_allclose(bitmap.pixels[4, 4], [255, 0, 0, 255], atol=3)
    assert not decode_bitmap(saved(first, kind))[1]


@pytest.mark.parametrize("kind", ["JPEG", "PNG", "WEBP"])
@pytest.mark.parametrize("orientation", range(1, 9))
def test_exif_turns_all_but_webp(kind, orientation):
    exif = Image.Exif()
    exif[0x112] = orientation
    data = saved(Image.fromarray(np.arange(6, dtype=np.uint8).reshape(2, 3) * 50), kind, exif=exif)
    image = Image.open(io.BytesIO(data))
    expected = image if kind == "WEBP" else ImageOps.exif_transpose(image)
    np.testing.assert_array_equal(pixels(data), expected.convert("RGBA"))


RED = Image.new("RGB", (8, 8), "red")
BROKEN_EXIF = b"Exif\0\0II*\0\x08\0\0\0\x09\0\x12\x01\x03\0\xff\0\0\0\xff\xff\0\0"
SMALL_SCREEN = saved(RED, "GIF", disposal=2).replace(b"\x08\0\x08\0", b"\x02\0\x02\0", 1)


@pytest.mark.parametrize(
    "data",
    [
        *(saved(RED, kind) for kind in ("PNG", "JPEG", "GIF", "WEBP", "BMP")),
        saved(RED, "JPEG", exif=BROKEN_EXIF),
        saved(RED, "JPEG", extra=b"\xff\xe2\0\x0aMPF\0junk"),
        png([255, 0, 0], 1, color_type=2, acTL=bytes(8), eXIf=BROKEN_EXIF[6:]),
        SMALL_SCREEN,
    ],
    ids=["PNG", "JPEG", "GIF", "WebP", "BMP", "EXIF", "MPO", "APNG", "frame past the screen"],
)
def test_pillow_has_nothing_to_warn_of_and_no_filter_is_touched(data, monkeypatch):
    monkeypatch.setattr(Image, "MAX_IMAGE_PIXELS", 40)
    pixels(data)  # Importing a module may add filters.
    with warnings.catch_warnings(record=True) as raised, monkeypatch.context() as patch:
        warnings.simplefilter("always")
        for name in ("catch_warnings", "simplefilter", "filterwarnings"):
            patch.delattr(warnings, name)
        corner = pixels(data)[0, 0]
    np.testing.assert_allclose(corner, [255, 0, 0, 255], atol=3)
    assert not raised and Image.MAX_IMAGE_PIXELS == 40


@pytest.mark.parametrize("kind", ["PNG", "JPEG", "GIF", "WEBP", "BMP"])
def test_a_file_cut_short_gives_a_plain_error(kind):
    data = saved(Image.effect_mandelbrot((16, 16), (-2, -1, 1, 1), 20), kind)
    for length in (*range(2, 60), len(data) // 2):
        with pytest.raises(maskport.MaskportError):
            pixels(data[:length])


@pytest.mark.parametrize("levels", [1, 256])
@pytest.mark.parametrize("shape", [(1, 1), (9, 5), (700, 600)])
def test_pillow_reads_our_png(shape, levels):
    picture = np.random.default_rng(1).integers(256 - levels, 256, (*shape, 4), np.uint8)
    np.testing.assert_array_equal(read_png(encode_png(picture)), picture)
