"""Choose the node for a builtin: a specialised one where it pays, or else a plain call."""

from __future__ import annotations

from mznflat.base.lean import Final

from mznflat.base.source import Span
from mznflat.check import typed
from mznflat.check.typed import Builtin, Typed
from mznflat.check.types import ARRAY, BOOL, FLOAT, INT, SET, Type
from mznflat.evaluate import arrays, control, integers, leaves, logic, loops, membership
from mznflat.evaluate.annotations import Unannotated
from mznflat.evaluate.builtins.everything import BUILTINS, BUILTINS_IN_CONTEXT
from mznflat.evaluate.node import Node
from mznflat.evaluate.terms import BulkSum
from mznflat.lower.generators import is_total
from mznflat.lower.interfaces import Lowerer

INT_RELATIONS: Final = {"=": integers.EQ, "!=": integers.NE, "<": integers.LT, "<=": integers.LE}
RELATIONS: Final = {
    "=": logic.IS_EQUAL, "!=": logic.IS_NOT_EQUAL, "<": logic.IS_LESS, "<=": logic.IS_AT_MOST,
    "in": logic.IS_MEMBER, "subset": logic.IS_SUBSET,
}  # fmt: skip
FIXED_OPERATIONS: Final = {
    "*": integers.TIMES,
    "div": integers.DIV,
    "mod": integers.MOD,
    "min": integers.MIN,
    "max": integers.MAX,
    "pow": integers.POWER,
}
COMBINATIONS: Final = {"union": membership.UNION, "intersect": membership.INTERSECTION, "diff": membership.DIFFERENCE}
CONNECTIVES: Final = frozenset(["/\\", "\\/", "->", "<-", "<->", "xor", "not"])
IDENTITIES: Final = frozenset(["redundant_constraint", "symmetry_breaking_constraint", "implied_constraint"])
QUESTIONS: Final = frozenset(
    "lb ub lb_array ub_array dom dom_array dom_array_occurring dom_bounds_array has_bounds has_ub_set is_fixed is_same "
    "length index_set mzn_index_set index_sets_agree show showDzn showJSON format mzn_name".split()
)
# These are undefined for `<>`, but not for a variable that is absent. The library only asks them of what may occur.
OF_OPTIONAL_VARIABLES: Final = frozenset(["deopt", "lb", "ub", "lb_array", "ub_array"])
ZEROS: Final[dict[int, object]] = {BOOL: False, INT: 0, FLOAT: 0.0}
TRACES: Final = frozenset(["trace", "trace_stdout", "trace_logstream"])


def apply(name: str, arguments: list[Node], span: Span) -> Node:
    if name in BUILTINS_IN_CONTEXT:
        return leaves.ApplyInContext(BUILTINS_IN_CONTEXT[name], arguments, span)
    return leaves.Apply(BUILTINS[name], arguments, span)


def _is_plain(type: Type, kind: int) -> bool:
    return type.kind == kind and not type.opt


def lower_builtin(unit: Lowerer, call: Builtin) -> Node:
    name, arguments, span = call.name, call.arguments, call.span
    if name in CONNECTIVES:
        return _connective(unit, name, arguments)
    if name == ">" or name == ">=":
        return _relation(unit, "<" + name[1:], arguments[1], arguments[0])
    if name in RELATIONS:
        return _relation(unit, name, arguments[0], arguments[1])
    if name in IDENTITIES:
        return Unannotated(unit.lower(arguments[0])) if span.source.library else unit.lower(arguments[0])
    if name == "forall" or name == "exists" or (name == "sum" and call.type.kind == INT):
        return _fold(unit, call, arguments[0])
    if name == "mzn_terms":
        return _terms(unit, call)
    if name == "default":
        preferred = unit.unguarded(arguments[0]) if isinstance(arguments[0], typed.Access) else unit.lower(arguments[0])
        return control.Default(preferred, unit.lower(arguments[1]), not call.type.has_var, span)
    if name == "mzn_variable_range":
        return unit.lower(unit.lowering.checker.call_library("mzn_range_of_variables", arguments))
    if name == "debug_mode":
        return leaves.Constant(unit.lowering.checker.program.debug)
    if name == "assert_dbg" or name == "trace_dbg":
        if not unit.lowering.checker.program.debug:
            return leaves.Constant(True)
        name = name.removesuffix("_dbg")
    if name == "trace_exp":
        return apply(name, [*unit.all(arguments), leaves.Constant(span)], span)
    if name == "file_path":
        return apply(name, [leaves.Constant(span.source.name)], span)
    operands = unit.all(arguments)
    if name in QUESTIONS and arguments[0].type.has_var and not isinstance(arguments[0], typed.Use):
        operands[0] = control.Inspected(operands[0])
    if name in OF_OPTIONAL_VARIABLES and not span.source.library:
        given = arguments[0].type
        scalar = given.element() if given.kind == ARRAY else given
        if scalar.var and scalar.opt and scalar.kind in ZEROS and (given is scalar or name not in ("lb", "ub")):
            return apply(f"variable {name}", [operands[0], leaves.Constant(ZEROS[scalar.kind])], span)
    if name == "assert":
        return control.Assertion(
            operands[0], operands[1], operands[2] if len(operands) == 3 else leaves.Constant(True), span
        )
    if name in TRACES and len(operands) == 2:
        return control.Block([control.Evaluate(apply(name, operands[:1], span))], operands[1])
    if name == "array2set" and call.type.element().kind == FLOAT:
        return apply("mzn_float_set", operands, span)
    if name == "mzn_field" and arguments[0].type.is_structure() and not arguments[0].type.opt:
        return arrays.Field(operands[0], operands[1])
    if name == "..":
        return integers.Range(operands[0], operands[1])
    if all(_is_plain(argument.type, INT) for argument in arguments):
        specialised = _integer_operation(call, operands)
        if specialised is not None:
            return specialised
    return apply(arithmetic_for(name, call.type), operands, span)


def arithmetic_for(name: str, result: Type) -> str:
    """Name the builtin for an operation: float arithmetic on parameters has its own, which rounds at each step."""
    return f"fixed {name}" if result.kind == FLOAT and not result.var and f"fixed {name}" in BUILTINS else name


def _terms(unit: Lowerer, call: Builtin) -> Node:
    written, operands = call.arguments[0], call.arguments[1:]
    assert isinstance(written, typed.Constant)
    are_boolean = [operand.type.mentions(BOOL) for operand in operands]
    return BulkSum(call.span.source, written.value[0], written.value[1], unit.all(operands), are_boolean)


def _integer_operation(call: Builtin, operands: list[Node]) -> Node | None:
    if not call.type.var:
        if call.name in FIXED_OPERATIONS and len(operands) == 2:
            return integers.FixedOperation(FIXED_OPERATIONS[call.name], operands[0], operands[1], call.span)
        return integers.FixedAbsolute(operands[0]) if call.name == "abs" else None
    if call.name != "*":
        return None
    if not call.arguments[0].type.var:
        return integers.Scaled(operands[0], operands[1])
    return (
        integers.Product(operands[0], operands[1])
        if call.arguments[1].type.var
        else integers.Scaled(operands[1], operands[0])
    )


def _connective(unit: Lowerer, name: str, arguments: list[Typed]) -> Node:
    if name == "not":
        return logic.Not(unit.lower(arguments[0]))
    if name == "<-":
        return _connective(unit, "->", [arguments[1], arguments[0]])
    operands = unit.all(arguments)
    if name in ("<->", "xor") and any(map(is_anonymous, arguments)):
        return logic.Relation(logic.IS_EQUAL if name == "<->" else logic.IS_NOT_EQUAL, operands[0], operands[1])
    if name == "->":
        operands[0] = logic.Not(operands[0])
    # Fixed operands go first: they may settle the matter before anything is built for the others.
    fixed = [operands[at] for at, argument in enumerate(arguments) if not argument.type.var]
    operands = fixed + [operands[at] for at, argument in enumerate(arguments) if argument.type.var]
    if name == "<->" or name == "xor":
        if isinstance(arguments[1], (typed.Use, typed.Access)) and len(fixed) != 1:
            operands.reverse()
        equivalence = logic.Equivalence(operands[0], operands[1])
        return equivalence if name == "<->" else logic.Not(equivalence)
    return logic.Junction(name == "/\\", operands)


def _relation(unit: Lowerer, name: str, left: Typed, right: Typed) -> Node:
    if name in INT_RELATIONS and _is_plain(left.type, INT) and _is_plain(right.type, INT):
        enum = left.type.name if left.type.name == right.type.name else ""
        if left.type.var or right.type.var:
            return integers.Comparison(INT_RELATIONS[name], unit.lower(left), unit.lower(right), enum)
        return integers.FixedComparison(INT_RELATIONS[name], unit.lower(left), unit.lower(right), enum)
    if name in INT_RELATIONS and _is_plain(left.type, BOOL) and _is_plain(right.type, BOOL):
        if name == "<":
            return logic.Not(_connective(unit, "->", [right, left]))
        return _connective(unit, "<->" if name == "=" else "xor" if name == "!=" else "->", [left, right])
    if (
        name == "in"
        and _is_plain(left.type, INT)
        and not left.type.var
        and right.type.kind == SET
        and not right.type.var
    ):
        return membership.FixedMembership(unit.lower(left), _members(unit, right))
    return logic.Relation(RELATIONS[name], unit.lower(left), unit.lower(right))


def _members(unit: Lowerer, members: Typed) -> membership.Members:
    if isinstance(members, Builtin) and members.name == "..":
        return membership.OfRange(unit.lower(members.arguments[0]), unit.lower(members.arguments[1]))
    if isinstance(members, Builtin) and members.name in COMBINATIONS and members.type.element().kind == INT:
        unit.descend(1)
        left, right = [_members(unit, each) for each in members.arguments]
        unit.depth -= 1
        return membership.OfCombination(COMBINATIONS[members.name], left, right)
    return membership.OfSet(unit.lower(members))


def _fold(unit: Lowerer, call: Builtin, array: Typed) -> Node:
    """Lower `forall`, `exists` or an integer `sum`, reaching into the array so that its elements keep their context."""
    is_sum, conjunction = call.name == "sum", call.name == "forall"
    if isinstance(array, typed.Comprehension):
        loop, body = unit.comprehension(array, call.name)
        if is_sum:
            return loops.Summation(loop, body)
        return loops.Quantifier(
            conjunction, loop, body, not all(is_total(each.source) for each in array.generators[1:])
        )
    if isinstance(array, typed.ArrayOf) and array.items:
        items = unit.all(array.items)
        return integers.Addition(items, [1] * len(items)) if is_sum else logic.Junction(conjunction, items)
    if isinstance(array, Builtin) and array.name == "mzn_join_arrays":
        # `exists` of the whole is undefined if a part is, even where another part holds.
        if is_sum or conjunction or all(map(_is_always_defined, array.arguments)):
            parts = unit.all([Builtin(call.span, call.type, call.name, [part]) for part in array.arguments])
            return integers.Addition(parts, [1] * len(parts)) if is_sum else logic.Junction(conjunction, parts)
    if isinstance(array, typed.LetIn):
        return unit.unguarded(
            typed.LetIn(array.span, call.type, array.items, Builtin(call.span, call.type, call.name, [array.body]))
        )
    if isinstance(array, typed.Conditional) and not array.condition.type.var:
        branches = [_fold(unit, call, branch) for branch in (array.then, array.otherwise)]
        return control.FixedIf(unit.lower(array.condition), branches[0], branches[1])
    return integers.ArraySum(unit.lower(array)) if is_sum else apply(call.name, [unit.lower(array)], call.span)


def _is_always_defined(array: Typed) -> bool:
    if isinstance(array, typed.Comprehension):
        return all(is_total(each.source) for each in array.generators)
    return isinstance(array, typed.ArrayOf)


def is_anonymous(expression: Typed) -> bool:
    """Whether it is `_`, which makes its variable in the context around it and is no Boolean context itself."""
    operand = expression.operand if isinstance(expression, typed.Coerce) else None
    return isinstance(operand, typed.Builtin) and operand.name == "mzn_anonymous"
