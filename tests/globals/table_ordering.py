"""Globals that order values: increasing, the lexicographic orders, precedence, sorting and symmetry breaking."""

import operator
from itertools import pairwise, permutations

from .case import Case, array, bools, ints, members, optional, sets

COLOURS = "enum Colour = {Red, Green, Blue};"
COLOUR_NAMES = ["Red", "Green", "Blue"]
COLOUR = members("Colour", COLOUR_NAMES)
TWO, THREE, FROM_ZERO, EMPTY = range(1, 3), range(1, 4), range(3), range(1, 1)
INTS = array(ints(0, 2), FROM_ZERO)
LONG = array(ints(0, 3), range(-1, 3))
BOOLS = array(bools(), FROM_ZERO)
OPTS = array(optional(ints(-1, 1)), range(4))
SETS = array(sets(1, 2), FROM_ZERO)
ENUMS = array(COLOUR, ("Colour", 3))
NOTHING = array(ints(0, 2), EMPTY)
UNBOUNDED = "var int: free; constraint free * free = 1 /\\ free != -1;"
HALVES = "[0.5 * v | v in x]"


def chained(compare, values):
    return all(compare(a, b) for a, b in pairwise(values))


def occurring(x):
    return [value for value in x if value is not None]


def in_set_order(x):
    """Sets compare as their sorted lists of elements."""
    return [sorted(value) for value in x]


def in_colour_order(x):
    return [COLOUR_NAMES.index(value) for value in x]


def columns(matrix):
    return list(zip(*matrix, strict=True))


def monotone_cases(name, compare):
    def case(kind, argument, domain, values=list, prelude=""):
        return Case(
            f"{name}_{kind}", f"{name}({argument})", {"x": domain}, lambda x: chained(compare, values(x)), prelude
        )

    return [
        case("int", "x", LONG),
        case("grid", "x", array(ints(0, 3), range(2), TWO), lambda x: x[0] + x[1]),
        case("enum", "x", ENUMS, in_colour_order, COLOURS),
        case("bool", "x", array(bools(), range(2))),
        case("float", HALVES, INTS),
        case("set", "x", SETS, in_set_order),
        case("opt", "x", OPTS, occurring),
        case("opt_long", "[<>, x[0], <>, x[1], x[2], <>, x[3], <>]", OPTS, occurring),
        case("opt_float", "[if v = 0 then <> else 0.5 * v endif | v in x]", LONG, lambda x: [v for v in x if v]),
        case("empty", "x", NOTHING),
        case("repeated", "[x[0], x[1], x[1]]", INTS, lambda x: [x[0], x[1], x[1]]),
    ]


MONOTONE = [
    *monotone_cases("increasing", operator.le),
    *monotone_cases("strictly_increasing", operator.lt),
    *monotone_cases("decreasing", operator.ge),
    *monotone_cases("strictly_decreasing", operator.gt),
]


def lex_cases(name, compare):
    def case(kind, left, right, arguments="x, y", values=list, prelude=""):
        variables = {"x": left, "y": right}
        return Case(
            f"{name}_{kind}", f"{name}({arguments})", variables, lambda x, y: compare(values(x), values(y)), prelude
        )

    short, set_pair = array(ints(0, 2), TWO), array(sets(1, 2), TWO)
    return [
        case("int", INTS, array(ints(0, 2), range(4, 7))),
        case("shorter", short, INTS),
        case("longer", INTS, short),
        case("empty", NOTHING, NOTHING),
        case("one_empty", NOTHING, short),
        case("enum", ENUMS, array(COLOUR, TWO), values=in_colour_order, prelude=COLOURS),
        case("bool", BOOLS, array(bools(), THREE)),
        case("float", short, short, HALVES + ", [0.5 * v | v in y]"),
        case("set", set_pair, set_pair, values=in_set_order),
        Case(f"{name}_repeated", f"{name}(x, reverse(x))", {"x": LONG}, lambda x: compare(x, x[::-1])),
        Case(
            f"{name}_unbounded", f"{name}(x, [1, free, free])", {"x": INTS}, lambda x: compare(x, (1, 1, 1)), UNBOUNDED
        ),
        Case(
            f"{name}_fixed",
            f"{name}([1, 2], [1, 2]) /\\ b \\/ {name}([1, 3], [1, 2, 0]) /\\ not b",
            {"b": bools()},
            lambda b: compare([1, 2], [1, 2]) if b else compare([1, 3], [1, 2, 0]),
        ),
    ]


WIDE = array(ints(0, 2), range(2), range(2, 5))
BITS = array(ints(0, 1), THREE, FROM_ZERO)
ROW_TOTALS = {0: range(4), 1: [1], 2: [0, 1]}
LEX = [
    *lex_cases("lex_less", operator.lt),
    *lex_cases("lex_lesseq", operator.le),
    *lex_cases("lex_greater", operator.gt),
    *lex_cases("lex_greatereq", operator.ge),
    Case("lex_lt", "lex_lt(x, [1, 1, 1])", {"x": INTS}, lambda x: x < (1, 1, 1)),
    Case("lex_leq", "lex_leq(x, [1, 1, 1])", {"x": INTS}, lambda x: x <= (1, 1, 1)),
    *(
        Case(f"{name}_{kind}", f"{name}(x)", {"x": domain}, lambda x, compare=compare: chained(compare, columns(x)))
        for name, compare in [
            ("lex_chain", operator.le),
            ("lex_chain_less", operator.lt),
            ("lex_chain_lesseq", operator.le),
            ("lex_chain_greater", operator.gt),
            ("lex_chain_greatereq", operator.ge),
        ]
        for kind, domain in [
            ("int", WIDE),
            ("bool", array(bools(), TWO, FROM_ZERO)),
            ("empty", array(bools(), EMPTY, EMPTY)),
        ]
    ),
    *(
        Case(
            f"{name}_{kind}",
            f"{name}(x)",
            {"x": domain},
            lambda x, compare=compare: chained(compare, x) and chained(compare, columns(x)),
        )
        for name, compare in [("lex2", operator.le), ("strict_lex2", operator.lt), ("lex2_strict", operator.lt)]
        for kind, domain in [("wide", WIDE), ("square", BITS)]
    ),
    *(
        Case(
            f"{name}_kind_{kind}",
            f"{name}(x, {kind})",
            {"x": BITS},
            lambda x, compare=compare, totals=totals: chained(compare, columns(x)) and all(sum(r) in totals for r in x),
        )
        for name, compare in [("lex_chain_lesseq_orbitope", operator.le), ("lex_chain_greatereq_orbitope", operator.ge)]
        for kind, totals in ROW_TOTALS.items()
    ),
]


def precedes(order, x):
    return all(before in x[:i] for before, after in pairwise(order) for i, value in enumerate(x) if value == after)


def precedes_in_sets(order, x):
    def holds(before, after):
        deciding = [value for value in x if (before in value) != (after in value)]
        return not deciding or before in deciding[0]

    return all(holds(before, after) for before, after in pairwise(order))


def is_sequential(x):
    return all(any(v - 1 in earlier for earlier in x[:i]) for i, values in enumerate(x) for v in values if v > 1)


WIDE_SETS = array(sets(1, 3), FROM_ZERO)
PRECEDENCE = [
    Case("value_precede", "value_precede(2, 0, x)", {"x": LONG}, lambda x: precedes([2, 0], x)),
    Case("value_precede_itself", "value_precede(1, 1, x)", {"x": INTS}, lambda x: 1 not in x),
    Case("value_precede_empty", "value_precede(1, 2, x)", {"x": NOTHING}, lambda x: True),
    Case(
        "value_precede_enum",
        "value_precede(Blue, Red, x)",
        {"x": ENUMS},
        lambda x: precedes(["Blue", "Red"], x),
        COLOURS,
    ),
    Case("value_precede_opt", "value_precede(0, 1, x)", {"x": OPTS}, lambda x: precedes([0, 1], x)),
    Case("value_precede_set", "value_precede(2, 1, x)", {"x": SETS}, lambda x: precedes_in_sets([2, 1], x)),
    *(
        Case(
            f"value_precede_chain_{kind}",
            f"value_precede_chain({order}, x)",
            {"x": LONG},
            lambda x, order=order: precedes(order, x),
        )
        for kind, order in {
            "consecutive": [1, 2, 3],
            "consecutive_from_zero": [0, 1, 2, 3, 4],
            "consecutive_below_the_top": [0, 1, 2],
            "shuffled": [3, 0, 2],
            "unreachable": [1, 9, 2],
            "repeated": [1, 2, 1],
            "pair": [3, 1],
            "single": [2],
            "no_order": [],
        }.items()
    ),
    Case("value_precede_chain_empty", "value_precede_chain([2, 1, 0], x)", {"x": NOTHING}, lambda x: True),
    Case(
        "value_precede_chain_unbounded",
        "value_precede_chain([0, 1, 2], [x[0], free, x[1], x[2]])",
        {"x": INTS},
        lambda x: x[0] == 0,
        UNBOUNDED,
    ),
    Case(
        "value_precede_chain_enum",
        "value_precede_chain(Colour, x)",
        {"x": ENUMS},
        lambda x: precedes(COLOUR_NAMES, x),
        COLOURS,
    ),
    Case(
        "value_precede_chain_opt", "value_precede_chain([1, 0, -1], x)", {"x": OPTS}, lambda x: precedes([1, 0, -1], x)
    ),
    Case(
        "value_precede_chain_set",
        "value_precede_chain([2, 3, 1], x)",
        {"x": WIDE_SETS},
        lambda x: precedes_in_sets([2, 3, 1], x),
    ),
    Case(
        "seq_precede_chain",
        "seq_precede_chain(x)",
        {"x": array(ints(-1, 3), range(4))},
        lambda x: precedes([1, 2, 3], x),
    ),
    Case(
        "seq_precede_chain_unbounded",
        "seq_precede_chain([a, free, b])",
        {"a": ints(0, 2), "b": ints(0, 3)},
        lambda a, b: a < 2 and b < 3,
        UNBOUNDED,
    ),
    Case("seq_precede_chain_empty", "seq_precede_chain(x)", {"x": NOTHING}, lambda x: True),
    Case("seq_precede_chain_set", "seq_precede_chain(x)", {"x": WIDE_SETS}, lambda x: is_sequential(x)),
]


def sorted_indices(x, first):
    return tuple(sorted(range(first, first + len(x)), key=lambda i: x[i - first]))


SORTING = [
    Case("sort", "sort(x, y)", {"x": INTS, "y": array(ints(0, 3), range(2, 5))}, lambda x, y: list(y) == sorted(x)),
    Case("sort_fixed", "sort([2, 0, 2], x)", {"x": INTS}, lambda x: x == (0, 2, 2)),
    Case("sort_itself", "sort(x, x)", {"x": LONG}, lambda x: list(x) == sorted(x)),
    Case("sort_empty", "sort(x, x) /\\ length(sort(x)) = 0", {"x": NOTHING}, lambda x: True),
    Case("sort_function", "sort(x)[1] = y", {"x": LONG, "y": ints(0, 3)}, lambda x, y: sorted(x)[2] == y),
    Case("sort_function_enum", "sort(x)[Green] = Blue", {"x": ENUMS}, lambda x: x.count("Blue") >= 2, COLOURS),
    Case(
        "sort_function_unbounded",
        "sort([a, free, b])[2] = 1",
        {"a": ints(0, 2), "b": ints(0, 2)},
        lambda a, b: sorted([a, 1, b])[1] == 1,
        UNBOUNDED,
    ),
    Case(
        "arg_sort", "arg_sort(x, p)", {"x": INTS, "p": array(ints(0, 3), THREE)}, lambda x, p: p == sorted_indices(x, 0)
    ),
    Case("arg_sort_single", "arg_sort([a], [p])", {"a": ints(0, 1), "p": ints(0, 2)}, lambda a, p: p == 1),
    Case("arg_sort_empty", "arg_sort(x, x) /\\ length(arg_sort(x)) = 0", {"x": NOTHING}, lambda x: True),
    Case(
        "arg_sort_float",
        f"arg_sort({HALVES}, p)",
        {"x": INTS, "p": array(ints(1, 3), FROM_ZERO)},
        lambda x, p: p == sorted_indices(x, 1),
    ),
    Case("arg_sort_function", "arg_sort(x)[2] = 0", {"x": LONG}, lambda x: sorted_indices(x, -1)[1] == 0),
    Case("arg_sort_function_float", f"arg_sort({HALVES})[2] = 3", {"x": INTS}, lambda x: sorted_indices(x, 1)[1] == 3),
    Case(
        "arg_sort_function_enum",
        "arg_sort(x)[1] = Green",
        {"x": ENUMS},
        lambda x: sorted_indices(in_colour_order(x), 0)[0] == 1,
        COLOURS,
    ),
]


def leads_permutations(x, rows, first):
    def image(source, target):
        return tuple(x[j - first] for _, j in sorted(zip(source, target, strict=True)))

    return all(x <= image(source, target) for source, target in permutations(rows, 2))


def leads_square(x):
    images = []
    for _ in range(4):
        images.append(tuple(columns(images[-1][::-1] if images else x[::-1])))
    return all(x <= image and x <= image[::-1] for image in images)


SYMMETRY = [
    Case(
        "var_perm_sym",
        "var_perm_sym(x, [| 2, 3, 4, 1 | 2, 1, 4, 3 | 3, 4, 2, 1 |])",
        {"x": array(ints(0, 3), range(1, 5))},
        lambda x: leads_permutations(x, [[2, 3, 4, 1], [2, 1, 4, 3], [3, 4, 2, 1]], 1),
    ),
    Case(
        "var_perm_sym_from_zero",
        "var_perm_sym(x, array2d(1..2, 0..2, [0, 1, 2, 1, 2, 0]))",
        {"x": INTS},
        lambda x: leads_permutations(x, [[0, 1, 2], [1, 2, 0]], 0),
    ),
    Case(
        "var_perm_sym_enum",
        "var_perm_sym(x, array2d(1..2, Colour, [Red, Green, Blue, Blue, Green, Red]))",
        {"x": ENUMS},
        lambda x: in_colour_order(x) <= in_colour_order(x[::-1]),
        COLOURS,
    ),
    Case("var_sqr_sym", "var_sqr_sym(x)", {"x": array(ints(0, 1), THREE, THREE)}, lambda x: leads_square(x)),
    Case(
        "var_sqr_sym_from_zero",
        "var_sqr_sym(x)",
        {"x": array(ints(0, 3), range(2), range(2))},
        lambda x: leads_square(x),
    ),
]


def older_name(name, arguments, domain, holds):
    """A predicate that only the file of its own name declares."""
    return Case(f"{name}_older_name", f"{name}({arguments})", {"x": domain}, holds, f'include "{name}.mzn";')


OLDER_NAMES = [
    *(
        older_name(
            f"{name}_{kind}", pattern.format(text), domain, lambda x, holds=holds, values=values: holds(values(x))
        )
        for kind, text, domain, values in [
            ("int", "x", INTS, list),
            ("bool", "x", BOOLS, list),
            ("float", HALVES, INTS, list),
            ("set", "x", SETS, in_set_order),
        ]
        for name, pattern, holds in [
            ("increasing", "{0}", lambda x: x == sorted(x)),
            ("decreasing", "{0}", lambda x: x == sorted(x, reverse=True)),
            ("lex_less", "{0}, reverse({0})", lambda x: x < x[::-1]),
            ("lex_lesseq", "{0}, reverse({0})", lambda x: x <= x[::-1]),
        ]
    ),
    *(
        older_name(f"{name}_{kind}", "x", array(element, TWO, TWO), lambda x, compare=compare: compare(*columns(x)))
        for name, compare in [("lex_chain_less", operator.lt), ("lex_chain_lesseq", operator.le)]
        for kind, element in [("int", ints(0, 2)), ("bool", bools())]
    ),
    older_name("value_precede_int", "2, 1, x", INTS, lambda x: precedes([2, 1], x)),
    older_name("value_precede_set", "2, 1, x", SETS, lambda x: precedes_in_sets([2, 1], x)),
    older_name("value_precede_chain_int", "[2, 1], x", INTS, lambda x: precedes([2, 1], x)),
    older_name("value_precede_chain_set", "[2, 1], x", SETS, lambda x: precedes_in_sets([2, 1], x)),
    older_name("arg_sort_int", "x, [1, 0, 2]", INTS, lambda x: x[1] < x[0] <= x[2]),
    older_name("arg_sort_float", HALVES + ", [2, 1, 3]", INTS, lambda x: x[1] < x[0] <= x[2]),
]

CASES = [*MONOTONE, *LEX, *PRECEDENCE, *SORTING, *SYMMETRY, *OLDER_NAMES]

PAIR = "array[1..2] of var 0..2: x; "
REFUSED = [
    (PAIR + "constraint sort(x, [1]);", "they must match"),
    (PAIR + "constraint arg_sort(x, [1]);", "they must match"),
    (PAIR + "constraint var_perm_sym(x, [| 1, 2 | 2, 2 |]);", "every index of xs once"),
    (PAIR + "constraint var_sqr_sym(array2d(1..1, 1..2, x));", "must be square"),
    (PAIR + "constraint lex_chain_lesseq_orbitope(array2d(1..1, 1..2, x), 0);", "domain within 0..1"),
    ("array[1..2, 1..2] of var 0..1: x; constraint lex_chain_greatereq_orbitope(x, 3);", "must be 0, 1 or 2"),
]
