"""Constraints that list what they allow: tables, automata and decision diagrams."""

import re

from tests.globals.case import Case, array, bools, ints, members, optional


def literal(value):
    if value is None:
        return "<>"
    if isinstance(value, set):
        return "{" + ", ".join(map(literal, sorted(value))) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(literal, value)) + "]"
    return str(value).lower() if isinstance(value, bool) else str(value)


def matrix(rows, row_set=None, column_set=None):
    entries = [entry for row in rows for entry in row]
    return f"array2d({row_set or f'1..{len(rows)}'}, {column_set or f'1..{len(rows[0])}'}, {literal(entries)})"


def sequence(low, high, length, first=1):
    return {"x": array(ints(low, high), range(first, first + length))}


def matches(values, rows):
    return any(all(v is None or t is None or v == t for v, t in zip(values, row, strict=True)) for row in rows)


def run_costs(word, moves, start, accepting, low=1, costs=None):
    """The costs of the accepting runs. A move is a state, 0 for none, or a set of states."""
    runs = {(start, 0)}
    for value in word:
        column = value - low
        if not 0 <= column < len(moves[0]):
            return set()
        runs = {
            (target, paid + (costs[state - 1][column] if costs else 0))
            for state, paid in runs
            for move in [moves[state - 1][column]]
            for target in (move if isinstance(move, set) else {move} - {0})
        }
    return {paid for state, paid in runs if state in accepting}


def path_costs(word, edges):
    """The costs of the paths from node 1 to node 0. An edge is (from, label, to, cost)."""
    paths = {(1, 0)}
    for value in word:
        paths = {
            (head, paid + cost)
            for node, paid in paths
            for tail, label, head, cost in edges
            if tail == node and value in label
        }
    return {paid for node, paid in paths if node == 0}


def diagram(levels, edges, with_costs=False):
    tails, labels, heads, costs = ([edge[field] for edge in edges] for field in range(4))
    labels = "[" + ", ".join(f"{s.start}..{s.stop - 1}" if isinstance(s, range) else literal(s) for s in labels) + "]"
    arguments = [len(levels), levels, len(edges), tails, labels, *([costs] if with_costs else []), heads]
    return ", ".join(map(literal, arguments))


def expression_case(name, expression, variables):
    """Single digits only, so that Python reads the same expression; a negative value becomes `n`."""
    python = re.compile(expression.replace(" ", ""))
    return Case(
        f"regular_regexp_{name}",
        f'regular(x, "{expression}")',
        variables,
        lambda x: python.fullmatch("".join("n" if value < 0 else str(value) for value in x)),
    )


ROWS = [(0, 1, 2), (1, 1, 1), (2, -1, 0), (2, 1, 7), (1, 1, 1), (-1, 2, 2), (2, 1, 2)]
BOOL_ROWS = [(True, False, True), (False, False, True), (True, True, False)]
OPT_ROWS = [(1, None, 2), (2, 2, None), (3, 1, 1)]
XY = {"x": ints(-1, 2), "y": ints(-1, 2)}
SHIFTS = "enum Shift = {day, night, off};"
SHIFT_NAMES = ("day", "night", "off")
ROSTER = {"x": array(members("Shift", SHIFT_NAMES), range(1, 5))}


def shift_numbers(roster):
    return [SHIFT_NAMES.index(shift) + 1 for shift in roster]


TABLES = [
    Case("table_int", f"table(x, {matrix(ROWS)})", sequence(-1, 2, 3), lambda x: x in ROWS),
    Case("table_int_offset", f"table(x, {matrix(ROWS, '-3..3', '0..2')})", sequence(-1, 2, 3, 0), lambda x: x in ROWS),
    Case("table_int_repeated", f"table([x, y, x], {matrix(ROWS)})", XY, lambda x, y: (x, y, x) in ROWS),
    Case("table_int_one_fixed", f"table([2, x, y], {matrix(ROWS)})", XY, lambda x, y: (2, x, y) in ROWS),
    Case("table_int_one_open", f"table([x, 1, 2], {matrix(ROWS)})", XY, lambda x, y: (x, 1, 2) in ROWS),
    Case("table_int_all_fixed", f"table([1, 1, 1], {matrix(ROWS)})", XY, lambda x, y: True),
    Case("table_int_all_fixed_false", f"table([1, 1, 2], {matrix(ROWS)})", XY, lambda x, y: False),
    Case("table_int_one_row", "table([x, y], [| 2, 0 |])", XY, lambda x, y: (x, y) == (2, 0)),
    Case(
        "table_int_no_rows",
        "table([x, y], none)",
        XY,
        lambda x, y: False,
        "array[int, int] of int: none = array2d(1..0, 1..2, []);",
    ),
    Case("table_int_no_possible_rows", "table([x, y], [| 5, 0 | 0, 5 |])", XY, lambda x, y: False),
    Case(
        "table_int_no_columns",
        "table(x, nothing)",
        sequence(1, 2, 0),
        lambda x: True,
        "array[1..2, 1..0] of int: nothing = array2d(1..2, 1..0, []);",
    ),
    Case(
        "table_int_partial_argument",
        "table([2 div x, y], [| 1, 0 | 2, 1 | 0, 2 |])",
        XY,
        lambda x, y: (x, y) in {(2, 0), (1, 1)},
    ),
    Case(
        "table_enum",
        "table([x, y], [| day, night | off, off |])",
        {"x": members("Shift", SHIFT_NAMES), "y": members("Shift", SHIFT_NAMES)},
        lambda x, y: (x, y) in {("day", "night"), ("off", "off")},
        SHIFTS,
    ),
    Case(
        "table_int_older_name",
        f"table_int(x, {matrix(ROWS)})",
        sequence(0, 2, 3),
        lambda x: x in ROWS,
        'include "table_int.mzn";',
    ),
    Case(
        "table_bool",
        f"table(x, {matrix(BOOL_ROWS, '4..6', '0..2')})",
        {"x": array(bools(), range(3))},
        lambda x: x in BOOL_ROWS,
    ),
    Case(
        "table_bool_repeated",
        f"table([x, x, y], {matrix(BOOL_ROWS)})",
        {"x": bools(), "y": bools()},
        lambda x, y: (x, x, y) in BOOL_ROWS,
    ),
    Case(
        "table_bool_no_rows",
        "table([x], none)",
        {"x": bools()},
        lambda x: False,
        "array[int, int] of bool: none = array2d(1..0, 1..1, []);",
    ),
    Case(
        "table_bool_older_name",
        f"table_bool(x, {matrix(BOOL_ROWS)})",
        {"x": array(bools(), range(1, 4))},
        lambda x: x in BOOL_ROWS,
        'include "table_bool.mzn";',
    ),
    Case(
        "table_opt",
        f"table(x, {matrix(OPT_ROWS, '0..2', '2..4')})",
        {"x": array(optional(ints(1, 3)), range(2, 5))},
        lambda x: matches(x, OPT_ROWS),
    ),
    Case("table_opt_wildcards", f"table(x, {matrix(OPT_ROWS)})", sequence(0, 3, 3), lambda x: matches(x, OPT_ROWS)),
    Case(
        "table_opt_wildcard_column",
        "table([x, y, x], [| 0, <>, 1 | 1, <>, 1 |])",
        {"x": optional(ints(0, 2)), "y": optional(ints(0, 1))},
        lambda x, y: x in (None, 1),
    ),
    Case(
        "table_opt_no_rows",
        "table([x], none)",
        {"x": optional(ints(0, 1))},
        lambda x: False,
        "array[int, int] of opt int: none = array2d(1..0, 1..1, []);",
    ),
]

DFA = [(2, 3, 1), (0, 3, 1), (3, 0, 2)]
COSTS = [(1, -2, 0), (9, 2, 1), (0, 9, 3)]
NFA = [({1, 2}, {1}), (set(), {1, 3}), ({3}, set())]
STATES = "enum State = {fresh, tired, spent};"
STATE_NAMES = (None, "fresh", "tired", "spent")
ENUM_DFA = matrix([[STATE_NAMES[state] for state in row] for row in DFA], "State", "Shift")
ENUM_NFA = matrix([[{STATE_NAMES[state] for state in move} for move in row] for row in NFA], "State", "0..1")
SHIFTED_DFA = matrix([[state - 2 if state else None for state in row] for row in DFA], "-1..1", "0..2")
SHIFTED_NFA = matrix([[{state - 1 for state in move} for move in row] for row in NFA], "0..2")

AUTOMATA = [
    Case(
        "regular",
        f"regular(x, 3, 3, {matrix(DFA)}, 1, {{1, 3}})",
        sequence(1, 3, 5),
        lambda x: run_costs(x, DFA, 1, {1, 3}),
    ),
    Case(
        "regular_outside_alphabet",
        f"regular(x, 3, 3, {matrix(DFA)}, 2, {{1, 2}})",
        sequence(-1, 4, 3, -1),
        lambda x: run_costs(x, DFA, 2, {1, 2}),
    ),
    Case(
        "regular_repeated",
        f"regular([x, y, x, 3, y], 3, 3, {matrix(DFA)}, 1, 2..3)",
        {"x": ints(0, 3), "y": ints(1, 4)},
        lambda x, y: run_costs([x, y, x, 3, y], DFA, 1, {2, 3}),
    ),
    Case(
        "regular_same_table_twice",
        "regular(x, 3, 3, d, 1, 1..3) /\\ regular(x, 3, 3, d, 3, 1..3)",
        sequence(1, 3, 3),
        lambda x: run_costs(x, DFA, 1, {1, 2, 3}) and run_costs(x, DFA, 3, {1, 2, 3}),
        f"array[int, int] of int: d = {matrix(DFA)};",
    ),
    Case("regular_empty", f"regular(x, 3, 3, {matrix(DFA)}, 1, {{1}})", sequence(1, 3, 0), lambda x: True),
    Case("regular_empty_rejected", f"regular(x, 3, 3, {matrix(DFA)}, 1, {{2}})", sequence(1, 3, 0), lambda x: False),
    Case("regular_nothing_accepted", f"regular(x, 3, 3, {matrix(DFA)}, 1, {{}})", sequence(1, 3, 2), lambda x: False),
    Case("regular_one_state", "regular(x, 1, 1, [| 1 |], 1, {1})", sequence(0, 2, 2), lambda x: x == (1, 1)),
    Case(
        "regular_set",
        f"regular(x, 3, -1..1, {matrix(DFA, None, '-1..1')}, 1, {{1, 3}})",
        sequence(-2, 2, 3, 0),
        lambda x: run_costs(x, DFA, 1, {1, 3}, low=-1),
        'include "regular_set.mzn";',
    ),
    Case(
        "regular_set_from_one",
        f"regular(x, 3, 1..3, {matrix(DFA)}, 3, {{2}})",
        sequence(0, 3, 3),
        lambda x: run_costs(x, DFA, 3, {2}),
    ),
    Case(
        "regular_enum",
        f"regular(x, {ENUM_DFA}, fresh, {{fresh, spent}})",
        ROSTER,
        lambda x: run_costs(shift_numbers(x), DFA, 1, {1, 3}),
        SHIFTS + STATES,
    ),
    Case(
        "regular_shifted_states",
        f"regular(x, {SHIFTED_DFA}, 0, {{-1, 0}})",
        sequence(0, 3, 3),
        lambda x: run_costs(x, DFA, 2, {1, 2}, low=0),
    ),
    Case(
        "regular_nfa",
        f"regular_nfa(x, 3, 2, {matrix(NFA)}, 1, {{3}})",
        sequence(0, 3, 4, 0),
        lambda x: run_costs(x, NFA, 1, {3}),
    ),
    Case(
        "regular_nfa_repeated",
        f"regular_nfa([x, y, x, x], 3, 1..2, {matrix(NFA)}, 1, {{3}})",
        XY,
        lambda x, y: run_costs([x, y, x, x], NFA, 1, {3}),
    ),
    Case(
        "regular_nfa_set",
        f"regular_nfa(x, 3, -1..0, {matrix(NFA, None, '-1..0')}, 2, {{2, 3}})",
        sequence(-1, 1, 4),
        lambda x: run_costs(x, NFA, 2, {2, 3}, low=-1),
    ),
    Case(
        "regular_nfa_enum",
        f"regular_nfa(x, {ENUM_NFA}, fresh, {{spent}})",
        sequence(0, 2, 4),
        lambda x: run_costs(x, NFA, 1, {3}, low=0),
        STATES,
    ),
    Case(
        "regular_nfa_shifted_states",
        f"regular_nfa(x, {SHIFTED_NFA}, 0, {{2}})",
        sequence(1, 2, 4),
        lambda x: run_costs(x, NFA, 1, {3}),
    ),
    Case("regular_nfa_empty", f"regular_nfa(x, 3, 2, {matrix(NFA)}, 1, {{1}})", sequence(1, 2, 0), lambda x: True),
    Case("regular_nfa_no_moves", "regular_nfa(x, 1, 1, [| 1..0 |], 1, {1})", sequence(1, 2, 2), lambda x: False),
    Case(
        "cost_regular",
        f"cost_regular(x, 3, 3, {matrix(DFA)}, 1, {{1, 3}}, {matrix(COSTS)}, c)",
        {**sequence(0, 4, 3, 0), "c": ints(-2, 3)},
        lambda x, c: c in run_costs(x, DFA, 1, {1, 3}, costs=COSTS),
    ),
    Case(
        "cost_regular_repeated",
        f"cost_regular([x, y, x], 3, 3, {matrix(DFA)}, 1, 1..3, {matrix(COSTS)}, y)",
        {"x": ints(0, 3), "y": ints(1, 3)},
        lambda x, y: y in run_costs([x, y, x], DFA, 1, {1, 2, 3}, costs=COSTS),
    ),
    Case(
        "cost_regular_empty",
        f"cost_regular(x, 3, 3, {matrix(DFA)}, 1, {{1}}, {matrix(COSTS)}, c)",
        {**sequence(1, 3, 0), "c": ints(-1, 1)},
        lambda x, c: c == 0,
    ),
    expression_case("blocks", "0* 1{2} 0+ 1 0*", sequence(0, 1, 6)),
    expression_case("classes", "[^1 2] (. | [0-1] 3)+ 2?", sequence(-1, 3, 3, 0)),
    expression_case("from_two", "(2 | 3 4){1,2} 7* .", sequence(2, 4, 4)),
    expression_case("far_from_one", "8+ [^8]", sequence(7, 9, 3)),
    expression_case("no_match", "5 .", sequence(1, 2, 2)),
    expression_case("empty", "1*", sequence(1, 2, 0)),
    expression_case("empty_rejected", "1+", sequence(1, 2, 0)),
    Case(
        "regular_regexp_enum",
        'regular(x, "(day | night off)* [^day]")',
        ROSTER,
        lambda x: re.fullmatch("(d|no)*[^d]", "".join(shift[0] for shift in x)),
        SHIFTS,
    ),
    Case(
        "regular_regexp_constructors",
        'regular([to_enum(Slot, v) | v in x], "rest Work(night)+ | [Work(day)-Work(night)] rest .")',
        sequence(1, 4, 3),
        lambda x: re.fullmatch("13+|[23]1.", "".join(map(str, x))),
        SHIFTS + "enum Slot = {rest} ++ Work(Shift);",
    ),
]

# Node 6 is a dead end, and nothing leads to node 7.
LEVELS = [1, 2, 2, 3, 3, 3, 2]
EDGES = [
    (4, {0, 2}, 0, 1),
    (1, {0, 1}, 2, 2),
    (1, {3}, 3, -1),
    (2, {1}, 4, 0),
    (2, {2, 9}, 5, 1),
    (2, {0}, 6, 0),
    (3, {0, 1, 2}, 5, 2),
    (3, set(), 4, 0),
    (5, {3}, 0, 0),
    (5, {1}, 0, -2),
    (7, {3}, 4, 0),
]
OVERLAPPING = [*EDGES, (1, {1, 2}, 3, 0), (3, {1, 3}, 4, 0)]
WIDE = [(1, range(100), 2, 1), (1, range(120, 300), 3, 2), (2, {1}, 0, 0), (3, {2}, 0, 1)]
WIDE_VARIABLES = {"x": ints(0, 280), "y": ints(1, 2)}

DIAGRAMS = [
    Case("mdd", f"mdd(x, {diagram(LEVELS, EDGES)})", sequence(-1, 3, 3), lambda x: path_costs(x, EDGES)),
    Case("mdd_offset", f"mdd(x, {diagram(LEVELS, EDGES)})", sequence(0, 3, 3, 0), lambda x: path_costs(x, EDGES)),
    Case("mdd_repeated", f"mdd([x, y, x], {diagram(LEVELS, EDGES)})", XY, lambda x, y: path_costs([x, y, x], EDGES)),
    Case("mdd_no_edges", "mdd(x, 1, [1], 0, [], [], [])", sequence(1, 2, 2), lambda x: False),
    Case("mdd_empty", "mdd(x, 1, [1], 0, [], [], [])", sequence(1, 2, 0), lambda x: False),
    Case(
        "mdd_wide_labels",
        f"mdd([x, y], {diagram([1, 2, 2], WIDE)})",
        WIDE_VARIABLES,
        lambda x, y: path_costs([x, y], WIDE),
    ),
    Case(
        "mdd_nondet",
        f"mdd_nondet(x, {diagram(LEVELS, OVERLAPPING)})",
        sequence(-1, 3, 3),
        lambda x: path_costs(x, OVERLAPPING),
    ),
    Case(
        "cost_mdd",
        f"cost_mdd(x, {diagram(LEVELS, EDGES, with_costs=True)}, c)",
        {**sequence(0, 3, 3), "c": ints(-1, 3)},
        lambda x, c: c in path_costs(x, EDGES),
    ),
    Case(
        "cost_mdd_wide_labels",
        f"cost_mdd([x, y], {diagram([1, 2, 2], WIDE, with_costs=True)}, y + 1)",
        WIDE_VARIABLES,
        lambda x, y: y + 1 in path_costs([x, y], WIDE),
    ),
    Case("cost_mdd_no_edges", "cost_mdd([x], 1, [1], 0, [], [], [], [], y)", XY, lambda x, y: False),
]

CASES = TABLES + AUTOMATA + DIAGRAMS

REFUSED = [
    (f"array[1..2] of var 1..2: x; var int: free; constraint {call};", fragment)
    for call, fragment in [
        ("table(x, [| 1, 2, 1 |])", "table: the columns"),
        ("table([x[1] = 1], [| true, false |])", "table: the columns"),
        ("table(x, [| <> |])", "table: the columns"),
        ("regular(x, 0, 2, [| 1, 1 |], 1, {1})", "at least one state"),
        ("regular(x, 1, 0, [| 1, 1 |], 1, {1})", "at least one symbol"),
        ("regular(x, 1, 3, [| 1, 1 |], 1, {1})", "must have the index sets"),
        ("regular(x, 1, 0..1, [| 1, 1 |], 1, {1})", "must have the index sets"),
        ("regular(x, 1, 2, [| 1, 2 |], 1, {1})", "every transition"),
        ("regular(x, 1, 2, [| 1, -1 |], 1, {1})", "every transition"),
        ("regular(x, 1, 2, [| 1, 1 |], 2, {1})", "the start state 2"),
        ("regular(x, 1, 2, [| 1, 1 |], 1, {2})", "the accepting states"),
        ("regular(x, [| <>, 0 |], 1, {1})", "must be absent or lead"),
        ('regular([free], "1")', "needs bounds"),
        ('regular(x, "(1 2")', "expected `)`"),
        ('regular(x, "1 noon")', "`noon` is not a member"),
        ("regular_nfa(x, 1, 2, [| {1}, {2} |], 1, {1})", "regular_nfa: every transition"),
        ("regular_nfa(x, 2, 2, [| {1}, {2} |], 1, {1})", "regular_nfa: the transition table"),
        ("cost_regular(x, 1, 2, [| 1, 1 |], 1, {1}, [| 1 |], free)", "cost_regular: the costs"),
        ("mdd(x, 2, [1], 2, [1, 2], [{1}, {1}], [2, 0])", "`level` must have"),
        ("mdd(x, 2, [1, 2], 2, [1, 2], [{1}], [2, 0])", "`label` and `to` must have"),
        ("mdd(x, 2, [2, 1], 2, [2, 1], [{1}, {1}], [1, 0])", "node 1 is the root"),
        ("mdd(x, 2, [1, 2], 2, [1, 2], [{1}, {1}], [3, 0])", "edge 1 must lead from a node"),
        ("mdd_nondet(x, 1, [1], 1, [1], [{1}], [0])", "edge 1 must lead from one of the levels"),
        ("mdd([x[1]], 1, [1], 2, [1, 1], [{1}, 1..2], [0, 0])", "must not share a value"),
        ("cost_mdd([x[1]], 1, [1], 2, [1, 1], [{1}, 1..2], [1, 2], [0, 0], free)", "must not share a value"),
        ("cost_mdd([x[1]], 1, [1], 1, [1], [{1}], [1, 2], [0], free)", "`cost` must have"),
    ]
]
