"""Print expressions and local declarations.

The library computes with an enum's members as integers, which a model may not. So library code is printed with
integers for its enums, and values are converted where they pass between it and the model's.
"""

from __future__ import annotations

from mznflat.base.lean import Callable, Final

from mznflat.check import typed
from mznflat.check.calls import SWITCHES, TYPE_READERS
from mznflat.check.checker import Checker
from mznflat.check.printing import forms, sugar
from mznflat.check.printing.layout import NEVER_FLAT, TIGHTEST, Doc, filled, nested, on_one_line, sequence, text
from mznflat.check.printing.literals import escaped, literal
from mznflat.check.printing.names import LocalNames
from mznflat.check.typed import Builtin, Constant, Generator, Invoke, Shape, Typed, Variable
from mznflat.check.types import ARRAY, BOTTOM, INT, RECORD, SET, Type, quoted
from mznflat.values.annotations import Annotation

CHAINS: Final = {
    "/\\": "/\\", "\\/": "\\/", "mzn_join_arrays": "++", "mzn_join_tuples": "++", "mzn_join_strings": "++",
}  # fmt: skip
RANGES: Final = ("..", "mzn_variable_range", "mzn_float_range")
# Checking puts this around an expression, and does so again when it reads the expression back.
WRAPPER: Final = "mzn_reorder"


class ExpressionPrinter:
    """`name_of` says what a called function is called in the text.

    With `inlines_globals`, the text has the library's own definitions of the globals that it calls.
    """

    def __init__(self, checker: Checker, name_of: Callable[[Invoke], str], inlines_globals: bool) -> None:
        self.checker = checker
        self.name_of = name_of
        self.inlines_globals = inlines_globals
        self.names = LocalNames(set(checker.globals.places))
        self.in_generic_function = False
        # Top-level variables to put in `fix`, where output needs their values and a compiler would not see that.
        self.to_fix: set[str] = set()
        # What the text so far relies on: the standard meaning of these functions, and these annotations.
        self.standard_calls: set[str] = set()
        self.annotation_names: dict[str, None] = {}

    def all(self, expressions: list[Typed]) -> list[Doc]:
        return [self.expression(each) for each in expressions]

    def expression(self, node: Typed) -> Doc:
        if isinstance(node, typed.Use):
            return self._use(node)
        items = sugar.elements(node)
        if items is not None:
            return forms.array(self.all(items), sugar.extents(node))
        if isinstance(node, Constant):
            return self._constant(node)
        if isinstance(node, Builtin):
            return self._standard(node, node.name, node.arguments)
        if isinstance(node, Invoke):
            return self._invocation(node)
        if isinstance(node, typed.Access):
            return self._access(node.array, node.indices)
        if isinstance(node, typed.Addition):
            return self._addition(node)
        if isinstance(node, typed.Coerce):
            return self._coercion(node)
        if isinstance(node, typed.Conditional):
            return self._conditional(node)
        if isinstance(node, typed.Comprehension):
            generators, body = self._comprehension(node)
            return forms.comprehension("[", body, generators, "]")
        if isinstance(node, typed.LetIn):
            whole = sugar.sliced_value(node) if node.items else node.body
            return self._let(node.items, node.body) if whole is None else self.expression(whole)
        if isinstance(node, typed.Inlined):
            return self._inlined(node)
        if isinstance(node, typed.Deferred):
            return self.expression(node.rewritten())
        assert isinstance(node, typed.Annotated)
        return forms.annotated(self.expression(node.subject), self.annotations(node.annotations))

    # Names and constants

    def _use(self, use: typed.Use) -> Doc:
        variable = use.variable
        name = text(self.names.use(variable))
        if variable.is_global and variable.name in self.to_fix:
            return self._call("fix", [name])
        has_enums = variable.is_global or not variable.span.source.library
        return self._through(sugar.to_integers(variable.type), name) if has_enums and use.span.source.library else name

    def _constant(self, constant: Constant) -> Doc:
        value, type = constant.value, constant.type
        if isinstance(value, Annotation):
            return text(self.names.outermost(value.name))
        if value is None and (not type.opt or constant.span.text() == "_objective"):
            return text("_objective")
        if type.kind == INT and type.name and value is not None and not constant.span.source.library:
            return self._member(type.name, value)
        return literal(value)

    def _member(self, enum: str, position: int) -> Doc:
        """`position` counts only the members that have names."""
        for part in self.checker.globals.enums.parts[enum]:
            if position <= len(part.names):
                break
            position -= len(part.names)
        return text(self.names.outermost(part.names[position - 1]))

    # Between enums and integers

    def _through(self, functions: list[str], doc: Doc) -> Doc:
        for name in functions:
            doc = self._call(name, [doc])
        return doc

    def _call(self, name: str, arguments: list[Doc]) -> Doc:
        self.standard_calls.add(name)
        return forms.call(name, arguments)

    def _for_the_library(self, argument: Typed) -> Doc:
        doc = self.expression(argument)
        return doc if argument.span.source.library else self._through(sugar.to_integers(argument.type), doc)

    def _to_enum(self, enum: str, doc: Doc) -> Doc:
        return self._call("to_enum", [text(self.names.outermost(enum)), doc]) if enum else doc

    def _from_the_library(self, call: Typed, doc: Doc) -> Doc:
        type = call.type
        if call.span.source.library:
            return doc
        if type.kind != ARRAY or not any(type.names):
            return self._to_enum(type.enum(), doc)
        depth, count = len(self.names.scope), len(type.names)
        name = self.names.bind(Variable(call.span, "", type))
        parts = [
            self._to_enum(enum, self._call(f"index_set_{at + 1}of{count}" if count > 1 else "index_set", [text(name)]))
            for at, enum in enumerate(type.names)
        ]
        reshaped = self._call(f"array{count}d", [*parts, self._to_enum(type.enum(), text(name))])
        self.names.leave(depth)
        return forms.let([forms.introduced([text(f"any: {name} =")], doc)], reshaped)

    def _coercion(self, coercion: typed.Coerce) -> Doc:
        operand, enum = coercion.operand, coercion.type.enum()
        if isinstance(operand, Invoke) and operand.instance.definition.name in ("mzn_construct", "mzn_deconstruct"):
            return self._construction(operand)
        if isinstance(operand, typed.Addition) and enum and not coercion.span.source.library:
            return self._member(enum, sugar.number(operand.operands[0]))
        return self._through(sugar.conversions(coercion), self.expression(operand))

    def _construction(self, call: Invoke) -> Doc:
        source, argument = call.arguments[1], call.arguments[2]
        assert isinstance(source, typed.Use)
        name = quoted(source.variable.owner)
        if call.instance.definition.name == "mzn_deconstruct":
            return forms.call(name + "^-1", [self.expression(argument)])
        is_whole = isinstance(argument, typed.Use) and argument.variable is source.variable
        return forms.call(name, [self.expression(source.variable.value or argument if is_whole else argument)])

    # Calls and operators

    def _invocation(self, call: Invoke) -> Doc:
        instance, arguments = call.instance, call.arguments
        definition = instance.definition
        if definition.span.source.library and not instance.is_global():
            return self._standard(call, definition.name, arguments)
        captured: list[Typed] = []
        if definition.capture is not None:
            arguments, captured = arguments[:-1], sugar.elements(arguments[-1]) or []
        name = self.name_of(call)
        if self.inlines_globals and instance.is_global():
            doc = forms.call(quoted(name), [self._for_the_library(argument) for argument in arguments])
            return self._from_the_library(call, forms.annotated(doc, self.annotations(captured)))
        positional = self.checker.functions.first_to_name(definition) if instance.is_global() else len(arguments)
        if positional < len(arguments):
            docs = self.all(arguments)
            for at in range(positional, len(docs)):
                docs[at] = forms.labelled(text(definition.parameters[at].name), docs[at])
            return forms.call(quoted(name), docs)
        return forms.annotated(self._applied(name, arguments), self.annotations(captured))

    def _applied(self, name: str, arguments: list[Typed]) -> Doc:
        if len(arguments) == 2 and name in forms.LEVELS:
            return forms.binary(name, self.expression(arguments[0]), self.expression(arguments[1]))
        if len(arguments) == 1 and name in forms.PREFIXES:
            return forms.prefixed(name, self.expression(arguments[0]))
        only = arguments[0] if len(arguments) == 1 else None
        if isinstance(only, typed.Comprehension):
            generators, body = self._comprehension(only)
            return forms.generator_call(quoted(name), generators, body)
        return forms.call(quoted(name), self.all(arguments))

    def _standard(self, call: Typed, name: str, arguments: list[Typed]) -> Doc:
        """A builtin, or a function of the core library."""
        if call.span.source.library:
            self.standard_calls.add(CHAINS.get(name, name))
        if name == "mzn_join_strings":
            return self._strings(arguments)
        if name in CHAINS:
            return forms.chain([CHAINS[name]] * (len(arguments) - 1), self.all(arguments))
        if name in RANGES:
            return self._range(call, arguments[0], arguments[1])
        if name == WRAPPER or (name in SWITCHES and not call.type.var):
            return self.expression(arguments[0])
        if name in TYPE_READERS:
            arguments = arguments[:-1]
        if self.to_fix and (name == "fix" or (name in TYPE_READERS and isinstance(arguments[-1], typed.Use))):
            to_fix, self.to_fix = self.to_fix, set()
            doc = self._applied(name, arguments)
            self.to_fix = to_fix
            return doc
        special = self._set(arguments[0]) if name == "array2set" else None
        if name.startswith("mzn_"):
            special = self._own_syntax(call, name, arguments)
        return special or self._applied(name, arguments)

    def _own_syntax(self, call: Typed, name: str, arguments: list[Typed]) -> Doc | None:
        """The builtins that stand for a piece of syntax."""
        if name == "mzn_anonymous":
            return text("_")
        if not arguments:
            return None
        first = arguments[0]
        if name == "mzn_annotation" and first.span is call.span:
            return self._annotation(arguments, False)
        if name == "mzn_concatenate" and arguments[2].span is call.span:
            return forms.binary("++", self.expression(first), self.expression(arguments[1]))
        if name == "mzn_reverse_map" and isinstance(first, Constant):
            result = forms.call(quoted(first.value[0]), self.all(arguments[2:]))
            return forms.annotated(forms.binary("=", self.expression(arguments[1]), result), [text("is_reverse_map")])
        if name == "mzn_slice":
            return self._access(first, arguments[1:])
        if name == "mzn_tuple":
            return self._structure(call.type, self.all(arguments))
        if name == "mzn_field":
            return self._field(first, sugar.number(arguments[1]))
        if name == "mzn_keyed" and isinstance(first, typed.Comprehension):
            generators, pair = self._comprehension(first, True)
            return forms.comprehension("[", pair, generators, "]")
        if name == "mzn_with_keys":
            items, keys = self._elements(first), self._elements(arguments[1])
            entries = [forms.labelled(keys[at], item) if at < len(keys) else item for at, item in enumerate(items)]
            return forms.array(entries, [len(entries)])
        if name == "mzn_with_labels" and sugar.elements(first) is not None:
            return self._labelled_matrix(first, self._elements(arguments[1]), self._elements(arguments[2]))
        if name == "mzn_open_float_range" and isinstance(arguments[2], Constant):
            return forms.binary(arguments[2].value, self.expression(first), self.expression(arguments[1]))
        if name == "mzn_set_end":
            return self._call("max" if sugar.number(arguments[1]) else "min", [self.expression(first)])
        # Only this compiler can name a variable in a message.
        return literal("a variable") if name == "mzn_name" else None

    def _addition(self, addition: typed.Addition) -> Doc:
        operands = self.all(addition.operands)
        signs = ["+" if sign > 0 else "-" for sign in addition.signs]
        if addition.span.source.library:
            self.standard_calls.update(signs)
        return forms.prefixed(signs[0], operands[0]) if len(operands) == 1 else forms.chain(signs[1:], operands)

    def _range(self, range: Typed, low: Typed, high: Typed) -> Doc:
        after, before = sugar.excluded_end(low, range), sugar.excluded_end(high, range)
        operator = ("" if after is None else "<") + ".." + ("" if before is None else "<")
        ends = [after or low, before or high]
        docs = [text("") if sugar.is_open_end(end) else self.expression(end) for end in ends]
        whole = forms.binary(operator, docs[0], docs[1])
        return forms.at_level(whole, forms.LOOSEST) if any(sugar.is_open_end(end) for end in ends) else whole

    def _strings(self, operands: list[Typed]) -> Doc:
        """What is formatted between two literals goes inside one."""
        docs: list[Doc] = []
        at = 0
        while at < len(operands):
            first = operands[at]
            at += 1
            if not isinstance(first, Constant) or not isinstance(first.value, str):
                docs.append(self.expression(first))
                continue
            characters = escaped(first.value)
            while at + 1 < len(operands):
                formatted, rest = sugar.arguments_of(operands[at], "format"), operands[at + 1]
                if len(formatted) != 2 or not isinstance(rest, Constant) or not isinstance(rest.value, str):
                    break
                inside = self.expression(formatted[0])
                if inside.width >= NEVER_FLAT:
                    break
                characters += f"\\({on_one_line(inside)}){escaped(rest.value)}"
                at += 2
            docs.append(text(f'"{characters}"'))
        return docs[0] if len(docs) == 1 else forms.chain(["++"] * (len(docs) - 1), docs)

    # Annotations

    def annotations(self, annotations: list[Typed]) -> list[Doc]:
        """After `::`, where an annotation that takes the annotated expression gets it without being given it."""
        docs = []
        for each in annotations:
            operands = sugar.arguments_of(each, "mzn_annotation")
            if operands and operands[0].span is each.span:
                docs.append(self._annotation(operands, True))
            elif isinstance(each, Invoke) and self._takes_subject(each.instance.definition.name, each):
                name = quoted(self.name_of(each))
                docs.append(forms.call(name, self.all(each.arguments[1:])) if each.arguments[1:] else text(name))
            else:
                docs.append(self.expression(each))
        return docs

    def _takes_subject(self, name: str, at: Typed) -> bool:
        return self.checker.takes_annotated_expression(name, at.span.source.library)

    def _annotation(self, operands: list[Typed], has_subject: bool) -> Doc:
        assert isinstance(operands[0], Constant)
        name: str = operands[0].value
        self.annotation_names[name] = None
        arguments = operands[2 if has_subject and self._takes_subject(name, operands[0]) else 1 :]
        return forms.call(quoted(name), self.all(arguments)) if arguments else text(self.names.outermost(name))

    # Arrays, sets and structures

    def _elements(self, array: Typed) -> list[Doc]:
        return self.all(sugar.elements(array) or [])

    def _access(self, array: Typed, indices: list[Typed]) -> Doc:
        subject = forms.operand(self.expression(array), TIGHTEST)
        docs = self.all(indices)
        if sum([each.width for each in docs]) <= forms.SHORT:
            return sequence([subject, text(f"[{', '.join([on_one_line(each) for each in docs])}]")])
        return sequence([subject, forms.bracketed("[", forms.commas(docs), "]")])

    def _labelled_matrix(self, array: Typed, rows: list[Doc], columns: list[Doc]) -> Doc:
        items, width = self._elements(array), sugar.extents(array)[1]
        lines = [nested(forms.packed(items[at : at + width])) for at in range(0, len(items), width)]
        lines = [forms.labelled(rows[at], line) if rows else line for at, line in enumerate(lines)]
        heads = [sequence([column, text(":")]) for column in columns]
        return forms.matrix([sequence([heads[0], *[filled(head) for head in heads[1:]]]), *lines] if heads else lines)

    def _set(self, members: Typed) -> Doc | None:
        if isinstance(members, typed.Comprehension):
            generators, body = self._comprehension(members)
            return forms.comprehension("{", body, generators, "}")
        items = sugar.elements(members)
        return None if items is None else forms.bracketed("{", forms.commas(self.all(items)), "}")

    def _structure(self, type: Type, fields: list[Doc]) -> Doc:
        if type.kind == RECORD:
            fields = [forms.labelled(text(quoted(type.names[at])), field) for at, field in enumerate(fields)]
        return forms.bracketed("(", forms.commas(fields), ",)" if len(fields) == 1 else ")")

    def _field(self, operand: Typed, position: int) -> Doc:
        structure = operand.type
        while structure.kind == ARRAY:
            structure = structure.element()
        name = quoted(structure.names[position]) if structure.kind == RECORD else str(position + 1)
        return sequence([forms.operand(self.expression(operand), TIGHTEST), text("." + name)])

    def _comprehension(self, comprehension: typed.Comprehension, keyed: bool = False) -> tuple[list[Doc], Doc]:
        """Its generators and its body."""
        depth, generators, docs = len(self.names.scope), comprehension.generators, []
        key = None
        if keyed:
            key, value = sugar.arguments_of(comprehension.body, "mzn_tuple")
            comprehension = typed.Comprehension(comprehension.span, generators, value)
        conditions, body = sugar.variable_where(comprehension)
        at = 0
        while at < len(generators):
            source, sharing, at = sugar.sharing_a_source(generators, at)
            docs.append(self._generator(source, sharing, conditions if at == len(generators) else []))
        result = self.expression(body) if key is None else forms.labelled(self.expression(key), self.expression(body))
        self.names.leave(depth)
        return docs, result

    def _generator(self, source: Typed, generators: list[Generator], conditions: list[Typed]) -> Doc:
        assigns = generators[0].assigns
        values = forms.operand(self.expression(source), forms.MEMBERSHIP + 1)
        names = ", ".join([self.names.bind(each.variable) for each in generators])
        parts = [text(f"{names} {'=' if assigns else 'in'} "), values]
        filters = self.all([*[condition for each in generators for condition in each.filters], *conditions])
        if filters:
            where = filters[0] if len(filters) == 1 else forms.chain(["/\\"] * (len(filters) - 1), filters)
            parts.append(filled(sequence([text("where "), nested([where])])))
        return sequence(parts)

    # Conditionals, `let` and declarations

    def _conditional(self, conditional: typed.Conditional) -> Doc:
        conditions, results = [], []
        while True:
            conditions.append(self.expression(conditional.condition))
            results.append(self.expression(conditional.then))
            otherwise = sugar.unwrapped(conditional.otherwise)
            if not isinstance(otherwise, typed.Conditional):
                rest = [] if sugar.lacks_else(conditional) else [self.expression(otherwise)]
                return forms.conditional(conditions, [*results, *rest])
            conditional = otherwise

    def _inlined(self, call: typed.Inlined) -> Doc:
        doc = self._let(call.bindings, call.body) if call.bindings else self.expression(call.body)
        return self._from_the_library(call, forms.headed(call.name, doc) if sugar.has_heading(call) else doc)

    def _let(self, items: list[Variable | Typed], body: Typed) -> Doc:
        depth = len(self.names.scope)
        docs = [
            forms.introduced([text("constraint")], self.expression(item))
            if isinstance(item, Typed)
            else self._local(item)
            for item in items
        ]
        whole = forms.let(docs, self.expression(body))
        self.names.leave(depth)
        return whole

    def _local(self, variable: Variable) -> Doc:
        value, library = variable.value, variable.span.source.library
        declared = self.declared_type(variable)
        doc = None if value is None else self._for_the_library(value) if library else self.expression(value)
        name = self.names.bind(variable)
        return self.declaration(declared, name, variable, ["output"] if variable.shown else [], doc)

    def declaration(self, type: Doc, name: str, variable: Variable, directives: list[str], value: Doc | None) -> Doc:
        notes = forms.annotation_list([*[text(each) for each in directives], *self.annotations(variable.annotations)])
        head = [type, text(f": {name}"), notes]
        return sequence(head) if value is None else forms.introduced([*head, text(" =")], value)

    def declared_type(self, variable: Variable) -> Doc:
        library = variable.span.source.library and not variable.is_global
        type, value = variable.type.as_integers() if library else variable.type, variable.value
        if variable.shape is None and value is not None:
            has_no_spelling = not variable.name or type.mentions(BOTTOM)
            if has_no_spelling or (self.in_generic_function and not library and type is value.type):
                return text("any")
        return self.type_inst(type, variable.shape, value is not None)

    def type_inst(self, type: Type, shape: Shape | None, has_value: bool = False) -> Doc:
        """An enum as an index set asks for all its members, so with a value the index set is left to that: `_`."""
        inst = ("var " if type.var else "") + ("opt " if type.opt else "")
        shapes = shape.parts if shape is not None and shape.parts else [None for _ in type.parts]
        if type.kind == ARRAY:
            depth = len(self.names.scope)
            indices = self._indices(type, shape, has_value)
            element = self.type_inst(type.element(), shapes[0], has_value)
            self.names.leave(depth)
            return sequence([indices, text(" of "), element])
        if type.is_structure():
            fields = [self.type_inst(part, shapes[at], has_value) for at, part in enumerate(type.parts)]
            if type.kind == RECORD:
                fields = [forms.labelled(field, text(quoted(type.names[at]))) for at, field in enumerate(fields)]
            return forms.call(inst + ("record" if type.kind == RECORD else "tuple"), fields)
        parts = [text(inst)]
        if type.kind == SET:
            size = None if shape is None else shape.cardinality
            parts += [text("set") if size is None else forms.call("set", [self.expression(size)]), text(" of ")]
            type = type.element()
        if shape is not None and shape.domain is not None:
            return sequence([*parts, forms.operand(self.expression(shape.domain), forms.UNION)])
        base = "int" if type.kind == BOTTOM else type.as_par().with_opt(False).text
        return sequence([*parts, text(self.names.outermost(type.name) if type.name and not type.generic else base)])

    def _indices(self, array: Type, shape: Shape | None, has_value: bool) -> Doc:
        declared = shape.indices if shape is not None and shape.indices else [None for _ in array.names]
        if len(declared) == 1 and sugar.is_list_index(declared[0]):
            return text("list")
        docs = []
        for at, index in enumerate(declared):
            enum = array.names[at]
            if index is None:
                is_plain = not enum or enum.startswith("$")
                docs.append(text(enum or "int" if is_plain else "_" if has_value else self.names.outermost(enum)))
                continue
            doc = forms.operand(self.expression(index), forms.UNION)
            variable = None if shape is None else shape.index_variables[at]
            docs.append(doc if variable is None else sequence([text(self.names.bind(variable) + " in "), doc]))
        return forms.bracketed("array[", forms.commas(docs), "]")
