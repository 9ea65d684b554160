"""The tree that remembers every byte of a file."""

import pytest
from lxml import etree

from maskport.editing import markup
from maskport.editing.references import without_unused

ODD = """<?xml version='1.0'?>\r
<!DOCTYPE svg [<!ENTITY warm "a > b"> <!-- it's ] here -->]>\r
<svg  xmlns = 'http://www.w3.org/2000/svg'\r
\tdata-x="&warm;&#x41;" ><!-- <g> --><style><![CDATA[ a>b{} </g> ]]></style>\r
\t<g a='">'></g ><?pi <x/> ?>\r
\t<rect\twidth="1" />\r
</svg>\r
"""


def parsed(text):
    return markup.parse(text, etree.fromstring(text.encode()))


def test_a_file_comes_back_as_it_was():
    assert parsed(ODD).text() == ODD


def test_values_are_the_parsers():
    (root,) = parsed(ODD).tags
    assert root.get("data-x") == "a > bA"
    assert [tag.name for tag in root.tags] == ["style", "g", "rect"]


def test_a_value_keeps_its_place_and_quotes_and_stays_text():
    group = parsed(ODD).tags[0].tags[1]
    assert group.set("a", "'<é").text() == "<g a='&apos;&lt;&#233;'></g >"


def test_a_removed_tag_takes_its_line():
    tree = parsed(ODD).mapped(lambda tag: [] if tag.name == "rect" else [tag])
    assert tree.text() == ODD.replace('\r\n\t<rect\twidth="1" />', "")


def test_tags_beside_an_entity_of_elements_are_tied_to_nothing():
    (root,) = parsed('<!DOCTYPE svg [<!ENTITY e "<a/>">]><svg>&e;<b/></svg>').tags
    assert root.element is not None
    assert root.tags[0].element is None


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-16-be", "utf-32", "shift_jis"])
def test_the_codec_gives_back_the_bytes(encoding):
    data = "<svg id='表示'/>".encode(encoding)
    text = data.decode(*markup.codec_for(data))
    assert "<svg id=" in text
    assert text.encode(*markup.codec_for(data)) == data


def test_only_definitions_that_lost_their_last_user_go():
    text = '<svg><defs><path id="p"/></defs><mask id="m"><use href="#p"/></mask><mask id="spare"/></svg>'
    assert without_unused(parsed(text), {"m", "p"}).text() == '<svg><mask id="spare"/></svg>'
