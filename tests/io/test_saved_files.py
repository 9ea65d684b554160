"""Files as people save them give the same picture as the clean file."""

import codecs
import gzip
import io

import pytest
from support import ROOT, assert_grid, codes, draw, svg

import maskport

SCENE = maskport.load(ROOT / "samples/badge.svg", width=24)
NOTES = {
    ".svg": "<!-- é -->",
    ".html": "<!-- é -->",
    ".vglog": "/* é */",
    ".c": "/* é */",
    ".css": "/* é */",
    ".json": "",
}
FORMATS = dict(zip(NOTES, ("svg", "css", "openvg", "c", "stylesheet", "layers")))
SAVINGS = {
    "utf-8 mark": lambda text: codecs.BOM_UTF8 + text.encode(),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 big-endian": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-le"),
    "windows-1252": lambda text: text.encode("cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "blank lines": lambda text: f"\n\n{text}\n\n".encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
}


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("suffix", FORMATS)
def test_every_format_however_it_is_saved_and_named(suffix, saving, tmp_path):
    text = maskport.export(SCENE, FORMATS[suffix]).text + NOTES[suffix]
    text = '<?xml version="1.0" encoding="UTF-8"?>\n' + text if suffix == ".svg" else text
    clean = maskport.load(text.encode(), FORMATS[suffix])
    for name in (f"ünï{suffix}", f"a{suffix.upper()}", f"a{suffix}.gz", "no-suffix"):
        (tmp_path / name).write_bytes(SAVINGS[saving](text))
        assert maskport.diff(clean, tmp_path / name).identical, name


CLIPPED = '<clipPath id="{0}"><rect width="1" height="1"/></clipPath><rect width="2" height="1" clip-path="url(#{1})"/>'


@pytest.mark.parametrize(
    ("encoding", "name"), [("iso-8859-1", "café"), ("shift_jis", "円"), ("koi8-r", "круг")]
)
def test_a_declared_encoding_is_used(encoding, name):
    body = svg(CLIPPED.format(name, "".join(f"&#{ord(c)};" for c in name)), 2, 1).decode()
    assert_grid(draw(f'<?xml version="1.0" encoding="{encoding}"?>{body}'.encode(encoding)), "K.")
    assert_grid(draw(body.encode(encoding), encoding=encoding), "K.")


def test_a_guessed_encoding_is_said_and_an_unknown_one_refused():
    scene = maskport.load(svg("<title>café</title>").decode().encode("cp1252"))
    assert scene.title == "café" and "Windows-1252" in scene.diagnostics[0].message
    with pytest.raises(maskport.MaskportError, match='unknown encoding "klingon"'):
        maskport.load(b'<?xml version="1.0" encoding="klingon"?>' + svg(""))


@pytest.mark.parametrize(
    ("text", "notes"),
    [
        ('<svg width="2" height="1"><rect width="1" height="1"/></svg>', 1),
        (
            svg(
                '<defs><rect id="r" width="1" height="1"/></defs><use xlink:href="#r"/>', 2, 1
            ).decode(),
            1,
        ),
        (svg('<title>a&nbsp;b</title><rect width="1" height="1"/>', 2, 1).decode(), 1),
        (
            svg(
                '<e:layer xmlns:e="urn:editor"><rect width="2" height="1"/></e:layer><rect width="1" height="1"/>',
                2,
                1,
            ).decode(),
            0,
        ),
        (svg(CLIPPED.format("é", "%C3%A9"), 2, 1).decode(), 0),
        (
            '<s:svg xmlns:s="http://www.w3.org/2000/svg" width="2" height="1"><s:rect width="1" height="1"/></s:svg>',
            0,
        ),
        (
            "<!DOCTYPE svg [<!ENTITY r \"<rect width='1' height='1'/>\">]>"
            + svg("&r;", 2, 1).decode(),
            0,
        ),
    ],
)
def test_loose_xml(text, notes):
    for source in (io.StringIO(text), io.BytesIO(text.encode())):
        scene = maskport.load(source)
        assert codes(scene) == ["repaired-input"] * notes
        assert_grid(maskport.render(scene), "K.")


@pytest.mark.parametrize(
    ("label", "raw", "text"),
    [
        ("shift_jis", b"\x87\x40", "①"),
        ("windows-31j", b"\x87\x40", "①"),
        ("x-sjis", b"\x95\x5c", "表"),
        ("gb2312", b"\x82\x83", "們"),
        ("euc-jp", b"\xad\xa1", "①"),
        ("ks_c_5601-1987", b"\x8c\x63", "똠"),
        ("iso-8859-1", b"\x80", "€"),
        ("iso-8859-1", b"\x81\xe9", "\x81é"),
        ("x-mac-roman", b"\x8e", "é"),
        ("cp437", b"\x82", "é"),
    ],
)
def test_labels_mean_what_they_do_on_the_web(label, raw, text):
    body = svg("<title>@</title>").replace(b"@", raw)
    assert maskport.load(f'<?xml version="1.0" encoding="{label}"?>'.encode() + body).title == text
    assert maskport.load(body, encoding=label).title == text


def test_a_failure_after_a_guessed_encoding_points_to_the_option():
    """The second byte of this character is a backslash."""
    data = '{"maskport": 1, "width": 1, "height": 1, "title": "表示", "children": []}'.encode(
        "sjis"
    )
    with pytest.raises(maskport.MaskportError, match="--encoding"):
        maskport.load(data)
    assert maskport.load(data, encoding="shift_jis").title == "表示"
    with pytest.raises(maskport.MaskportError) as raised:
        maskport.load(b'{"maskport": "\\x"}')
    assert "--encoding" not in str(raised.value)


def test_entities_are_not_read_in_cdata_or_comments():
    scene = maskport.load(svg("<!-- &nbsp; --><title><![CDATA[&copy; me]]></title>"))
    assert (scene.title, codes(scene)) == ("&copy; me", [])
    scene = maskport.load(svg("<title><![CDATA[&copy;]]>&copy;</title>"))
    assert (scene.title, codes(scene)) == ("&copy;©", ["repaired-input"])


def test_the_text_of_a_repair_keeps_its_line_ends():
    text = svg("\r\n<title>é</title>\r\n").decode()
    assert maskport.repair(text.encode("utf-16")).text == text
