"""Vector drawables as people and Android Studio write them. The platform's rules give the values."""

import numpy as np
import pytest
from support import assert_grid, codes, command, draw, read_png, svg

import maskport

NAMESPACES = (
    'xmlns:android="http://schemas.android.com/apk/res/android" '
    'xmlns:aapt="http://schemas.android.com/aapt" xmlns:tools="http://schemas.android.com/tools"'
)
ALL = "M0,0H99V99H0z"


def vector(body, width=4, height=1, attributes=""):
    """`a:` stands for `android:`."""
    size = f'a:width="{width}dp" a:height="{height}dp" a:viewportWidth="{width}" a:viewportHeight="{height}"'
    text = f"<vector {NAMESPACES} {size} {attributes}>\n{body}</vector>"
    return text.replace(" a:", " android:").encode()


def path(data=ALL, color="#000", attributes=""):
    return f'<path a:pathData="{data}" a:fillColor="{color}" {attributes}/>'


def gradient(attributes, items=""):
    inside = f"<gradient {attributes}>{items}</gradient>"
    return (
        f'<path a:pathData="{ALL}"><aapt:attr name="android:fillColor">{inside}</aapt:attr></path>'
    )


def assert_pixels(pixels, wanted):
    np.testing.assert_allclose(pixels, wanted, atol=1)


@pytest.mark.parametrize(
    ("color", "letter"),
    [
        ("#f00", "R"),
        ("#F00F", "B"),
        ("#00ff00", "G"),
        ("#80000000", "k"),
        ("@android:color/white", "W"),
        ("@android:color/transparent", "."),
        ("@null", "."),
    ],
)
def test_colours_have_their_alpha_first(color, letter):
    assert_grid(draw(vector(path(color=color), 1)), letter)


@pytest.mark.parametrize(
    ("body", "grid"),
    [
        (f'<path a:pathData="{ALL}" tools:ignore="VectorPath"/>', "...."),
        (path(color="#80000000", attributes='a:fillAlpha=".5"'), "qqqq"),
        (path("M0,0H3V1H0zM1,0H4V1H1z", attributes='a:fillType="evenOdd"'), "K..K"),
        (path("L2,0 2,1 0,1"), "KK.."),
        (
            f'<group a:scaleX="2" a:pivotX="1" a:translateX="2">{path("M0,0H1V1H0z")}</group>',
            ".KK.",
        ),
        (
            '<group a:rotation="-90" a:scaleY="3" a:pivotX=".5" a:pivotY=".5" a:translateX="2">'
            f"{path('M0,0H1V1H0z')}</group>",
            ".KKK",
        ),
        (f'{path(color="#f00")}<clip-path a:pathData="M0,0H2V1H0z"/>{path()}', "KKRR"),
        (
            '<clip-path a:pathData="M0,0H3V1H0z"/><clip-path a:pathData="M1,0H4V1H1z"/>' + path(),
            ".KK.",
        ),
        (
            f'<group><clip-path a:pathData="M0,0H2V1H0z"/><group/>{path()}</group>'
            + path("M3,0H4V1H3z", "#f00"),
            "KK.R",
        ),
    ],
    ids=[
        "no paint",
        "alphas multiply",
        "even-odd",
        "no move",
        "pivot",
        "scale before rotation",
        "a clip spares what is before it",
        "clips intersect",
        "a clip ends with its group",
    ],
)
def test_paths_groups_and_clips(body, grid):
    assert_grid(draw(vector(body)), grid)


@pytest.mark.parametrize(
    ("trim", "grid"),
    [
        ('a:trimPathStart=".25" a:trimPathEnd=".75"', ".KK."),
        ('a:trimPathStart=".25"', ".KKK"),
        ('a:trimPathEnd=".5" a:trimPathOffset=".75"', "K..K"),
        ('a:trimPathStart=".5" a:trimPathEnd=".5"', "...."),
    ],
)
def test_trimming_takes_a_stretch_of_the_first_subpath(trim, grid):
    line = f'<path a:pathData="M0,.5H4M0,1.5H4" a:strokeColor="#000" a:strokeWidth="1" {trim}/>'
    assert_grid(draw(vector(line, 4, 2)), grid + " ....")


@pytest.mark.parametrize("arc", ["a8.0,8.0 0.0,1.0 0.0,8.0 8.0", "a8 8 0 108 8"])
def test_strokes_and_arcs_are_those_of_svg(arc):
    pen = 'a:strokeColor="#f00" a:strokeWidth="3" a:strokeLineCap="round" a:strokeLineJoin="bevel"'
    same = '<path d="M12 4a8 8 0 1 0 8 8h-9" stroke="red" stroke-width="3" stroke-linecap="round" stroke-linejoin="bevel"/>'
    assert_pixels(
        draw(vector(path(f"M12,4{arc}h-9", attributes=pen), 24, 24)), draw(svg(same, 24, 24))
    )


def test_the_viewport_is_stretched_to_the_size():
    source = vector(path("M0,0H1V1H0z"), 2, 1).replace(b'width="2dp"', b'width="0.025in"')
    assert_grid(draw(source), "KK..")


GREYS = '<item a:offset="0" a:color="#000"/><item a:offset="1" a:color="#fff"/>'


@pytest.mark.parametrize(
    ("attributes", "items", "levels"),
    [
        ('a:endX="4"', GREYS, (1, 3, 5, 7)),
        ('a:endX="2" a:tileMode="repeat"', GREYS, (2, 6, 2, 6)),
        ('a:endX="2" a:tileMode="mirror"', GREYS, (2, 6, 6, 2)),
        ('a:endX="4" a:startColor="#000" a:centerColor="#fff" a:endColor="#000"', "", (2, 6, 6, 2)),
        (
            'a:type="radial" a:centerX="-.5" a:centerY=".5" a:gradientRadius="8"',
            GREYS,
            (1, 2, 3, 4),
        ),
    ],
)
def test_gradients(attributes, items, levels):
    assert_pixels(draw(vector(gradient(attributes, items)))[0, :, 0], np.multiply(levels, 255 / 8))


def test_a_sweep_runs_clockwise_from_three_o_clock():
    pixels = draw(vector(gradient('a:type="sweep" a:centerX="9" a:centerY="9"', GREYS), 18, 18))
    assert_pixels(pixels[(17, 17, 0, 0), (17, 0, 0, 17), 0], np.multiply((1, 3, 5, 7), 255 / 8))


def test_gradients_mix_premultiplied_colours_as_devices_do():
    fade = gradient('a:endX="1" a:startColor="#f00" a:endColor="#0000"')
    assert_pixels(draw(vector(fade, 1))[0, 0], (255, 0, 0, 128))


def test_the_alpha_of_the_root_fades_one_layer():
    assert_grid(draw(vector(path(color="#f00") + path(), 1, 1, 'a:alpha=".5"')), "k")


@pytest.mark.parametrize(
    ("mode", "inside", "outside"),
    [
        ("src_in", (0, 0, 255, 102), (0, 0, 0, 0)),
        ("src_atop", (153, 0, 163, 255), (0, 0, 0, 0)),
        ("src_over", (153, 0, 163, 255), (0, 0, 255, 102)),
        ("multiply", (0, 0, 102, 102), (0, 0, 0, 0)),
        ("screen", (255, 0, 163, 255), (0, 0, 255, 102)),
        ("add", (255, 0, 204, 255), (0, 0, 255, 102)),
    ],
)
def test_tint_modes_follow_porter_and_duff(mode, inside, outside):
    source = vector(path("M0,0H1V1H0z", "#f06"), 2, 1, f'a:tint="#600f" a:tintMode="{mode}"')
    assert_pixels(draw(source)[0], (inside, outside))


def test_the_icon_colour_of_the_theme_is_current_colour():
    source = vector(path(color="@android:color/white"), 1, 1, 'a:tint="?attr/colorControlNormal"')
    assert_grid(draw(source, ["target-note"]), "K")
    assert maskport.load(source).children[0].children[0].paint.live.css == "currentColor"


@pytest.mark.parametrize(
    ("body", "code"),
    [
        (path(color="@color/brand"), "unresolved-resource"),
        (path(color="?attr/colorPrimary"), "unresolved-resource"),
        (path("@string/heart"), "unresolved-resource"),
        (path(attributes='a:shadowDx="1"'), "unsupported-property"),
        (path(attributes='strokeColor="#000"'), "unsupported-property"),
        ("<circle/>", "unsupported-element"),
    ],
)
def test_what_is_not_understood_is_a_loss_with_its_line(body, code):
    (found,) = maskport.load(vector(body)).diagnostics
    assert (found.code, found.line, found.is_loss) == (code, 2, True)


def test_references_are_looked_up_in_the_resource_folder(tmp_path):
    (tmp_path / "values").mkdir()
    colors = '<color name="brand">@color/red</color><color name="red">#f00</color>'
    (tmp_path / "values/colors.xml").write_text(f"<resources>{colors}</resources>")
    assert_grid(draw(vector(path(color="@color/brand"), 1), resource_dir=tmp_path), "R")


def resources(folder, **files):
    for name, text in files.items():
        path = folder / (name.replace("_", "/", 1) + ".xml")
        path.parent.mkdir(exist_ok=True)
        path.write_text(text.replace(">", f" {NAMESPACES}>", 1).replace(" a:", " android:"))
    return folder


def test_selectors_and_gradients_are_read_from_res_color(tmp_path):
    resources(
        tmp_path,
        values_palette='<resources><color name="ink">#000</color></resources>',
        color_half='<selector><item a:color="@color/ink" a:alpha="0.5"/></selector>',
        color_ramp='<gradient a:startX="2" a:endX="2.1" a:startColor="#f00" a:endColor="#00f"></gradient>',
    )
    body = path("M0,0H1V1H0z", "@color/half") + path("M1,0H2V1H1zM3,0H4V1H3z", "@color/ramp")
    (tmp_path / "art.xml").write_bytes(vector(body))
    ran = command("render", "art.xml", "-o", "art.png", "--resource-dir", ".", cwd=tmp_path)
    assert (ran.returncode, ran.stderr) == (0, "")
    assert_grid(read_png((tmp_path / "art.png").read_bytes()), "kR.B")


def test_a_selector_with_states_gives_the_colour_at_rest_and_says_so(tmp_path):
    items = (
        '<item a:state_pressed="true" a:color="#f00"/><item a:state_enabled="false" a:color="#00f"/>'
        '<item a:state_enabled="true" a:color="#0f0"/><item a:color="#000"/>'
    )
    resources(tmp_path, color_ink=f"<selector>{items}</selector>")
    source = vector(path(), 1, attributes='a:tint="@color/ink"')
    assert_grid(draw(source, ["target-approximates"], resource_dir=tmp_path), "G")


def test_a_colour_file_that_refers_to_itself_is_an_error(tmp_path):
    resources(tmp_path, color_ink='<selector><item a:color="@color/ink"/></selector>')
    with pytest.raises(maskport.MaskportError, match="line 1 of @color/ink refers to") as error:
        maskport.load(vector(path(color="@color/ink")), resource_dir=tmp_path)
    assert error.value.line == 2


def test_an_animated_vector_gives_its_first_picture():
    inner = vector(path(), 1).decode()
    source = f'<animated-vector {NAMESPACES}><aapt:attr name="android:drawable">{inner}</aapt:attr></animated-vector>'
    assert codes(maskport.load(source.encode())) == ["animation"]


@pytest.mark.parametrize(
    ("source", "cause", "line"),
    [
        (vector(path(color="red")), "not a colour", 2),
        (vector(path("M0,0L1")), "not path data", 2),
        (vector(path("M0,0L1e99,0")), "not path data", 2),
        (vector(path(attributes='a:fillType="odd"')), "nonZero, evenOdd", 2),
        (vector('<group a:rotation="9deg"/>'), "not a number", 2),
        (vector(gradient('a:type="radial"')), "gradientRadius", 2),
        (vector(gradient("", '<item a:color="#000"/>')), "needs android:offset", 2),
        (vector("").replace(b"4dp", b"4"), "such as 24dp", 1),
        (vector("").replace(b'viewportWidth="4"', b'viewportWidth="0"'), "viewport", 1),
        (b"<vector/>", "needs android:viewportWidth", 1),
        (b"<selector/>", "not Android's <vector>", 1),
        (vector("<group>" * 300 + "</group>" * 300), "nesting", 2),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_input_is_an_error_with_its_place(source, cause, line):
    with pytest.raises(maskport.MaskportError, match=cause) as error:
        maskport.load(source, "android")
    assert error.value.line == line
