"""Each row of "Formulations" in docs/linear.md is what runs, and has the meaning of its constraint."""

import re
from itertools import product
from pathlib import Path

import pytest

import mznflat
from tests.globals.case import CONTEXTS
from tests.linear.calls import CALLS, Call
from tests.support.solving import solution_set, solutions


def compiled(model, solver="linear"):
    return mznflat.compile_string(f'include "globals.mzn";\n{model}', solver=solver).text


def size(model):
    """The number of rows, and of 0/1 columns."""
    text = compiled(model)
    return text.count("\nconstraint "), text.count("var 0..1:")


def over(count, domain, call):
    return f"array [1..{count}] of var {domain}: x; constraint {call};"


PAIR = "var 0..99: x; var 0..99: y; var -9999..9999: z; var bool: b;"
AUTOMATON = "2, 3, [| 1, 2, 1 | 2, 1, 0 |], 1, {1, 2}"
ARCS = 3 + 8 * 5
# For the first name in each row of the manual's table: models, with the rows and 0/1 columns that the row describes.
# An encoding takes two rows: one flag is set, and the flags give the value. One by segments takes three.
SIZES = {
    "x = 3": [
        ("var 0..99: x; constraint (x = 3) + (2 * x + 1 = 7) + (x in 50..59) >= 1;", 3 + 1, 5),
        ("var 0..99: x; var bool: b; constraint b -> x <= 3;", 1, 1),
    ],
    "implied or reified comparison": [("var 0..99: x; var 0..99: y; constraint x + 3 <= y \\/ y + 4 <= x;", 2, 1)],
    "max": [
        (PAIR + "constraint max(x, y) + b <= z;", 2 + 1, 1),
        (over(4, "0..99", "maximum(m, x)") + "var int: m;", 4 + 4 + 1, 4),
        (over(4, "0..99", "minimum(m, x)") + "var int: m;", 4 + 4 + 1, 4),
    ],
    "a[i]": [
        ("var 1..4: i; var int: z; constraint z = [5, 1, 9, 2][i];", 2 + 1, 4),
        ("var 1..3: i; var 1..3: j; constraint [| 5, 1, 4 | 2, 9, 0 | 7, 8, 3 |][i, j] + i <= 9 + j;", 12, 3 + 3 + 9),
    ],
    "x * y": [
        ("var 0..127: x; var 0..999: y; constraint x * y + x >= 500;", 1 + 3 * 7 + 2, 7),
        ("var 0..4: x; var 0..999: y; constraint x * y + y >= 500;", 2 + 5 + 1 + 2, 5),
    ],
    "all_different": [
        (over(6, "1..8", "all_different(x)"), 2 * 6 + 8, 6 * 8),
        (over(6, "1..171", "all_different(x)"), 2 * 15, 15),
        (over(4, "1..4", "inverse(x, y)") + "array [1..4] of var 1..4: y;", 2 * 8 + 4 * 4, 2 * 4 * 4),
    ],
    "table": [
        (over(2, "0..9", "table(x, [| 0, 1 | 2, 3 | 4, 3 | 2, 0 | 9, 9 |])"), 1 + 2, 5),
        (over(9, "1..3", f"regular(x, {AUTOMATON})"), 3 + 8 * 4, ARCS),
        (
            over(9, "1..3", f"cost_regular(x, {AUTOMATON}, [| 1, 5, 2 | 3, 0, 0 |], c)") + "var int: c;",
            3 + 8 * 4 + 1,
            ARCS,
        ),
    ],
    "circuit": [
        (over(7, "1..7", "circuit(x)"), 2 * 7 + 7 + 6 * 5 + 2 * 6, 7 * 6),
        (over(7, "1..7", "x[3] != 3 /\\ subcircuit(x)"), 2 * 7 + 7 + 6 * 5, 7 * 7 - 1),
        (over(7, "1..7", "subcircuit(x)"), 2 * 7 + 7 + 7 * 6 + 3 * 7 - 1, 7 * 7 + 7),
    ],
    "cumulative": [
        (over(3, "0..39", "cumulative(x, [2, 3, 2], [1, 2, 2], 3)"), 2 * 3 + 40, 3 * 40),
        (over(3, "0..999", "cumulative(x, [2, 3, 2], [1, 2, 2], 3)"), 11, 3 + 3 + 1),
    ],
    "disjunctive": [
        (over(5, "0..999", "disjunctive(x, [2, 3, 2, 4, 5])"), 2 * 10, 10),
    ],
    "seq_precede_chain": [(over(6, "1..3", "seq_precede_chain(x)"), 2 * 3 + 4 + 1, 3 * 3 + 1)],
}


def test_each_row_of_the_manual_has_its_models():
    page = (Path(__file__).parents[2] / "docs" / "linear.md").read_text(encoding="utf-8")
    table = page.partition("## Formulations")[2].partition("\n## ")[0]
    assert re.findall(r"^\| `?(.+?)(?:`| \|)", table, re.M) == ["construct", *SIZES]


@pytest.mark.parametrize(("model", "rows", "binaries"), [each for models in SIZES.values() for each in models])
def test_a_formulation_has_the_size_that_it_is_described_with(model, rows, binaries):
    assert size(model) == (rows, binaries)


@pytest.mark.parametrize("name", CALLS)
def test_awkward_arguments_have_their_meaning(name, gecode):
    for seed, context in enumerate(["root"] * 4 + [list(CONTEXTS)[1 + len(name) % 3]]):
        call = Call(name, seed)
        model, names = call.model(context), [*call.domains, "control"]
        assert solution_set(model, names, target="linear", solver=gecode) == call.expected(context), model


def test_a_subcircuit_through_a_known_node_has_all_its_tours(gecode):
    model = 'include "globals.mzn"; array [3..7] of var 3..7: x; constraint x[5] != 5; constraint subcircuit(x);'
    tours = solution_set(model, "x", target="linear", solver=gecode)
    assert len(tours) == 4 + 6 * 2 + 4 * 6 + 24
    assert tours == solution_set(model, "x", solver=gecode)


@pytest.mark.parametrize("call", ["circuit(x)", "subcircuit(x)", "all_different(x)", "inverse(x, y)"])
def test_the_size_follows_the_arcs_that_the_domains_allow(call):
    model = "array [1..50] of var 1..50: x; array [1..50] of var 1..50: y;"
    model += f"constraint forall (i in 1..50) (x[i] in {{i, i mod 50 + 1, (i + 6) mod 50 + 1}}); constraint {call};"
    terms = re.findall(r"^constraint \w+\(\[(.*?)\]", compiled(model), re.M)
    assert 0 < sum(row.count(",") + 1 for row in terms) < 50 * 35


def test_starts_with_the_widest_bounds_are_no_overflow(gecode):
    model = "".join(f"var -{4 * 10**18}..{4 * 10**18}: {name};" for name in "xyz")
    model += 'include "globals.mzn"; constraint cumulative([x, y, z], [2, 3, 2], [1, 2, 2], 3);'
    model += "constraint forall (start in [x, y, z]) (start in 0..3);"
    found = solution_set(model, "xyz", target="linear", solver=gecode)
    assert found == {(x, y, z) for x, y, z in product(range(4), repeat=3) if y + 3 <= z or z + 2 <= y}


COSTS = [[3, 7, 4], [-2, 0, 9]]
CHOICES = "array [1..2] of var 1..3: x; array [1..2, 1..3] of int: c = [| 3, 7, 4 | -2, 0, 9 |];"


def test_look_ups_leave_no_column_between_the_flags_and_their_user():
    text = compiled(CHOICES + "constraint c[1, x[1]] + c[2, x[2]] <= 12;")
    assert re.findall(r"^var (?!0\.\.1:)\S+ (\w+)", text, re.M) == ["x_1", "x_2"]


@pytest.mark.parametrize(("low", "high"), [(-99, 99), (3, 99), (-99, 12), (2, 7), (6, 6)])
def test_a_shown_column_keeps_its_domain_when_it_is_declared_wider(low, high, highs):
    model = CHOICES + f"var {low}..{high}: total; constraint total = c[1, x[1]] + c[2, x[2]];"
    totals = {((i + 1, j + 1), COSTS[0][i] + COSTS[1][j]) for i, j in product(range(3), repeat=2)}
    expected = {each for each in totals if low <= each[1] <= high}
    assert solution_set(model, ["x", "total"], target="highs", solver=highs) == expected
    for goal, best in (("minimize", min), ("maximize", max)):
        found = solutions(f"{model} solve {goal} total;", target="highs", solver=highs)
        assert [each["total"] for each in found[-1:]] == ([best(total for _, total in expected)] if expected else [])


def test_only_highs_gets_wider_declarations():
    model = CHOICES + "solve minimize c[1, x[1]] + c[2, x[2]];"
    declared = [re.search(r"var (\S+): x_1", compiled(model, solver))[1] for solver in ("linear", "highs")]
    assert declared == ["1..3", "1..4"]


def test_running_totals_stay_in_proportion():
    model = "array [1..400] of var 0..3: x :: output; array [0..400] of var int: total; constraint total[0] = 0;"
    model += "constraint forall (i in 1..400) (total[i] = total[i - 1] + x[i] /\\ total[i] >= x[401 - i]);"
    assert compiled(model).count("x_") < 400 * 30
