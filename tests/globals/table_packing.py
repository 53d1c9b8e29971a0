"""Bin packing, rectangles and boxes, knapsack, piecewise linear functions and neural networks."""

from fractions import Fraction
from itertools import combinations, pairwise

from tests.globals.case import Case, array, ints, members, optional
from tests.globals.table_scheduling import loose, sparse

TWO, THREE = range(1, 3), range(1, 4)
SIDES = "enum Side = {Left, Right};"
SIDE = members("Side", ["Left", "Right"])


def loads(bins, chosen, weight):
    return tuple(sum(w for c, w in zip(chosen, weight, strict=True) if c == b) for b in bins)


def fits(capacity, chosen, weight):
    return all(load <= capacity for load in loads(set(chosen) - {None}, chosen, weight))


def fits_each(capacities, chosen, weight):
    return set(chosen) <= {None, *capacities} and all(
        load <= capacity for load, capacity in zip(loads(capacities, chosen, weight), capacities.values(), strict=True)
    )


def has_loads(load, bins, chosen, weight):
    return set(chosen) <= {None, *bins} and load == loads(bins, chosen, weight)


def apart(box1, box2):
    """A box is a corner and its lengths."""
    return any(p + m <= q or q + n <= p for p, m, q, n in zip(*box1, *box2, strict=True))


def diffn(corners, sizes, strict):
    boxes = [(corner, size) for corner, size in zip(corners, sizes, strict=True) if strict or 0 not in size]
    return all(apart(*pair) for pair in combinations(boxes, 2))


def bin_cases(suffix, wrap):
    return [
        Case(
            f"bin_packing{suffix}",
            "bin_packing(3, x, [0: 2, 1: 1, 2: 2, 3: 0])",
            {"x": array(wrap(ints(-1, 1)), range(4))},
            lambda x: fits(3, x, [2, 1, 2, 0]),
        ),
        Case(
            f"bin_packing{suffix}_many_bins",
            "bin_packing(3, [x, y, z], [2, 1, 2])",
            {"x": wrap(ints(1, 15)), "y": wrap(sparse(1, 9)), "z": wrap(ints(8, 10))},
            lambda x, y, z: fits(3, [x, y, z], [2, 1, 2]),
        ),
        Case(
            f"bin_packing{suffix}_repeated",
            "bin_packing(3, [x, y, x], [2, 1, 2])",
            {"x": wrap(ints(1, 2)), "y": wrap(ints(1, 2))},
            lambda x, y: fits(3, [x, y, x], [2, 1, 2]),
        ),
        Case(
            f"bin_packing{suffix}_unbounded",
            "bin_packing(3, [free, y, z], [2, 1, 1])",
            {"x": ints(1, 2), "y": wrap(ints(1, 2)), "z": wrap(ints(1, 2))},
            lambda x, y, z: fits(3, [x, y, z], [2, 1, 1]),
            prelude=loose("int", free="x"),
        ),
        Case(
            f"bin_packing{suffix}_enum",
            "bin_packing(3, x, [2, 1, 2])",
            {"x": array(wrap(SIDE), THREE)},
            lambda x: fits(3, x, [2, 1, 2]),
            prelude=SIDES,
        ),
        Case(
            f"bin_packing_capa{suffix}",
            "bin_packing_capa([0: 1, 1: 3], x, [4: 2, 5: 1, 6: 0])",
            {"x": array(wrap(ints(-1, 2)), range(4, 7))},
            lambda x: fits_each({0: 1, 1: 3}, x, [2, 1, 0]),
        ),
        Case(
            f"bin_packing_capa{suffix}_enum",
            "bin_packing_capa([Left: 2, Right: 3], x, [2, 1, 2])",
            {"x": array(wrap(SIDE), THREE)},
            lambda x: fits_each({"Left": 2, "Right": 3}, x, [2, 1, 2]),
            prelude=SIDES,
        ),
        Case(
            f"bin_packing_load{suffix}",
            "bin_packing_load(load, [x, y, x], [1, 0, 1])",
            {"load": array(ints(-1, 2), range(2)), "x": wrap(ints(-1, 2)), "y": wrap(ints(0, 2))},
            lambda load, x, y: has_loads(load, [0, 1], [x, y, x], [1, 0, 1]),
        ),
        Case(
            f"bin_packing_load{suffix}_enum",
            "bin_packing_load(load, x, [0: 2, 1: 1])",
            {"load": array(ints(0, 3), ("Side", 2)), "x": array(wrap(SIDE), range(2))},
            lambda load, x: has_loads(load, SIDE.values, x, [2, 1]),
            prelude=SIDES,
        ),
        Case(
            f"bin_packing_load{suffix}_function",
            "bin_packing_load(x, [2, 1]) = load",
            {"load": array(ints(0, 3), range(2, 5)), "x": array(wrap(sparse(2, 4)), TWO)},
            lambda load, x: has_loads(load, [2, 3, 4], x, [2, 1]),
        ),
        Case(
            f"bin_packing_load{suffix}_function_enum",
            "bin_packing_load(x, [2, 1, 1])[Right] = load",
            {"load": ints(0, 4), "x": array(wrap(SIDE), THREE)},
            lambda load, x: (load,) == loads(["Right"], x, [2, 1, 1]),
            prelude=SIDES,
        ),
    ]


NO_ITEMS = [
    Case("bin_packing_no_items", "bin_packing(0, [], [])", {"x": ints(0, 1)}, lambda x: True),
    Case("bin_packing_capa_no_items", "bin_packing_capa([1], [], [])", {"x": ints(0, 1)}, lambda x: True),
    Case("bin_packing_capa_no_bins", "bin_packing_capa([], [x], [0])", {"x": ints(0, 1)}, lambda x: False),
    Case("bin_packing_load_no_items", "bin_packing_load([x], [], [])", {"x": ints(0, 1)}, lambda x: x == 0),
]


def diffn_cases(name, strict):
    return [
        Case(
            name,
            f"{name}(x, y, [0: 2, 1: 1, 2: 1], [0: 1, 1: 2, 2: 1])",
            {"x": array(ints(0, 2), range(3)), "y": array(ints(-1, 1), range(3))},
            lambda x, y: diffn(zip(x, y, strict=True), [(2, 1), (1, 2), (1, 1)], strict),
        ),
        Case(
            f"{name}_variable_sizes",
            f"{name}([x, 0], [y, 0], [w, 2], h)",
            {"x": ints(-1, 2), "y": ints(-1, 2), "w": ints(-1, 2), "h": array(ints(0, 2), TWO)},
            lambda x, y, w, h: diffn([(x, y), (0, 0)], [(w, h[0]), (2, h[1])], strict),
        ),
        Case(
            f"{name}_repeated",
            f"{name}([x, y], [x, x], [y, 2], [2, x])",
            {"x": ints(0, 3), "y": ints(0, 3)},
            lambda x, y: diffn([(x, x), (y, x)], [(y, 2), (2, x)], strict),
        ),
        Case(f"{name}_none", f"{name}([], [], [], [])", {"x": ints(0, 1)}, lambda x: True),
        Case(
            f"{name}_k",
            f"{name}_k(p, array2d(0..1, 2..4, [2, 2, 1, w, 1, 1]))",
            {"p": array(ints(0, 2), range(2), range(2, 5)), "w": ints(0, 1)},
            lambda p, w: diffn(p, [(2, 2, 1), (w, 1, 1)], strict),
        ),
        Case(f"{name}_k_none", f"{name}_k([| |], [| |])", {"x": ints(0, 1)}, lambda x: True),
    ]


# A domino, an L made of that domino and a square, and the square alone. A box is an offset and its lengths.
DOMINO, SQUARE = ((0, 0), (2, 1)), ((-1, 1), (1, 1))
SHAPES = [[DOMINO], [DOMINO, SQUARE], [SQUARE]]
GEOMETRY = "[| 2, 1 | 1, 1 |], [| 0, 0 | -1, 1 |], [{1}, {1, 2}, {2}]"
SHIFTED_GEOMETRY = "array2d(0..1, 5..6, [2, 1, 1, 1]), array2d(0..1, 5..6, [0, 0, -1, 1]), [3: {0}, 4: {0, 1}, 5: {1}]"


def placed(origins, kinds):
    return [
        [((x + dx, y + dy), size) for (dx, dy), size in SHAPES[kind - 1]]
        for (x, y), kind in zip(origins, kinds, strict=True)
    ]


def geost(origins, kinds):
    return all(1 <= kind <= len(SHAPES) for kind in kinds) and all(
        apart(box1, box2) for one, other in combinations(placed(origins, kinds), 2) for box1 in one for box2 in other
    )


def geost_bb(origins, kinds, lower, upper, smallest):
    if not geost(origins, kinds):
        return False
    boxes = [box for boxes in placed(origins, kinds) for box in boxes]
    margins = [min(corner[d] for corner, _ in boxes) - lower[d] for d in (0, 1)]
    margins += [upper[d] - max(corner[d] + size[d] for corner, size in boxes) for d in (0, 1)]
    return not any(margins) if smallest else min(margins) >= 0


GEOST = [
    *(
        Case(
            f"geost{suffix}",
            f"geost({count}{GEOMETRY}, [| x, y | 0, 0 |], kind)",
            {"x": ints(-2, 2), "y": ints(-1, 1), "kind": array(ints(0, 4), TWO)},
            lambda x, y, kind: geost([(x, y), (0, 0)], kind),
        )
        for suffix, count in [("", ""), ("_counted", "2, ")]
    ),
    Case(
        "geost_shifted",
        f"geost({SHIFTED_GEOMETRY}, p, [0: 3, 1: kind, 2: 4])",
        {"p": array(ints(0, 2), range(3), range(5, 7)), "kind": ints(4, 5)},
        lambda p, kind: geost(p, [1, kind - 2, 2]),
    ),
    Case(
        "geost_enum",
        "geost([| 2, 1 | 1, 1 |], [| 0, 0 | -1, 1 |], [Left: {1}, Right: {1, 2}], [| x, y | 0, 0 |], kind)",
        {"x": ints(-2, 2), "y": ints(-1, 1), "kind": array(SIDE, TWO)},
        lambda x, y, kind: geost([(x, y), (0, 0)], [SIDE.values.index(side) + 1 for side in kind]),
        prelude=SIDES,
    ),
    Case("geost_no_objects", f"geost({GEOMETRY}, [| |], [])", {"x": ints(0, 1)}, lambda x: True),
    *(
        Case(
            f"{name}{suffix}",
            f"{name}({count}{GEOMETRY}, [| x, y | 0, 0 |], [kind, 1], [left, 0], [right, 2])",
            {"x": ints(-1, 2), "y": ints(-1, 1), "kind": ints(0, 3), "left": ints(-2, 0), "right": ints(2, 4)},
            lambda x, y, kind, left, right, smallest=name == "geost_smallest_bb": geost_bb(
                [(x, y), (0, 0)], [kind, 1], (left, 0), (right, 2), smallest
            ),
        )
        for name in ("geost_bb", "geost_smallest_bb")
        for suffix, count in [("", ""), ("_counted", "2, ")]
    ),
    Case(
        "geost_nonoverlap_k",
        "geost_nonoverlap_k(p, [0: 2, 1: 1], q, [0: 0, 1: 1])",
        {"p": array(ints(0, 2), range(2)), "q": array(ints(0, 2), range(2))},
        lambda p, q: apart((p, (2, 1)), (q, (0, 1))),
    ),
    Case(
        "geost_nonoverlap_k_fixed",
        "x in {v | v in -3..3 where geost_nonoverlap_k([v, 0], [2, 1], [0, 0], [1, 1])}",
        {"x": ints(-3, 3)},
        lambda x: apart(((x, 0), (2, 1)), ((0, 0), (1, 1))),
    ),
]

KNAPSACK = [
    Case(
        "knapsack",
        "knapsack([0: 2, 1: 0, 2: 1], [0: 1, 1: 2, 2: 0], x, w, p)",
        {"x": array(ints(-1, 2), range(3)), "w": ints(-1, 4), "p": ints(0, 4)},
        lambda x, w, p: min(x) >= 0 and w == 2 * x[0] + x[2] and p == x[0] + 2 * x[1],
    ),
    Case("knapsack_empty", "knapsack([], [], [], w, p)", {"w": ints(0, 1), "p": ints(0, 1)}, lambda w, p: w == p == 0),
]


def on_segment(x, y, start, end):
    (x0, y0), (x1, y1) = start, end
    if x0 == x1:
        return x == x0 and min(y0, y1) <= y <= max(y0, y1)
    along = Fraction(x - x0, x1 - x0)
    return 0 <= along <= 1 and y == y0 + along * (y1 - y0)


def floats(values, first=1):
    return f"array1d({first}..{first + len(values) - 1}, {[float(value) for value in values]})"


def plane_case(name, call, segments):
    return Case(
        f"piecewise_linear_{name}",
        call,
        {"x": ints(-2, 8), "y": ints(-2, 7)},
        lambda x, y: any(on_segment(x, y, *segment) for segment in segments),
    )


def knots_case(name, template, knots, first=1):
    arrays = ", ".join(floats(axis, first) for axis in zip(*knots, strict=True))
    return plane_case(name, template.format(arrays), list(pairwise(knots)))


def segments_case(name, template, segments, first=1):
    arrays = ", ".join(floats([segment[end][axis] for segment in segments], first) for axis in (0, 1) for end in (0, 1))
    return plane_case(name, template.format(arrays), segments)


RELATION, FUNCTION = "piecewise_linear(x, y, {})", "y = piecewise_linear(x, {})"
HILL = [(-1, 0), (1, 4), (4, 5), (5, 5), (7, -1)]
PIECEWISE_LINEAR = [
    knots_case("rising_knots", RELATION, HILL, first=0),
    knots_case("one_segment", RELATION, [(0, 1), (6, 3)]),
    knots_case("one_knot", RELATION, [(0, 1)]),
    knots_case("vertical_and_backwards", RELATION, [(0, 0), (2, 2), (2, 6), (6, 4), (4, 0)]),
    knots_case("function", FUNCTION, HILL, first=0),
    knots_case("function_backwards", FUNCTION, [(6, 0), (2, 4), (0, 0)]),
    segments_case("segments", RELATION, [((0, 0), (2, 2)), ((1, 5), (3, 7)), ((7, 0), (5, 4)), ((8, 1), (8, 1))], 0),
    segments_case("segments_function", FUNCTION, [((0, 0), (2, 2)), ((4, 5), (6, 1))]),
]


def network(activation, x, y):
    """Two inputs, a hidden node, and an output that also sees the second input."""
    return activation(2 * activation(x - 2 * y + 1) + y - 1)


# The output node comes first, so the nodes are not in the order of evaluation.
NETWORK = "[x, y], [2, 3], [z], [1], [-1.0, 9.0, 9.0, 1.0], [2.0, 1.0, 1.0, -2.0], [4, 3, 2, 3], [1, 3, 3, 3]"
NEURAL_NET = [
    *(
        Case(
            f"neural_net_{name}",
            f"neural_net({NETWORK}{argument})",
            {"x": ints(-2, 2), "y": ints(-1, 1), "z": ints(-3, 6)},
            lambda x, y, z, activation=activation: z == network(activation, x, y),
        )
        for name, argument, activation in [
            ("default", "", lambda v: max(0, v)),
            ("relu", ", NT_RELU", lambda v: max(0, v)),
            ("step", ", NT_STEP", lambda v: int(v >= 0)),
            ("linear", ", NT_LINEAR", lambda v: v),
        ]
    ),
    Case(
        "neural_net_one_node_given_twice",
        "neural_net([x, y], [0, 0], [z], [1], [0: 0.0, 1: 1.0], [0: 2.0], [0: 0], [0: 0, 1: 0])",
        {"x": ints(-1, 1), "y": ints(-1, 1), "z": ints(0, 3)},
        lambda x, y, z: x == y and z == max(0, 2 * x + 1),
    ),
    Case(
        "neural_net_cycle_at_the_root",
        "z = settled",
        {"x": ints(0, 2), "z": ints(0, 6)},
        lambda x, z: z == 1 + x + z / 2,
        prelude="var -9..9: settled;"
        "constraint neural_net([x], [1], [settled], [2], [0.0, 1.0], [1.0, 0.5], [1, 2], [1, 1], NT_LINEAR);",
    ),
    Case(
        "neural_net_softplus",
        "neural_net([0.0], [1], [x * ln(2.0)], [2], [0.0, 0.0], [1.0], [1], [1, 1], NT_SOFTPLUS)",
        {"x": ints(0, 2)},
        lambda x: x == 1,
    ),
]

CASES = [
    *bin_cases("", lambda domain: domain),
    *bin_cases("_opt", optional),
    *NO_ITEMS,
    *diffn_cases("diffn", strict=True),
    *diffn_cases("diffn_nonstrict", strict=False),
    *GEOST,
    *KNAPSACK,
    *PIECEWISE_LINEAR,
    *NEURAL_NET,
]

REFUSED = [
    (f"var 1..2: x; var opt 1..2: o; var int: free; var 0.0..1.0: f; constraint {call};", fragment)
    for call, fragment in [
        ("bin_packing(1, [x], [1, 1])", "bin_packing: bin and weight must have the same index set"),
        ("bin_packing(1, [o], [-1])", "bin_packing: a weight must not be negative"),
        ("bin_packing(-1, [x], [1])", "bin_packing: the capacity must not be negative"),
        ("bin_packing_capa([1, -1], [x], [1])", "bin_packing_capa: a capacity must not be negative"),
        ("bin_packing_load([x], [x], [-1])", "bin_packing_load: a weight must not be negative"),
        ("bin_packing_load([free], [1])[1] = 1", "the bin `free` needs bounds"),
        ("diffn([x], [x], [1], [1, 1])", "diffn: x, y, dx and dy must have the same index set"),
        ("diffn_nonstrict([x], [x, x], [1], [1])", "diffn_nonstrict: x, y, dx and dy must have the same index set"),
        ("diffn_k([| x, x |], [| 1 | 1 |])", "diffn_k: box_posn and box_size must have the same index sets"),
        ("diffn_nonstrict_k([| x, x |], [| 1 |])", "box_posn and box_size must have the same index sets"),
        ("knapsack([1], [1, 1], [x], x, x)", "knapsack: weight, profit and xs must have the same index set"),
        ("knapsack([-1], [1], [x], x, x)", "knapsack: a weight must not be negative"),
        ("knapsack([1], [-1], [x], x, x)", "knapsack: a profit must not be negative"),
        ("geost([| 1 |], [| 0, 0 |], [{1}], [| x |], [1])", "rect_size and rect_offset must have the same index sets"),
        ("geost(2, [| 1 |], [| 0 |], [{1}], [| x |], [1])", "one column for each of the 2 dimensions"),
        ("geost([| 1 |], [| 0 |], [{1}], [| x |], [1, 1])", "geost: xs must have one row for each index of kind"),
        ("geost([| 1 |], [| 0 |], [{1}], [| x, x |], [1])", "geost: xs and rect_size must have the same columns"),
        ("geost([| 1 |], [| 0 |], [{1}, {}], [| x |], [1])", "geost: a shape must not be empty"),
        ("geost([| 1 |], [| 0 |], [{2}], [| x |], [1])", "geost: a shape must be a set of rows of rect_size"),
        ("geost_bb([| 1 |], [| 0 |], [{1}], [| x |], [1], [0], [3, 3])", "geost_bb: lower_bound and upper_bound"),
        ("geost_nonoverlap_k([x], [1], [x], [1, 1])", "x1, w1, x2 and w2 must have the same index set"),
        ("piecewise_linear(f, f, [0.0, 1.0], [0.0])", "x_knot and y_knot must have the same index set"),
        ("f = piecewise_linear(f, [0.0], [0.0])", "a function needs at least two knots"),
        ("piecewise_linear(f, f, [0.0], [1.0], [0.0], [0.0, 1.0])", "y_start and y_end must have the same index set"),
        ("neural_net([f], [1], [f], [3], [0.0, 0.0], [1.0], [1], [1, 1])", "neural_net: 3 is not a node"),
        ("neural_net([f], [1], [f], [2], [0.0, 0.0], [1.0], [1], [1])", "bias and first_edge must have the same"),
        ("neural_net([f], [1], [f], [2], [0.0, 0.0], [1.0], [1], [0, 0])", "first_edge gives node 2 an edge"),
        ("not neural_net([f], [1], [f], [2], [0.0, 0.0], [1.0], [2], [1, 1])", "a network with a cycle"),
    ]
]
