"""cumulative, cumulatives, disjunctive, span and alternative. An absent start is None."""

from itertools import combinations

from tests.globals.case import Case, Domain, array, ints, members, optional

TWO, THREE = range(1, 3), range(1, 4)
# Too long to check a resource at every time.
LONG_HORIZON = "-500..500"


def running(start, duration):
    """For each time at which some task runs, the positions of those that do."""
    tasks = {}
    for task, (s, d) in enumerate(zip(start, duration, strict=True)):
        for time in range(s, s + d) if s is not None else ():
            tasks.setdefault(time, []).append(task)
    return tasks.values()


def cumulative(start, duration, resource, capacity):
    return min([*duration, *resource, capacity]) >= 0 and all(
        sum(resource[task] for task in tasks) <= capacity for tasks in running(start, duration)
    )


def cumulatives(start, duration, resource, machine, bounds, upper):
    if min(duration) < 0 or not set(machine) <= set(bounds):
        return False
    for tasks in running(start, duration):
        for busy in {machine[task] for task in tasks}:
            load = sum(resource[task] for task in tasks if machine[task] == busy)
            if load > bounds[busy] if upper else load < bounds[busy]:
                return False
    return True


def disjunctive(start, duration):
    return min(duration) >= 0 and all(len(tasks) == 1 for tasks in running(start, duration))


def occurring(start, duration):
    return [(s, s + d) for s, d in zip(start, duration, strict=True) if s is not None]


def disjunctive_strict(start, duration):
    pairs = combinations(occurring(start, duration), 2)
    return min(duration) >= 0 and all(end1 <= start2 or end2 <= start1 for (start1, end1), (start2, end2) in pairs)


def span(span_start, span_duration, start, duration):
    tasks = occurring(start, duration)
    if not tasks:
        return span_start is None and span_duration == 0
    return span_start == min(s for s, _ in tasks) and span_start + span_duration == max(end for _, end in tasks)


def alternative(span_start, span_duration, start, duration):
    return len(occurring(start, duration)) <= 1 and span(span_start, span_duration, start, duration)


def loose(domain, **copies):
    """Declares copies of variables that equal them in every solution, but have only `domain` when compiled."""
    return "".join(
        f"var {domain}: {copy}; constraint control -> {copy} = {value}; constraint control \\/ {copy} = {value};"
        for copy, value in copies.items()
    )


def sparse(*values):
    return Domain(f"var {{{', '.join(map(str, values))}}}", values)


CUMULATIVE = [
    Case(
        "cumulative_by_time",
        "cumulative(s, [2, 1, 3], [1, 2, 2], 3)",
        {"s": array(ints(-1, 3), THREE)},
        lambda s: cumulative(s, [2, 1, 3], [1, 2, 2], 3),
    ),
    Case(
        "cumulative_by_time_sparse_starts",
        "cumulative(s, [3, 4, 1], [1, 1, 1], 2)",
        {"s": array(sparse(0, 2, 3, 9), THREE)},
        lambda s: cumulative(s, [3, 4, 1], [1, 1, 1], 2),
    ),
    Case(
        "cumulative_by_time_all_variable",
        "cumulative(s, d, r, b)",
        {"s": array(ints(0, 1), TWO), "d": array(ints(0, 2), TWO), "r": array(ints(0, 2), TWO), "b": ints(-1, 3)},
        lambda s, d, r, b: cumulative(s, d, r, b),
    ),
    Case(
        "cumulative_by_time_skippable",
        "cumulative(s, [d, 2, e], [1, 1, 1], 2)",
        {"s": array(ints(0, 3), THREE), "d": sparse(0, 3), "e": ints(0, 1)},
        lambda s, d, e: cumulative(s, [d, 2, e], [1, 1, 1], 2),
    ),
    Case(
        "cumulative_by_task",
        "cumulative([w1, w2, w3, w4], [2, 2, 3, 1], [1, 2, 2, 1], 3)",
        {"s": array(ints(0, 3), range(1, 5))},
        lambda s: cumulative(s, [2, 2, 3, 1], [1, 2, 2, 1], 3),
        prelude=loose(LONG_HORIZON, w1="s[1]", w2="s[2]", w3="s[3]", w4="s[4]"),
    ),
    Case(
        "cumulative_by_task_all_variable",
        "cumulative([w, s[2], s[3]], [d, 2, 1], [2, r, 2], b)",
        {"s": array(ints(0, 2), THREE), "d": ints(0, 2), "r": ints(0, 3), "b": ints(1, 3)},
        lambda s, d, r, b: cumulative(s, [d, 2, 1], [2, r, 2], b),
        prelude=loose(LONG_HORIZON, w="s[1]"),
    ),
    Case(
        "cumulative_unbounded",
        "cumulative([start, 1, s[2]], [length, 2, 1], [1, need, 1], room)",
        {"s": array(ints(0, 2), TWO), "d": ints(-1, 2), "r": ints(-1, 2), "b": ints(1, 2)},
        lambda s, d, r, b: cumulative([s[0], 1, s[1]], [d, 2, 1], [1, r, 1], b),
        prelude=loose("int", start="s[1]", length="d", need="r", room="b"),
    ),
    Case(
        "cumulative_no_two_fit",
        "cumulative(s, [2, d, 1], [2, r, 2], b)",
        {"s": array(ints(0, 3), THREE), "d": ints(0, 2), "r": ints(2, 4), "b": ints(1, 3)},
        lambda s, d, r, b: cumulative(s, [2, d, 1], [2, r, 2], b),
    ),
    Case(
        "cumulative_no_two_fit_or_unused",
        "cumulative(s, [2, 1, 2], r, 1)",
        {"s": array(ints(0, 2), THREE), "r": array(ints(0, 2), THREE)},
        lambda s, r: cumulative(s, [2, 1, 2], r, 1),
    ),
    Case(
        "cumulative_all_fit",
        "cumulative(s, [2, 2, 0], [1, 2, 9], b)",
        {"s": array(ints(0, 1), THREE), "b": ints(3, 4)},
        lambda s, b: True,
    ),
    Case(
        "cumulative_one_task",
        "cumulative([s], [d], [r], b)",
        {"s": ints(0, 1), "d": ints(-1, 1), "r": ints(-1, 2), "b": ints(-1, 2)},
        lambda s, d, r, b: cumulative([s], [d], [r], b),
    ),
    Case("cumulative_no_tasks", "cumulative([], [], [], b)", {"b": ints(-1, 1)}, lambda b: True),
    Case(
        "cumulative_repeated",
        "cumulative([x, x, y], [y, 1, x], [1, y, 1], 2)",
        {"x": ints(0, 3), "y": ints(0, 3)},
        lambda x, y: cumulative([x, x, y], [y, 1, x], [1, y, 1], 2),
    ),
    Case(
        "cumulative_from_zero",
        "cumulative(s, [0: 2, 1: 2, 2: 1], [0: 1, 1: 1, 2: 2], 2)",
        {"s": array(ints(0, 2), range(3))},
        lambda s: cumulative(s, [2, 2, 1], [1, 1, 2], 2),
    ),
    Case(
        "cumulative_enum",
        "cumulative(s, [A: 2, B: 2, C: 1], [A: 1, B: 1, C: 2], 2)",
        {"s": array(ints(0, 2), ("Task", 3))},
        lambda s: cumulative(s, [2, 2, 1], [1, 1, 2], 2),
        prelude="enum Task = {A, B, C};",
    ),
    Case(
        "cumulative_opt_by_time",
        "cumulative(s, [0: 2, 1: d, 2: 1], [0: 1, 1: 1, 2: 2], b)",
        {"s": array(optional(ints(1, 3)), range(3)), "d": ints(0, 2), "b": ints(-1, 3)},
        lambda s, d, b: cumulative(s, [2, d, 1], [1, 1, 2], b),
    ),
    Case(
        "cumulative_opt_by_task",
        "cumulative([a, b, w], [2, 2, 3], [2, 2, r], 3)",
        {"a": optional(ints(-1, 1)), "b": optional(ints(0, 2)), "c": ints(-2, 1), "r": ints(0, 2)},
        lambda a, b, c, r: cumulative([a, b, c], [2, 2, 3], [2, 2, r], 3),
        prelude=loose(LONG_HORIZON, w="c"),
    ),
    Case(
        "cumulative_opt_no_two_fit",
        "cumulative(s, [2, 1, 2], [2, 3, 2], 2)",
        {"s": array(optional(ints(0, 2)), THREE)},
        lambda s: cumulative(s, [2, 1, 2], [2, 3, 2], 2),
    ),
    Case(
        "cumulative_opt_decided",
        "cumulative([x, <>, y], [2, 2, 1], [2, 9, 1], b)",
        {"x": ints(0, 2), "y": ints(0, 2), "b": ints(1, 3)},
        lambda x, y, b: cumulative([x, y], [2, 1], [2, 1], b),
    ),
]

CUMULATIVES = [
    Case(
        "cumulatives_upper",
        "cumulatives(s, [2, 1, 2], [1, 2, 1], m, upper_bound: [2, 1])",
        {"s": array(ints(0, 2), THREE), "m": array(ints(1, 3), THREE)},
        lambda s, m: cumulatives(s, [2, 1, 2], [1, 2, 1], m, {1: 2, 2: 1}, upper=True),
    ),
    Case(
        "cumulatives_upper_with_producers",
        "cumulatives(s, [2, d], [2, r], m, upper_bound: [0: b, 1: 2])",
        {"s": array(ints(0, 1), TWO), "d": ints(0, 3), "r": ints(-2, 1), "m": array(ints(0, 1), TWO), "b": ints(-1, 1)},
        lambda s, d, r, m, b: cumulatives(s, [2, d], [2, r], m, {0: b, 1: 2}, upper=True),
    ),
    Case(
        "cumulatives_lower",
        "cumulatives(s, [2, d, 1], [2, 1, 0], m, lower_bound: [2, 1])",
        {"s": array(ints(0, 2), THREE), "d": ints(0, 2), "m": array(ints(1, 2), THREE)},
        lambda s, d, m: cumulatives(s, [2, d, 1], [2, 1, 0], m, {1: 2, 2: 1}, upper=False),
    ),
    Case(
        "cumulatives_lower_long_horizon",
        "cumulatives([w, s[2], s[3]], [2, d, 3], [2, 1, 1], [1, m, 1], lower_bound: [2, 1])",
        {"s": array(ints(0, 2), THREE), "d": ints(0, 2), "m": ints(1, 2)},
        lambda s, d, m: cumulatives(s, [2, d, 3], [2, 1, 1], [1, m, 1], {1: 2, 2: 1}, upper=False),
        prelude=loose(LONG_HORIZON, w="s[1]"),
    ),
    *(
        Case(
            f"cumulatives_flag_{flag}",
            f"cumulatives(s, [0: 2, 1: 1], [0: 1, 1: 2], m, [Lathe: 2, Mill: b], {flag})",
            {
                "s": array(ints(0, 2), range(2)),
                "m": array(members("Tool", ["Lathe", "Mill"]), range(2)),
                "b": ints(1, 3),
            },
            lambda s, m, b, upper=flag == "true": cumulatives(s, [2, 1], [1, 2], m, {"Lathe": 2, "Mill": b}, upper),
            prelude="enum Tool = {Lathe, Mill};",
        )
        for flag in ("true", "false")
    ),
    *(
        Case(
            f"cumulatives_opt_{name}",
            f"cumulatives(s, [2, 1], [1, 2], m, {arguments})",
            {"s": array(optional(ints(0, 2)), TWO), "m": array(ints(3, 4), TWO), "b": ints(-1, 3)},
            lambda s, m, b, upper=upper: cumulatives(s, [2, 1], [1, 2], m, {3: 2, 4: b}, upper),
        )
        for name, arguments, upper in [
            ("upper", "upper_bound: [3: 2, 4: b]", True),
            ("lower", "lower_bound: [3: 2, 4: b]", False),
            ("flag", "[3: 2, 4: b], true", True),
        ]
    ),
    Case("cumulatives_no_tasks", "cumulatives([], [], [], [], lower_bound: [b])", {"b": ints(0, 1)}, lambda b: True),
]


def disjunctive_cases(name, holds):
    return [
        Case(
            f"{name}_fixed_durations",
            f"{name}(s, [0: 2, 1: 1, 2: 1, 3: 0])",
            {"s": array(ints(0, 3), range(4))},
            lambda s: holds(s, [2, 1, 1, 0]),
        ),
        Case(
            f"{name}_variable_durations",
            f"{name}(s, d)",
            {"s": array(ints(0, 2), THREE), "d": array(ints(-1, 2), THREE)},
            lambda s, d: holds(s, d),
        ),
        Case(
            f"{name}_positive_durations",
            f"{name}(s, d)",
            {"s": array(ints(-1, 2), THREE), "d": array(ints(1, 2), THREE)},
            lambda s, d: holds(s, d),
        ),
        Case(
            f"{name}_repeated",
            f"{name}([x, x, y], [y, 1, x])",
            {"x": ints(0, 3), "y": ints(0, 3)},
            lambda x, y: holds([x, x, y], [y, 1, x]),
        ),
        Case(f"{name}_one_task", f"{name}([0], [d])", {"d": ints(-1, 1)}, lambda d: d >= 0),
        Case(f"{name}_no_tasks", f"{name}([], [])", {"x": ints(0, 1)}, lambda x: True),
        Case(
            f"{name}_opt",
            f"{name}(s, [0: 2, 1: d, 2: 0])",
            {"s": array(optional(ints(1, 3)), range(3)), "d": ints(-1, 2)},
            lambda s, d: holds(s, [2, d, 0]),
        ),
        Case(
            f"{name}_opt_positive_durations",
            f"{name}(s, [2, 1, 1])",
            {"s": array(optional(ints(-1, 2)), THREE)},
            lambda s: holds(s, [2, 1, 1]),
        ),
        Case(
            f"{name}_opt_decided",
            f"{name}([x, <>, y], [2, 2, d])",
            {"x": ints(0, 2), "y": ints(0, 2), "d": ints(0, 1)},
            lambda x, y, d: holds([x, y], [2, d]),
        ),
    ]


def spanning_cases(name, holds):
    return [
        Case(
            name,
            f"{name}(whole, extent, s, [0: d, 1: 2])",
            {
                "whole": optional(ints(0, 2)),
                "extent": ints(-1, 3),
                "s": array(optional(ints(1, 3)), range(2)),
                "d": ints(-1, 2),
            },
            lambda whole, extent, s, d: holds(whole, extent, s, [d, 2]),
        ),
        Case(
            f"{name}_decided",
            f"{name}(whole, extent, [<>, x, y], [5, 1, 2])",
            {"whole": ints(-1, 2), "extent": ints(0, 3), "x": ints(-1, 2), "y": optional(ints(-1, 1))},
            lambda whole, extent, x, y: holds(whole, extent, [x, y], [1, 2]),
        ),
        Case(
            f"{name}_unbounded",
            f"{name}(whole, extent, [start, y], [length, 1])",
            {
                "whole": optional(ints(0, 1)),
                "extent": ints(0, 2),
                "x": ints(0, 1),
                "y": optional(ints(0, 1)),
                "d": ints(0, 2),
            },
            lambda whole, extent, x, y, d: holds(whole, extent, [x, y], [d, 1]),
            prelude=loose("int", start="x", length="d"),
        ),
        Case(
            f"{name}_repeated",
            f"{name}(x, d, [x, y], [d, 1])",
            {"x": optional(ints(0, 2)), "y": optional(ints(0, 2)), "d": ints(0, 2)},
            lambda x, y, d: holds(x, d, [x, y], [d, 1]),
        ),
        Case(
            f"{name}_no_tasks",
            f"{name}(whole, extent, [], [])",
            {"whole": optional(ints(0, 1)), "extent": ints(0, 1)},
            lambda whole, extent: holds(whole, extent, [], []),
        ),
    ]


CASES = [
    *CUMULATIVE,
    *CUMULATIVES,
    *disjunctive_cases("disjunctive", disjunctive),
    *disjunctive_cases("disjunctive_strict", disjunctive_strict),
    *spanning_cases("span", span),
    *spanning_cases("alternative", alternative),
]

REFUSED = [
    (f"var 0..3: s; var opt 0..3: o; constraint {call};", fragment)
    for call, fragment in [
        ("cumulative([s, 0], [1], [1, 1], 1)", "cumulative: start, duration and resource must have the same index set"),
        ("cumulative([o, 0], [1, 1], [1], 1)", "cumulative: start, duration and resource must have the same index set"),
        ("cumulative([s, 0], [1, -1], [1, 1], 1)", "cumulative: a duration must not be negative"),
        ("cumulative([s, 0], [1, 1], [-1, 1], 1)", "cumulative: a resource need must not be negative"),
        ("cumulatives([s], [1], [1], [1, 1], upper_bound: [1])", "must have the same index set"),
        ("cumulatives([o], [-1], [1], [1], lower_bound: [1])", "cumulatives: a duration must not be negative"),
        ("disjunctive([s, 0], [1])", "disjunctive: start and duration must have the same index set"),
        ("disjunctive([o, 0], [1])", "disjunctive: start and duration must have the same index set"),
        ("disjunctive_strict([s, 0], [1])", "disjunctive_strict: start and duration must have the same index set"),
        ("disjunctive_strict([o, 0], [1])", "disjunctive_strict: start and duration must have the same index set"),
        ("span(o, s, [o], [1, 1])", "span: start and duration must have the same index set"),
        ("alternative(o, s, [o], [1, 1])", "alternative: start and duration must have the same index set"),
    ]
]
