"""Generated C: compiled against a stand-in library, and run by the importer."""

import json
import re
import subprocess

import pytest
from c_cases import ART, TURNED, as_c, placed
from openvg_host import STRICT, build_stand_in, cc, link_flags
from support import ROOT, assert_alike, assert_grid, codes, command, draw, each_sample, svg

import maskport
from maskport.base.options import WriteOptions
from maskport.exporters.openvg.document import cost

C89 = ["-std=c89", *STRICT[1:], "-Wshadow", "-Wundef"]
each_art = pytest.mark.parametrize("name", ART)


@pytest.fixture(scope="module")
def stand_in(tmp_path_factory):
    return build_stand_in(tmp_path_factory.mktemp("openvg"))


def as_source(source, **options):
    return maskport.export(maskport.load(source), "c", **options)


def run(folder, stand_in, main, *sources):
    (folder / "main.c").write_text(main)
    cc(*C89, *sources, folder / "main.c", "-o", folder / "main", *link_flags(stand_in))
    return subprocess.run([folder / "main"], capture_output=True, text=True, check=True).stdout


def with_draw(text, body, size=64):
    """C whose art_draw, which the importer calls, is `body`."""
    text = re.sub(
        r"surface \d+ \d+", f"surface {size} {size}", text.replace("art_draw(", "upright(")
    )
    return f"{text}void art_draw(VGint x, VGint y) {{ {body} }}".encode()


@each_sample
def test_c_is_strict_and_frees_everything_whichever_allocation_fails(sample, stand_in, tmp_path):
    maskport.convert(sample, tmp_path / "my art.c", width=60)
    (tmp_path / "main.c").write_text("""
        #include "my art.h"
        int main(void) {
            int failing = 1;
            for (; fail_at = failing, my_art_init() != VG_NO_ERROR; failing++) {
                if (alive) return 1;
                my_art_draw(0, 0);
            }
            if (alive != failing - 1 || !alive) return 2;
            my_art_draw(MY_ART_WIDTH, 3);
            if (alive != failing - 1) return 3;
            my_art_destroy();
            my_art_destroy();
            return alive ? 4 : 0;
        }
    """)
    cc(
        *STRICT,
        tmp_path / "my art.c",
        tmp_path / "main.c",
        "-o",
        tmp_path / "main",
        *link_flags(stand_in),
    )
    assert subprocess.run([tmp_path / "main"]).returncode == 0


def test_c_for_an_empty_scene_compiles(stand_in, tmp_path):
    maskport.convert(svg(""), tmp_path / "none.c")
    cc(*STRICT, "-c", f"-I{stand_in}/include", tmp_path / "none.c", "-o", tmp_path / "none.o")
    assert_grid(draw(tmp_path / "none.c"), ".... " * 4)


@each_art
@pytest.mark.parametrize("profile", ["faithful", "openvg-1.0"])
def test_each_player_is_c89_and_makes_the_calls_that_are_counted(name, profile, stand_in, tmp_path):
    maskport.convert(ART[name], tmp_path / "art.c", profile=profile)
    main = """#include <stdio.h>
        #include "art.c"
        int main(void) { art_init(); calls = 0; art_draw(3, 4); return !printf("%d %d", calls, alive); }
    """
    counted = cost(maskport.load(ART[name]), WriteOptions(profile=profile))
    # The stand-in has no state, so it passes the probe for a mask.
    assert run(tmp_path, stand_in, main).split() == [str(counted.calls), str(counted.objects)]


@each_art
def test_it_verifies_and_follows_the_callers_matrix(name):
    assert maskport.verify(ART[name], ["c"]).ok
    turned = with_draw(as_source(ART[name]).text, as_c(TURNED) + "art_draw_transformed(0xFF);")
    assert_alike(placed(ART[name], TURNED, 64), maskport.render(maskport.load(turned, "c")))


def test_the_colour_reaches_fills_and_stops_and_spares_stated_black():
    tinted = with_draw(as_source(ART["themed"]).text, "art_draw_transformed(0x20C04080);", 32)
    expected = draw(ART["themed"].replace(b"currentColor", b"#20c04080"))
    assert abs(draw(tinted).astype(int) - expected).max() <= 1


def test_an_icon_that_states_no_colour_takes_the_callers():
    def in_red(body):
        return draw(
            with_draw(as_source(svg(body, 2, 2)).text, "art_draw_transformed(0xFF0000FF);", 2)
        )

    assert_grid(in_red('<path d="M0 0h1v2H0z"/>'), "R. R.")
    assert_grid(in_red('<path d="M0 0h1v2H0z"/><path d="M1 0h1v1H1z" fill="blue"/>'), "KB K.")


def test_colours_that_cannot_vary_are_named():
    blurred = '<filter id="f"><feGaussianBlur stdDeviation="1"/></filter><path d="M0 0h3v3z" fill="currentColor" filter="url(#f)"/>'
    assert "color-fixed" in codes(as_source(svg(blurred)))
    assert codes(as_source(svg('<path d="M0 0h3v3z" fill="var(--a, red)"/>'))) == ["color-fixed"]
    assert codes(as_source(ART["themed"])) == []


def test_convert_and_the_header_say_what_the_surface_needs():
    result = as_source(ART["masked layer"])
    needs, saving = (diagnostic.message for diagnostic in result.diagnostics)
    assert "alpha" in needs and "a mask" in needs
    assert "1 of 1 read-back layers" in saving and "the need for alpha and a mask" in saving
    assert b"ART_NEEDS_ALPHA 1\n#define ART_NEEDS_MASK 1" in result.companions["art.h"]
    flat = as_source(ART["masked layer"], profile="flat")
    assert codes(flat) == [] and not re.search("vgGetPixels|vgMask|SCISSOR_RECTS", flat.text)
    assert codes(as_source(ART["overflowing"])) == ["turn-limit"]


def test_art_is_cut_to_its_frame_only_if_it_really_leaves_it():
    inside = '<path d="M2 16C2-2 30-2 30 16L16 29z" fill="none" stroke="red" stroke-width="2"/>'
    assert "SCISSOR_RECTS" not in as_source(svg(inside, 32, 32)).text
    assert "_op_clip" in as_source(svg(inside.replace("29z", "31z"), 32, 32)).text


@pytest.mark.parametrize(
    ("path", "stored"),
    [
        (
            "M1.5 2H20.25L9 30z",
            "art_shorts[] = {\n    /* art_path */\n    150, 200, 2025, 900, 3000,",
        ),
        ("M1.23456 2H20L9 30z", "art_shorts[]"),
        ("M1.3 2H20L9.7 9000.3z", "art_floats[]"),
    ],
    ids=["exact", "rounded", "too coarse"],
)
def test_coordinates_are_short_where_the_picture_allows(path, stored):
    source = svg(f'<path d="{path}"/>', 32, 32)
    assert stored in as_source(source).text and maskport.verify(source, ["c"]).ok


def test_rounding_that_would_turn_a_cap_is_not_done():
    source = svg(
        '<path d="M16 16l.0031 .0012" stroke="red" stroke-width="20" stroke-linecap="square"/>',
        32,
        32,
    )
    assert "art_floats[]" in as_source(source).text


def test_tables_that_outgrow_short_words_get_long_ones(stand_in, tmp_path):
    zigzag = "".join(f"L{k % 29 + 1} {k % 31}" for k in range(33000))
    maskport.convert(svg(f'<path d="M0 0{zigzag}"/>', 32, 32), tmp_path / "art.c")
    assert "typedef VGuint art_word" in (tmp_path / "art.c").read_text()
    cc(*C89, "-fsyntax-only", f"-I{stand_in}/include", tmp_path / "art.c")


def test_comments_name_layers_and_masks_and_stay_comments(stand_in, tmp_path):
    assert re.search(
        r'/\* layer "pair" \*/.*/\* mask "disc" \*/', as_source(ART["masked layer"]).text, re.S
    )
    odd = ART["masked layer"].replace(b'"pair"', '"*/ a /* ??/ é @TABLES@ $x \\"'.encode())
    odd = odd.replace(b"<clipPath", b"<!-- Copyright */ Ann, MIT licence ??/\n--><clipPath", 1)
    maskport.convert(odd, tmp_path / "art.c")
    cc(*C89, "-fsyntax-only", f"-I{stand_in}/include", tmp_path / "art.c")
    assert "Ann, MIT licence" in (tmp_path / "art.c").read_text()


def test_every_branch_has_braces():
    for source in ART.values():
        heads = re.findall(r"^ *(?:} )?(?:if|else|for|while)\b.*", as_source(source).text, re.M)
        assert heads and all(head.endswith("{") for head in heads)


@pytest.fixture(scope="module")
def bundle(tmp_path_factory):
    from maskport.cli import main

    folder = tmp_path_factory.mktemp("bundle")
    clashing = {"count": ART["plain"], "Plain!": svg('<path d="M0 0h3v5z"/>', 3, 5), "4": svg("")}
    for name, source in (ART | clashing).items():
        (folder / f"{name}.svg").write_bytes(source)
    inputs = [str(folder / f"{name}.svg") for name in ART | clashing]
    assert main(["convert", *inputs, "-o", str(folder / "set.c"), "--bundle", "--verify"]) == 0
    return folder / "set.c"


def test_a_bundle_names_its_members_and_ignores_other_ids(bundle, stand_in):
    main = """#include <stdio.h>
        #include "set.h"
        int main(void) {
            if (set_init() != VG_NO_ERROR) return 1;
            set_draw(SET_MASKED_LAYER, 0, 0);
            calls = 0;
            set_draw(SET_COUNT, 0, 0);
            if (set_draw_transformed((set_id)-1, 0) != VG_ILLEGAL_ARGUMENT_ERROR || calls) return 2;
            printf("%d %d %d %d", SET_COUNT_2, SET_ART_4, set_height(SET_PLAIN_2), set_width(SET_COUNT));
            set_destroy();
            return alive;
        }
    """
    assert run(bundle.parent, stand_in, main, bundle) == f"{len(ART)} {len(ART) + 2} 5 0"


def test_a_bundle_shares_paths_and_scratch(bundle):
    text = bundle.read_text()
    assert "set_layer_path" not in text, "it has the rectangles of an earlier member"
    assert len(re.findall(r"\{VG_sRGBA_8888, \d+, \d+\}", text)) <= 5
    assert_alike(draw(ART["masked"]), draw(bundle, member="SET_MASKED"))


def test_a_whole_bundle_reads_as_a_sheet_in_rows(tmp_path):
    for name, color, width in (("a", "red", 1500), ("b", "lime", 500), ("c", "blue", 100)):
        (tmp_path / f"{name}.svg").write_bytes(
            svg(f'<path d="M0 0h2e3v9H0z" fill="{color}"/>', width, 1)
        )
    maskport.bundle(sorted(tmp_path.glob("*.svg")), tmp_path / "set.c", jobs=1)
    assert_grid(draw(tmp_path / "set.c")[:, [0, 1499, 1500, 1999]], "RRGG B...")


def test_a_bundles_header_and_inspect_state_what_the_compiled_bundle_costs(stand_in, tmp_path):
    files = [ROOT / "samples" / name for name in ("badge.svg", "planet.svg", "sunset.svg")]
    for output in ("art.c", "art.svg"):
        assert command("convert", *files, "-o", output, "--bundle", cwd=tmp_path).returncode == 0
    main = """#include <stdio.h>
        #include "art.c"
        int main(void) {
            int id, most = 0;
            art_init();
            for (id = 0; id < ART_COUNT; id++) {
                calls = 0;
                art_draw((art_id)id, 3, 4);
                most = calls > most ? calls : most;
            }
            return !printf("%d %d", most, alive);
        }
    """
    calls, objects = map(int, run(tmp_path, stand_in, main).split())
    stated, of_sprite = (
        json.loads(command("inspect", name, "--json", cwd=tmp_path).stdout)["openvg"]
        for name in ("art.c", "art.svg")
    )
    assert (stated["calls"], stated["objects"]) == (calls, objects)
    assert of_sprite["scratch_bytes"] == stated["scratch_bytes"] > 0
    header = (tmp_path / "art.h").read_text()
    assert f" {calls} calls" in header and f" {stated['scratch_bytes']} bytes of scratch" in header
