"""The globals whose decompositions follow the handbook's documented structure, with their other overloads."""

from itertools import combinations

from .case import Case, Domain, array, bools, ints, members, optional, sets

COLOURS = "enum Colour = {Red, Green, Blue};"
COLOUR_NAMES = ("Red", "Green", "Blue")
COLOUR = members("Colour", COLOUR_NAMES)
BY_COLOUR = ("Colour", 3)
EMPTY = range(1, 1)
HALVES = "array1d(index_set(x), [0.5 * v | v in x])"
OPTIONAL_HALVES = "array1d(index_set(x), [if occurs(v) then 0.5 * deopt(v) else <> endif | v in x])"

# The solver gets bounds from `abs`; the compiler does not.
UNBOUNDED = Domain("var int", (1, 2, 3))
FEW_VALUES = "constraint forall (v in x) (abs(v - 2) <= 1);"


def first_best(best, values, base):
    """The index of the first best value that occurs, or None."""
    present = [value for value in values if value is not None]
    return base + values.index(best(present)) if present else None


def first_best_or_first(best, values, base):
    index = first_best(best, values, base)
    return base if index is None else index


def is_one_cycle(successor):
    """Whether a mapping is a single cycle through all of its keys, without self-loops."""
    if not successor:
        return True
    if len(successor) == 1 or set(successor.values()) != set(successor):
        return False
    seen, node = set(), min(successor)
    while node not in seen:
        seen.add(node)
        node = successor[node]
    return len(seen) == len(successor)


def is_circuit(successors, base):
    return is_one_cycle({node: to for node, to in enumerate(successors, base) if to is not None})


def is_subcircuit(successors, base):
    return is_one_cycle({node: to for node, to in enumerate(successors, base) if to != node})


def colour_numbers(names):
    return [COLOUR_NAMES.index(name) for name in names]


def extremum_cases(short, long, best):
    """`short` is "max" or "min", `long` is "maximum" or "minimum"."""
    arg = f"arg_{short}"
    numbers = array(ints(-1, 1), range(-1, 2))
    flags = array(bools(), range(2, 5))
    maybe_numbers = array(optional(ints(-1, 1)), range(3))
    unbounded = array(UNBOUNDED, range(1, 4))
    nothing = array(ints(0, 1), EMPTY)

    def is_best(x, m):
        return m == best(x)

    def is_index_from(base):
        return lambda x, i: i == first_best_or_first(best, x, base)

    def is_weak_index(x, i):
        return i == first_best(best, x, 0)

    return [
        Case(f"{long}_int", f"{long}(m, x)", {"x": numbers, "m": ints(-2, 2)}, is_best),
        Case(f"{long}_float", f"{long}(0.5 * m, {HALVES})", {"x": numbers, "m": ints(-2, 2)}, is_best),
        Case(f"{long}_single", f"{long}(m, x)", {"x": array(ints(0, 2), range(4, 5)), "m": ints(0, 3)}, is_best),
        Case(f"{long}_unbounded", f"{long}(m, x)", {"x": unbounded, "m": ints(0, 4)}, is_best, FEW_VALUES),
        Case(f"{arg}_unbounded", f"{arg}(x) = i", {"x": unbounded, "i": ints(0, 3)}, is_index_from(1), FEW_VALUES),
        Case(
            f"{arg}_opt_unbounded",
            f"{arg}([<>] ++ x) = i",
            {"x": unbounded, "i": ints(1, 4)},
            is_index_from(2),
            FEW_VALUES,
        ),
        Case(f"{long}_empty", f"{long}(m, x)", {"x": nothing, "m": ints(0, 1)}, lambda x, m: False),
        Case(
            f"{long}_matrix",
            f"{long}(m, x)",
            {"x": array(ints(0, 2), range(2), range(1, 3)), "m": ints(0, 2)},
            lambda x, m: m == best(x[0] + x[1]),
        ),
        Case(
            f"{long}_repeated",
            f"{long}(a, [a, b, 1, b])",
            {"a": ints(0, 2), "b": ints(0, 2)},
            lambda a, b: a == best(a, b, 1),
        ),
        Case(
            f"{long}_enum",
            f"{long}(m, x)",
            {"x": array(COLOUR, range(1, 3)), "m": COLOUR},
            lambda x, m: m == best(x, key=COLOUR_NAMES.index),
            COLOURS,
        ),
        Case(f"{arg}_int", f"{arg}(x) = i", {"x": numbers, "i": ints(-2, 2)}, is_index_from(-1)),
        Case(f"{arg}_float", f"{arg}({HALVES}) = i", {"x": numbers, "i": ints(-2, 2)}, is_index_from(-1)),
        Case(f"{arg}_bool", f"{arg}(x) = i", {"x": flags, "i": ints(1, 5)}, is_index_from(2)),
        Case(
            f"{arg}_single", f"{arg}(x) = i", {"x": array(ints(0, 1), range(3, 4)), "i": ints(2, 4)}, is_index_from(3)
        ),
        Case(f"{arg}_empty", f"{arg}(x) = i", {"x": nothing, "i": ints(0, 1)}, lambda x, i: False),
        Case(
            f"{arg}_repeated",
            f"{arg}([b, a, 1, a]) = a",
            {"a": ints(0, 3), "b": ints(0, 3)},
            lambda a, b: a == first_best(best, [b, a, 1, a], 1),
        ),
        Case(
            f"{arg}_enum",
            f"{arg}(x) = i",
            {"x": array(COLOUR, BY_COLOUR), "i": COLOUR},
            lambda x, i: i == COLOUR_NAMES[first_best(best, colour_numbers(x), 0)],
            COLOURS,
        ),
        Case(f"{arg}_opt_int", f"{arg}(x) = i", {"x": maybe_numbers, "i": ints(-1, 2)}, is_index_from(0)),
        Case(
            f"{arg}_opt_float", f"{arg}({OPTIONAL_HALVES}) = i", {"x": maybe_numbers, "i": ints(0, 2)}, is_index_from(0)
        ),
        Case(f"{arg}_weak_int", f"{arg}_weak(x) = i", {"x": maybe_numbers, "i": optional(ints(0, 2))}, is_weak_index),
        Case(
            f"{arg}_weak_float",
            f"{arg}_weak({OPTIONAL_HALVES}) = i",
            {"x": maybe_numbers, "i": optional(ints(0, 2))},
            is_weak_index,
        ),
        Case(
            f"{arg}_weak_empty",
            f"{arg}_weak(x) = i",
            {"x": array(optional(ints(0, 1)), EMPTY), "i": optional(ints(0, 1))},
            is_weak_index,
        ),
        Case(f"{long}_arg_int", f"{long}_arg(x, i)", {"x": numbers, "i": ints(-2, 2)}, is_index_from(-1)),
        Case(f"{long}_arg_float", f"{long}_arg({HALVES}, i)", {"x": numbers, "i": ints(-2, 2)}, is_index_from(-1)),
        Case(f"{long}_arg_bool", f"{long}_arg(x, i)", {"x": flags, "i": ints(1, 5)}, is_index_from(2)),
        Case(f"{long}_arg_empty", f"{long}_arg(x, i)", {"x": nothing, "i": ints(0, 1)}, lambda x, i: False),
        Case(
            f"{long}_arg_older_name",
            f"{long}_arg_int(x, i)",
            {"x": numbers, "i": ints(-1, 1)},
            is_index_from(-1),
            f'include "{arg}_int.mzn";',
        ),
    ]


MAYBE_FLAGS = array(optional(bools()), range(3))


def first_true_or_first(flags):
    return flags.index(True) if True in flags else 0


OPTIONAL_BOOLEAN_CASES = [
    Case(
        "arg_max_opt_bool",
        "arg_max(x) = i",
        {"x": MAYBE_FLAGS, "i": ints(0, 3)},
        lambda x, i: i == first_true_or_first(x),
    ),
    Case(
        "arg_min_opt_bool",
        "arg_min(x) = i",
        {"x": MAYBE_FLAGS, "i": ints(0, 3)},
        lambda x, i: i == first_best_or_first(min, x, 0),
    ),
    Case(
        "arg_max_weak_bool",
        "arg_max_weak(x) = i",
        {"x": MAYBE_FLAGS, "i": optional(ints(0, 2))},
        lambda x, i: i == (None if set(x) == {None} else first_true_or_first(x)),
    ),
    Case(
        "arg_min_weak_bool",
        "arg_min_weak(x) = i",
        {"x": MAYBE_FLAGS, "i": optional(ints(0, 2))},
        lambda x, i: i == first_best(min, x, 0),
    ),
]


def tour_cases(name, holds):
    def successors(base, size, spill):
        """`spill` values on each side are not indices."""
        nodes = range(base, base + size)
        variables = {"x": array(ints(base - spill, base + size - 1 + spill), nodes)}
        return Case(f"{name}_{size}_nodes", f"{name}(x)", variables, lambda x: holds(x, base))

    return [
        successors(1, 0, 1),
        successors(3, 1, 1),
        successors(0, 2, 1),
        successors(-1, 3, 1),
        successors(2, 4, 0),
        successors(1, 5, 0),
        Case(
            f"{name}_unbounded", f"{name}(x)", {"x": array(UNBOUNDED, range(1, 3))}, lambda x: holds(x, 1), FEW_VALUES
        ),
        Case(
            f"{name}_enum",
            f"{name}(x)",
            {"x": array(COLOUR, BY_COLOUR)},
            lambda x: holds(colour_numbers(x), 0),
            COLOURS,
        ),
        Case(
            f"{name}_repeated",
            f"{name}([a, b, a])",
            {"a": ints(1, 3), "b": ints(1, 3)},
            lambda a, b: holds([a, b, a], 1),
        ),
        Case(
            f"{name}_partly_fixed",
            f"{name}([a, 3, b, c])",
            {"a": ints(1, 4), "b": ints(0, 4), "c": ints(1, 5)},
            lambda a, b, c: holds([a, 3, b, c], 1),
        ),
    ]


OPTIONAL_CIRCUIT_CASES = [
    Case("circuit_opt", "circuit(x)", {"x": array(optional(ints(0, 3)), range(4))}, lambda x: is_circuit(x, 0)),
    Case(
        "circuit_opt_spill", "circuit(x)", {"x": array(optional(ints(0, 4)), range(1, 4))}, lambda x: is_circuit(x, 1)
    ),
    Case("circuit_opt_single", "circuit(x)", {"x": array(optional(ints(0, 2)), range(1, 2))}, lambda x: x == (None,)),
    Case("circuit_opt_empty", "circuit(x)", {"x": array(optional(ints(0, 2)), EMPTY)}, lambda x: True),
]


def is_member(x, y):
    return y in x


MEMBER_CASES = [
    Case("member_int", "member(x, y)", {"x": array(ints(0, 2), range(3)), "y": ints(-1, 2)}, is_member),
    Case("member_bool", "member(x, y)", {"x": array(bools(), range(2, 5)), "y": bools()}, is_member),
    Case(
        "member_float", f"member({HALVES}, 0.5 * y)", {"x": array(ints(0, 2), range(1, 3)), "y": ints(0, 3)}, is_member
    ),
    Case("member_set", "member(x, y)", {"x": array(sets(1, 2), range(2)), "y": sets(1, 3)}, is_member),
    Case("member_of_set", "member(x, y)", {"x": sets(1, 3), "y": ints(0, 4)}, is_member),
    Case("member_enum", "member(x, y)", {"x": array(COLOUR, range(1, 3)), "y": COLOUR}, is_member, COLOURS),
    Case("member_empty", "member(x, y)", {"x": array(ints(0, 1), EMPTY), "y": ints(0, 1)}, is_member),
    Case(
        "member_matrix",
        "member(x, y)",
        {"x": array(ints(0, 1), range(1, 3), range(2)), "y": ints(0, 2)},
        lambda x, y: y in x[0] + x[1],
    ),
    Case(
        "member_older_name",
        "set_member(x, y)",
        {"x": sets(1, 2), "y": ints(0, 2)},
        is_member,
        'include "set_member.mzn";',
    ),
]

ARCS = [(0, 1), (0, 2), (1, 2), (2, 0), (1, 1)]
NETWORK = """
array[3..7, 1..2] of int: arcs = array2d(3..7, 1..2, [0, 1, 0, 2, 1, 2, 2, 0, 1, 1]);
array[0..3] of int: balance = array1d(0..3, [1, 0, -1, 0]);
"""


def is_balanced(flow):
    surplus = [0, 0, 0, 0]
    for (source, sink), amount in zip(ARCS, flow, strict=True):
        surplus[source] += amount
        surplus[sink] -= amount
    return surplus == [1, 0, -1, 0]


FLOW_CASES = [
    Case(
        "network_flow",
        "network_flow(arcs, balance, flow)",
        {"flow": array(ints(0, 2), range(3, 8))},
        is_balanced,
        NETWORK,
    ),
    Case(
        "network_flow_cost",
        "network_flow_cost(arcs, balance, array1d(3..7, [1, 3, 1, -2, 0]), flow, cost)",
        {"flow": array(ints(0, 1), range(3, 8)), "cost": ints(1, 4)},
        lambda flow, cost: is_balanced(flow) and cost == flow[0] + 3 * flow[1] + flow[2] - 2 * flow[3],
        NETWORK,
    ),
    Case(
        "network_flow_cost_no_arcs",
        "network_flow_cost(array2d(1..0, 1..2, []), [0, 0], [], flow, cost)",
        {"flow": array(ints(0, 1), EMPTY), "cost": ints(-1, 1)},
        lambda flow, cost: cost == 0,
    ),
    Case(
        "network_flow_enum",
        "network_flow([| Red, Green | Green, Blue |], array1d(Colour, [2, -1, -1]), flow)",
        {"flow": array(ints(0, 3), range(1, 3))},
        lambda flow: flow == (2, 1),
        COLOURS,
    ),
]


def is_partition(parts, universe):
    return all(not a & b for a, b in combinations(parts, 2)) and set().union(*parts) == universe


def is_image(x, s, t):
    return t == {x[i] for i in s}


def is_preimage(x, s, t):
    return s == {i for i, value in enumerate(x) if value in t}


MAPPING = {"x": array(ints(1, 3), range(2)), "s": sets(0, 1), "t": sets(1, 4)}
NARROW_MAPPING = {"x": array(ints(0, 2), range(3)), "s": sets(1, 2), "t": sets(1, 2)}
EMPTY_MAPPING = {"x": array(ints(1, 2), EMPTY), "t": sets(1, 2)}

SET_CASES = [
    Case("disjoint", "disjoint(s, t)", {"s": sets(0, 2), "t": sets(1, 3)}, lambda s, t: not s & t),
    Case("disjoint_repeated", "disjoint(s, s)", {"s": sets(1, 2)}, lambda s: not s),
    Case(
        "partition_set",
        "partition_set(x, {1, 3})",
        {"x": array(sets(1, 3), range(3))},
        lambda x: is_partition(x, {1, 3}),
    ),
    Case(
        "partition_set_matrix",
        "partition_set(x, 1..2)",
        {"x": array(sets(1, 2), range(2), range(1, 3))},
        lambda x: is_partition(x[0] + x[1], {1, 2}),
    ),
    Case(
        "partition_set_repeated",
        "partition_set([s, t, s], 1..2)",
        {"s": sets(1, 2), "t": sets(1, 2)},
        lambda s, t: is_partition([s, t, s], {1, 2}),
    ),
    Case("partition_set_of_nothing", "partition_set(x, {})", {"x": array(sets(1, 2), EMPTY)}, lambda x: True),
    Case("partition_set_no_parts", "partition_set(x, {1})", {"x": array(sets(1, 2), EMPTY)}, lambda x: False),
    Case("range", "range(x, s, t)", MAPPING, is_image),
    Case("range_narrow", "range(x, s, t)", NARROW_MAPPING, is_image),
    Case("range_function", "range(x, s) = t", MAPPING, is_image),
    Case("range_empty", "range(x, {}, t)", EMPTY_MAPPING, lambda x, t: not t),
    Case("range_function_empty", "range(x, {}) = t", EMPTY_MAPPING, lambda x, t: not t),
    Case("roots", "roots(x, s, t)", MAPPING, is_preimage),
    Case("roots_narrow", "roots(x, s, t)", NARROW_MAPPING, is_preimage),
    Case("roots_function", "roots(x, t) = s", NARROW_MAPPING, is_preimage),
    Case("roots_function_empty", "roots(x, t) = {}", EMPTY_MAPPING, lambda x, t: True),
    Case(
        "roots_function_enum",
        "Green in roots(x, {Red, Blue})",
        {"x": array(COLOUR, BY_COLOUR)},
        lambda x: x[1] != "Green",
        COLOURS,
    ),
]


def sliding_sum_case(low, up, window, length):
    return Case(
        f"sliding_sum_{window}_of_{length}_from_{low}",
        f"sliding_sum({low}, {up}, {window}, x)",
        {"x": array(ints(-1, 1), range(-2, length - 2))},
        lambda x: all(low <= sum(x[start : start + window]) <= up for start in range(length - window + 1)),
    )


SUM_CASES = [
    sliding_sum_case(0, 1, 1, 3),
    sliding_sum_case(0, 1, 3, 5),
    sliding_sum_case(1, 1, 4, 4),
    sliding_sum_case(1, 1, 3, 2),
    sliding_sum_case(1, 0, 2, 3),
    sliding_sum_case(1, 2, 2, 0),
    sliding_sum_case(0, 1, 0, 2),
    sliding_sum_case(1, 1, 0, 2),
    Case(
        "sliding_sum_repeated",
        "sliding_sum(1, 2, 2, [a, a, b, a])",
        {"a": ints(0, 2), "b": ints(-1, 2)},
        lambda a, b: a == 1 and b in (0, 1),
    ),
    Case(
        "sum_pred",
        "sum_pred(i, array1d(0..3, [{2, 4}, {}, {3, 4}, {2, 5}]), array1d(2..4, [3, -2, 1]), s)",
        {"i": ints(-1, 4), "s": ints(-2, 5)},
        lambda i, s: s == {0: 4, 1: 0, 2: -1}.get(i),
    ),
    Case("sum_pred_empty", "sum_pred(i, [], [1], s)", {"i": ints(0, 1), "s": ints(0, 1)}, lambda i, s: False),
    Case(
        "sum_pred_enum",
        "sum_pred(i, array1d(Colour, [{Red}, {Red, Blue}, {}]), array1d(Colour, [1, 5, 2]), s)",
        {"i": COLOUR, "s": ints(0, 3)},
        lambda i, s: s == {"Red": 1, "Green": 3, "Blue": 0}[i],
        COLOURS,
    ),
]

CASES = [
    *extremum_cases("max", "maximum", max),
    *extremum_cases("min", "minimum", min),
    *OPTIONAL_BOOLEAN_CASES,
    *tour_cases("circuit", is_circuit),
    *tour_cases("subcircuit", is_subcircuit),
    *OPTIONAL_CIRCUIT_CASES,
    *MEMBER_CASES,
    *FLOW_CASES,
    *SET_CASES,
    *SUM_CASES,
]

TWO_FLOWS = "array[1..2] of var 0..1: flow;"
TWO_VALUES = "array[1..2] of var 1..2: x; var set of 1..3: s; var set of 1..2: t;"

REFUSED = [
    (f"{TWO_FLOWS} constraint network_flow([| 1, 2 |], [1, -1], flow);", "flow must have the index set"),
    (f"{TWO_FLOWS} constraint network_flow([| 1, 2 | 2, 3 |], [1, -1], flow);", "must be an index of balance"),
    (f"{TWO_FLOWS} constraint network_flow_cost([| 1, 2 | 2, 1 |], [0, 0], [1], flow, 0);", "weight and flow"),
    (f"{TWO_FLOWS} constraint sliding_sum(0, 1, -1, flow);", "window_size must not be negative"),
    (f"{TWO_VALUES} constraint range(x, s, t);", "range: every value that domain can hold"),
    (f"{TWO_VALUES} constraint t = range(x, s);", "range: every value that domain can hold"),
    (f"{TWO_VALUES} constraint roots(x, s, t);", "roots: every value that preimage can hold"),
    ("var int: free; var set of 1..1: s; constraint card(range([free], s)) = 1;", "needs bounds"),
]
