"""C expressions, parsed into closures."""

from __future__ import annotations

from maskport.base.errors import MaskportError, excerpt
from maskport.importers.openvg.c import literals
from maskport.importers.openvg.c import operations as op
from maskport.importers.openvg.c.cursor import Cursor, Scope
from maskport.importers.openvg.c.initializers import Initializer
from maskport.importers.openvg.c.machine import Storage
from maskport.importers.openvg.c.operations import Value
from maskport.importers.openvg.c.program import Program
from maskport.importers.openvg.c.type_names import TypeNames
from maskport.importers.openvg.c.types import (
    CHAR,
    INT,
    ULONG,
    ArrayOf,
    Number,
    PointerTo,
    Record,
    Signature,
    Type,
    decayed,
)

_PRECEDENCE = {
    mark: level
    for level, marks in enumerate(
        ("||", "&&", "|", "^", "&", "== !=", "< > <= >=", "<< >>", "+ -", "* / %"), 1
    )
    for mark in marks.split()
}
_ASSIGNMENTS = frozenset(("=", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "<<=", ">>="))
_ONE = op.constant(INT, 1)


class Expressions(TypeNames):
    def __init__(self, cursor: Cursor, scope: Scope, program: Program) -> None:
        super().__init__(cursor, scope)
        self.program, self.machine = program, program.machine
        self.locals: list[Storage] = []
        """The variables and nameless objects of the function, or of the statement outside any."""

    def new_storage(self, kind: Type, is_static: bool = False) -> Storage:
        is_open = isinstance(kind, ArrayOf) and kind.length is None
        code = kind.code if isinstance(kind, Number | PointerTo) else "B"
        storage = Storage(self.machine, 0 if is_open else kind.size, code)
        (self.program.statics if is_static else self.locals).append(storage)
        return storage

    def expression(self) -> Value:
        values = [self.assignment()]
        while self.cursor.accept(","):
            values.append(self.assignment())
        if len(values) == 1:
            return values[0]
        getters = [value.get for value in values]
        return Value(decayed(values[-1].type), lambda: [get() for get in getters][-1])

    def assignment(self) -> Value:
        cursor = self.cursor
        cursor.deeper(1)
        value = self._binary(1)
        if cursor.accept("?"):
            chosen = self.expression()
            cursor.expect(":")
            value = op.choice(value, chosen, self.assignment())
        elif cursor.accept("="):
            value = op.assigned(self.machine, value, self.assignment())
        elif cursor.word in _ASSIGNMENTS:
            value = op.updated(self.machine, value, cursor.take().text[:-1], self.assignment())
        cursor.deeper(-1)
        return value

    def _binary(self, lowest: int) -> Value:
        left = self._unary()
        while (level := _PRECEDENCE.get(self.cursor.word, 0)) >= lowest:
            left = op.binary(self.cursor.take().text, left, self._binary(level + 1))
        return left

    def _operand(self) -> Value:
        self.cursor.deeper(1)
        value = self._unary()
        self.cursor.deeper(-1)
        return value

    def _unary(self) -> Value:
        cursor, mark = self.cursor, self.cursor.word
        if cursor.accept("sizeof"):
            if cursor.word != "(" or not self.starts_type(1):
                return op.size_of(self._operand())
            kind = self._type_in_parentheses()
            has_list = cursor.word.startswith("{")
            return op.constant(ULONG, (self._compound(kind).type if has_list else kind).size)
        if mark == "(" and self.starts_type(1):
            kind = self._type_in_parentheses()
            if cursor.word.startswith("{"):
                return self._postfix(self._compound(kind))
            return op.converted(self._operand(), kind)
        if mark not in ("-", "+", "!", "~", "&", "*", "++", "--"):
            return self._postfix(self._primary())
        cursor.take()
        operand = self._operand()
        if mark in ("++", "--"):
            return op.updated(self.machine, operand, mark[0], _ONE)
        if mark == "*":
            return op.pointed_to(self.machine, operand)
        if mark != "&":
            return op.unary(mark, operand)
        if operand.address is None:
            raise MaskportError("only a variable, an element or a member has an address")
        return Value(PointerTo(operand.type), operand.address)

    def _type_in_parentheses(self) -> Type:
        self.cursor.expect("(")
        kind = self.type_name()
        self.cursor.expect(")")
        return kind

    def _compound(self, kind: Type) -> Value:
        initializer = Initializer(self, self.machine, kind)
        storage = self.new_storage(initializer.type)
        initialize = initializer.action(storage)
        address = lambda: initialize() or storage.block.address
        return op.at_address(self.machine, initializer.type, address)

    def _postfix(self, value: Value) -> Value:
        cursor, machine = self.cursor, self.machine
        while (mark := cursor.word) in ("[", "(", "++", "--", ".", "->"):
            cursor.take()
            if mark == "[":
                value = op.pointed_to(machine, op.binary("+", value, self.expression()))
                cursor.expect("]")
            elif mark == "(":
                value = self._call(value)
            elif mark in (".", "->"):
                record = value if mark == "." else op.pointed_to(machine, value)
                value = op.member(machine, record, cursor.name())
            else:
                value = op.updated(machine, value, mark[0], _ONE, before=True)
        return value

    def _primary(self) -> Value:
        cursor = self.cursor
        if cursor.accept("("):
            inner = self.expression()
            cursor.expect(")")
            return inner
        if cursor.peek().kind not in ("number", "name", "string"):
            raise cursor.unexpected("a value")
        kind, text, line, *_ = cursor.take()
        if kind == "number":
            return literals.number(text)
        if kind == "string":
            return self._string(text)
        found = self.program.value_of(text, self.scope)
        if found is not None:
            return found
        if cursor.accept("("):
            return self.program.call_outside(text, self._arguments(), line)
        if cursor.peek().kind == "end":
            raise cursor.unexpected("more")
        name = excerpt(text)
        if cursor.word in (".", "->"):
            cause = f"{name} is not declared; declare its struct, or put the member's value here"
            raise MaskportError(cause, line=line)
        raise MaskportError(f"{name} is not declared; -D {name}=VALUE supplies it", line=line)

    def _string(self, text: str) -> Value:
        data = literals.characters(text)
        if text[0] == "'":
            return op.converted(op.constant(INT, int.from_bytes(data, signed=True)), INT)
        while self.cursor.word.startswith('"'):
            data += literals.characters(self.cursor.take().text)
        return op.constant(ArrayOf(CHAR, len(data) + 1), self.program.library.string(data))

    def _arguments(self) -> list[Value]:
        arguments: list[Value] = []
        while not self.cursor.accept(")"):
            if arguments:
                self.cursor.expect(",")
            arguments.append(self.assignment())
        return arguments

    def _call(self, callee: Value) -> Value:
        pointer, line, arguments = decayed(callee.type), self.cursor.last_line, self._arguments()
        signature = pointer.target if isinstance(pointer, PointerTo) else None
        if not isinstance(signature, Signature):
            raise MaskportError("only a function can be called")
        wanted, returns = len(signature.parameters), signature.returns
        if len(arguments) < wanted or (len(arguments) > wanted and not signature.is_variadic):
            raise MaskportError(f"this function takes {wanted} arguments, not {len(arguments)}")
        kinds = [kind for _, kind in signature.parameters]
        getters = [op.converted(value, kind).get for value, kind in zip(arguments, kinds)]
        getters += [value.get for value in arguments[wanted:]]
        function_at, address = self.program.function_at, callee.get

        def call() -> object:
            return function_at(address(), signature).call([get() for get in getters], line)

        if not isinstance(returns, Record):
            return Value(returns, call)
        result = self.new_storage(returns)

        def call_for_struct() -> int:
            result.view[:] = call() or bytes(returns.size)
            return result.block.address

        return Value(returns, call_for_struct)
