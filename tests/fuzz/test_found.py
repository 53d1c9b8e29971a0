"""Small models that the compiler once got wrong, with the values that `x` can take."""

import pytest

from tests.support.solving import solution_set

ZEROS = "var 0..3: x; array[1..2] of var 0..0: a;"

CASES = {
    "a bound in a let requires nothing": (f"{ZEROS} constraint let {{ int: m = ub(a[x]) }} in m < 5;", {0, 1, 2, 3}),
    "a bound in a condition requires nothing": (
        f"{ZEROS} constraint if ub(a[x]) > 5 then false else true endif;",
        {0, 1, 2, 3},
    ),
    "a bound in a where requires nothing": (
        f"{ZEROS} constraint x = 3 \\/ forall(k in 1..1 where ub(a[x]) < 5)(true);",
        {0, 1, 2, 3},
    ),
    "a bound in a parameter requires nothing": ("var 0..1: x; int: n = ub(4 div x);", {0, 1}),
    "a length requires nothing": (
        "var 0..1: x; constraint if length([4 div x]) = 1 then true else false endif;",
        {0, 1},
    ),
    "asking does not fix a variable": (
        "var 0..1: x; constraint if is_fixed(4 div x) then false else true endif;",
        {0, 1},
    ),
    "a promise does not cover the result's domain": (
        "var 0..2: x; function var 1..2: t(var int: v) :: promise_total = v + 1; constraint not (t(x) = 1);",
        {1, 2},
    ),
    "a promise does not cover arguments outside their domain": (
        "var 0..2: x; function var 1..2: t(var 0..1: v) :: promise_total = v + 1; constraint not (t(x) = 1);",
        {1, 2},
    ),
}


@pytest.mark.parametrize("optimize", [0, 1])
@pytest.mark.parametrize("name", CASES)
def test_found(name, optimize):
    model, values = CASES[name]
    assert solution_set(model, ["x"], optimize=optimize) == {(value,) for value in values}
