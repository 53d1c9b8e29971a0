"""The globals that look a value up, or tie two views of one thing together."""

from itertools import combinations, product

from .case import Case, array, bools, ints, members, optional, sets

ENUMS = "enum Colour = {Red, Green, Blue}; enum Size = {Small, Medium, Large};"
COLOUR_NAMES = ("Red", "Green", "Blue")
SIZE_NAMES = ("Small", "Medium", "Large")
COLOUR = members("Colour", COLOUR_NAMES)
SIZE = members("Size", SIZE_NAMES)
BY_COLOUR = ("Colour", 3)
BY_SIZE = ("Size", 3)
EMPTY = range(1, 1)
HALVES = "array1d(index_set(x), [0.5 * e | e in x])"
OPTIONAL_HALVES = "array1d(index_set(x), [if occurs(e) then 0.5 * deopt(e) else <> endif | e in x])"
OPTIONAL_HALF = "if occurs(v) then 0.5 * deopt(v) else <> endif"


def arg_val_cases(kind, element, arguments="x, v", indices=range(-1, 2)):
    searched = {"x": array(element, indices), "v": element}

    def is_first_index(x, v, i):
        return i == (indices.start + x.index(v) if v in x else None)

    return [
        Case(f"arg_val_{kind}", f"arg_val({arguments}) = i", {**searched, "i": ints(-1, 2)}, is_first_index),
        Case(
            f"arg_val_weak_{kind}",
            f"arg_val_weak({arguments}) = i",
            {**searched, "i": optional(ints(-1, 2))},
            is_first_index,
        ),
    ]


ARG_VAL_CASES = [
    *arg_val_cases("int", ints(0, 2)),
    *arg_val_cases("bool", bools()),
    *arg_val_cases("float", ints(0, 2), f"{HALVES}, 0.5 * v"),
    *arg_val_cases("opt_int", optional(ints(0, 1))),
    *arg_val_cases("opt_bool", optional(bools())),
    *arg_val_cases("opt_float", optional(ints(0, 1)), f"{OPTIONAL_HALVES}, {OPTIONAL_HALF}"),
    *arg_val_cases("empty", ints(0, 1), indices=EMPTY),
    Case(
        "arg_val_enum",
        "arg_val(x, Large) = i",
        {"x": array(SIZE, BY_COLOUR), "i": COLOUR},
        lambda x, i: "Large" in x and i == COLOUR_NAMES[x.index("Large")],
        ENUMS,
    ),
    Case(
        "arg_val_repeated",
        "arg_val([a, b, a], b) = a",
        {"a": ints(1, 3), "b": ints(1, 3)},
        lambda a, b: a == [a, b, a].index(b) + 1,
    ),
    Case("arg_val_fixed", 'arg_val(["a", "b", "b"], "b") = i', {"i": ints(1, 3)}, lambda i: i == 2),
    Case("arg_val_fixed_missing", "arg_val([4, 5], 6) = i", {"i": ints(0, 3)}, lambda i: False),
    Case("arg_val_weak_fixed", "arg_val_weak([4, 5], 5) = i", {"i": optional(ints(1, 2))}, lambda i: i == 2),
    Case("arg_val_weak_fixed_missing", "arg_val_weak([4, 5], 6) = i", {"i": optional(ints(1, 2))}, lambda i: i is None),
]


def element_case(name, element, call="element(i, x, y)", prelude=""):
    variables = {"i": ints(-1, 2), "x": array(element, range(2)), "y": element}
    return Case(f"element_{name}", call, variables, lambda i, x, y: i in (0, 1) and x[i] == y, prelude)


ELEMENT_CASES = [
    element_case("int", ints(0, 2)),
    element_case("bool", bools()),
    element_case("float", ints(0, 2), f"element(i, {HALVES}, 0.5 * y)"),
    element_case("set", sets(1, 2)),
    element_case("older_name", ints(0, 1), "element_int(i, x, y)", 'include "element_int.mzn";'),
    element_case("function", ints(0, 2), "element(i, x) = y"),
    element_case("function_opt", optional(ints(0, 1)), "element(i, x) = y"),
    Case(
        "element_enum",
        "element(i, x, y)",
        {"i": COLOUR, "x": array(SIZE, BY_COLOUR), "y": SIZE},
        lambda i, x, y: x[COLOUR_NAMES.index(i)] == y,
        ENUMS,
    ),
    Case("element_empty", "element(i, x, i)", {"i": ints(0, 1), "x": array(ints(0, 1), EMPTY)}, lambda i, x: False),
    Case("element_function_fixed", "element(2, [4, 5]) = y", {"y": ints(4, 5)}, lambda y: y == 5),
    Case(
        "element_function_opt_index",
        "element(i, [4, 5]) = y",
        {"i": optional(ints(1, 3)), "y": optional(ints(4, 5))},
        lambda i, y: (i, y) in {(None, None), (1, 4), (2, 5)},
    ),
    Case(
        "element_function_matrix",
        "element(i, j, [| 1, 2 | 3, 4 |]) = y",
        {"i": ints(0, 2), "j": ints(1, 3), "y": ints(1, 4)},
        lambda i, j, y: i > 0 and j < 3 and y == 2 * i + j - 2,
    ),
]


def pairs(values, base):
    """An array as a relation from its indices to its values that occur."""
    return {(index, value) for index, value in enumerate(values, base) if value is not None}


def set_pairs(values, base):
    return {(index, member) for index, value in enumerate(values, base) for member in value}


def flipped(relation):
    return {(right, left) for left, right in relation}


def are_inverse(f_base, g_base):
    return lambda f, g: pairs(f, f_base) == flipped(pairs(g, g_base))


def are_inverse_enums(f, g):
    return set(zip(COLOUR_NAMES, f, strict=True)) == set(zip(g, SIZE_NAMES, strict=True))


SHIFTED = {"f": array(ints(4, 6), range(-1, 2)), "g": array(ints(-1, 1), range(4, 7))}
PARTIAL = {"f": array(optional(ints(3, 5)), range(2)), "g": array(optional(ints(0, 1)), range(3, 6))}
ENUM_MAPS = {"f": array(SIZE, BY_COLOUR), "g": array(COLOUR, BY_SIZE)}
NO_MAPS = {"f": array(ints(1, 2), EMPTY), "g": array(ints(1, 2), EMPTY)}

INVERSE_CASES = [
    Case("inverse", "inverse(f, g)", SHIFTED, are_inverse(-1, 4)),
    Case(
        "inverse_spill",
        "inverse(f, g)",
        {"f": array(ints(0, 3), range(1, 3)), "g": array(ints(0, 3), range(1, 3))},
        are_inverse(1, 1),
    ),
    Case(
        "inverse_lengths_differ",
        "inverse(f, g)",
        {"f": array(ints(1, 2), range(1, 2)), "g": array(ints(1, 2), range(1, 3))},
        are_inverse(1, 1),
    ),
    Case("inverse_empty", "inverse(f, g)", NO_MAPS, are_inverse(1, 1)),
    Case("inverse_enum", "inverse(f, g)", ENUM_MAPS, are_inverse_enums, ENUMS),
    Case(
        "inverse_of_itself", "inverse(f, f)", {"f": array(ints(1, 5), range(1, 6))}, lambda f: are_inverse(1, 1)(f, f)
    ),
    Case("inverse_opt", "inverse(f, g)", PARTIAL, are_inverse(0, 3)),
    Case(
        "inverse_opt_spill",
        "inverse(f, g)",
        {"f": array(optional(ints(0, 2)), range(1, 3)), "g": array(optional(ints(1, 3)), range(1, 3))},
        are_inverse(1, 1),
    ),
    Case("inverse_function", "inverse(f) = g", SHIFTED, are_inverse(-1, 4)),
    Case("inverse_function_enum", "inverse(f) = g", ENUM_MAPS, are_inverse_enums, ENUMS),
    Case("inverse_function_opt", "inverse(f) = g", PARTIAL, are_inverse(0, 3)),
    Case("inverse_function_empty", "length(inverse(f)) = 0", {"f": NO_MAPS["f"]}, lambda f: True),
    Case(
        "inverse_function_too_many_values", "inverse(f)[1] = 1", {"f": array(ints(1, 3), range(1, 3))}, lambda f: False
    ),
    Case(
        "inverse_function_fixed",
        "inverse(array1d(-1..1, [6, 4, 5])) = g",
        {"g": SHIFTED["g"]},
        lambda g: g == (0, 1, -1),
    ),
    Case("inverse_function_fixed_gap", "inverse([1, 3])[1] = i", {"i": ints(1, 2)}, lambda i: False),
    Case("inverse_function_fixed_repeat", "inverse([1, 3, 3])[1] = i", {"i": ints(1, 2)}, lambda i: False),
    Case(
        "inverse_in_range",
        "inverse_in_range(f, g)",
        {"f": array(ints(2, 4), range(3)), "g": array(ints(0, 3), range(3, 5))},
        lambda f, g: all((f[i] == j) == (g[j - 3] == i) for i, j in product(range(3), range(3, 5))),
    ),
    Case(
        "inverse_in_range_wide",
        "inverse_in_range(f, g)",
        {"f": array(ints(-1, 5), range(1, 3)), "g": array(ints(0, 2), range(1, 3))},
        lambda f, g: all((f[i - 1] == j) == (g[j - 1] == i) for i, j in product((1, 2), repeat=2)),
    ),
    Case(
        "inverse_in_range_of_itself",
        "inverse_in_range(f, f)",
        {"f": array(ints(0, 4), range(4))},
        lambda f: all(j == 4 or f[j] == i for i, j in enumerate(f)),
    ),
    Case(
        "inverse_in_range_empty",
        "inverse_in_range(f, g)",
        {"f": array(ints(0, 2), range(1, 3)), "g": NO_MAPS["g"]},
        lambda f, g: True,
    ),
    Case(
        "inverse_set",
        "inverse_set(f, g)",
        {"f": array(sets(2, 4), range(2)), "g": array(sets(0, 1), range(3, 5))},
        lambda f, g: set_pairs(f, 0) == flipped(set_pairs(g, 3)),
    ),
    Case(
        "inverse_set_of_itself",
        "inverse_set(f, f)",
        {"f": array(sets(1, 3), range(1, 3))},
        lambda f: set_pairs(f, 1) == flipped(set_pairs(f, 1)),
    ),
    Case(
        "inverse_set_empty",
        "inverse_set(f, g)",
        {"f": array(sets(1, 1), EMPTY), "g": array(sets(1, 2), range(1, 3))},
        lambda f, g: not any(g),
    ),
]


def share_at_most(limit, groups):
    return all(len(a & b) <= limit for a, b in combinations(groups, 2))


THREE_SETS = {"x": array(sets(1, 3), range(3))}
SET_MATRIX = {"x": array(sets(1, 2), range(2), range(1, 3))}
TWO_SETS = {"s": sets(1, 3), "t": sets(1, 3)}
NO_SETS = {"x": array(sets(1, 2), EMPTY)}

SET_CASES = [
    Case(
        "int_set_channel",
        "int_set_channel(x, y)",
        {"x": array(ints(2, 4), range(2)), "y": array(sets(0, 2), range(3, 5))},
        lambda x, y: pairs(x, 0) == flipped(set_pairs(y, 3)),
    ),
    Case(
        "int_set_channel_no_ints",
        "int_set_channel(x, y)",
        {"x": array(ints(1, 2), EMPTY), "y": array(sets(1, 2), range(1, 3))},
        lambda x, y: not any(y),
    ),
    Case(
        "int_set_channel_no_sets",
        "int_set_channel(x, y)",
        {"x": array(ints(1, 2), range(1, 2)), "y": array(sets(1, 2), EMPTY)},
        lambda x, y: False,
    ),
    Case(
        "link_set_to_booleans",
        "link_set_to_booleans(s, b)",
        {"s": sets(0, 2), "b": array(bools(), range(-1, 3))},
        lambda s, b: s == {index for index, chosen in enumerate(b, -1) if chosen},
    ),
    Case("link_set_to_booleans_empty", "link_set_to_booleans({}, b)", {"b": array(bools(), EMPTY)}, lambda b: True),
    Case("all_disjoint", "all_disjoint(x)", THREE_SETS, lambda x: share_at_most(0, x)),
    Case("all_disjoint_five", "all_disjoint(x)", {"x": array(sets(1, 2), range(-3, 2))}, lambda x: share_at_most(0, x)),
    Case("all_disjoint_matrix", "all_disjoint(x)", SET_MATRIX, lambda x: share_at_most(0, x[0] + x[1])),
    Case("all_disjoint_repeated", "all_disjoint([s, t, {2}, s])", TWO_SETS, lambda s, t: not s and 2 not in t),
    Case("all_disjoint_empty", "all_disjoint(x)", NO_SETS, lambda x: True),
    Case("at_most1", "at_most1(x)", THREE_SETS, lambda x: share_at_most(1, x)),
    Case("at_most1_matrix", "atmost1(x)", SET_MATRIX, lambda x: share_at_most(1, x[0] + x[1])),
    Case("at_most1_repeated", "at_most1([s, t, s])", TWO_SETS, lambda s, t: len(s) <= 1),
    Case("at_most1_empty", "at_most1(x)", NO_SETS, lambda x: True),
    Case(
        "sum_set",
        "sum_set(array1d(0..3, [1, 2, 2, 7]), array1d(0..3, [-1, 1, 2, 5]), s, total)",
        {"s": sets(1, 3), "total": ints(-1, 4)},
        lambda s, total: total == 3 * (2 in s) - (1 in s),
    ),
    Case(
        "sum_set_empty",
        "sum_set([], [], s, total)",
        {"s": sets(1, 2), "total": ints(0, 1)},
        lambda s, total: total == 0,
    ),
]


def written(before, positions, values):
    """The array, indexed from 0, after each write in turn."""
    latest = dict(zip(positions, values, strict=True))
    return tuple(latest.get(index, old) for index, old in enumerate(before))


def is_write(before, i, v, after):
    return after == written(before, [i], [v])


def is_write_sequence(before, p, v, after):
    return after == written(before, p, v)


def is_simultaneous_write(before, p, v, after):
    return after == written(before, p, v) and all(
        0 <= i < len(after) and after[i] == new for i, new in zip(p, v, strict=True)
    )


CELLS = array(ints(0, 1), range(2))
ONE_WRITE = {"before": CELLS, "i": ints(-1, 2), "v": ints(0, 2), "after": array(ints(0, 2), range(2))}
TWO_WRITES = {"before": CELLS, "p": array(ints(0, 2), range(3, 5)), "v": array(ints(0, 1), range(3, 5)), "after": CELLS}
NO_WRITES = {"before": CELLS, "p": array(ints(0, 1), EMPTY), "v": array(ints(0, 1), EMPTY), "after": CELLS}

WRITE_CASES = [
    Case("write", "write(before, i, v, after)", ONE_WRITE, is_write),
    Case("write_function", "write(before, i, v) = after", ONE_WRITE, is_write),
    Case("write_in_place", "write(x, i, i, x)", {"x": CELLS, "i": ints(0, 2)}, lambda x, i: is_write(x, i, i, x)),
    Case(
        "write_enum",
        "write(x, Green, Large)[i] = Large",
        {"x": array(SIZE, BY_COLOUR), "i": COLOUR},
        lambda x, i: i == "Green" or x[COLOUR_NAMES.index(i)] == "Large",
        ENUMS,
    ),
    Case("writes", "writes(before, p, v, after)", TWO_WRITES, is_simultaneous_write),
    Case("writes_function", "writes(before, p, v) = after", TWO_WRITES, is_simultaneous_write),
    Case("writes_none", "writes(before, p, v, after)", NO_WRITES, is_simultaneous_write),
    Case("writes_seq", "writes_seq(before, p, v, after)", TWO_WRITES, is_write_sequence),
    Case("writes_seq_function", "writes_seq(before, p, v) = after", TWO_WRITES, is_write_sequence),
    Case("writes_seq_none", "writes_seq(before, p, v, after)", NO_WRITES, is_write_sequence),
]

CASES = [*ARG_VAL_CASES, *ELEMENT_CASES, *INVERSE_CASES, *SET_CASES, *WRITE_CASES]

ARRAYS = "array[1..2] of var 1..2: short; array[1..3] of var 1..2: long;"

REFUSED = [
    ("var set of 1..2: s; var bool: b; constraint link_set_to_booleans(s, [b]);", "must be an index of bs"),
    ("var set of 1..2: s; constraint sum_set([1, 2], [1], s, 1);", "must be an index of weights"),
    ("var int: free; constraint inverse([free])[1] = 1;", "needs bounds"),
    (f"{ARRAYS} constraint write(short, 1, 1, long);", "write: I and O"),
    (f"{ARRAYS} constraint writes(short, [1], [1], long);", "writes: I and O"),
    (f"{ARRAYS} constraint writes(short, short, long, short);", "writes: P and V"),
    (f"{ARRAYS} constraint writes(short, short, long) = short;", "writes: P and V"),
    (f"{ARRAYS} constraint writes_seq(short, [1], [1], long);", "writes_seq: I and O"),
    (f"{ARRAYS} constraint writes_seq(short, short, long, short);", "writes_seq: P and V"),
    (f"{ARRAYS} constraint writes_seq(short, short, long) = short;", "writes_seq: P and V"),
]
