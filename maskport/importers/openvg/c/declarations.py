"""Declarations of variables, types and functions."""

from __future__ import annotations

from collections.abc import Callable

from maskport.importers.openvg.c import operations as op
from maskport.importers.openvg.c.expressions import Expressions
from maskport.importers.openvg.c.initializers import Initializer
from maskport.importers.openvg.c.machine import Storage
from maskport.importers.openvg.c.program import Body, Run
from maskport.importers.openvg.c.scanner import Token
from maskport.importers.openvg.c.type_names import Declared, checked_length
from maskport.importers.openvg.c.types import ArrayOf, Number, PointerTo, Signature


class Declarations(Expressions):
    def body_parser(self, signature: Signature, tokens: list[Token]) -> Callable[[], Body]:
        raise NotImplementedError

    def declaration(self, perform: Callable[[Run], None]) -> None:
        """`perform` is given what must be done each time that the declaration is reached."""
        cursor = self.cursor
        base, words = self.specifiers()
        while not cursor.accept(";"):
            declared = name, kind, _ = self.declarator(base)
            if not name:
                raise cursor.unexpected("a name")
            if "typedef" in words:
                self.scope.names[name] = kind
            elif isinstance(kind, Signature):
                if self._function(name, kind):
                    return
            elif "extern" not in words or cursor.word == "=":
                self._variable(declared, words, perform)
            if not cursor.accept(","):
                cursor.expect(";")
                return

    def _function(self, name: str, signature: Signature) -> bool:
        """Whether this is its definition, and no mere prototype."""
        has_body = self.cursor.word == "{"
        function = self.program.declare(name, signature, has_body)
        address = lambda: function.mark.address
        if has_body:
            function.parse = self.body_parser(signature, self.cursor.enclosed("{", "}"))
        self.scope.names[name] = op.Value(function.signature, address, False, address)
        return has_body

    def _variable(
        self, declared: Declared, words: set[str], perform: Callable[[Run], None]
    ) -> None:
        name, kind, length = declared
        is_static = "static" in words or self.scope is self.program.globals
        is_open = isinstance(kind, ArrayOf) and kind.length is None
        has_value = self.cursor.accept("=")
        if is_open and length is None and not has_value:
            raise self.cursor.unexpected("a length or a list")
        # `sizeof *p` may stand in the initializer of p, but a log may also say `int n = n + 1`.
        storage = self.new_storage(kind, is_static)
        place = op.variable(kind, storage)
        if self.scope.find(name) is None:
            self.scope.names[name] = place
        if "static" in words and not self.runs_next:
            perform = _now
        if length is not None:
            assert isinstance(kind, ArrayOf)
            perform(_resizing(storage, length.get, kind.item.size))
        if has_value and isinstance(kind, Number | PointerTo) and self.cursor.word[0] != "{":
            value = op.converted(self.assignment(), kind)
            perform(op.assigned(self.machine, place, value).get)
            if "const" in words and value.is_constant and isinstance(kind, Number):
                place = place._replace(get=value.get, is_constant=True)
        elif has_value:
            initializer = Initializer(self, self.machine, kind)
            if is_open and length is None:
                storage.renew(initializer.type.size)
                place = op.variable(initializer.type, storage)
            perform(initializer.action(storage))
        self.scope.names[name] = place


def _now(action: Run) -> None:
    action()


def _resizing(storage: Storage, length: op.Get, item_size: int) -> Run:
    return lambda: storage.renew(checked_length(length()) * item_size)
