"""`i in S` is answered without building `S`, and means what it does for a set that is built."""

import pytest

from tests.support.counting import outcome


@pytest.mark.parametrize(
    "members",
    [
        "2..k",
        "A union k..9",
        "A intersect 3..k",
        "A diff {k}",
        "(A union {0}) diff (2..k intersect A)",
        "A symdiff 2..k",
    ],
)
def test_the_members_are_those_of_the_set(members):
    asked, built = [
        outcome(f"set of int: A = {{1, 3, 4, 7}}; constraint forall(k in 0..8)(trace(show({each}), true));").traced
        for each in (f"{{i | i in -1..10 where i in ({members})}}", members)
    ]
    assert len(asked) == 9 and asked == built


@pytest.mark.parametrize("members", ["{1} union {1 div k}", "{1} diff {1 div k}", "1..1 div k"])
def test_an_operand_that_is_undefined_makes_it_false(members):
    found = outcome(f"int: k = 0; constraint trace(show(1 in ({members})), true);")
    assert found.traced == ["false"] and "division by zero" in found.diagnostics[0][3]
