"""Globals that count values: all_different, all_equal, among, count, global_cardinality, nvalue and their kin."""

import operator

from .case import Case, array, bools, ints, members, optional, sets

COLOURS = "enum Colour = {Red, Green, Blue};"
COLOUR = members("Colour", ["Red", "Green", "Blue"])
THREE, FOUR, FROM_ZERO, EMPTY = range(1, 4), range(1, 5), range(3), range(1, 1)
INTS = array(ints(0, 2), FROM_ZERO)
LONG = array(ints(0, 2), range(-1, 3))
BOOLS = array(bools(), FOUR)
OPTS = array(optional(ints(0, 2)), FROM_ZERO)
SETS = array(sets(1, 2), FROM_ZERO)
ENUMS = array(COLOUR, ("Colour", 3))
GRID = array(ints(0, 3), range(2), range(3, 5))
NOTHING = array(ints(0, 2), EMPTY)
COUNTS = array(ints(0, 3), range(1, 3))
UNBOUNDED = "var int: free; constraint free * free = 1 /\\ free != -1;"


def flat(matrix):
    return [value for row in matrix for value in row]


def distinct(values, ignored=()):
    kept = [value for value in values if value not in ignored]
    return len(kept) == len(set(kept))


def is_involution(x, first):
    image = dict(enumerate(x, first))
    return all(image.get(j) == i for i, j in image.items())


def windows_hold(matches, size, low, up):
    return all(low <= sum(matches[i : i + size]) <= up for i in range(len(matches) - size + 1))


ALL_DIFFERENT = [
    Case("all_different", "all_different(x)", {"x": array(ints(0, 3), FROM_ZERO)}, lambda x: distinct(x)),
    Case("all_different_grid", "alldifferent(x)", {"x": GRID}, lambda x: distinct(flat(x))),
    Case("all_different_enum", "all_different(x)", {"x": ENUMS}, lambda x: distinct(x), COLOURS),
    Case("all_different_bool", "all_different(x)", {"x": array(bools(), range(2))}, lambda x: distinct(x)),
    Case("all_different_opt", "alldifferent(x)", {"x": OPTS}, lambda x: distinct(x, [None])),
    Case("all_different_set", "alldifferent(x)", {"x": SETS}, lambda x: distinct(x)),
    Case("all_different_empty", "all_different(x)", {"x": NOTHING}, lambda x: True),
    Case("all_different_repeated", "all_different([a, 5, a])", {"a": ints(0, 2)}, lambda a: False),
    Case("all_different_with_exceptions", "all_different(x, {1, 7})", {"x": LONG}, lambda x: distinct(x, [1])),
    Case(
        "all_different_except_enum",
        "all_different_except(x, {Blue})",
        {"x": ENUMS},
        lambda x: distinct(x, ["Blue"]),
        COLOURS,
    ),
    Case(
        "all_different_except_wide",
        "alldifferent_except([100 * v | v in x], {0, 200})",
        {"x": LONG},
        lambda x: distinct(x, [0, 2]),
    ),
    Case(
        "all_different_except_unbounded",
        "all_different_except(array1d(x) ++ [free], {0})",
        {"x": INTS},
        lambda x: distinct([*x, 1], [0]),
        UNBOUNDED,
    ),
    Case("all_different_except_0", "all_different_except_0(x)", {"x": LONG}, lambda x: distinct(x, [0])),
    Case("all_different_except_0_repeated", "alldifferent_except_0([a, a])", {"a": ints(0, 2)}, lambda a: a == 0),
    Case(
        "symmetric_all_different",
        "symmetric_all_different(x)",
        {"x": array(ints(1, 4), FOUR)},
        lambda x: is_involution(x, 1),
    ),
    Case(
        "symmetric_all_different_outside",
        "symmetric_all_different(x)",
        {"x": array(ints(-1, 3), FROM_ZERO)},
        lambda x: is_involution(x, 0),
    ),
    Case("symmetric_all_different_empty", "symmetric_all_different(x)", {"x": NOTHING}, lambda x: True),
]

ALL_EQUAL = [
    Case("all_equal", "all_equal(x)", {"x": LONG}, lambda x: len(set(x)) == 1),
    Case("all_equal_grid", "all_equal(x)", {"x": GRID}, lambda x: len(set(flat(x))) == 1),
    Case("all_equal_enum", "all_equal(x)", {"x": ENUMS}, lambda x: len(set(x)) == 1, COLOURS),
    Case("all_equal_set", "all_equal(x)", {"x": SETS}, lambda x: len(set(x)) == 1),
    Case("all_equal_empty", "all_equal(x)", {"x": NOTHING}, lambda x: True),
]

AMONG = [
    Case("among", "among(n, x, {0, 2, 5})", {"x": INTS, "n": ints(-1, 4)}, lambda x, n: n == 3 - x.count(1)),
    Case("among_empty", "among(n, x, {1})", {"x": NOTHING, "n": ints(-1, 1)}, lambda x, n: n == 0),
    Case("among_function", "among(x, {Red, Blue}) = 2", {"x": ENUMS}, lambda x: x.count("Green") == 1, COLOURS),
    Case("among_fixed", "n = among([1, 2, 2, 3], 2..3)", {"n": ints(0, 4)}, lambda n: n == 3),
    *(
        Case(
            f"sliding_among_{low}_to_{up}_of_{size}",
            f"sliding_among({low}, {up}, {size}, x, {{0, 2}})",
            {"x": LONG},
            lambda x, low=low, up=up, size=size: windows_hold([v != 1 for v in x], size, low, up),
        )
        for low, up, size in [(1, 2, 3), (0, 1, 2), (1, 2, 2), (1, 1, 2), (2, 1, 3), (1, 1, 5), (1, 1, 0), (0, 0, 0)]
    ),
    Case(
        "sliding_among_bool",
        "sliding_among(1, 1, 3, x, false)",
        {"x": BOOLS},
        lambda x: windows_hold([not v for v in x], 3, 1, 1),
    ),
]

FIXED_COUNT = [
    Case(
        f"{name}_{kind}",
        f"{name}(2, x, {text})",
        {"x": domain},
        lambda x, compare=compare, value=value: compare(x.count(value), 2),
    )
    for name, compare in [
        ("at_least", operator.ge),
        ("atleast", operator.ge),
        ("at_most", operator.le),
        ("atmost", operator.le),
        ("exactly", operator.eq),
    ]
    for kind, domain, text, value in [("int", LONG, "1", 1), ("set", SETS, "{2}", {2})]
]

RELATIONS = {
    "count_eq": operator.eq,
    "count_neq": operator.ne,
    "count_geq": operator.ge,
    "count_gt": operator.gt,
    "count_leq": operator.le,
    "count_lt": operator.lt,
}


def count_cases(name, compare):
    def variable(kind, arguments, domain, value):
        variables = {"x": domain, "y": value, "n": ints(0, 3)}
        return Case(f"{name}_{kind}", f"{name}({arguments}, n)", variables, lambda x, y, n: compare(n, x.count(y)))

    def fixed(kind, arguments, domain, value):
        return Case(
            f"{name}_{kind}_fixed", f"{name}({arguments}, 1)", {"x": domain}, lambda x: compare(1, x.count(value))
        )

    return [
        variable("int", "x, y", INTS, ints(1, 3)),
        variable("bool", "x, y", BOOLS, bools()),
        variable("float", "[0.5 * v | v in x], 0.5 * y", INTS, ints(1, 2)),
        variable("set", "x, y", array(sets(1, 2), range(2)), sets(1, 2)),
        variable("opt", "x, y", OPTS, ints(0, 1)),
        fixed("int", "x, 2", INTS, 2),
        fixed("bool", "x, false", BOOLS, False),
        fixed("float", "[0.5 * v | v in x], 0.5", INTS, 1),
        fixed("set", "x, {1}", SETS, {1}),
    ]


COUNT = [
    *(case for name, compare in RELATIONS.items() for case in count_cases(name, compare)),
    Case("count", "count(x, y, n)", {"x": INTS, "y": ints(1, 3), "n": ints(-1, 4)}, lambda x, y, n: n == x.count(y)),
    Case("count_opt", "count(x, 0, n)", {"x": OPTS, "n": ints(0, 3)}, lambda x, n: n == x.count(0)),
    Case("count_empty", "count(x, 1, n)", {"x": NOTHING, "n": ints(-1, 1)}, lambda x, n: n == 0),
    Case("count_of_own_element", "count(x, x[0], x[1])", {"x": INTS}, lambda x: x.count(x[0]) == x[1]),
    Case("count_function", "count(x, y) = 2", {"x": ENUMS, "y": COLOUR}, lambda x, y: x.count(y) == 2, COLOURS),
    Case("count_function_grid", "count(x, 3) > 1", {"x": GRID}, lambda x: flat(x).count(3) > 1),
    Case("count_function_bool", "count(x, false) = 1", {"x": BOOLS}, lambda x: x.count(False) == 1),
    Case("count_function_opt", "count_eq(x, 0) = 1", {"x": OPTS}, lambda x: x.count(0) == 1),
    Case(
        "count_function_fixed",
        "n = count([0, <>, 0], 0) + count_eq([1, 2], 2) /\\ count_eq([1, 1], 1, 2)",
        {"n": ints(0, 4)},
        lambda n: n == 3,
    ),
    Case(
        "count_eq_opt_bool",
        "count_eq(x, y, n)",
        {"x": array(optional(bools()), THREE), "y": bools(), "n": ints(0, 3)},
        lambda x, y, n: n == x.count(y),
    ),
    Case(
        "distribute",
        "distribute(n, y, x)",
        {"x": array(ints(0, 1), FROM_ZERO), "y": array(ints(0, 2), range(1, 3)), "n": COUNTS},
        lambda x, y, n: n == tuple(map(x.count, y)),
    ),
    Case(
        "distribute_function",
        "distribute(y, x)[4] = 2",
        {"x": INTS, "y": array(ints(0, 2), range(3, 5))},
        lambda x, y: x.count(y[1]) == 2,
    ),
]


def cardinality_cases(kind, domain, values_of, cover):
    """`values_of` lists every value that the array holds, once for each element that holds it."""

    def counts(x):
        return tuple(map(values_of(x).count, cover))

    def cases(name, allowed):
        def bounded(low, up):
            return Case(
                f"{name}_{kind}_from_{low[0]}_{low[1]}",
                f"{name}(x, {cover}, {low}, {up})",
                {"x": domain},
                lambda x: allowed(x) and all(a <= n <= b for a, n, b in zip(low, counts(x), up, strict=True)),
            )

        variables = {"x": domain, "n": COUNTS}
        exact = Case(f"{name}_{kind}", f"{name}(x, {cover}, n)", variables, lambda x, n: allowed(x) and n == counts(x))
        return [exact, bounded([0, 1], [1, 2]), bounded([2, 2], [3, 4])]

    return [
        *cases("global_cardinality", lambda x: True),
        *cases("global_cardinality_closed", lambda x: set(values_of(x)) <= set(cover)),
    ]


def occurring(x):
    return [value for value in x if value is not None]


GLOBAL_CARDINALITY = [
    *cardinality_cases("int", INTS, list, [2, 0]),
    *cardinality_cases("covered", array(ints(1, 2), FOUR), list, [1, 2]),
    *cardinality_cases("repeated_value", INTS, list, [1, 1]),
    *cardinality_cases("empty", NOTHING, list, [1, 2]),
    *cardinality_cases("opt", OPTS, occurring, [2, 0]),
    *cardinality_cases("set", array(sets(1, 3), range(2)), flat, [3, 1]),
    Case(
        "global_cardinality_magic_sequence",
        "global_cardinality(x, [0, 1, 2, 3], x)",
        {"x": array(ints(0, 3), FOUR)},
        lambda x: x == tuple(map(x.count, range(4))),
    ),
    Case("global_cardinality_closed_no_cover", "global_cardinality_closed(x, [], [])", {"x": INTS}, lambda x: False),
    Case(
        "global_cardinality_unbounded",
        "global_cardinality([a, free], [0, 1], n)",
        {"a": ints(0, 2), "n": COUNTS},
        lambda a, n: n == (a == 0, 1 + (a == 1)),
        UNBOUNDED,
    ),
    Case(
        "global_cardinality_low_up",
        "global_cardinality_low_up(x, [1], [1], [2])",
        {"x": INTS},
        lambda x: 1 <= x.count(1) <= 2,
    ),
    Case(
        "global_cardinality_low_up_closed",
        "global_cardinality_low_up_closed(x, [1, 2], [1, 0], [2, 3])",
        {"x": INTS},
        lambda x: 1 <= x.count(1) <= 2 and 0 not in x,
    ),
    Case(
        "global_cardinality_function",
        "global_cardinality(x, array1d(5..6, [Blue, Red]))[6] = 2",
        {"x": ENUMS},
        lambda x: x.count("Red") == 2,
        COLOURS,
    ),
    Case(
        "global_cardinality_function_opt",
        "global_cardinality(x, [1, 0])[2] = 1",
        {"x": OPTS},
        lambda x: x.count(0) == 1,
    ),
    Case(
        "global_cardinality_closed_function",
        "global_cardinality_closed(x, [1, 0])[2] = 1",
        {"x": INTS},
        lambda x: x.count(0) == 1 and 2 not in x,
    ),
    Case(
        "global_cardinality_closed_function_opt",
        "global_cardinality_closed(x, [1, 0])[2] = 1",
        {"x": OPTS},
        lambda x: x.count(0) == 1 and 2 not in x,
    ),
]

NVALUE = [
    Case("nvalue", "nvalue(n, x)", {"x": LONG, "n": ints(0, 4)}, lambda x, n: n == len(set(x))),
    Case(
        "nvalue_wide",
        "nvalue(n, [100 * v | v in x] ++ [free])",
        {"x": INTS, "n": ints(0, 4)},
        lambda x, n: n == len(set(x)) + 1,
        UNBOUNDED,
    ),
    Case("nvalue_empty", "nvalue(n, x)", {"x": NOTHING, "n": ints(-1, 1)}, lambda x, n: n == 0),
    Case("nvalue_opt", "nvalue(n, x)", {"x": OPTS, "n": ints(0, 3)}, lambda x, n: n == len(set(occurring(x)))),
    Case("nvalue_function", "nvalue(x) = 2", {"x": ENUMS}, lambda x: len(set(x)) == 2, COLOURS),
    Case("nvalue_function_grid", "nvalue(x) > 2", {"x": GRID}, lambda x: len(set(flat(x))) > 2),
]


def older_name(name, arguments, domain, holds):
    """A predicate that only the file of its own name declares."""
    return Case(f"{name}_older_name", f"{name}({arguments})", {"x": domain}, holds, f'include "{name}.mzn";')


OLDER_NAMES = [
    older_name("all_different_int", "x", INTS, lambda x: distinct(x)),
    older_name("all_different_set", "x", SETS, lambda x: distinct(x)),
    older_name("all_equal_int", "x", INTS, lambda x: len(set(x)) == 1),
    older_name("all_equal_set", "x", SETS, lambda x: len(set(x)) == 1),
    older_name("at_least_int", "2, x, 1", INTS, lambda x: x.count(1) >= 2),
    older_name("at_least_set", "2, x, {1}", SETS, lambda x: x.count({1}) >= 2),
    older_name("at_most_int", "2, x, 1", INTS, lambda x: x.count(1) <= 2),
    older_name("at_most_set", "2, x, {1}", SETS, lambda x: x.count({1}) <= 2),
    older_name("exactly_int", "2, x, 1", INTS, lambda x: x.count(1) == 2),
    older_name("exactly_set", "2, x, {1}", SETS, lambda x: x.count({1}) == 2),
]

CASES = [*ALL_DIFFERENT, *ALL_EQUAL, *AMONG, *FIXED_COUNT, *COUNT, *GLOBAL_CARDINALITY, *NVALUE, *OLDER_NAMES]

PAIR = "array[1..2] of var 0..2: x; "
REFUSED = [
    (PAIR + "constraint sliding_among(0, 1, -1, x, {1});", "must not be negative"),
    (PAIR + "constraint distribute([1], [1, 2], x);", "same index set"),
    (PAIR + "constraint global_cardinality(x, [1, 2], [1]);", "same index set"),
    (PAIR + "constraint global_cardinality(x, [1, 2], [0, 0], [1]);", "same index set"),
    (PAIR + "constraint global_cardinality_closed(x, [1, 2], array1d(0..1, x));", "same index set"),
    (PAIR + "constraint global_cardinality_closed(x, [1, 2], [0], [1, 1]);", "same index set"),
]
