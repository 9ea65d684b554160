"""Layer trees: both authoring models, the builders, hit testing and the caching renderer."""

import json
from importlib.resources import files

import jsonschema
import numpy as np
import pytest
from cases import SVG_CASES
from support import assert_grid, draw, each_sample, svg

import maskport
from maskport import layers
from maskport.layers import Ellipse, Group, MaskingGroup, Path, Rect

SCHEMA = json.loads(files("maskport").joinpath("layers.schema.json").read_text())


def bar(x, width, **fields):
    return {"type": "rect", "x": x, "y": 0, "width": width, "height": 1, **fields}


def document(*children, **fields):
    return json.dumps(
        {"maskport": 1, "width": 4, "height": 1, "children": children, **fields}
    ).encode()


RED, BLUE = bar(0, 4, fill="red"), bar(0, 4, fill="blue")


@pytest.mark.parametrize(
    ("children", "fields", "grid"),
    [
        ([RED, bar(0, 1, as_mask="geometry"), BLUE, bar(2, 1, as_mask="geometry")], {}, "R.B."),
        (
            [bar(0, 1, as_mask="geometry"), RED, bar(2, 1, as_mask="geometry"), BLUE],
            {"mask_order": "bottommost"},
            "R.B.",
        ),
        ([RED, bar(0, 1, as_mask="alpha"), bar(3, 1)], {}, "R..K"),
        ([bar(3, 1), bar(0, 1, as_mask="alpha"), RED], {"mask_order": "bottommost"}, "R..K"),
        ([RED, {"type": "group", "children": [BLUE, bar(1, 1, as_mask="alpha")]}], {}, "RBRR"),
        ([RED, bar(0, 1, as_mask="geometry", visible=False)], {}, "RRRR"),
        (
            [RED, bar(0, 2, as_mask="geometry", fill="none", opacity=0.1, stroke="red", blur=2)],
            {},
            "RR..",
        ),
        ([bar(0, 4), bar(0, 2, as_mask="alpha", opacity=0.5)], {}, "kk.."),
        ([bar(0, 4), bar(1, 2, as_mask="luminance", fill="gray")], {}, ".kk."),
        (
            [
                {
                    "type": "masking_group",
                    "mask": "m",
                    "mode": "alpha",
                    "transform": [1, 0, 0, 1, 1, 0],
                    "children": [RED],
                }
            ],
            {"defs": [bar(0, 1, id="m", transform=[2, 0, 0, 1, 0, 0])]},
            ".RR.",
        ),
    ],
)
def test_picture(children, fields, grid):
    assert_grid(draw(document(*children, **fields)), grid)


def test_both_models_lower_to_the_same_ir():
    art, stencil = Rect(0, 0, 9, 9, id="art"), {"x": 1, "y": 1, "width": 5, "height": 4, "id": "m"}
    forms = [
        layers.scene(9, 9, [Group([art, Ellipse(**stencil, as_mask="alpha")])]),
        layers.scene(
            9, 9, [Group([Ellipse(**stencil, as_mask="alpha"), art])], mask_order="bottommost"
        ),
        layers.scene(9, 9, [MaskingGroup("m", "alpha", [art])], defs=[Ellipse(**stencil)]),
        layers.scene(9, 9, [MaskingGroup(Ellipse(**stencil), "alpha", [art])]),
    ]
    for order, sign in (
        ("groups", "masking_group"),
        ("topmost", "as_mask"),
        ("bottommost", "bottommost"),
    ):
        (text,) = {maskport.export(scene, "layers", mask_order=order).text for scene in forms}
        assert sign in text


@each_sample
def test_written_json_fits_the_schema_and_is_a_fixed_point(sample):
    first = maskport.export(maskport.load(sample), "layers").data
    jsonschema.validate(json.loads(first), SCHEMA)
    second = maskport.export(maskport.load(first), "layers").data
    assert maskport.diff(sample, second).identical
    assert maskport.export(maskport.load(second), "layers").data == second


def test_the_shipped_schema_is_the_model():
    assert layers.json_schema() == SCHEMA
    jsonschema.validate(
        json.loads(maskport.export(maskport.load(svg(SVG_CASES["filter-colour"])), "layers").text),
        SCHEMA,
    )
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(json.loads(document(bar(0, -1))), SCHEMA)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (
            document(RED, {"type": "group", "children": [bar(0, "wide")]}),
            r"\$.children\[1\].children\[0\].width: expected `float`",
        ),
        (document({"type": "star"}), r"\$.children\[0\].type: invalid value 'star'"),
        (document(bar(0, 1, colour="red")), r"\$.children\[0\]: .*unknown field `colour`"),
        (document(bar(0, 1, fill="redd")), r'\$.children\[0\].fill: "redd" is not a CSS colour'),
        (document({"type": "path", "d": "M0 0 L"}), r"\$.children\[0\].d: "),
        (
            document({"type": "masking_group", "mask": "m", "mode": "alpha", "children": []}),
            r'\$.children\[0\].mask: no nodes have the id "m"',
        ),
        (
            document(
                {"type": "masking_group", "id": "m", "mask": "m", "mode": "alpha", "children": []}
            ),
            "masked by itself",
        ),
        (
            document(
                {
                    "type": "coverage",
                    "id": "c",
                    "operation": "same",
                    "operands": [["c", "alpha"]],
                    "as_mask": "alpha",
                }
            ),
            "depends on itself",
        ),
        (document(maskport=2), "reads format version 1"),
        (b'{"maskport": 1,\n"width": }', "line 2: malformed JSON"),
    ],
)
def test_an_invalid_document_names_the_path(data, message):
    with pytest.raises(maskport.MaskportError, match=message):
        maskport.load(data, "layers")


def test_builders_are_checked_like_json():
    with pytest.raises(maskport.MaskportError, match=r"\$.children\[0\].opacity"):
        layers.scene(4, 4, [Rect(0, 0, 1, 1, opacity=2)])


def test_hit_testing():
    scene = layers.scene(100, 100, [
        Rect(0, 0, 100, 100, id="wall"),
        Group([
            Rect(0, 0, 60, 60, id="under", stroke="red", stroke_width=10),
            Path("M20 20H60V60z", id="over", opacity=0.5),
            Ellipse(0, 0, 60, 60, id="stencil", as_mask="alpha"),
        ], transform=(1, 0, 0, 1, 20, 0)),
    ])  # fmt: skip
    hits = lambda x, y: [node.name for node in maskport.hit_test(scene, x, y)]
    assert hits(60, 25) == ["over", "under", "wall"]
    assert hits(45, 40) == hits(22, 30) == ["under", "wall"]
    assert hits(78, 55) == ["wall"], "the mask hides both, and is not hit itself"
    assert hits(-1, 5) == []


def _two_scopes(fill="red", blur=2):
    return layers.scene(100, 40, [
        Group([Rect(0, 0, 50, 40), Rect(10, 10, 8, 8, fill=fill), Ellipse(5, 5, 30, 30, blur=2, as_mask="alpha")]),
        Group([Rect(50, 0, 50, 40), Ellipse(60, 5, 30, 30, blur=blur, as_mask="alpha")]),
    ])  # fmt: skip


def test_the_renderer_draws_only_what_a_change_touches():
    renderer = maskport.Renderer()
    steps = [
        (_two_scopes(), (4000, 2, 0)),
        (_two_scopes(), (0, 0, 0)),
        (_two_scopes("blue"), (64, 0, 1)),
        (_two_scopes("blue", 1), (1920, 1, 0)),
    ]
    for scene, stats in steps:
        np.testing.assert_array_equal(renderer.render(scene), maskport.render(scene))
        assert renderer.stats == stats


@pytest.mark.parametrize("bound", [0, 9000, 24_000])
def test_the_renderer_keeps_to_its_memory_bound(bound):
    renderer = maskport.Renderer(max_bytes=bound)
    for blur in (1, 2, 3, 1):
        np.testing.assert_array_equal(
            renderer.render(_two_scopes(blur=blur)), maskport.render(_two_scopes(blur=blur))
        )
        assert renderer.cached_bytes <= bound


def test_a_mask_on_many_elements_is_drawn_once(monkeypatch):
    from maskport.raster import plan

    made = []
    monkeypatch.setattr(
        plan,
        "Drawn",
        type(
            "Drawn",
            (plan.Drawn,),
            {"__new__": lambda cls, *_: made.append(1) or object.__new__(cls)},
        ),
    )
    users = "".join(
        f'<rect x="{k % 30}" width="2" height="2" mask="url(#m)"/>' for k in range(1000)
    )
    assert draw(svg(f'<mask id="m"><circle r="20" fill="gray"/></mask>{users}', 32, 4)).any()
    assert len(made) == 1
