"""Selectors Level 4 and nesting, parsed. `matching` holds them against elements.

A selector is invalid only by its syntax, or by another engine's prefix. A pseudo-class or
pseudo-element that is merely unknown is kept, and makes its whole list uncertain.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from maskport.importers.style.values import (
    Invalid,
    Token,
    Tokens,
    is_foreign,
    name_set,
    only,
    significant,
    split,
    word,
)

STRUCTURAL = name_set(
    "root scope empty first-child last-child only-child first-of-type last-of-type only-of-type "
    "defined any-link -webkit-any-link link visited read-only host"
)
STATES = name_set(
    "hover active focus focus-visible focus-within target fullscreen -webkit-full-screen "
    "-webkit-drag active-view-transition active-view-transition-type target-current"
)
"""What may come to hold for any element."""
WIDGET_STATES = name_set(
    "checked disabled enabled open indeterminate default required optional valid invalid "
    "user-valid user-invalid in-range out-of-range placeholder-shown autofill -webkit-autofill "
    "read-write modal popover-open picture-in-picture past future current state host-context"
)
"""What only controls, media and components can have."""
_OLD_ELEMENTS = name_set("before after first-line first-letter")
_ELEMENTS = _OLD_ELEMENTS | name_set(
    "backdrop marker placeholder selection file-selector-button cue details-content target-text "
    "spelling-error grammar-error search-text view-transition picker-icon checkmark"
)
_FUNCTIONAL_ELEMENTS = name_set(
    "part slotted highlight cue picker view-transition-group view-transition-image-pair "
    "view-transition-old view-transition-new"
)
_FUNCTIONAL_STATES = name_set("host host-context state active-view-transition-type")
_NTH = name_set("nth-child nth-last-child nth-of-type nth-last-of-type")
_OPERATORS = ("=", "~=", "|=", "^=", "$=", "*=")
# Specificity is one number: ids, then classes, then types.
_ID, _CLASS, _TYPE = 1 << 40, 1 << 20, 1


class Foreign(Invalid):
    """A selector that is meant for another engine."""


class Test(NamedTuple):
    """One simple selector."""

    kind: str
    value: Any = None


class Attribute(NamedTuple):
    namespace: str | None
    """None stands for any."""
    name: str
    operator: str = ""
    value: str = ""
    any_case: bool = False


class Nth(NamedTuple):
    step: int
    offset: int
    from_end: bool
    of_type: bool
    among: tuple[Selector, ...] = ()


@dataclass(frozen=True, eq=False)
class Selector:
    """A compound, and what stands to its left."""

    tests: tuple[Test, ...]
    specificity: int = 0
    combinator: str = ""
    left: Selector | None = None
    pseudo: str | None = None


ANCHOR = Selector((Test("anchor"),))
"""The element that a :has() is asked of."""


class SelectorParser:
    """For one selector list. Inside a rule, `parent` is that rule's list."""

    def __init__(
        self,
        namespaces: Mapping[str, str],
        parent: tuple[Selector, ...] | None = None,
        scoped: bool = False,
    ) -> None:
        self._namespaces, self._parent, self._scoped = namespaces, parent, scoped
        self._names_parent = self._in_has = False
        self.has_unknown = False
        self.classes: set[str] = set()

    def parse(self, tokens: Tokens) -> tuple[Selector, ...]:
        selectors = []
        for part in _at_commas(tokens):
            self._names_parent = False
            selector = self._complex(part, None, relative=self._parent is not None)
            if self._parent is not None and (not self._names_parent or _is_combinator(part[0])):
                test, specificity = self._nesting()
                selector = self._complex(part, Selector((test,), specificity), relative=True)
            selectors.append(selector)
        return tuple(selectors)

    def _nesting(self) -> tuple[Test, int]:
        self._names_parent = True
        if self._parent is None:
            return Test("pseudo", "root"), 0
        parents = tuple(selector for selector in self._parent if not selector.pseudo)
        return Test("is", parents), _highest(parents)

    def _complex(self, tokens: list[Token], left: Selector | None, relative: bool) -> Selector:
        if not tokens or (_is_combinator(tokens[0]) and not relative):
            raise Invalid("a selector is expected")
        waiting = tokens[::-1]
        while True:
            combinator = " "
            while waiting and (waiting[-1].type == "whitespace" or _is_combinator(waiting[-1])):
                if (token := waiting.pop()).type != "whitespace":
                    if combinator != " ":
                        raise Invalid("two combinators")
                    combinator = token.value
            if not waiting or (left and left.pseudo):
                raise Invalid("a selector is expected")
            tests, specificity, pseudo = self._compound(waiting)
            specificity += left.specificity if left else 0
            left = Selector(tests, specificity, combinator, left, pseudo)
            if not waiting:
                return left

    def _compound(self, waiting: list[Token]) -> tuple[tuple[Test, ...], int, str | None]:
        tests, pseudo = self._type(waiting), None
        specificity = sum(_TYPE for test in tests if test.kind == "type")
        while waiting and waiting[-1].type != "whitespace" and not _is_combinator(waiting[-1]):
            token = waiting.pop()
            if (
                token == ":"
                and waiting
                and (waiting[-1] == ":" or word(waiting[-1]) in _OLD_ELEMENTS)
            ):
                name = self._pseudo_element(waiting)
                if name is None:
                    tests.append(Test("unknown"))
                else:
                    pseudo = f"{pseudo} {name}" if pseudo else name
                specificity += _TYPE
                continue
            if pseudo and token != ":":
                raise Invalid("a pseudo-element comes last")
            if pseudo and pseudo.startswith("-webkit-") and waiting:
                waiting.pop()  # Scroll bars and the parts of controls have states of their own.
                continue
            # Few states are allowed after a pseudo-element, and browsers differ on which.
            self.has_unknown |= pseudo in _OLD_ELEMENTS
            test, weight = self._simple(token, waiting)
            tests.append(test)
            specificity += weight
        return tuple(tests), specificity, pseudo

    def _qualified(self, waiting: list[Token], default: str | None) -> tuple[str | None, Token]:
        """A name with its namespace, which is None for any."""
        if waiting[-1] == "|":
            default = ""
        elif len(waiting) > 2 and waiting[-2] == "|":
            prefix = waiting.pop()
            if prefix != "*" and (prefix.type != "ident" or prefix.value not in self._namespaces):
                raise Invalid("the namespace prefix is not declared")
            default = self._namespaces.get(prefix.value)
        else:
            return default, waiting.pop()
        waiting.pop()
        if not waiting:
            raise Invalid("a name is expected")
        return default, waiting.pop()

    def _type(self, waiting: list[Token]) -> list[Test]:
        namespace, tests = self._namespaces.get(""), []
        if waiting[-1].type == "ident" or waiting[-1] in ("*", "|"):
            namespace, name = self._qualified(waiting, namespace)
            if name.type == "ident":
                tests.append(Test("type", name.value))
            elif name != "*":
                raise Invalid("a name is expected")
        return tests if namespace is None else [*tests, Test("namespace", namespace)]

    def _simple(self, token: Token, waiting: list[Token]) -> tuple[Test, int]:
        if token.type == "hash" and token.is_identifier:
            return Test("id", token.value), _ID
        if token == "." and waiting and waiting[-1].type == "ident":
            self.classes.add(waiting[-1].value)
            return Test("class", waiting.pop().value), _CLASS
        if token.type == "[] block":
            return Test("attribute", self._attribute(significant(token.content)[::-1])), _CLASS
        if token == "&":
            return self._nesting()
        if token == ":" and waiting and waiting[-1].type == "function":
            return self._functional(waiting.pop())
        if token != ":" or not waiting or not (name := word(waiting.pop())):
            raise Invalid("a selector is expected")
        if name == "scope" and self._scoped:
            return self._nesting()[0], _CLASS
        if name in STRUCTURAL or name in STATES or name in WIDGET_STATES:
            return Test("pseudo", name), _CLASS
        return self._unknown(name), _CLASS

    def _unknown(self, name: str) -> Test:
        if is_foreign(name):
            raise Foreign(name)
        self.has_unknown = True
        return Test("unknown")

    def _pseudo_element(self, waiting: list[Token]) -> str | None:
        token = waiting.pop()
        if token == ":" and waiting:
            token = waiting.pop()
        if token.type not in ("ident", "function"):
            raise Invalid("a pseudo-element is expected")
        name = word(token) or token.lower_name
        if name in (_ELEMENTS if word(token) else _FUNCTIONAL_ELEMENTS) or name.startswith(
            "-webkit-"
        ):
            return name
        self._unknown(name)
        return None

    def _attribute(self, waiting: list[Token]) -> Attribute:
        if not waiting:
            raise Invalid("an attribute is expected")
        namespace, name = self._qualified(waiting, "")
        if name.type != "ident":
            raise Invalid("an attribute is expected")
        if not waiting:
            return Attribute(namespace, name.value)
        operator, *rest = reversed(waiting)
        if operator not in _OPERATORS or not rest or rest[0].type not in ("ident", "string"):
            raise Invalid("an attribute's value is expected")
        flag = word(only(rest[1:])) if rest[1:] else None
        if flag not in (None, "i", "s"):
            raise Invalid("an attribute's flag is expected")
        self.has_unknown |= flag == "s"
        return Attribute(namespace, name.value, operator.value, rest[0].value, flag == "i")

    def _inner(self, part: list[Token], left: Selector | None = None) -> Selector:
        selector = self._complex(part, left, relative=left is not None)
        if selector.pseudo:
            raise Invalid("a pseudo-element is not allowed here")
        return selector

    def _forgiving(self, tokens: Tokens) -> tuple[Selector, ...]:
        selectors, had_unknown = [], self.has_unknown
        for part in _at_commas(tokens):
            self.has_unknown = False
            try:
                selector = self._inner(part)
            except Invalid:
                continue
            uncertain = Selector((Test("is", (selector,)), Test("unknown")), selector.specificity)
            selectors.append(uncertain if self.has_unknown else selector)
        self.has_unknown = had_unknown
        return tuple(selectors)

    def _functional(self, call: Token) -> tuple[Test, int]:
        name, arguments = call.lower_name, call.arguments
        if name in ("is", "where"):
            inner = self._forgiving(arguments)
            return Test("is", inner), _highest(inner) if name == "is" else 0
        if name in ("not", "-webkit-any"):
            inner = tuple(map(self._inner, _at_commas(arguments)))
            return (
                (Test("not", inner), _highest(inner))
                if name == "not"
                else (Test("is", inner), _CLASS)
            )
        if name == "has":
            if self._in_has:
                raise Invalid(":has() in :has()")
            self._in_has = True
            try:
                inner = tuple(self._inner(part, ANCHOR) for part in _at_commas(arguments))
            finally:
                self._in_has = False
            return Test("has", inner), _highest(inner)
        if name in _NTH:
            nth = self._nth(name, arguments)
            return Test("nth", nth), _CLASS + _highest(nth.among)
        if name in ("dir", "lang") and len(parts := split(arguments)) == 1:
            if value := word(only(parts[0])):
                return Test(name, value), _CLASS
        elif name in _FUNCTIONAL_STATES:
            return Test("pseudo", name), _CLASS
        return self._unknown(name), _CLASS

    def _nth(self, name: str, arguments: Tokens) -> Nth:
        from tinycss2.nth import parse_nth

        at = next((k for k, token in enumerate(arguments) if word(token) == "of"), len(arguments))
        try:
            formula = parse_nth(arguments[:at])
        except (StopIteration, AttributeError):
            formula = None
        if formula is None or (arguments[at:] and name.endswith("type")):
            raise Invalid("An+B is expected")
        among = tuple(map(self._inner, _at_commas(arguments[at + 1 :]))) if arguments[at:] else ()
        return Nth(formula[0], formula[1], "last" in name, name.endswith("type"), among)


def _highest(selectors: tuple[Selector, ...]) -> int:
    return max((selector.specificity for selector in selectors), default=0)


def _is_combinator(token: Token) -> bool:
    return token.type == "literal" and token.value in (">", "+", "~")


def _at_commas(tokens: Tokens) -> list[list[Token]]:
    """The members of a list, with the white space inside them."""
    parts: list[list[Token]] = [[]]
    for token in tokens:
        if token == ",":
            parts.append([])
        elif token.type != "comment" and (parts[-1] or token.type != "whitespace"):
            parts[-1].append(token)
    for part in parts:
        while part and part[-1].type == "whitespace":
            part.pop()
    return parts
