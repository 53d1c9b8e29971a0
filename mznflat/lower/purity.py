"""Which expressions are pure, and which local names they read.

A pure expression is fixed, and evaluating it does nothing but give its value, which is the same each time. So it
does not trace, draw random numbers, make variables or read their bounds.
"""

from __future__ import annotations

from mznflat.base.lean import Final

from mznflat.check import typed
from mznflat.check.typed import Instance, Typed, Variable
from mznflat.check.types import ANN
from mznflat.check.walking import children, in_items

# The first argument of these may hold variables, as they only look at how it is laid out.
OF_LAYOUT: Final = frozenset(["index_set", "mzn_index_set", "length", "mzn_field"])
PURE_BUILTINS: Final = frozenset(
    r"""
    /\ \/ -> <- <-> xor not forall exists xorall = != < <= > >= in subset assert abort default deopt occurs absent
    * / div mod abs min max sum pow mzn_product mzn_terms ceil floor round sqrt exp ln log2 log10
    sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh
    .. union intersect diff symdiff card array2set array_intersect mzn_union mzn_set_end mzn_float_range mzn_rank
    set_to_ranges array1d array2d array3d array4d array5d array6d arrayNd arrayXd index_sets_agree reverse
    sort sort_by arg_sort arg_min arg_max slice_1d slice_2d slice_3d slice_4d slice_5d slice_6d
    mzn_slice mzn_select mzn_join_arrays mzn_concatenate mzn_keyed mzn_with_keys mzn_with_labels
    mzn_tuple mzn_join_tuples mzn_reorder mzn_join_strings concat join string_length string_split
    show show_int show_float format
    """.split()
)


def is_pure(expression: Typed) -> bool:
    """Whether it is pure. A function whose body has not been checked yet counts as impure."""
    pending = [expression]
    called: set[Instance] = set()
    while pending:
        part = pending.pop()
        if part.type.has_var or part.type.mentions(ANN) or isinstance(part, (typed.Inlined, typed.Deferred)):
            return False
        if isinstance(part, typed.Builtin):
            if part.name in OF_LAYOUT:
                pending += _selectors_in(part.arguments[0])
                continue
            if part.name not in PURE_BUILTINS:
                return False
        elif isinstance(part, typed.LetIn):
            if any(item.type.has_var or (isinstance(item, Variable) and item.shown) for item in part.items):
                return False
        elif isinstance(part, typed.Invoke) and part.instance not in called:
            instance = part.instance
            if not instance.checked or instance.body is None:
                return False
            called.add(instance)
            result = Variable(part.span, "", instance.result, instance.result_shape)
            pending += [instance.body, *in_items([result, *instance.parameters])]
        pending += children(part)
    return True


def _selectors_in(path: Typed) -> list[Typed]:
    """List what has to be pure for `path` to just pick a part of a named value, as `tasks[t].steps` does."""
    if isinstance(path, typed.Use):
        return []
    if isinstance(path, typed.Access):
        return [*_selectors_in(path.array), *path.indices]
    if isinstance(path, typed.Builtin) and path.name == "mzn_field":
        return _selectors_in(path.arguments[0])
    return [path]


def locals_read(expressions: list[Typed]) -> set[Variable]:
    """Find the local names that the expressions use, but for those that they declare."""
    used: set[Variable] = set()
    declared: set[Variable] = set()
    pending = list(expressions)
    while pending:
        part = pending.pop()
        if isinstance(part, typed.Use) and not part.variable.is_global:
            used.add(part.variable)
        elif isinstance(part, typed.Comprehension):
            declared.update([generator.variable for generator in part.generators])
        elif isinstance(part, typed.LetIn):
            declared.update([item for item in part.items if isinstance(item, Variable)])
        pending += children(part)
    return used - declared
