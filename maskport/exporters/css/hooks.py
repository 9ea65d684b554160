"""The ids, classes and data attributes of the source, on HTML elements."""

from maskport.exporters.text import Tag, escaped


def add_class(tag: Tag, name: str) -> None:
    tag.attributes["class"] = " ".join(filter(None, (tag.attributes.get("class"), name)))


def add_attributes(tag: Tag, attributes: dict[str, str]) -> None:
    """From plain text. Classes join those that the element has."""
    for name, text in attributes.items():
        if name == "class":
            add_class(tag, escaped(text))
        else:
            tag.attributes[name] = escaped(text)


def word_attributes(name: str, description: str) -> dict[str, str]:
    attributes = {"role": "img", "aria-label": name} if name else {}
    return attributes | ({"aria-description": description} if description else {})
