"""Sets that are kept as ranges agree with Python's."""

from hypothesis import given
from hypothesis import strategies as st

from mznflat.values.sets import INTEGERS, int_range, int_set

MEMBERS = st.lists(st.integers(-8, 8))


@given(MEMBERS, MEMBERS)
def test_operations(first, second):
    left, right = int_set(first), int_set(second)
    assert left.union(right).members() == sorted({*first, *second})
    assert left.intersect(right).members() == sorted({*first} & {*second})
    assert left.diff(right).members() == sorted({*first} - {*second})
    assert left.is_subset(right) == ({*first} <= {*second})
    assert left.precedes(right) == (sorted({*first}) < sorted({*second}))


@given(MEMBERS, MEMBERS)
def test_equal_sets_have_one_form(first, second):
    joined, listed = int_set(first).union(int_set(second)), int_set(second + first)
    assert joined == listed and hash(joined) == hash(listed)
    assert joined.size() == len({*first, *second})


@given(MEMBERS, st.integers(-9, 9))
def test_a_complement_has_all_the_other_integers(members, value):
    complement = INTEGERS.diff(int_set(members))
    assert complement.contains(value) == (value not in members)
    assert not complement.is_finite()


@given(st.lists(st.integers(-30, 30), min_size=1), st.integers(-32, 32), st.integers(-32, 32))
def test_an_excerpt_has_what_is_inside_and_the_ends_of_what_is_outside(members, low, high):
    whole, asked = int_set(members), int_range(low, high)
    excerpt = whole.excerpt(low, high)
    assert excerpt == int_set(excerpt.members()) and excerpt.intersect(asked) == whole.intersect(asked)
    assert (excerpt.diff(asked).low, excerpt.diff(asked).high) == (whole.diff(asked).low, whole.diff(asked).high)
