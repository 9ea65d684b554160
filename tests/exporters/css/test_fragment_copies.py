"""A second copy of a fragment, against Chromium's picture of the source alone in the same page."""

import pytest
from copy_cases import (
    BEYOND_REACH,
    CASES,
    FIXED,
    IN_TREE,
    OTHER_THEME,
    SIDE,
    THEME,
    Case,
    disc,
    page_of,
    shadow,
)
from support import assert_alike, captured, codes, on_paper

import maskport

PAGE = '<!doctype html><body style="margin:0">'
each_case = pytest.mark.parametrize("case", CASES.values(), ids=CASES)


def fragment(case, **options):
    return maskport.export(maskport.load(case.source), "css", fragment=True, **options)


@pytest.fixture(scope="module")
def shown(chromium):
    """The picture of some markup, after a script if one is given."""
    page = chromium.new_page(offline=True, viewport={"width": 2 * SIDE, "height": 2 * SIDE})

    def take(markup, script=None, argument=None):
        # Once innerHTML was used in a document, Chromium's document.write() makes no shadow tree.
        page.goto("about:blank")
        page.set_content(PAGE + markup)
        if script:
            page.evaluate(script, argument)
        return captured(page)

    yield take
    page.close()


@pytest.fixture
def wanted(case, shown):
    return shown(page_of(case, (case.source.decode(), THEME)))


@each_case
def test_the_second_copy_has_its_own_colours_and_needs_no_first(case, shown, wanted):
    copy = fragment(case).text
    for hiding in ("display:none", "visibility:hidden;height:0", "position:fixed;left:-200px"):
        page = page_of(case, (copy, f"{OTHER_THEME};{hiding}"), (copy, THEME))
        assert_alike(wanted, shown(page))


@each_case
def test_copies_that_a_script_inserts(case, shown, wanted):
    copy = fragment(case).text
    page = page_of(case, (copy, f"{OTHER_THEME};display:none"), (copy, THEME))
    insert = "setHTMLUnsafe(text)" if IN_TREE[0] in case.codes else "innerHTML = text"
    assert_alike(wanted, shown("", f"text => {{ document.body.{insert} }}", page))


@pytest.mark.parametrize("case", [case for case in CASES.values() if IN_TREE[0] in case.codes])
@pytest.mark.parametrize("insert", ["innerHTML = first.innerHTML", "append(first.cloneNode(true))"])
def test_a_copy_of_a_shadow_trees_host(case, insert, shown, wanted):
    page = page_of(case, (fragment(case).text, f"{THEME};position:fixed;left:-200px"), ("", THEME))
    script = f"""() => {{
        const [first, second] = document.querySelectorAll("body > div");
        second.{insert};
        second.firstElementChild.style.position = "static";
    }}"""
    assert_alike(wanted, shown(page, script))


@each_case
def test_a_responsive_copy_scales(case, shown):
    large = case.source.decode().replace(f'"{SIDE}"', f'"{2 * SIDE}"')
    copy = fragment(case, responsive=True).text
    page = page_of(case, (copy, "display:none"), (copy, THEME))
    assert_alike(shown(page_of(case, (large, THEME))), shown(page))


@each_case
def test_what_is_said_and_verified(case):
    assert tuple(codes(fragment(case))) == case.codes
    assert maskport.verify(case.source, ["css"], fragment=True).comparisons[0].ok


@pytest.mark.parametrize("case", [CASES["class left alone"], CASES["text colour to a colour"]])
def test_a_sum_of_colours_reaches_paper(case, wanted, printout):
    page = PAGE + page_of(case, (fragment(case).text, THEME))
    assert_alike(on_paper(wanted), printout(page, 2 * SIDE, 2 * SIDE))


@pytest.mark.parametrize(("count", "images", "notes"), [(3, 3, []), (40, 1, ["target-note"])])
def test_an_image_for_each_id_only_while_they_are_few(count, images, notes):
    written = fragment(
        Case(FIXED + "".join(disc(f'id="p{k}" fill="url(#g)"') for k in range(count)))
    )
    assert (written.text.count('<div class="'), codes(written)) == (1 + images, notes)
    assert ('id="p2"' in written.text) == (not notes)


def test_many_styled_gradients_share_one_shadow_tree():
    written = fragment(Case(FIXED + disc('class="a" fill="url(#g)"') * 40))
    assert (written.text.count("<div"), codes(written)) == (2, [*BEYOND_REACH, *IN_TREE])


def test_ids_that_end_in_an_image_are_noted():
    parts = disc('id="a" fill="red"') + disc('id="b" fill="none" stroke="red"')
    written = fragment(Case(f'{shadow("blue")}<g id="all" filter="url(#f)">{parts}</g>'))
    assert codes(written) == ["target-note"]
    assert 'id="all"' in written.text
